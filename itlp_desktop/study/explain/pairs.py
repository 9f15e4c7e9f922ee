"""Why freight between two zones takes the route it does."""

import numpy as np

from itlp_desktop.study.explain.explanation import Explanation, Fact
from itlp_desktop.study.model import Model
from itlp_desktop.study.result import NO_SITE, Result
from itlp_desktop.study.units import km, listed, percent

_FULL = 1 - 1e-6


def explain_pair(result: Result, origin: int, destination: int) -> Explanation:
    """The routes from one zone to another, beside the road and the best rail route."""
    study, flows = result.study, result.flows
    units, zones = study.units, study.dataset.zones
    model = Model(study, result.distances)
    road = model.unit_costs["road"][origin, destination]
    by_road = "no road"
    if np.isfinite(road):
        by_road = f"{km(result.distances.km['road'][origin, destination])}, {units.unit_cost(road)}"
    demand = study.demand[origin, destination]
    facts = [("Demand", units.amount(demand)), ("By road", by_road)]

    rows = np.flatnonzero((flows.origin == origin) & (flows.destination == destination))
    rail_rows = rows[flows.entry[rows] != NO_SITE]
    for row in rail_rows:
        label, legs = _route(model, origin, destination, flows.entry[row], flows.exit[row])
        facts.append((f"Via {label}", f"{units.amount(flows.quantity[row])}: {legs}"))
    best = _best_route(model, origin, destination, result)
    if len(rail_rows):
        summary = _why_rail(result, rail_rows, road, demand, split=len(rail_rows) < len(rows))
    elif best is None:
        summary = "No two open terminals within reach join these zones by rail."
        if result.chosen_links is not None:
            summary = "No link that is built joins terminals within reach of these zones."
    else:
        entry, exit_, cost = best
        label, legs = _route(model, origin, destination, entry, exit_)
        facts.append((f"Best rail route, via {label}", legs))
        summary = _why_not_rail(result, [entry, exit_], cost, road, demand)
    if demand == 0:
        summary = f"There is no demand in this direction. {summary}"
    return Explanation(
        f"{zones.names[origin]} to {zones.names[destination]}", summary, tuple(facts)
    )


def _why_rail(result: Result, rows: np.ndarray, road: float, demand: float, split: bool) -> str:
    flows, units = result.flows, result.study.units
    quantity = flows.quantity[rows]
    if np.isinf(road):
        return "It goes by rail, as there is no road."
    gain = road - float(np.average(flows.unit_cost[rows], weights=quantity))
    share = percent(quantity.sum() / demand) if split else "All"
    summary = (
        f"{share} of it goes by rail, which costs {units.unit_cost(gain)} less than the road "
        f"and saves {units.money(gain * quantity.sum())}."
    )
    if split:
        ends = [*flows.entry[rows].tolist(), *flows.exit[rows].tolist()]
        summary += f" The rest goes by road{_for_lack_of_room(result, ends)}."
    return summary


def _why_not_rail(result: Result, ends: list[int], cost: float, road: float, demand: float) -> str:
    unit_cost = result.study.units.unit_cost
    if cost == road:
        return "The best rail route costs the same as the road."
    if cost > road:
        return (
            f"The road is cheaper by {unit_cost(cost - road)}: the rail leg saves less than "
            "drayage and handling add."
        )
    if np.isinf(road):
        return "Only rail joins these zones."
    cheaper = f"Rail would be cheaper by {unit_cost(road - cost)}"
    if demand == 0:
        return f"{cheaper}."
    return f"{cheaper}, but it goes by road{_for_lack_of_room(result, ends)}."


def _for_lack_of_room(result: Result, sites: list[int]) -> str:
    terminals = result.terminals
    no_room = terminals.site[terminals.throughput >= _FULL * terminals.capacity]
    full = [result.study.sites.names[site] for site in np.intersect1d(sites, no_room)]
    if not full:
        return ""
    verb = "is" if len(full) == 1 else "are"
    return f": {listed(full)} {verb} full, and other freight gains at least as much from the room"


def _best_route(
    model: Model, origin: int, destination: int, result: Result
) -> tuple[int, int, float] | None:
    """Entry, exit and unit cost of the cheapest route over a link that the plan has."""
    drayage, rail = model.unit_costs["drayage"], model.unit_costs["rail"]
    sites, joined = result.terminals.site, model.allowed_links
    if result.chosen_links is not None:
        joined = np.zeros_like(joined)
        joined[result.links.start, result.links.end] = True
    rail = np.where(joined | joined.T, rail, np.inf)
    cost = drayage[origin, sites, None] + rail[np.ix_(sites, sites)] + drayage[destination, sites]
    if not np.isfinite(cost).any():
        return None
    entry, exit_ = np.unravel_index(cost.argmin(), cost.shape)
    return int(sites[entry]), int(sites[exit_]), float(cost.min())


def _route(model: Model, origin: int, destination: int, entry: int, exit_: int) -> Fact:
    names, length, cost = model.study.sites.names, model.distances.km, model.unit_costs
    total = cost["drayage"][origin, entry] + cost["rail"][entry, exit_]
    total += cost["drayage"][destination, exit_]
    return (
        f"{names[entry]} and {names[exit_]}",
        f"{km(length['drayage'][origin, entry])} drayage, {km(length['rail'][entry, exit_])} rail, "
        f"{km(length['drayage'][destination, exit_])} drayage, "
        f"{model.study.units.unit_cost(total)}",
    )
