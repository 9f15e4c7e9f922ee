"""GeoPackage and shapefiles, in WGS 84 longitude and latitude."""

import shutil
import tempfile
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pyogrio.raw
import shapely
from numpy.typing import NDArray
from pyogrio.errors import DataLayerError, DataSourceError
from pyogrio.util import vsi_path

from itlp_desktop.export.table import Column, Table

_ROWS_AT_ONCE = 1500
"""GDAL keeps all other threads waiting while it writes, the window's among them."""

# GDAL cuts surplus decimals, and text beyond a shapefile's 254 bytes, with a warning for each.
warnings.filterwarnings("ignore", r"Value .* of field .* (not successfully written|has been trunc)")

OnProgress = Callable[[float], None]


@contextmanager
def plainly_named(path: Path) -> Iterator[Path]:
    """Gives the path or, as pyogrio cuts paths at "!" and ";", a stand-in whose files go there."""
    if vsi_path(path) == str(path):
        yield path
        return
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        yield Path(scratch, f"layer{path.suffix}")
        for file in Path(scratch).iterdir():
            shutil.copyfile(file, path.with_suffix(file.suffix))


def add_to_geopackage(table: Table, path: Path, on_progress: OnProgress) -> None:
    names = [column.name for column in table.columns]
    # Older GIS programs warn about any later version, and nothing here needs one.
    options = {"driver": "GPKG", "layer": table.name, "dataset_options": {"VERSION": "1.2"}}
    _write(table, path, names, options, on_progress)
    # The index is written last, and is left out without a word if the disk is full by then.
    if not pyogrio.read_info(path, layer=table.name)["capabilities"]["fast_spatial_filter"]:
        raise OSError(f"the {table.name} layer was stored only in part")


def write_shapefile(table: Table, path: Path, on_progress: OnProgress) -> None:
    names = [column.short_name or column.name for column in table.columns]
    options = {"driver": "ESRI Shapefile", "encoding": "UTF-8", "layer_options": {"RESIZE": "YES"}}
    _write(table, path, names, options, on_progress)


def _write(
    table: Table, path: Path, names: list[str], options: dict[str, Any], on_progress: OnProgress
) -> None:
    assert table.shapes is not None
    shapes, kind = table.shapes.make(), table.shapes.kind
    fields, count = [_field(column) for column in table.columns], len(table)
    try:
        for start in range(0, max(count, 1), _ROWS_AT_ONCE):
            on_progress(start / max(count, 1))
            rows = slice(start, start + _ROWS_AT_ONCE)
            pyogrio.raw.write(
                str(path),
                shapely.to_wkb(shapes[rows]),
                [field[rows] for field in fields],
                names,
                crs="EPSG:4326",
                geometry_type=kind,
                promote_to_multi=kind == "MultiPolygon",
                append=start > 0,
                **options,
            )
        # GDAL does not report what fails as it closes a file.
        _, last, _, _ = pyogrio.raw.read(
            str(path), options.get("layer"), skip_features=max(0, count - 1), return_fids=True
        )
    except (DataLayerError, DataSourceError) as error:
        raise OSError(f"the {table.name} layer could not be stored") from error
    if len(last) != min(1, count):
        raise OSError(f"the {table.name} layer was stored only in part")


def _field(column: Column) -> NDArray[Any]:
    values = np.asarray(column.values)
    return np.where(np.isfinite(values), values, np.nan) if values.dtype.kind == "f" else values
