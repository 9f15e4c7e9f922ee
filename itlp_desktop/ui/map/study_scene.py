"""A study and its result as a scene."""

from functools import lru_cache, partial
from typing import TYPE_CHECKING

import numpy as np
import shapely
from numpy.typing import NDArray

from itlp_desktop.data.dataset import Dataset, Floats, Network
from itlp_desktop.study.distances.report import Mode, NetworkReport
from itlp_desktop.study.links import what_is_built
from itlp_desktop.study.result import NO_SITE, Result
from itlp_desktop.study.study import Study
from itlp_desktop.ui.map import study_details
from itlp_desktop.ui.map.projection import Projection
from itlp_desktop.ui.map.scene import (
    NetworkMarks,
    Scene,
    SiteMarks,
    ZoneMarks,
)
from itlp_desktop.ui.map.study_flows import all_flows, highlight, site_positions
from itlp_desktop.ui.map.study_links import link_marks
from itlp_desktop.ui.map.wording import searching_notice, stale_notice

if TYPE_CHECKING:
    from solver.terminals.plan import Layout

_MAJOR_PART = 0.25
"""A part with this share of its zone's area is in the fitted view, however far off it lies."""
_NEAR_KM = 200.0
_SITES_ALWAYS_IN_VIEW = 100


def build_scene(
    study: Study,
    result: Result | None = None,
    incumbent: "Layout | None" = None,
    reports: tuple[NetworkReport, ...] | None = None,
    searching: bool = False,
) -> Scene:
    """Quick enough for the window's thread.

    `result` may be out of date. `incumbent`, a running search's best layout of `study.sites`, is
    shown in its place. `reports` on the networks are by default those of the result. While
    `searching`, an out-of-date result says that a new one is on its way.
    """
    if result and result.study.dataset.zones is not study.dataset.zones:
        result = None
    if reports is None:
        reports = result.distances.reports if result else ()
    notice = ""
    if incumbent:
        result = None
        notice = searching_notice(what_is_built(incumbent.open_sites, incumbent.links))
    out_of_date = result is not None and not result.is_current(study)
    if out_of_date:
        notice = stale_notice(searching)
    return Scene(
        extent=_extent(study.dataset),
        zones=_zone_marks(study, result),
        sites=_site_marks(study, result, incumbent),
        highlight=lru_cache(maxsize=1)(partial(highlight, study, result)),
        flows=all_flows(result) if result else (),
        networks=_network_marks(study.dataset, reports),
        units=study.units,
        notice=notice,
        notice_warns=out_of_date and not searching,
        out_of_date=out_of_date,
        links=link_marks(study, result, incumbent),
    )


@lru_cache(maxsize=1)
def _has_freight(dataset: Dataset) -> NDArray[np.bool_]:
    quantity = dataset.demand.quantity
    return quantity.sum(axis=0) + quantity.sum(axis=1) > 0


@lru_cache(maxsize=1)
def _extent(dataset: Dataset) -> Floats:
    """The zones that have freight, and the sites, bar a few remote sites and overseas islands."""
    zones, busy = dataset.zones, _has_freight(dataset)
    busy = busy if busy.any() else ~busy
    core, islands = zones.lonlat[busy], np.empty((0, 2))
    if zones.shapes is not None:
        parts, zone = shapely.get_parts(zones.shapes[busy], return_index=True)
        west, south, east, north = shapely.bounds(parts).T
        lon, lat = (west + east) / 2, (south + north) / 2
        edges = np.column_stack([west, lat, east, lat, lon, south, lon, north])
        area = shapely.area(parts)
        is_major = area >= _MAJOR_PART * np.bincount(zone, area)[zone]
        core = np.vstack([core, edges[is_major].reshape(-1, 2)])
        islands = edges[~is_major].reshape(-1, 2)

    projection = Projection.around(core)
    low, high = np.percentile(projection.to_plane(core), [0, 100], axis=0)
    reach = max(_NEAR_KM, 0.1 * (high - low).max())

    def near(lonlat: Floats) -> Floats:
        xy = projection.to_plane(lonlat)
        return lonlat[np.all((xy > low - reach) & (xy < high + reach), axis=1)]

    sites = dataset.sites.lonlat
    many = len(sites) > _SITES_ALWAYS_IN_VIEW and len(near(sites)) > len(sites) / 2
    return np.vstack([core, near(islands), near(sites) if many else sites])


def _zone_marks(study: Study, result: Result | None) -> ZoneMarks:
    return ZoneMarks(
        study.dataset.zones,
        _has_freight(study.dataset),
        partial(study_details.zone, study, result),
        result.zones.intermodal_share if result else None,
        site_positions(study, result)[result.zones.terminal] if result else None,
    )


def _site_marks(study: Study, result: Result | None, incumbent: "Layout | None") -> SiteMarks:
    is_open = np.zeros(len(study.sites.ids), dtype=bool)
    describe = partial(study_details.site, study, result)
    if result is None:
        is_open[list(incumbent.open_sites if incumbent else ())] = True
        return SiteMarks(study.sites, is_open, describe)
    terminals = result.terminals
    site = site_positions(study, result)[terminals.site]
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
