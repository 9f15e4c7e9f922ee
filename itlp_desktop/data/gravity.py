"""Demand estimated from the sizes of the zones, for a study that has no demand table."""

import numpy as np
from pyproj import Geod

from itlp_desktop.data import limits, words
from itlp_desktop.data.dataset import Floats, Zones
from itlp_desktop.data.numerals import read_numbers
from itlp_desktop.data.reading import Reading, quoted
from itlp_desktop.data.request import Gravity
from itlp_desktop.data.table import Positions, Table, cell_text

_SHORTEST_KM = 1.0
"""Zones at one spot would otherwise take all the demand."""


def modelled_demand(
    reading: Reading, table: Table, zones: Zones, model: Gravity
) -> tuple[Positions, Floats]:
    """The positions of the zones that have a size, and the matrix between them."""
    likely = words.named_like(table.columns, words.SIZE)
    column = reading.column("size", "Size for modelled demand", table, likely)
    cells = table.columns[column]
    sizes = read_numbers(reading, cells, f"column {quoted(column)}").values
    readable = reading.leave_out(
        "bad-sizes",
        "a negative or unreadable size",
        ~((sizes >= 0) & np.isfinite(sizes)),
        lambda row: f"{quoted(cell_text(cells[row]))} in {table.place(row)}",
        f"Correct column {quoted(column)}",
    )
    used = np.flatnonzero(readable & (sizes > 0))
    if len(used) < 2:
        raise reading.error(
            f"fewer than two zones have a size in {quoted(column)}. Choose another."
        )
    limits.check_count(reading.file, len(used), limits.ZONES, "zones")

    sizes, (lon, lat) = sizes[used] / sizes[used].max(), zones.lonlat[used].T
    pull, ellipsoid = np.zeros((len(used), len(used))), Geod(ellps="WGS84")
    for zone in range(1, len(used)):
        reading.check_cancel()
        here = np.full(zone, lon[zone]), np.full(zone, lat[zone])
        km = np.maximum(ellipsoid.inv(*here, lon[:zone], lat[:zone])[2] / 1000, _SHORTEST_KM)
        pull[zone, :zone] = pull[:zone, zone] = sizes[zone] * sizes[:zone] / km**model.decay
    reading.note(
        f"the demand is modelled, not observed: in proportion to the {quoted(column)} of both "
        f"zones, over their distance to the power {model.decay:g}."
    )
    return used, pull * (model.total / pull.sum())
