"""How a plan compares with a layout that differs from it in one site or link."""

from itlp_desktop.study.explain.explanation import Fact
from itlp_desktop.study.result import Result
from itlp_desktop.study.units import compact, counted

_SAME_COST = 1e-9


def effect(result: Result, change: float) -> str:
    if abs(change) <= _SAME_COST * result.total_cost:
        return "leave the total cost as it is"
    verb = "raise" if change > 0 else "lower"
    return f"{verb} the total cost by {result.study.units.money(abs(change))}"


def shifts(result: Result, other: Result) -> list[Fact]:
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


def rule_against(result: Result, other: Result) -> str:
    """A sentence on the count or budget that rules out a cheaper layout, if there is one."""
    if other.total_cost >= result.total_cost:
        return ""
    rules, count = result.study.scenario.rules, len(other.open_sites)
    if rules.least_terminals is not None and count < rules.least_terminals:
        return f" The rules ask for at least {counted(rules.least_terminals, 'terminal')}."
    if rules.most_terminals is not None and count > rules.most_terminals:
        return f" The rules allow at most {counted(rules.most_terminals, 'terminal')}."
    wanted = result.study.scenario.links.link_count
    if other.chosen_links is not None and wanted not in (None, len(other.chosen_links)):
        return f" The rules ask for exactly {counted(wanted or 0, 'link')}."
    if rules.budget is not None and other.investment > rules.budget:
        return f" It does not fit the budget of {result.study.units.money(rules.budget)}."
    return ""
