"""Checks that what was read fits together, so that damage shows on opening and not later.

None may be stricter than the import and the solver are, or it would lock users out of their work.
"""

import math
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from itlp_desktop.data import limits
from itlp_desktop.data.dataset import Dataset, Floats, Leg, Network, Sites, Zones
from itlp_desktop.data.distribution.dataset import Customers, DistributionData
from itlp_desktop.study.distances.table import Distances
from itlp_desktop.study.distribution.model import leg_km, problem_of_legs
from itlp_desktop.study.distribution.result import Survey
from itlp_desktop.study.distribution.study import DistributionStudy
from itlp_desktop.study.result import Result
from itlp_desktop.study.study import Study
from itlp_desktop.study.tradeoff.outcome import TradeOff
from solver import distribution
from solver.terminals.plan import Plan


def check_dataset(data: Dataset) -> None:
    _check_places(data.zones, limits.ZONES, "zones")
    _check_places(data.sites, limits.SITES, "sites")
    zones, sites = len(data.zones.ids), len(data.sites.ids)
    _require(data.zones.shapes is None or len(data.zones.shapes) == zones, "zone outlines")
    _check_network(data.road_network)
    _check_network(data.rail_network)
    _check_figures(data.sites.fixed_cost, (sites,), "fixed costs")
    _check_figures(data.sites.capacity, (sites,), "capacities")
    _check_figures(data.demand.quantity, (zones, zones), "flows")
    _require(bool(np.isfinite(data.demand.quantity).all()), "flows")
    for leg, matrix in data.matrices.items():
        _check_figures(matrix.values, _shapes(zones, sites)[leg], f"{leg} figures")
    if data.link_costs is not None:
        _check_figures(data.link_costs, (sites, sites), "link costs")


def check_run(study: Study, distances: Distances, plan: Plan) -> None:
    zones, sites = len(study.dataset.zones.ids), len(study.sites.ids)
    for leg, shape in _shapes(zones, sites).items():
        _check_figures(distances.km[leg], shape, "distances")
        _check_figures(distances.imported_costs.get(leg, distances.km[leg]), shape, "distances")
    _require(plan.capacity_prices.shape == (sites,) and plan.flows.ndim == 1, "plans")
    _check_positions(np.append(plan.open_sites, plan.links), sites)
    for layout in plan.alternatives:
        _check_positions(np.append(layout.open_sites, layout.links or ()), sites)
    _check_positions(np.append(plan.flows["origin"], plan.flows["destination"]), zones)
    _check_positions(np.append(plan.flows["entry"], plan.flows["exit"]), sites)


def check_result(result: Result) -> None:
    parts = sum(amount for _, amount in result.costs.labelled())
    _require(math.isclose(parts, result.total_cost, rel_tol=1e-6), "costs")


def check_trade_off(front: TradeOff) -> None:
    investments = [point.investment for point in front.points]
    _require(bool(investments) and investments == sorted(set(investments)), "trade-offs")
    for point in front.points:
        _check_positions(np.append(point.open_sites, point.links or ()), len(front.study.sites.ids))


def check_distribution_data(data: DistributionData) -> None:
    _check_places(data.customers, limits.CUSTOMERS, "customers")
    _check_places(data.depots, limits.DEPOTS, "depots")
    _check_network(data.road_network)
    customers, depots = len(data.customers.ids), len(data.depots.ids)
    _check_figures(data.customers.demand, (customers,), "demands")
    _require(bool(np.isfinite(data.customers.demand).all()), "demands")
    for costs in (data.depots.fixed_cost, data.depots.handling_cost):
        _check_figures(costs, (depots,), "depot costs")
        _require(not np.isinf(costs).any(), "depot costs")
    _check_figures(data.depots.capacity, (depots,), "capacities")
    limit = data.depots.vehicle_limit
    _check_figures(limit, (depots,), "vehicle limits")
    _require(not (limit > np.floor(limit)).any(), "vehicle limits")
    if data.source is not None:
        _require(all(map(math.isfinite, data.source.lonlat)), "central depot's coordinates")
    if data.own_km is not None:
        places = depots + customers + (data.source is not None)
        _check_figures(data.own_km, (places, places), "distances")
        _require(not np.isnan(data.own_km).any(), "distances")


def check_tours(study: DistributionStudy, plan: distribution.Plan, survey: Survey) -> None:
    """The solver's own checker judges the plan, as it did when the plan was found."""
    distribution.check_size(len(study.demand), len(study.sites.ids))
    _require(plan.conflict is None, "plans")
    _require(plan.open_depots == tuple(sorted(set(plan.open_depots))), "plans")
    problem = problem_of_legs(study, plan, survey)
    _require(not distribution.check_plan(problem, plan), "plans")
    _require(leg_km(problem, plan) == (survey.tour_legs, survey.trunk_legs), "distances")


def check_courses(plan: distribution.Plan, points: Floats, sizes: tuple[int, ...]) -> None:
    _require(len(sizes) == len(plan.tours) + len(plan.trunk_tours) and min(sizes) > 0, "courses")
    _require(points.shape == (sum(sizes), 2) and bool(np.isfinite(points).all()), "courses")


def _check_places(places: Zones | Sites | Customers, most: int, what: str) -> None:
    count = len(places.ids)
    _require(0 < count == len(set(places.ids)) == len(places.names) <= most, what)
    _require(places.lonlat.shape == (count, 2), what)
    _require(bool(np.isfinite(places.lonlat).all()), what)


def _check_network(network: Network | None) -> None:
    if network is not None:
        are_lines = shapely.get_type_id(network.lines) == shapely.GeometryType.LINESTRING
        _require(bool(are_lines.all()), "network lines")
        if network.direction is not None:
            _require(network.direction.shape == network.lines.shape, "one-way streets")


def _shapes(zones: int, sites: int) -> dict[Leg, tuple[int, int]]:
    return {"road": (zones, zones), "drayage": (zones, sites), "rail": (sites, sites)}


def _check_figures(values: NDArray[Any], shape: tuple[int, ...], what: str) -> None:
    _require(values.shape == shape and not (values < 0).any(), what)


def _check_positions(positions: NDArray[Any], count: int) -> None:
    _require(bool(((positions >= 0) & (positions < count)).all()), "plans")


def _require(holds: bool, what: str) -> None:
    if not holds:
        raise ValueError(f"its {what} do not fit the rest")
