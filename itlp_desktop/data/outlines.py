"""Polygons from a second layer, joined to zones that are points."""

from dataclasses import replace

import numpy as np
import shapely

from itlp_desktop.data import labels, places, words
from itlp_desktop.data.crs import to_wgs84
from itlp_desktop.data.dataset import Geometries, Zones
from itlp_desktop.data.filters import apply_filter
from itlp_desktop.data.ids import UNKNOWN, IdIndex
from itlp_desktop.data.reading import Reading, counted, quoted
from itlp_desktop.data.table import Positions, Table

_SAMPLE = 150


def add_outlines(reading: Reading, table: Table, zones: Zones, zone_table: Table) -> Zones:
    """The zones keep their points, from which distances are measured."""
    table = places.with_shapes(reading, apply_filter(reading, table))
    areas = places.polygons(reading, table, to_wgs84(reading, table, zones.lonlat))
    if shapely.is_missing(areas).all():
        raise reading.error("it holds no polygons. Choose another layer as the zone outlines.")
    around = _polygon_around(areas, zones)
    own_guess, zone_guess = _likely_columns(table, zone_table, around)
    own = reading.optional_column("id", "Join on column", table, own_guess, "Join by position")
    if own is None:
        found, how = around, "by position"
    else:
        likely = [zone_guess] if zone_guess else []
        theirs = reading.column("zone-column", "Matching zone column", zone_table, likely)
        found = IdIndex(table.texts(own)).find_all(zone_table.texts(theirs))
        how = f"where {quoted(own)} equals the zones' {quoted(theirs)}"
        first = labels.first_rows(table.texts(own))
        for row in np.flatnonzero(first != np.arange(len(first))):
            areas[first[row]] = shapely.union_all(areas[[first[row], row]])
    # A polygon that several zones share is the outline of none of them.
    claims = np.bincount(found[found >= 0], minlength=len(areas))
    matched = (found >= 0) & (claims[np.maximum(found, 0)] == 1)
    if not matched.any():
        raise reading.error(f"no zone finds a polygon of its own {how}. Choose other columns.")
    reading.note(
        f"{matched.sum():,} of {counted(len(found), 'zone')} found an outline, {how}."
        + ("" if matched.all() else " The others are drawn as points.")
    )
    shapes = np.full(len(found), None) if zones.shapes is None else zones.shapes.copy()
    shapes[matched] = areas[found[matched]]
    return replace(zones, shapes=shapes)


def _polygon_around(areas: Geometries, zones: Zones) -> Positions:
    zone_rows, area_rows = shapely.STRtree(areas).query(shapely.points(zones.lonlat), "intersects")
    around = np.full(len(zones.ids), UNKNOWN, dtype=np.intp)
    around[zone_rows] = area_rows
    return around


def _likely_columns(
    table: Table, zone_table: Table, around: Positions
) -> tuple[str | None, str | None]:
    """The pair that most often puts a zone in the polygon where its point lies."""
    sample = np.arange(0, len(around), max(1, len(around) // _SAMPLE))
    around, zone_table = around[sample], zone_table.take(sample)
    zone_texts = {name: zone_table.texts(name) for name in zone_table.columns}
    best: tuple[str | None, str | None] = (None, None)
    top = ((around >= 0).sum() / 2, True, True)
    for own in table.columns:
        index = IdIndex(table.texts(own))
        for theirs, texts in zone_texts.items():
            agreeing = ((index.find_all(texts) == around) & (around >= 0)).sum()
            # Among equals, a column of the same name wins, and then one named like an id.
            score = (agreeing, own.casefold() == theirs.casefold(), words.mentions(own, words.ID))
            if score > top:
                best, top = (own, theirs), score
    return best
