"""A distribution study and its plan as a scene."""

from functools import lru_cache, partial
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

import numpy as np

from itlp_desktop.data.dataset import Floats, Zones
from itlp_desktop.data.distribution.dataset import Customers, DistributionData
from itlp_desktop.study.distances.report import NetworkReport
from itlp_desktop.study.distribution.result import DistributionResult, what_is_used
from itlp_desktop.study.distribution.study import DistributionStudy
from itlp_desktop.ui.map import distribution_details as details
from itlp_desktop.ui.map.projection import Projection
from itlp_desktop.ui.map.scene import (
    DeliveryMarks,
    Highlight,
    NetworkMarks,
    Scene,
    Selection,
    SiteMarks,
    SourceMark,
    TourMarks,
    ZoneMarks,
)
from itlp_desktop.ui.map.shown_plan import ShownPlan
from itlp_desktop.ui.map.wording import searching_notice, stale_notice

if TYPE_CHECKING:
    from solver.distribution import Plan

_MOST_WIDENING = 3.0
"""The fitted view leaves out a central depot that would shrink the rest by more than this."""

_as_zones: WeakKeyDictionary[Customers, Zones] = WeakKeyDictionary()


def build_distribution_scene(
    study: DistributionStudy,
    result: DistributionResult | None = None,
    incumbent: "Plan | None" = None,
    reports: tuple[NetworkReport, ...] | None = None,
    searching: bool = False,
) -> Scene:
    """As `build_scene`. The `incumbent` is a running search's best plan for `study`."""
    if result and result.study.dataset.customers is not study.dataset.customers:
        result = None
    if reports is None:
        reports = result.survey.reports if result else ()
    shown, notice = ShownPlan.of(result) if result else None, ""
    out_of_date = incumbent is None and result is not None and not result.is_current(study)
    if incumbent:
        shown = ShownPlan(study, incumbent)
        notice = searching_notice(what_is_used(study, incumbent))
    elif out_of_date:
        notice = stale_notice(searching)
    network, report = study.dataset.road_network, next(iter(reports), None)
    return Scene(
        extent=_extent(study.dataset),
        zones=_customer_marks(study, shown),
        sites=_depot_marks(study, shown),
        highlight=partial(_highlight, study, shown),
        networks=(NetworkMarks("road", network, report),) if network else (),
        units=study.units,
        notice=notice,
        notice_warns=out_of_date and not searching,
        out_of_date=out_of_date,
        words=details.words_of(study),
        deliveries=_delivery_marks(study, shown),
    )


@lru_cache(maxsize=1)
def _extent(dataset: DistributionData) -> Floats:
    places = np.vstack([dataset.customers.lonlat, dataset.depots.lonlat])
    if dataset.source is None:
        return places
    everything = np.vstack([places, dataset.source.lonlat])
    xy = Projection.around(places).to_plane(everything)
    widening_is_small = np.ptp(xy, axis=0).max() <= _MOST_WIDENING * np.ptp(xy[:-1], axis=0).max()
    return everything if widening_is_small else places


def _customer_marks(study: DistributionStudy, shown: ShownPlan | None) -> ZoneMarks:
    """The map keeps its view for as long as the zones are the same object."""
    customers = study.dataset.customers
    zones = _as_zones.setdefault(customers, Zones(customers.ids, customers.names, customers.lonlat))
    return ZoneMarks(zones, study.demand > 0, partial(details.customer, study, shown))


def _depot_marks(study: DistributionStudy, shown: ShownPlan | None) -> SiteMarks:
    is_open = np.zeros(len(study.sites.ids), dtype=bool)
    describe = partial(details.depot, study, shown)
    if shown is None:
        return SiteMarks(study.sites, is_open, describe)
    load, used = np.zeros(len(is_open)), np.full(len(is_open), np.nan)
    position, capacity = shown.positions_in(study), shown.study.sites.capacity
    for depot in shown.plan.open_depots:
        if (site := position[depot]) >= 0:
            is_open[site], load[site] = True, shown.loads[depot]
            if np.isfinite(capacity[depot]):
                used[site] = min(1.0, load[site] / capacity[depot]) if load[site] else 0.0
    return SiteMarks(study.sites, is_open, describe, load, used)


def _delivery_marks(study: DistributionStudy, shown: ShownPlan | None) -> DeliveryMarks:
    place = study.dataset.source
    source = SourceMark(place.lonlat, details.source(study, shown)) if place else None
    if shown is None:
        return DeliveryMarks(study.demand, source)
    plan = shown.plan
    tours = TourMarks(
        shown.positions_in(study)[[tour.depot for tour in plan.tours]],
        tuple(tour.customers for tour in plan.tours),
        study.dataset.customers.lonlat,
        partial(details.tour, shown),
        partial(shown.legs, trunk=False),
        shown.on_network,
    )
    trunk_tours = TourMarks(
        np.full(len(plan.trunk_tours), -1),
        tuple(tour.satellites for tour in plan.trunk_tours),
        shown.study.sites.lonlat,
        partial(details.trunk_tour, shown),
        partial(shown.legs, trunk=True),
        shown.on_network,
    )
    trunk = trunk_tours if plan.trunk_tours else None
    return DeliveryMarks(study.demand, source, tours, trunk, is_live=not shown.is_final)


def _highlight(
    study: DistributionStudy, shown: ShownPlan | None, selection: Selection
) -> Highlight:
    """What the study or the plan lacks is passed over."""
    kind, first = selection.kind, selection.ids[0]
    if kind == "site" and first in study.sites.ids:
        return _of_depot(study.sites.ids.index(first), first, shown)
    if kind == "customer" and first in study.dataset.customers.ids:
        customer = study.dataset.customers.ids.index(first)
        if shown is None or not shown.is_final:
            return Highlight(zones=(customer,))
        return Highlight(zones=(customer,), tours=(shown.calls[customer][0],), numbered="tour")
    if shown is None or not shown.is_final:
        return Highlight()
    if kind == "source":
        return Highlight(trunk_tours=tuple(range(len(shown.plan.trunk_tours))))
    if kind == "tour" and 0 <= selection.tour_position < len(shown.plan.tours):
        return Highlight(tours=(selection.tour_position,), numbered="tour")
    if kind == "trunk" and 0 <= selection.tour_position < len(shown.plan.trunk_tours):
        return Highlight(trunk_tours=(selection.tour_position,), numbered="trunk")
    return Highlight()


def _of_depot(site: int, site_id: str, shown: ShownPlan | None) -> Highlight:
    """During a search nothing fades, or the map would flash as the depot opens and closes."""
    if shown is None or not shown.is_final or site_id not in shown.study.sites.ids:
        return Highlight(sites=(site,))
    depot, plan = shown.study.sites.ids.index(site_id), shown.plan
    return Highlight(
        sites=(site,),
        tours=tuple(row for row, tour in enumerate(plan.tours) if tour.depot == depot),
        trunk_tours=tuple(
            row for row, tour in enumerate(plan.trunk_tours) if depot in tour.satellites
        ),
    )
