"""A solver's plan, added up into a result."""

import numpy as np

from itlp_desktop.data.dataset import Floats
from itlp_desktop.study.distances.table import Positions
from itlp_desktop.study.empty_answer import why_empty
from itlp_desktop.study.links import link_lengths
from itlp_desktop.study.model import Model
from itlp_desktop.study.result import (
    NO_SITE,
    Connections,
    CostParts,
    Flows,
    RailLinks,
    Result,
    Split,
    Terminals,
    ZoneFigures,
)
from solver.terminals.plan import Plan

_ROUNDING = 1e-9
"""A smaller share of a quantity or a cost is left over by the solver's arithmetic."""


def account_for(model: Model, plan: Plan, seconds: float) -> Result:
    """`plan.status` and `plan.lower_bound` must speak of the whole problem."""
    km, demand = model.distances.km, model.study.demand
    flows = _flows(model, plan)
    by_rail, by_road = flows.intermodal, ~flows.intermodal
    origin, destination, entry, exit_ = (
        column[by_rail] for column in (flows.origin, flows.destination, flows.entry, flows.exit)
    )
    intermodal, direct = flows.quantity[by_rail], flows.quantity[by_road]
    road_pairs = flows.origin[by_road], flows.destination[by_road]
    drayage_legs = np.append(origin, destination), np.append(entry, exit_)
    drayed = np.tile(intermodal, 2)

    split = Split(
        road_quantity=float(direct.sum()),
        intermodal_quantity=float(intermodal.sum()),
        road_haulage=float(direct @ flows.road_km[by_road]),
        drayage_haulage=float(intermodal @ flows.road_km[by_rail]),
        rail_haulage=float(flows.quantity @ flows.rail_km),
    )
    co2 = float(
        model.co2("road", split.road_haulage)
        + model.co2("drayage", split.drayage_haulage)
        + model.co2("rail", split.rail_haulage)
    )
    links = _links(model, plan, _both_ways(entry, exit_, intermodal, km["rail"]))
    rates = model.study.scenario.costs
    costs = CostParts(
        road=float(direct @ model.carriage["road"][road_pairs]),
        drayage=float(drayed @ model.carriage["drayage"][drayage_legs]),
        handling=2 * rates.handling * split.intermodal_quantity,
        rail=float(intermodal @ model.carriage["rail"][entry, exit_]),
        carbon=co2 * rates.carbon_price,
        terminals=float(model.study.sites.fixed_cost[list(plan.open_sites)].sum()),
        links=float(links.cost.sum()),
    )
    wanted = demand > 0
    road_only_cost = float(demand[wanted] @ model.unit_costs["road"][wanted])
    road_only_co2 = None
    if np.isfinite(road_only_cost):
        road_only_co2 = float(model.co2("road", demand[wanted] @ km["road"][wanted]))
    drayage = _connections(*drayage_legs, drayed, km["drayage"])
    return Result(
        study=model.study,
        plan=plan,
        status="optimal" if plan.status == "optimal" else "feasible",
        lower_bound=plan.lower_bound,
        costs=costs,
        split=split,
        co2=co2,
        road_only_cost=road_only_cost if np.isfinite(road_only_cost) else None,
        road_only_co2=road_only_co2,
        terminals=_terminals(model, plan, drayage),
        flows=flows,
        links=links,
        drayage=drayage,
        road=_both_ways(*road_pairs, direct, km["road"]),
        zones=_zones(demand, drayage),
        distances=model.distances,
        why_empty=None if len(intermodal) else why_empty(model, plan),
        seconds=seconds,
    )


def _flows(model: Model, plan: Plan) -> Flows:
    km, cost = model.distances.km, model.unit_costs
    demand = model.study.demand
    routed = plan.flows[plan.flows["quantity"] > 0]
    i, j, k, m = (
        routed[name].astype(np.intp) for name in ("origin", "destination", "entry", "exit")
    )
    left = demand.copy()
    np.subtract.at(left, (i, j), routed["quantity"])
    road = np.nonzero((left > _ROUNDING * demand) & np.isfinite(cost["road"]))
    no_site = np.full(len(road[0]), NO_SITE)
    origin, destination = np.append(i, road[0]), np.append(j, road[1])
    columns = {
        "origin": origin,
        "destination": destination,
        "entry": np.append(k, no_site),
        "exit": np.append(m, no_site),
        "quantity": np.append(routed["quantity"], left[road]),
        "road_km": np.append(km["drayage"][i, k] + km["drayage"][j, m], km["road"][road]),
        "rail_km": np.append(km["rail"][k, m], np.zeros(len(no_site))),
        "unit_cost": np.append(
            cost["drayage"][i, k] + cost["rail"][k, m] + cost["drayage"][j, m], cost["road"][road]
        ),
        "road_unit_cost": cost["road"][origin, destination],
    }
    order = np.argsort(-columns["quantity"], kind="stable")
    return Flows(**{name: column[order] for name, column in columns.items()})


def _both_ways(start: Positions, end: Positions, quantity: Floats, km: Floats) -> Connections:
    return _connections(np.minimum(start, end), np.maximum(start, end), quantity, km, start > end)


def _connections(
    start: Positions, end: Positions, quantity: Floats, km: Floats, turned: np.ndarray | None = None
) -> Connections:
    """Rows of one start and end merged. Where the directions differ in length, km is the mean."""
    length = km[start, end]
    if turned is not None:
        length[turned] = km[end[turned], start[turned]]
    _, sample, group = np.unique(start * km.shape[1] + end, return_index=True, return_inverse=True)
    total = np.bincount(group, quantity).astype(np.float64)
    order = np.argsort(-total, kind="stable")
    mean_km = np.bincount(group, quantity * length) / total
    return Connections(start[sample][order], end[sample][order], total[order], mean_km[order])


def _links(model: Model, plan: Plan, used: Connections) -> RailLinks:
    carrying = set(zip(used.start.tolist(), used.end.tolist(), strict=True))
    idle = np.array([link for link in plan.links if link not in carrying], np.intp).reshape(-1, 2)
    start, end = np.append(used.start, idle[:, 0]), np.append(used.end, idle[:, 1])
    return RailLinks(
        start,
        end,
        quantity=np.append(used.quantity, np.zeros(len(idle))),
        km=np.append(used.km, link_lengths(model.distances)[idle[:, 0], idle[:, 1]]),
        cost=model.link_costs[start, end],
    )


def _terminals(model: Model, plan: Plan, drayage: Connections) -> Terminals:
    sites = model.study.sites
    site = np.array(sorted(plan.open_sites), dtype=np.intp)
    throughput, capacity = plan.throughput[site], sites.capacity[site]
    utilisation = np.divide(throughput, capacity, out=np.zeros(len(site)), where=capacity > 0)
    price = plan.capacity_prices[site]
    is_worth = price * model.study.demand.sum() > _ROUNDING * plan.transport_cost
    return Terminals(
        site=site,
        throughput=throughput,
        capacity=capacity,
        utilisation=np.minimum(utilisation, 1.0),
        fixed_cost=sites.fixed_cost[site],
        capacity_worth=np.where(is_worth, price, 0.0),
        zones_served=np.bincount(drayage.end, minlength=len(sites.ids))[site],
    )


def _zones(demand: Floats, drayage: Connections) -> ZoneFigures:
    quantity = demand.sum(axis=0) + demand.sum(axis=1)
    intermodal = np.bincount(drayage.start, drayage.quantity, len(quantity)).astype(np.float64)
    share = np.divide(intermodal, quantity, out=np.full(len(quantity), np.nan), where=quantity > 0)
    terminal = np.full(len(quantity), NO_SITE)
    served, largest = np.unique(drayage.start, return_index=True)
    terminal[served] = drayage.end[largest]
    return ZoneFigures(quantity, intermodal, np.minimum(share, 1.0), terminal)
