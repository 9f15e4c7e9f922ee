"""What a terminal is worth, and what opening a closed site would change."""

from threading import Event

import numpy as np

from itlp_desktop.study import run
from itlp_desktop.study.explain.changes import effect, rule_against, shifts
from itlp_desktop.study.explain.explanation import Explanation, Fact
from itlp_desktop.study.links import Link, link_between, ruled_links
from itlp_desktop.study.model import Model
from itlp_desktop.study.result import Result
from itlp_desktop.study.units import counted, km, listed, percent


def explain_site(result: Result, site: int, cancel: Event | None = None) -> Explanation:
    """Routes the layout with this one site switched, which can take seconds on a large study."""
    layout = sorted(set(result.open_sites) ^ {site})
    links = result.chosen_links
    if site not in result.open_sites:
        links = None if links is None else (*links, *_promising_links(result, site))
        opened = run.evaluate(result.study, layout, result, cancel=cancel, links=links)
        return _closed_site(result, site, opened)
    links = None if links is None else tuple(link for link in links if site not in link)
    try:
        without = run.evaluate(result.study, layout, result, cancel=cancel, links=links)
    except run.NoPlanError:
        without = None
    return _terminal(result, site, without, run.capacity_worth(result, site, cancel))


def terminal_facts(result: Result, site: int) -> list[Fact]:
    """The first facts of an open terminal's explanation, which take no time."""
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
    if result.chosen_links is not None:
        facts.append(("Linked to", listed(_partners(result, site)) or "no terminal"))
    if catchment:
        mean_km = np.average(result.drayage.km[served], weights=result.drayage.quantity[served])
        facts.append(("Mean drayage", km(float(mean_km))))
    return facts


def _terminal(result: Result, site: int, without: Result | None, worth: float) -> Explanation:
    study, units = result.study, result.study.units
    facts = terminal_facts(result, site)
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
    facts += [("Cost of losing it", units.money(change)), *shifts(result, without)]
    lost = "it, with no other site opened"
    if result.chosen_links is not None and (partners := _partners(result, site)):
        lost = f"it and its {counted(len(partners), 'link')}, with nothing else built"
    summary = (
        f"Losing {lost} instead, would {effect(result, change)}."
        f"{_held_by_rule(result, site, without)}"
    )
    return Explanation(study.sites.names[site], summary, tuple(facts), change)


def _closed_site(result: Result, site: int, opened: Result) -> Explanation:
    sites, units = result.study.sites, result.study.units
    change = opened.total_cost - result.total_cost
    throughput = opened.plan.throughput[site]
    transport_saving = result.plan.transport_cost - opened.plan.transport_cost
    partners = [] if opened.chosen_links is None else _partners(opened, site)
    link_cost = units.money(opened.links.cost[_links_at(opened, site)].sum())
    facts = (
        ("Would handle", units.amount(throughput)),
        ("Capacity", units.amount(sites.capacity[site])),
        ("Fixed cost", units.money(sites.fixed_cost[site])),
        *([(f"Cost of {counted(len(partners), 'link')}", link_cost)] if partners else []),
        ("Transport saving", units.money(transport_saving if throughput else 0.0)),
        *shifts(result, opened),
    )
    linked = f", linked to {listed(partners)}," if partners else ""
    summary = (
        f"Opening it beside the plan's terminals{linked} would {effect(result, change)}."
        f"{'' if throughput else ' No freight would use it.'}{_held_by_rule(result, site, opened)}"
    )
    return Explanation(sites.names[site], summary, facts, change)


def _held_by_rule(result: Result, site: int, switched: Result) -> str:
    """The rule that stops the switch, where there is one to mention."""
    study, rule = result.study, result.study.sites.rules[site]
    if rule == "existing":
        return " It is an existing terminal."
    is_open = site in result.open_sites
    if rule == ("open" if is_open else "closed"):
        return f" It is locked {rule}."
    if is_open and any(site in link for link in ruled_links(study, "required")):
        return " A required link ends here."
    return rule_against(result, switched)


def _promising_links(result: Result, site: int) -> list[Link]:
    """The best link from a closed site to a terminal, then each further one that seems to pay.

    Gains are estimated without capacities. They only pick the links: the layout is routed exactly.
    """
    model, flows = Model(result.study, result.distances), result.flows
    drayage, rail = model.unit_costs["drayage"], model.unit_costs["rail"]
    ends = flows.origin, flows.destination
    via = {
        other: np.minimum(
            drayage[ends[0], site] + rail[site, other] + drayage[ends[1], other],
            drayage[ends[0], other] + rail[other, site] + drayage[ends[1], site],
        )
        for other in result.open_sites
        if model.allowed_links[site, other]
    }
    links: list[Link] = []
    paid = flows.unit_cost
    while via:
        gains = {
            other: flows.quantity @ np.maximum(paid - cost, 0) - model.link_costs[site, other]
            for other, cost in via.items()
        }
        best = max(gains, key=gains.__getitem__)
        if links and gains[best] <= 0:
            break
        links.append(link_between(site, best))
        paid = np.minimum(paid, via.pop(best))
    return links


def _partners(result: Result, site: int) -> list[str]:
    """The terminals that links built from the site lead to, busiest first."""
    others = (result.links.start + result.links.end - site)[_links_at(result, site)]
    return [result.study.sites.names[other] for other in others]


def _links_at(result: Result, site: int) -> np.ndarray:
    return (result.links.start == site) | (result.links.end == site)
