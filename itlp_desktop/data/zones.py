"""Zones, and which of their columns the demand refers to."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import shapely

from itlp_desktop.data import labels, places, words
from itlp_desktop.data.crs import to_wgs84
from itlp_desktop.data.dataset import Zones
from itlp_desktop.data.filters import apply_filter
from itlp_desktop.data.ids import UNKNOWN, IdIndex
from itlp_desktop.data.reading import Reading, counted, examples, listed
from itlp_desktop.data.table import Positions, Table, cell_text, is_unnamed


def read_zones(reading: Reading, table: Table, used_ids: Sequence[Any]) -> tuple[Zones, Table]:
    """The zones and their rows. `used_ids` are those in the demand, if there is any yet."""
    table = places.with_shapes(reading, apply_filter(reading, table))
    ids, kept = labels.read_ids(reading, table, _id_column(reading, table, used_ids))
    table, ids = table.take(kept), [ids[row] for row in np.flatnonzero(kept)]
    names = labels.read_names(reading, table, ids)
    shapes = to_wgs84(reading, table)
    if (shapely.get_dimensions(shapes) == places.LINE).all():
        raise reading.error("it holds lines. Choose a layer of polygons or points as the zones.")
    areas = places.polygons(reading, table, shapes)

    first = labels.first_rows(ids)
    repeated = first != np.arange(len(ids))
    if repeated.any():
        found = examples(repeated, partial(labels.describe_repeat, table, ids, first))
        found = f"{counted(repeated.sum(), 'row')} with a repeated id: {found}"
        chosen = reading.decide(
            "duplicate-ids",
            "Repeated ids",
            {"merge": "Merge them into one zone", "drop": "Keep only the first of each"},
            question=f"{found}. Give each zone its own id, or choose another column.",
        )
        reading.note(f"{'merged' if chosen == 'merge' else 'left out'} {found}.")
        for row in np.unique(first[repeated]) if chosen == "merge" else ():
            area = shapely.union_all(areas[first == row])
            areas[row] = None if area.is_empty else area
            shapes[row] = shapely.GeometryCollection(list(shapes[first == row]))
    has_areas = not shapely.is_missing(areas).all()
    lonlat = places.anchor_points(shapes, areas)
    zones = Zones(tuple(ids), names, lonlat, areas if has_areas else None)
    return take_zones(zones, np.flatnonzero(~repeated)), table.take(~repeated)


def take_zones(zones: Zones, rows: Positions) -> Zones:
    return Zones(
        tuple(zones.ids[row] for row in rows),
        tuple(zones.names[row] for row in rows),
        zones.lonlat[rows],
        None if zones.shapes is None else zones.shapes[rows],
    )


def _id_column(reading: Reading, table: Table, used_ids: Sequence[Any]) -> str | None:
    named = labels.id_columns(table, words.ZONE)
    if not used_ids:
        guess = named[0] if named else None
        return reading.optional_column("id", "Zone id", table, guess, "Number the rows")

    sample = used_ids[:: max(1, len(used_ids) // 2000)]
    matches = {}
    for name in table.columns:
        reading.check_cancel()
        matches[name] = IdIndex(table.texts(name)).find_all(sample)
    counts = {name: int((found != UNKNOWN).sum()) for name, found in matches.items()}
    most = max(counts.values(), default=0)
    if most == 0:
        raise reading.error(
            "none of its columns holds the zone ids of the demand, such as "
            f"{listed([cell_text(cell) for cell in used_ids[:3]])}. Choose the layer that has "
            "these ids as the zones; polygons without them can be added as its outlines."
        )
    # A row counter matches small ids by chance, and may even match a few more than the true id.
    close = [name for name in counts if counts[name] >= 0.8 * most]
    likely = [name for name in close if not _is_row_counter(table, name)] or close
    likely.sort(key=lambda name: (-counts[name], name not in named))
    best = matches[likely[0]]
    rivals = [
        n for n in likely[1:] if ((matches[n] != best) & (matches[n] >= 0) & (best >= 0)).any()
    ]
    if likely[0] in named:
        rivals = [
            name
            for name in rivals
            if name in named or (counts[name] == most and labels.variety(table, name) == 1)
        ]
    return reading.column("id", "Zone id", table, [likely[0], *rivals])


def _is_row_counter(table: Table, name: str) -> bool:
    """GIS programs name theirs; pandas and R write theirs without a header."""
    if words.squashed(name) in words.ROW_COUNTER:
        return True
    return is_unnamed(name) and any(
        table.texts(name) == [str(first + row) for row in range(len(table))] for first in (0, 1)
    )
