"""What the pointer reveals about customers, depots and tours."""

import math

from itlp_desktop.study.distribution.study import DistributionStudy
from itlp_desktop.study.units import km, number, percent
from itlp_desktop.ui.map.scene import Details, Selection
from itlp_desktop.ui.map.shown_plan import ShownPlan
from itlp_desktop.ui.map.wording import DEPOT_WORDS, SATELLITE_WORDS, SiteWords

_STOPS_NAMED = 6


def words_of(study: DistributionStudy) -> SiteWords:
    return SATELLITE_WORDS if study.two_echelons else DEPOT_WORDS


def customer(study: DistributionStudy, shown: ShownPlan | None, position: int) -> Details:
    customers = study.dataset.customers
    facts = [("Demand", study.units.amount(study.demand[position]))]
    if shown:
        tour_position, stop = shown.calls[position]
        tour = shown.plan.tours[tour_position]
        facts.append((study.site_noun.capitalize(), shown.study.sites.names[tour.depot]))
        if shown.is_final:
            facts.append((f"Tour {tour_position + 1}", f"stop {stop + 1} of {len(tour.customers)}"))
    selection = Selection("customer", (customers.ids[position],))
    return Details(customers.names[position], tuple(facts), selection)


def depot(study: DistributionStudy, shown: ShownPlan | None, position: int) -> Details:
    sites, units = study.sites, study.units
    facts = []
    if sites.rules[position] != "free":
        facts.append(("Rule", words_of(study).rules[sites.rules[position]]))
    if shown:
        facts += _in_the_plan(shown, sites.ids[position])
    facts.append(("Capacity", units.amount(sites.capacity[position])))
    if math.isfinite(sites.vehicle_limit[position]):
        facts.append(("Vehicle limit", number(sites.vehicle_limit[position])))
    facts.append(("Opening cost", units.money(sites.fixed_cost[position])))
    if sites.handling_cost[position]:
        facts.append(("Handling", units.unit_cost(sites.handling_cost[position])))
    return Details(sites.names[position], tuple(facts), Selection("site", (sites.ids[position],)))


def source(study: DistributionStudy, shown: ShownPlan | None) -> Details:
    place = study.dataset.source
    assert place
    facts = [("Central depot, sends", study.units.amount(study.demand.sum()))]
    if shown:
        facts.append(("Trunk tours", f"{len(shown.plan.trunk_tours):,}"))
    return Details(place.name, tuple(facts), Selection("source", (place.id,)))


def tour(shown: ShownPlan, position: int) -> Details:
    study, trip = shown.study, shown.plan.tours[position]
    facts = (
        (study.site_noun.capitalize(), study.sites.names[trip.depot]),
        ("Customers", f"{len(trip.customers):,}"),
        *_load(study, trip.load, study.scenario.vehicles.vehicle_capacity),
        ("Length", km(trip.length)),
        ("Cost", study.units.money(trip.cost)),
    )
    return _trip(shown, f"Tour {position + 1}", facts, Selection.of_tour(position))


def trunk_tour(shown: ShownPlan, position: int) -> Details:
    study, trip = shown.study, shown.plan.trunk_tours[position]
    stops = list(enumerate(zip(trip.satellites, trip.loads, strict=True), 1))
    facts = (
        *_load(study, sum(trip.loads), study.scenario.trucks.truck_capacity),
        ("Length", km(trip.length)),
        ("Cost", study.units.money(trip.cost)),
        ("Satellites", f"{len(stops):,}"),
        *(
            (f"Stop {stop}, {study.units.amount(load)}", study.sites.names[site])
            for stop, (site, load) in stops[:_STOPS_NAMED]
        ),
    )
    selection = Selection.of_tour(position, trunk=True)
    return _trip(shown, f"Trunk tour {position + 1}", facts, selection)


def _trip(
    shown: ShownPlan, title: str, facts: tuple[tuple[str, str], ...], selection: Selection
) -> Details:
    if shown.is_final:
        return Details(title, facts, selection)
    return Details(f"{title.rpartition(' ')[0]} of the best plan so far", facts)


def _load(study: DistributionStudy, load: float, capacity: float) -> list[tuple[str, str]]:
    facts = [("Load", study.units.amount(load))]
    if 0 < capacity < math.inf:
        facts.append(("Capacity used", percent(min(1.0, load / capacity))))
    return facts


def _in_the_plan(shown: ShownPlan, site_id: str) -> list[tuple[str, str]]:
    sites = shown.study.sites
    site = sites.ids.index(site_id) if site_id in sites.ids else -1
    if site not in shown.plan.open_depots:
        return [("In the plan", "not opened")]
    tours = [tour for tour in shown.plan.tours if tour.depot == site]
    return [
        *_load(shown.study, shown.loads[site], sites.capacity[site]),
        ("Tours", f"{len(tours):,}"),
        ("Customers", f"{sum(len(tour.customers) for tour in tours):,}"),
    ]
