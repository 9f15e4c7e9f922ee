"""The formats that GDAL reads: the geometry of a shapefile, and GeoPackages.

GDAL picks a driver by content, and some drivers follow references to other files or the network.
So it only gets private copies whose signature has been checked, and no text format at all.
"""

import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pyogrio
import shapely
from pyogrio.errors import CRSError, DataLayerError, DataSourceError

from itlp_desktop.data import limits
from itlp_desktop.data.reading import Reading
from itlp_desktop.data.table import BATCH, Cells, Table, as_cells

GDAL_ERRORS = (DataSourceError, DataLayerError, CRSError, UnicodeDecodeError)

# Only x and y are wanted, so this is no news.
warnings.filterwarnings("ignore", r"Measured \(M\) geometry", module="pyogrio")


def read_layer(reading: Reading, copy: Path, driver: str, **options: Any) -> Table:
    info = pyogrio.read_info(copy, force_feature_count=True, **options)
    if info["driver"] != driver:
        raise reading.error("its content does not fit its extension. Export it again.")
    count = info["features"]
    limits.check_table(reading.file, count, len(info["fields"]))
    if count <= 0:
        raise reading.error("the layer is empty. Choose another file or layer.")
    fields, shapes = [], []
    step = max(500, 4 * BATCH // (len(info["fields"]) + (8 if info["geometry_type"] else 1)))
    for start in range(0, count, step):
        reading.check_cancel()
        _, fids, wkb, values = pyogrio.raw.read(
            copy,
            skip_features=start,
            max_features=step,
            force_2d=True,
            datetime_as_string=True,
            return_fids=True,
            **options,
        )
        fields.append([_cells(column) for column in (*values, fids)])
        if wkb is not None:
            shapes.append(shapely.from_wkb(wkb, on_invalid="fix"))
    *columns, fids = (np.concatenate(batches) for batches in zip(*fields, strict=True))
    names = list(info["fields"])
    # A GeoPackage may keep the user's ids as its primary key, which is not among the fields.
    if info["fid_column"]:
        names, columns = [*names, info["fid_column"]], [*columns, fids]
    return Table(
        dict(zip(names, columns, strict=True)),
        np.arange(1, len(fids) + 1),
        "feature" if shapes else "row",
        np.concatenate(shapes) if shapes else None,
        info["crs"],
    )


def _cells(values: Cells) -> Cells:
    if values.dtype.kind == "b":
        return values.astype(np.int8)
    if values.dtype.kind in "iuf":
        return values
    return as_cells(values)
