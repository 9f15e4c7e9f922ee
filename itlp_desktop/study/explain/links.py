"""What a rail link carries and is worth, and what building another would change."""

from threading import Event

import numpy as np

from itlp_desktop.study import run
from itlp_desktop.study.explain.changes import effect, rule_against, shifts
from itlp_desktop.study.explain.explanation import Explanation, Fact
from itlp_desktop.study.explain.traffic import saving_on
from itlp_desktop.study.links import Link, link_between, link_costs, link_lengths
from itlp_desktop.study.result import Result
from itlp_desktop.study.units import km, listed


def explain_link(result: Result, one: int, other: int, cancel: Event | None = None) -> Explanation:
    """Both directions. Where links are chosen, it routes the layout with this link switched."""
    study, link = result.study, link_between(one, other)
    names, ids = study.sites.names, study.sites.ids
    cost = link_costs(study, result.distances)[link]
    facts = [("Length", km(link_lengths(result.distances)[link]))]
    if result.chosen_links is not None and np.isfinite(cost):
        facts.append(("Fixed cost", study.units.money(cost)))
    more: list[Fact] = []
    summary, change, switched = "", None, None
    if result.chosen_links is None or link in result.chosen_links:
        summary, more = _traffic(result, one, other)
    elif np.isinf(cost):
        summary = (
            "It cannot be built: no rail line joins the sites, or it has no cost in the table."
        )

    if result.chosen_links is not None and np.isfinite(cost):
        switched = _switched(result, link, cancel)
        change = np.inf if switched is None else switched.total_cost - result.total_cost
        outcome, figures = _outcome(result, link, switched)
        summary, more = f"{summary} {outcome}".strip(), more + figures
    rule = study.scenario.link_rule((ids[one], ids[other]))
    if rule != "free":
        summary += f" It is {rule}."
    elif switched is not None:
        summary += rule_against(result, switched)
    title = f"Rail between {names[one]} and {names[other]}"
    return Explanation(title, summary, (*facts, *more), change)


def _traffic(result: Result, one: int, other: int) -> tuple[str, list[Fact]]:
    study, flows = result.study, result.flows
    units, zones = study.units, study.dataset.zones.names
    facts = []
    carried = np.zeros(len(flows.quantity), dtype=bool)
    for entry, exit_ in ((one, other), (other, one)):
        this_way = (flows.entry == entry) & (flows.exit == exit_)
        quantity = units.amount(flows.quantity[this_way].sum())
        facts.append((f"Towards {study.sites.names[exit_]}", quantity))
        carried |= this_way
    rows = np.flatnonzero(carried)
    if not len(rows):
        return "No freight goes by rail between these two sites.", facts
    pairs = [f"{zones[flows.origin[row]]} to {zones[flows.destination[row]]}" for row in rows]
    facts.append(("Flows, largest first", listed(pairs, 3)))
    total = units.amount(flows.quantity[rows].sum())
    return f"It carries {total}{saving_on(result, carried)}.", facts


def _switched(result: Result, link: Link, cancel: Event | None) -> Result | None:
    """The plan without the link, or with it and its ends. None if freight is then stranded."""
    sites, links = sorted({*result.open_sites, *link}), set(result.plan.links) ^ {link}
    try:
        return run.evaluate(result.study, sites, result, cancel=cancel, links=links)
    except run.NoPlanError:
        return None


def _outcome(result: Result, link: Link, switched: Result | None) -> tuple[str, list[Fact]]:
    if switched is None:
        return "It cannot be lost: some freight has no road and no other link with room.", []
    study, change = result.study, switched.total_cost - result.total_cost
    if link in result.plan.links:
        return (
            f"Losing it, with its terminals kept, would {effect(result, change)}.",
            [("Cost of losing it", study.units.money(change)), *shifts(result, switched)],
        )
    links = switched.links
    load = links.quantity[(links.start == link[0]) & (links.end == link[1])].sum()
    opened = [study.sites.names[site] for site in link if site not in result.open_sites]
    also = f", and opening {listed(opened)} for it," if opened else ""
    return (
        f"It is not built. Adding it to the plan{also} would {effect(result, change)}.",
        [("Would carry", study.units.amount(load)), *shifts(result, switched)],
    )
