"""GeoPackage and shapefiles, in WGS 84 longitude and latitude."""

import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pyogrio.raw
import shapely
from numpy.typing import NDArray
from pyogrio.errors import DataLayerError, DataSourceError

from itlp_desktop.export.table import Column, Table

# GDAL cuts surplus decimals, and text beyond a shapefile's 254 bytes, with a warning for each.
warnings.filterwarnings("ignore", r"Value .* of field .* (not successfully written|has been trunc)")


def add_to_geopackage(table: Table, path: Path) -> None:
    names = [column.name for column in table.columns]
    # Older GIS programs warn about any later version, and nothing here needs one.
    _write(table, path, names, driver="GPKG", layer=table.name, dataset_options={"VERSION": "1.2"})
    # The index is written last, and is left out without a word if the disk is full by then.
    if not pyogrio.read_info(path, layer=table.name)["capabilities"]["fast_spatial_filter"]:
        raise OSError(f"the {table.name} layer was stored only in part")


def write_shapefile(table: Table, path: Path) -> None:
    names = [column.short_name or column.name for column in table.columns]
    options = {"RESIZE": "YES"}
    _write(table, path, names, driver="ESRI Shapefile", encoding="UTF-8", layer_options=options)


def _write(table: Table, path: Path, names: list[str], **options: Any) -> None:
    assert table.shapes is not None
    geometry, kind = shapely.to_wkb(table.shapes.make()), table.shapes.kind
    options |= {"crs": "EPSG:4326", "geometry_type": kind, "promote_to_multi": "Multi" in kind}
    fields = [_field(column) for column in table.columns]
    try:
        pyogrio.raw.write(str(path), geometry, fields, names, **options)
        # GDAL does not report what fails as it closes a file.
        _, ids, _, _ = pyogrio.raw.read(
            str(path), options.get("layer"), skip_features=max(0, len(table) - 1), return_fids=True
        )
    except (DataLayerError, DataSourceError) as error:
        raise OSError(f"the {table.name} layer could not be stored") from error
    if len(ids) != min(1, len(table)):
        raise OSError(f"the {table.name} layer was stored only in part")


def _field(column: Column) -> NDArray[Any]:
    values = np.asarray(column.values)
    return np.where(np.isfinite(values), values, np.nan) if values.dtype.kind == "f" else values
