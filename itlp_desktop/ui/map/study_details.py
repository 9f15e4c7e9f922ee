"""What the pointer reveals about a study's sites, zones and flows."""

from itlp_desktop.data.dataset import Leg
from itlp_desktop.study.result import NO_SITE, Connections, Result
from itlp_desktop.study.study import Study
from itlp_desktop.study.units import km, percent
from itlp_desktop.ui.map.scene import Details, Selection
from itlp_desktop.ui.map.wording import LEG_NAMES, RULE_NAMES


def site(study: Study, result: Result | None, position: int) -> Details:
    sites, units = study.sites, study.units
    site_id = sites.ids[position]
    facts = []
    if sites.rules[position] != "free":
        facts.append(("Rule", RULE_NAMES[sites.rules[position]]))
    if result and site_id in result.open_ids:
        terminals, row = result.terminals, result.open_ids.index(site_id)
        facts.append(("Throughput", units.amount(terminals.throughput[row])))
        if terminals.capacity[row] < float("inf"):
            facts.append(("Capacity used", percent(terminals.utilisation[row])))
        facts.append(("Zones served", f"{terminals.zones_served[row]:,}"))
    elif result:
        facts.append(("In the plan", "not opened"))
    facts.append(("Capacity", units.amount(sites.capacity[position])))
    facts.append(("Fixed cost", units.money(sites.fixed_cost[position])))
    return Details(sites.names[position], tuple(facts), Selection("site", (site_id,)))


def zone(study: Study, result: Result | None, position: int) -> Details:
    zones, demand, units = study.dataset.zones, study.demand, study.units
    facts = [
        ("Sends", units.amount(demand[position].sum())),
        ("Receives", units.amount(demand[:, position].sum())),
    ]
    if result and result.zones.quantity[position] > 0:
        facts.append(("Intermodal share", percent(result.zones.intermodal_share[position])))
        if (terminal := result.zones.terminal[position]) != NO_SITE:
            facts.append(("Main terminal", result.study.sites.names[terminal]))
    return Details(zones.names[position], tuple(facts), Selection("zone", (zones.ids[position],)))


def flow(result: Result, leg: Leg, scope: str, rows: Connections, row: int) -> Details:
    start, end = rows.start[row], rows.end[row]
    zones, sites = result.study.dataset.zones, result.study.sites
    starts, ends = sites if leg == "rail" else zones, zones if leg == "road" else sites
    ids = starts.ids[start], ends.ids[end]
    if leg == "road":
        # A flow has a direction and this line has both: a click selects the busier.
        demand = result.study.demand
        selection = Selection(
            "flow", ids if demand[start, end] >= demand[end, start] else ids[::-1]
        )
    else:
        selection = Selection("link", ids) if leg == "rail" else Selection("zone", ids[:1])
    facts = (
        (f"{LEG_NAMES[leg]}, {scope}", result.study.units.amount(rows.quantity[row])),
        ("Distance", km(rows.km[row])),
    )
    return Details(f"{starts.names[start]} \N{EN DASH} {ends.names[end]}", facts, selection)
