"""Why a plan is as it is: for a terminal, a closed site or a pair of zones."""

from dataclasses import dataclass
from threading import Event

import numpy as np

from itlp_desktop.study import run
from itlp_desktop.study.model import Model
from itlp_desktop.study.result import NO_SITE, Result
from itlp_desktop.study.units import compact, counted, km, listed, percent

Fact = tuple[str, str]
_FULL = 1 - 1e-6
_SAME_COST = 1e-9


@dataclass(frozen=True)
class Explanation:
    title: str
    summary: str
    facts: tuple[Fact, ...]
    """Labels with their values."""
    cost_change: float | None = None
    """For a site: the change in total cost if it alone is closed or opened; inf if impossible."""


def explain_site(result: Result, site: int, cancel: Event | None = None) -> Explanation:
    """Routes the layout with this one site switched, which can take seconds on a large study."""
    layout = sorted(set(result.open_sites) ^ {site})
    if site not in result.open_sites:
        return _closed_site(result, site, run.evaluate(result.study, layout, result, cancel=cancel))
    try:
        without = run.evaluate(result.study, layout, result, cancel=cancel)
    except run.NoPlanError:
        without = None
    return _terminal(result, site, without)


def _terminal(result: Result, site: int, without: Result | None) -> Explanation:
    study, terminals = result.study, result.terminals
    units = study.units
    row = int(np.searchsorted(terminals.site, site))
    served = result.drayage.end == site
    catchment = [study.dataset.zones.names[zone] for zone in result.drayage.start[served]]
    limited = np.isfinite(terminals.capacity[row])
    facts = [
        ("Throughput", units.amount(terminals.throughput[row])),
        ("Capacity", units.amount(terminals.capacity[row])),
        ("Utilisation", percent(terminals.utilisation[row]) if limited else "no capacity limit"),
        ("Fixed cost", units.money(terminals.fixed_cost[row])),
        ("Catchment", f"{counted(len(catchment), 'zone')}: {listed(catchment)}".rstrip(": ")),
    ]
    if catchment:
        mean_km = np.average(result.drayage.km[served], weights=result.drayage.quantity[served])
        facts.append(("Mean drayage", km(float(mean_km))))
    worth = terminals.capacity_worth[row]
    facts.append(
        (
            f"One more {units.quantity} of capacity",
            f"saves up to {units.money(worth)}" if worth > 0 else "saves nothing",
        )
    )
    if without is None:
        summary = "It cannot be lost: some freight has no road and no other terminal with room."
        return Explanation(study.sites.names[site], summary, tuple(facts), np.inf)
    change = without.total_cost - result.total_cost
    facts += [("Cost of losing it", units.money(change)), *_shifts(result, without)]
    summary = (
        f"Losing it, with no other site opened instead, would {_effect(result, change)}."
        f"{_held_by_rule(result, site, change)}"
    )
    return Explanation(study.sites.names[site], summary, tuple(facts), change)


def _closed_site(result: Result, site: int, opened: Result) -> Explanation:
    sites, units = result.study.sites, result.study.units
    change = opened.total_cost - result.total_cost
    throughput = opened.plan.throughput[site]
    transport_saving = result.plan.transport_cost - opened.plan.transport_cost
    facts = (
        ("Would handle", units.amount(throughput)),
        ("Capacity", units.amount(sites.capacity[site])),
        ("Fixed cost", units.money(sites.fixed_cost[site])),
        ("Transport saving", units.money(transport_saving if throughput else 0.0)),
        *_shifts(result, opened),
    )
    summary = (
        f"Opening it beside the plan's terminals would {_effect(result, change)}."
        f"{'' if throughput else ' No freight would use it.'}{_held_by_rule(result, site, change)}"
    )
    return Explanation(sites.names[site], summary, facts, change)


def _effect(result: Result, change: float) -> str:
    if abs(change) <= _SAME_COST * result.total_cost:
        return "leave the total cost as it is"
    verb = "raise" if change > 0 else "lower"
    return f"{verb} the total cost by {result.study.units.money(abs(change))}"


def _shifts(result: Result, other: Result) -> list[Fact]:
    """What else changes from the plan to its neighbour."""
    by_rail = other.split.intermodal_quantity - result.split.intermodal_quantity
    emitted = other.co2 - result.co2
    if abs(by_rail) <= _SAME_COST * result.split.intermodal_quantity:
        by_rail = 0.0
    if abs(emitted) <= _SAME_COST * result.co2:
        emitted = 0.0
    return [
        (
            "Intermodal freight then",
            _more_or_less(by_rail, result.study.units.amount(abs(by_rail))),
        ),
        ("CO2 then", _more_or_less(emitted, f"{compact(abs(emitted))} t")),
    ]


def _more_or_less(change: float, size: str) -> str:
    return "the same" if change == 0 else f"{size} {'more' if change > 0 else 'less'}"


def _held_by_rule(result: Result, site: int, change: float) -> str:
    """The rule that stops the switch, where there is one to mention."""
    sites, rules = result.study.sites, result.study.scenario.rules
    if sites.rules[site] == "existing":
        return " It is an existing terminal."
    is_open = site in result.open_sites
    if sites.rules[site] == ("open" if is_open else "closed"):
        return f" It is locked {sites.rules[site]}."
    if change >= 0:
        return ""
    count = len(result.open_sites)
    if is_open:
        if rules.least_terminals is not None and count <= rules.least_terminals:
            return f" The rules ask for at least {counted(rules.least_terminals, 'terminal')}."
    elif rules.most_terminals is not None and count >= rules.most_terminals:
        return f" The rules allow at most {counted(rules.most_terminals, 'terminal')}."
    elif (
        rules.budget is not None and result.costs.terminals + sites.fixed_cost[site] > rules.budget
    ):
        return f" It does not fit the budget of {result.study.units.money(rules.budget)}."
    return ""


def explain_pair(result: Result, origin: int, destination: int) -> Explanation:
    """The routes from one zone to another, beside the road and the best rail route."""
    study, flows = result.study, result.flows
    units, zones = study.units, study.dataset.zones
    model = Model(study, result.distances)
    road = model.unit_costs["road"][origin, destination]
    by_road = "no road"
    if np.isfinite(road):
        by_road = f"{km(result.distances.km['road'][origin, destination])}, {units.unit_cost(road)}"
    demand = study.dataset.demand.quantity[origin, destination]
    facts = [("Demand", units.amount(demand)), ("By road", by_road)]

    rows = np.flatnonzero((flows.origin == origin) & (flows.destination == destination))
    rail_rows = rows[flows.entry[rows] != NO_SITE]
    for row in rail_rows:
        label, legs = _route(model, origin, destination, flows.entry[row], flows.exit[row])
        facts.append((f"Via {label}", f"{units.amount(flows.quantity[row])}: {legs}"))
    best = _best_route(model, origin, destination, result.terminals.site)
    if len(rail_rows):
        summary = _why_rail(result, rail_rows, road, demand, split=len(rail_rows) < len(rows))
    elif best is None:
        summary = "No two open terminals within reach join these zones by rail."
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
    model: Model, origin: int, destination: int, sites: np.ndarray
) -> tuple[int, int, float] | None:
    """Entry, exit and unit cost of the cheapest route through two of the sites."""
    drayage, rail = model.unit_costs["drayage"], model.unit_costs["rail"]
    cost = drayage[origin, sites, None] + rail[np.ix_(sites, sites)] + drayage[destination, sites]
    np.fill_diagonal(cost, np.inf)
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
