"""GeoPackages."""

import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pyogrio

from itlp_desktop.data import limits
from itlp_desktop.data.formats.gdal import GDAL_ERRORS, read_layer
from itlp_desktop.data.formats.parts import choose_part
from itlp_desktop.data.reading import Reading
from itlp_desktop.data.table import Table

_SIGNATURE = b"SQLite format 3\x00"
_PLACEHOLDER_CRS = ("Undefined geographic SRS", "Undefined Cartesian SRS", "Undefined SRS")


def read_geopackage(reading: Reading, path: Path, scratch: Path) -> Table:
    try:
        copy = _private_copy(reading, path, scratch)
        layers = dict(pyogrio.list_layers(copy).tolist())
        suitable = [name for name, kind in layers.items() if _suits(reading.role, kind)]
        layer = choose_part(reading, "Layer", list(layers), suitable)
        table = read_layer(reading, copy, "GPKG", layer=layer)
    except (sqlite3.Error, *GDAL_ERRORS) as error:
        cause = str(error).replace(str(scratch), "")
        raise reading.error(f"it is damaged ({cause}). Export it again.") from error
    undefined = any(name in (table.crs or "") for name in _PLACEHOLDER_CRS)
    return replace(table, crs=None) if undefined else table


def _private_copy(reading: Reading, path: Path, scratch: Path) -> Path:
    """SQLite writes beside a database even to read it, and its views can reach other files."""
    with path.open("rb") as file:
        if file.read(len(_SIGNATURE)) != _SIGNATURE:
            raise reading.error("this is not a GeoPackage. Export it again.")
    copy = scratch / "layer.gpkg"
    shutil.copyfile(path, copy)
    # A GIS that still has the file open keeps its latest edits in this log.
    if (log := path.with_name(f"{path.name}-wal")).is_file():
        limits.check_bytes(log.name, log.stat().st_size, limits.FILE_BYTES)
        shutil.copyfile(log, scratch / "layer.gpkg-wal")
    with closing(sqlite3.connect(copy)) as database, database:
        database.execute("PRAGMA writable_schema = ON")
        database.execute(
            "DELETE FROM gpkg_contents WHERE lower(table_name) NOT IN "
            "(SELECT lower(name) FROM sqlite_master WHERE type = 'table' AND rootpage > 0)"
        )
        # Views, triggers and virtual tables, spatial indexes among them, have no pages.
        database.execute("DELETE FROM sqlite_master WHERE coalesce(rootpage, 0) = 0")
    return copy


def _suits(role: str, geometry_type: str | None) -> bool:
    if role == "demand" or role.endswith("matrix"):
        return geometry_type is None
    if geometry_type is None:
        return False
    return geometry_type == "Unknown" or ("Line" in geometry_type) == role.endswith("network")
