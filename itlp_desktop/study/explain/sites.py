"""What a terminal is worth, and what opening a closed site would change."""

from threading import Event

import numpy as np

from itlp_desktop.study import run
from itlp_desktop.study.explain.explanation import Explanation, Fact
from itlp_desktop.study.result import Result
from itlp_desktop.study.units import compact, counted, km, listed, percent

_SAME_COST = 1e-9


def explain_site(result: Result, site: int, cancel: Event | None = None) -> Explanation:
    """Routes the layout with this one site switched, which can take seconds on a large study."""
    layout = sorted(set(result.open_sites) ^ {site})
    if site not in result.open_sites:
        return _closed_site(result, site, run.evaluate(result.study, layout, result, cancel=cancel))
    try:
        without = run.evaluate(result.study, layout, result, cancel=cancel)
    except run.NoPlanError:
        without = None
    return _terminal(result, site, without, run.capacity_worth(result, site, cancel))


def _terminal(result: Result, site: int, without: Result | None, worth: float) -> Explanation:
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
    facts.append(
        (
            f"One more {units.quantity} of capacity",
            f"saves {units.money(worth)}" if worth > 0 else "saves nothing",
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
