"""What a zone sends and receives."""

import numpy as np

from itlp_desktop.study.explain.explanation import Explanation
from itlp_desktop.study.result import Result
from itlp_desktop.study.units import km, percent


def explain_zone(result: Result, zone: int) -> Explanation:
    study, flows, drayage = result.study, result.flows, result.drayage
    units, demand = study.units, study.demand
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
        summary = f"{share} of its freight goes by rail{saving_on(result, by_rail)}."
    elif result.zones.quantity[zone]:
        summary = f"All its freight goes by road.{_nearest_terminal(result, zone)}"
    else:
        summary = "It has no freight."
    return Explanation(study.dataset.zones.names[zone], summary, tuple(facts))


def saving_on(result: Result, rows: np.ndarray) -> str:
    """The end of a sentence about some rows of `result.flows`."""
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
