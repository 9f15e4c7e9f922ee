"""Checks that what was read fits together, so that damage shows on opening and not later.

None may be stricter than the import and the solver are, or it would lock users out of their work.
"""

import math
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from itlp_desktop.data import limits
from itlp_desktop.data.dataset import Dataset, Leg
from itlp_desktop.study.distances.table import Distances
from itlp_desktop.study.result import Result
from itlp_desktop.study.study import Study
from itlp_desktop.study.tradeoff.outcome import TradeOff
from solver.terminals.plan import Plan


def check_dataset(data: Dataset) -> None:
    for what, places, most in (
        ("zones", data.zones, limits.ZONES),
        ("sites", data.sites, limits.SITES),
    ):
        count = len(places.ids)
        _require(0 < count == len(set(places.ids)) == len(places.names) <= most, what)
        _require(places.lonlat.shape == (count, 2), what)
        _require(bool(np.isfinite(places.lonlat).all()), what)
    zones, sites = len(data.zones.ids), len(data.sites.ids)
    _require(data.zones.shapes is None or len(data.zones.shapes) == zones, "zone outlines")
    for network in filter(None, (data.road_network, data.rail_network)):
        are_lines = shapely.get_type_id(network.lines) == shapely.GeometryType.LINESTRING
        _require(bool(are_lines.all()), "network lines")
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


def _shapes(zones: int, sites: int) -> dict[Leg, tuple[int, int]]:
    return {"road": (zones, zones), "drayage": (zones, sites), "rail": (sites, sites)}


def _check_figures(values: NDArray[Any], shape: tuple[int, ...], what: str) -> None:
    _require(values.shape == shape and not (values < 0).any(), what)


def _check_positions(positions: NDArray[Any], count: int) -> None:
    _require(bool(((positions >= 0) & (positions < count)).all()), "plans")


def _require(holds: bool, what: str) -> None:
    if not holds:
        raise ValueError(f"its {what} do not fit the rest")
