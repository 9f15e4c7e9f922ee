"""From the features of a text format to a table."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from itlp_desktop.data import limits
from itlp_desktop.data.reading import Reading
from itlp_desktop.data.table import Table, as_cells

Feature = tuple[Mapping[str, Any], Any]
"""Its attributes, and its shapely geometry or None."""


def table_from_features(reading: Reading, features: Iterable[Feature], crs: str | None) -> Table:
    records, shapes = [], []
    names: dict[str, Any] = {}
    for count, (attributes, shape) in enumerate(features, 1):
        records.append(attributes)
        shapes.append(shape)
        names.update(attributes)
        reading.check_cancel()
        limits.check_table(reading.file, count, len(names))
    if not records:
        raise reading.error("it holds no features. Choose another file or layer.")
    return Table(
        {name: as_cells(record.get(name) for record in records) for name in names},
        np.arange(1, len(records) + 1),
        "feature",
        np.fromiter(shapes, dtype=object),
        crs,
    )
