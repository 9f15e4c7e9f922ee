"""What a zone sends and receives, and what a rail link carries."""

import numpy as np

from itlp_desktop.study.explain.explanation import Explanation
from itlp_desktop.study.result import Result
from itlp_desktop.study.units import km, listed, percent


def explain_zone(result: Result, zone: int) -> Explanation:
    study, flows, drayage = result.study, result.flows, result.drayage
    units, demand = study.units, study.dataset.demand.quantity
    facts = [
        ("Sends", units.amount(demand[zone].sum())),
        ("Receives", units.amount(demand[:, zone].sum())),
    ]
    for row in np.flatnonzero(drayage.start == zone):
        through = f"{units.amount(drayage.quantity[row])}, {km(drayage.km[row])} away"
        facts.append((f"Through {study.sites.names[drayage.end[row]]}", through))
    by_rail = flows.intermodal & ((flows.origin == zone) | (flows.destination == zone))
    if by_rail.any():
        share = percent(result.zones.intermodal_share[zone])
        summary = f"{share} of its freight goes by rail{_saving(result, by_rail)}."
    elif result.zones.quantity[zone]:
        summary = f"All its freight goes by road.{_nearest_terminal(result, zone)}"
    else:
        summary = "It has no freight."
    return Explanation(study.dataset.zones.names[zone], summary, tuple(facts))


def explain_link(result: Result, one: int, other: int) -> Explanation:
    """The freight by rail between two sites, in both directions."""
    study, flows = result.study, result.flows
    units, sites, zones = study.units, study.sites.names, study.dataset.zones.names
    facts = [("Length", km(result.distances.km["rail"][one, other]))]
    carried = np.zeros(len(flows.quantity), dtype=bool)
    for entry, exit_ in ((one, other), (other, one)):
        this_way = (flows.entry == entry) & (flows.exit == exit_)
        facts.append((f"Towards {sites[exit_]}", units.amount(flows.quantity[this_way].sum())))
        carried |= this_way
    rows = np.flatnonzero(carried)
    summary = "No freight goes by rail between these two sites."
    if len(rows):
        pairs = [f"{zones[flows.origin[row]]} to {zones[flows.destination[row]]}" for row in rows]
        facts.append(("Flows, largest first", listed(pairs, 3)))
        summary = (
            f"It carries {units.amount(flows.quantity[rows].sum())}{_saving(result, carried)}."
        )
    return Explanation(f"Rail between {sites[one]} and {sites[other]}", summary, tuple(facts))


def _saving(result: Result, rows: np.ndarray) -> str:
    flows = result.flows
    saving = float(flows.quantity[rows] @ (flows.road_unit_cost[rows] - flows.unit_cost[rows]))
    if np.isinf(saving):
        return ", including freight that has no road"
    return f", which saves {result.study.units.money(saving)} against the road before fixed costs"


def _nearest_terminal(result: Result, zone: int) -> str:
    sites = result.terminals.site
    away = result.distances.km["drayage"][zone, sites]
    if not np.isfinite(away).any():
        return " It can reach no terminal."
    name = result.study.sites.names[sites[away.argmin()]]
    longest = result.study.scenario.rules.max_drayage_km
    beyond = ", beyond the longest drayage" if longest is not None and away.min() > longest else ""
    return f" The nearest terminal, {name}, is {km(away.min())} away{beyond}."
