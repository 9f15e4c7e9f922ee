"""Shapefiles, and DBF tables that stand alone."""

import codecs
import re
import shutil
import struct
from dataclasses import replace
from pathlib import Path

import pyogrio

from itlp_desktop.data import limits
from itlp_desktop.data.formats.dbf import read_dbf
from itlp_desktop.data.formats.gdal import GDAL_ERRORS, read_layer
from itlp_desktop.data.reading import Reading
from itlp_desktop.data.table import Table

PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
_SIGNATURE = struct.pack(">i", 9994)


def read_shapefile(reading: Reading, path: Path, scratch: Path) -> Table:
    """`path` may be any of the shapefile's parts."""
    parts = _parts(path)
    if ".shp" not in parts and path.suffix.lower() != ".dbf":
        raise reading.error("its .shp file is missing. Put the shapefile's parts in one folder.")
    if ".dbf" not in parts:
        if not reading.role.endswith("network"):
            raise reading.error(
                "its .dbf file, which holds the ids, is missing. Put it beside the .shp file."
            )
        return _geometry(reading, parts, scratch)
    declared = _code_page(parts[".cpg"]) if ".cpg" in parts else None
    table, records = read_dbf(reading, parts[".dbf"], declared)
    if ".shp" not in parts:
        return table
    geometry = _geometry(reading, parts, scratch)
    if len(geometry) != records:
        raise reading.error(
            f"it has {len(geometry):,} shapes but its .dbf file has {records:,} rows, so they do "
            "not belong together. Export it again."
        )
    return replace(geometry.take(table.rows - 1), columns=table.columns)


def _parts(path: Path) -> dict[str, Path]:
    """By extension, in any letter case; a part whose name is spelled just like `path` wins."""
    namesakes = [f for f in path.parent.iterdir() if f.stem.casefold() == path.stem.casefold()]
    namesakes.sort(key=lambda file: file.stem == path.stem)
    parts = {f.suffix.lower(): f for f in namesakes if f.suffix.lower() in PARTS and f.is_file()}
    for part in parts.values():
        limits.check_bytes(part.name, part.stat().st_size, limits.FILE_BYTES)
    return parts


def _geometry(reading: Reading, parts: dict[str, Path], scratch: Path) -> Table:
    """From a copy, because GDAL needs lower-case extensions and writes a missing index."""
    with parts[".shp"].open("rb") as file:
        header = file.read(100)
    if len(header) < 100 or not header.startswith(_SIGNATURE):
        raise reading.error("this is not a shapefile. Export it again.")
    if parts[".shp"].stat().st_size < 2 * struct.unpack_from(">I", header, 24)[0]:
        raise reading.error("the .shp file is cut short. Copy or export it again.")
    for suffix in parts.keys() & {".shp", ".shx", ".prj"}:
        shutil.copyfile(parts[suffix], scratch / f"layer{suffix}")
    copy = scratch / "layer.shp"
    try:
        if ".shx" not in parts:
            _restore_index(copy)
        return read_layer(reading, copy, "ESRI Shapefile")
    except GDAL_ERRORS as error:
        cause = str(error).replace(str(scratch), "")
        raise reading.error(f"it is damaged ({cause}). Export it again.") from error


def _restore_index(shp: Path) -> None:
    pyogrio.set_gdal_config_options({"SHAPE_RESTORE_SHX": True})
    try:
        pyogrio.list_layers(shp)
    finally:
        pyogrio.set_gdal_config_options({"SHAPE_RESTORE_SHX": None})


def _code_page(cpg: Path) -> str:
    with cpg.open("rb") as file:
        name = file.read(40).removeprefix(codecs.BOM_UTF8).decode("ascii", "ignore").strip()
    name = re.sub(r"^(ANSI|OEM)\s*", "", name, flags=re.IGNORECASE)
    if name.startswith("8859"):
        return f"iso-8859-{name[4:].lstrip('-')}"
    return f"cp{name}" if name.isdigit() else name
