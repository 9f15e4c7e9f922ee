"""A result's freight as flow layers: all of it, or what belongs to a selection."""

from collections.abc import Callable
from functools import cache, lru_cache, partial

import numpy as np
import shapely
from numpy.typing import NDArray

from itlp_desktop.data.dataset import Floats, Leg
from itlp_desktop.study.distances.table import Positions
from itlp_desktop.study.result import NO_SITE, Connections, Result
from itlp_desktop.study.study import Study
from itlp_desktop.ui.map import study_details
from itlp_desktop.ui.map.scene import FlowMarks, Highlight, Selection

Rows = NDArray[np.bool_]

_MOST_LINKS_FOLLOWED = 300
_MOST_LINES_VISITED = 3_000_000
"""Following a link takes time in proportion to the network, and the map waits for it."""
_SAME_LINE_DEGREES = 1e-7


def site_positions(study: Study, result: Result) -> Positions:
    """For each site of the result, and last for NO_SITE, its position in the study or NO_SITE."""
    position = {site_id: site for site, site_id in enumerate(study.sites.ids)}
    return np.array([*(position.get(i, NO_SITE) for i in result.study.sites.ids), NO_SITE])


@lru_cache(maxsize=1)
def all_flows(result: Result) -> tuple[FlowMarks, ...]:
    """Remembered, so that an edit of the study does not trace the same flows again."""
    links, used = result.links, result.links.quantity > 0
    rail = Connections(links.start[used], links.end[used], links.quantity[used], links.km[used])
    return (
        _marks(result, "road", result.road),
        _marks(result, "drayage", result.drayage),
        _marks(result, "rail", rail),
    )


def highlight(study: Study, result: Result | None, selection: Selection) -> Highlight:
    """Ids that the study or the result lacks are passed over."""
    of_sites = selection.kind in ("site", "link")
    ids = study.sites.ids if of_sites else study.dataset.zones.ids
    named = tuple(ids.index(i) for i in selection.ids if i in ids)
    bare = Highlight(sites=named) if of_sites else Highlight(zones=named)
    if result is None:
        return bare
    leaving, arriving = _rows(result, selection)
    chosen = leaving | arriving
    if not chosen.any():
        return bare

    flows = result.flows
    by_rail, by_road = chosen & flows.intermodal, chosen & ~flows.intermodal
    leaving, arriving = leaving & by_rail, arriving & by_rail
    zone = np.append(flows.origin[leaving], flows.destination[arriving])
    site = np.append(flows.entry[leaving], flows.exit[arriving])
    drayed = np.append(flows.quantity[leaving], flows.quantity[arriving])
    road = flows.origin[by_road], flows.destination[by_road], flows.quantity[by_road]
    rail = flows.entry[by_rail], flows.exit[by_rail], flows.quantity[by_rail]
    legs = (
        _summed(result, "road", *road),
        _summed(result, "drayage", zone, site, drayed),
        _summed(result, "rail", *rail),
    )
    if of_sites:
        return Highlight(sites=named, flows=legs, served=tuple(np.unique(zone).tolist()))
    used = np.unique(site_positions(study, result)[site])
    return Highlight(named, tuple(used[used != NO_SITE].tolist()), legs)


def _rows(result: Result, selection: Selection) -> tuple[Rows, Rows]:
    """The rows of `result.flows` that start, and those that end, at what is selected."""
    flows = result.flows
    if selection.kind in ("site", "link"):
        ids, start, end = result.study.sites.ids, flows.entry, flows.exit
    else:
        ids, start, end = result.study.dataset.zones.ids, flows.origin, flows.destination
    if not set(selection.ids) <= set(ids):
        return np.zeros(len(start), bool), np.zeros(len(start), bool)
    first, last = ids.index(selection.ids[0]), ids.index(selection.ids[-1])
    if selection.kind in ("site", "zone"):
        return start == first, end == first
    between = (start == first) & (end == last)
    if selection.kind == "link":
        between |= (start == last) & (end == first)
    return between, between


def _summed(
    result: Result, leg: Leg, start: Positions, end: Positions, quantity: Floats
) -> FlowMarks:
    """One flow for each pair of places, both directions together."""
    km = result.distances.km[leg][start, end]
    pairs = np.column_stack([start, end])
    if leg != "drayage":
        pairs.sort(axis=1)
    pairs, pair = np.unique(pairs, axis=0, return_inverse=True)
    total = np.bincount(pair.ravel(), quantity).astype(np.float64)
    haulage = np.bincount(pair.ravel(), quantity * km).astype(np.float64)
    rows = Connections(pairs[:, 0], pairs[:, 1], total, haulage / total)
    return _marks(result, leg, rows, "selected freight")


def _marks(result: Result, leg: Leg, rows: Connections, scope: str = "both ways") -> FlowMarks:
    zones, sites = result.study.dataset.zones.lonlat, result.study.sites.lonlat
    return FlowMarks(
        leg,
        (sites if leg == "rail" else zones)[rows.start],
        (zones if leg == "road" else sites)[rows.end],
        rows.quantity,
        scope,
        partial(study_details.flow, result, leg, scope, rows),
        partial(result.distances.trace, leg, rows.start, rows.end, rows.quantity),
        cache(partial(_links_on, result, rows)) if leg == "rail" else None,
    )


def _links_on(result: Result, rows: Connections) -> Callable[[shapely.Geometry], Positions]:
    """Follows the busiest links along the rail network one by one, to tell them apart again."""
    network = result.study.dataset.rail_network
    assert network
    most = np.clip(_MOST_LINES_VISITED // len(network.lines), 1, _MOST_LINKS_FOLLOWED)
    lines, owners = [], []
    for row in np.argsort(-rows.quantity, kind="stable")[:most]:
        path = result.distances.trace("rail", [rows.start[row]], [rows.end[row]], [1.0])
        assert path
        lines.append(path.lines)
        owners.append(np.full(len(path.lines), row))
    tree, owner = shapely.STRtree(np.concatenate(lines)), np.concatenate(owners)

    def links_on(stretch: shapely.Geometry) -> Positions:
        middle = shapely.line_interpolate_point(stretch, 0.5, normalized=True)
        return np.unique(owner[tree.query(middle, "dwithin", _SAME_LINE_DEGREES)])

    return links_on
