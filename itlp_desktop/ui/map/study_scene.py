"""A study and its result as a scene."""

from functools import lru_cache, partial
from typing import TYPE_CHECKING

import numpy as np
import shapely
from numpy.typing import NDArray

from itlp_desktop.data.dataset import Dataset, Floats, Leg, Network
from itlp_desktop.study.distances.report import Mode, NetworkReport
from itlp_desktop.study.distances.table import Positions
from itlp_desktop.study.result import NO_SITE, Result
from itlp_desktop.study.study import Study
from itlp_desktop.study.units import counted
from itlp_desktop.ui.map import study_details
from itlp_desktop.ui.map.projection import Projection
from itlp_desktop.ui.map.scene import (
    FlowMarks,
    Highlight,
    NetworkMarks,
    Scene,
    Selection,
    SiteMarks,
    ZoneMarks,
)

if TYPE_CHECKING:
    from solver.terminals.plan import Layout


def build_scene(
    study: Study,
    result: Result | None = None,
    incumbent: "Layout | None" = None,
    reports: tuple[NetworkReport, ...] | None = None,
) -> Scene:
    """Quick enough for the window's thread.

    `result` may be out of date. `incumbent`, a running search's best layout of `study.sites`, is
    shown in its place. `reports` on the networks are by default those of the result.
    """
    if result and result.study.dataset is not study.dataset:
        result = None
    if reports is None:
        reports = result.distances.reports if result else ()
    notice = ""
    if incumbent:
        result = None
        notice = f"Searching. Best so far: {counted(len(incumbent.open_sites), 'terminal')}"
    out_of_date = result is not None and not result.is_current(study)
    if out_of_date:
        notice = "Out of date: the inputs have changed"
    return Scene(
        extent=_extent(study.dataset),
        zones=_zone_marks(study, result),
        sites=_site_marks(study, result, incumbent),
        highlight=lru_cache(maxsize=1)(partial(_highlight, study, result)),
        flows=_all_flows(result) if result else (),
        networks=_network_marks(study.dataset, reports),
        units=study.units,
        notice=notice,
        out_of_date=out_of_date,
    )


@lru_cache(maxsize=1)
def _has_freight(dataset: Dataset) -> NDArray[np.bool_]:
    quantity = dataset.demand.quantity
    return quantity.sum(axis=0) + quantity.sum(axis=1) > 0


@lru_cache(maxsize=1)
def _extent(dataset: Dataset) -> Floats:
    """The zones that have freight, with their outlines and the sites unless those lie far off."""
    zones, busy = dataset.zones, _has_freight(dataset)
    busy = busy if busy.any() else ~busy
    core, sites = zones.lonlat[busy], dataset.sites.lonlat
    projection = Projection.around(core)
    low, high = np.percentile(projection.to_plane(core), [0, 100], axis=0)

    def is_near(lonlat: Floats) -> NDArray[np.bool_]:
        xy, reach = projection.to_plane(lonlat), max(200.0, 0.1 * (high - low).max())
        return np.all((xy > low - reach) & (xy < high + reach), axis=1)

    near = is_near(sites)
    points = [core, sites[near] if near.mean() > 0.8 else sites]
    if zones.shapes is not None:
        boxes = shapely.bounds(zones.shapes[busy])
        west, south, east, north = boxes.T
        lon, lat = core.T
        edges = np.column_stack([np.r_[west, east, lon, lon], np.r_[lat, lat, south, north]])
        points.append(edges[is_near(edges) & np.isfinite(edges).all(axis=1)])
    return np.vstack(points)


def _site_positions(study: Study, result: Result) -> Positions:
    """For each site of the result, and last for NO_SITE, its position in the study or NO_SITE."""
    position = {site_id: site for site, site_id in enumerate(study.sites.ids)}
    return np.array([*(position.get(i, NO_SITE) for i in result.study.sites.ids), NO_SITE])


def _zone_marks(study: Study, result: Result | None) -> ZoneMarks:
    return ZoneMarks(
        study.dataset.zones,
        _has_freight(study.dataset),
        partial(study_details.zone, study, result),
        result.zones.intermodal_share if result else None,
        _site_positions(study, result)[result.zones.terminal] if result else None,
    )


def _site_marks(study: Study, result: Result | None, incumbent: "Layout | None") -> SiteMarks:
    is_open = np.zeros(len(study.sites.ids), dtype=bool)
    describe = partial(study_details.site, study, result)
    if result is None:
        is_open[list(incumbent.open_sites if incumbent else ())] = True
        return SiteMarks(study.sites, is_open, describe)
    terminals = result.terminals
    site = _site_positions(study, result)[terminals.site]
    kept = site != NO_SITE
    throughput, utilisation = np.zeros((2, len(is_open)))
    is_open[site[kept]] = True
    throughput[site[kept]] = terminals.throughput[kept]
    limited = np.isfinite(terminals.capacity)
    utilisation[site[kept]] = np.where(limited, terminals.utilisation, np.nan)[kept]
    return SiteMarks(study.sites, is_open, describe, throughput, utilisation)


def _network_marks(
    dataset: Dataset, reports: tuple[NetworkReport, ...]
) -> tuple[NetworkMarks, ...]:
    networks: dict[Mode, Network | None] = {
        "road": dataset.road_network,
        "rail": dataset.rail_network,
    }
    by_mode = {report.mode: report for report in reports}
    return tuple(
        NetworkMarks(mode, network, by_mode.get(mode))
        for mode, network in networks.items()
        if network
    )


@lru_cache(maxsize=1)
def _all_flows(result: Result) -> tuple[FlowMarks, ...]:
    """Remembered, so that an edit of the study does not trace the same flows again."""
    road, drayage, links = result.road, result.drayage, result.links
    return (
        _flow_marks(result, "road", road.start, road.end, road.quantity),
        _flow_marks(result, "drayage", drayage.start, drayage.end, drayage.quantity),
        _flow_marks(result, "rail", links.start, links.end, links.quantity),
    )


def _flow_marks(
    result: Result, leg: Leg, start: Positions, end: Positions, quantity: Floats
) -> FlowMarks:
    zones, sites = result.study.dataset.zones.lonlat, result.study.sites.lonlat
    return FlowMarks(
        leg,
        (sites if leg == "rail" else zones)[start],
        (zones if leg == "road" else sites)[end],
        quantity,
        lambda row: study_details.flow(result, leg, start[row], end[row], quantity[row]),
        partial(result.distances.trace, leg, start, end, quantity),
    )


def _summed(
    result: Result, leg: Leg, start: Positions, end: Positions, quantity: Floats
) -> FlowMarks:
    """One flow for each pair of places, both directions together."""
    pairs = np.column_stack([start, end])
    if leg != "drayage":
        pairs.sort(axis=1)
    pairs, pair = np.unique(pairs, axis=0, return_inverse=True)
    total = np.bincount(pair.ravel(), quantity, len(pairs)).astype(float)
    return _flow_marks(result, leg, pairs[:, 0], pairs[:, 1], total)


def _highlight(study: Study, result: Result | None, selection: Selection) -> Highlight:
    of_sites = selection.kind in ("site", "link")
    ids = study.sites.ids if of_sites else study.dataset.zones.ids
    named = tuple(ids.index(i) for i in selection.ids if i in ids)
    bare = Highlight(sites=named) if of_sites else Highlight(zones=named)
    if result is None:
        return bare
    ids = result.study.sites.ids if of_sites else ids
    if not set(selection.ids) <= set(ids):
        return bare

    flows = result.flows
    first, last = ids.index(selection.ids[0]), ids.index(selection.ids[-1])
    start, end = (flows.entry, flows.exit) if of_sites else (flows.origin, flows.destination)
    if selection.kind in ("site", "zone"):
        outward, inward = start == first, end == first
        chosen = outward | inward
    else:
        chosen = (start == first) & (end == last)
        if selection.kind == "link":
            chosen |= (start == last) & (end == first)
        outward = inward = chosen
    if not chosen.any():
        return bare

    by_rail, by_road = chosen & flows.intermodal, chosen & ~flows.intermodal
    outward, inward = outward & by_rail, inward & by_rail
    zone = np.r_[flows.origin[outward], flows.destination[inward]]
    site = np.r_[flows.entry[outward], flows.exit[inward]]
    road_ends = flows.origin[by_road], flows.destination[by_road]
    rail_ends = flows.entry[by_rail], flows.exit[by_rail]
    legs = (
        _summed(result, "road", *road_ends, flows.quantity[by_road]),
        _summed(
            result, "drayage", zone, site, np.r_[flows.quantity[outward], flows.quantity[inward]]
        ),
        _summed(result, "rail", *rail_ends, flows.quantity[by_rail]),
    )
    if of_sites:
        return Highlight(tuple(np.unique(zone).tolist()), named, legs)
    used = np.unique(_site_positions(study, result)[site])
    return Highlight(named, tuple(used[used != NO_SITE].tolist()), legs)
