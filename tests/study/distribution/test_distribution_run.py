"""Results against plain sums and enumeration, and refusals in the planner's words."""

import math
from concurrent.futures import CancelledError
from dataclasses import replace
from itertools import pairwise, permutations, product
from threading import Event

import numpy as np
import pytest
import shapely
from pytest import approx

from itlp_desktop.data.dataset import Network
from itlp_desktop.errors import InputError
from itlp_desktop.study.distribution import run
from itlp_desktop.study.distribution.model import start_from
from itlp_desktop.study.run import NoPlanError
from solver import distribution
from tests.study.corridor import DEGREE, with_data, with_site, with_values
from tests.study.distribution import street as known
from tests.study.distribution.street import (
    BAKER,
    CAFE,
    DELI,
    EASTYARD,
    FLORIST,
    WESTYARD,
    solved,
    street,
    with_customers,
)


def reason(study):
    with pytest.raises(NoPlanError) as error:
        solved(study)
    assert error.value.proven
    return str(error.value)


def test_the_costs_and_totals_of_location_routing():
    result = solved(street())
    assert dict(result.costs.labelled()) == approx(
        {"Opening": 70, "Handling": 19.5, "Vehicles": 60, "Driving": 2 * known.TOUR_KM}
    )
    assert math.fsum(amount for _, amount in result.costs.labelled()) == result.total_cost
    assert (result.km, result.co2_kg) == approx((known.TOUR_KM, 0.2 * known.TOUR_KM))
    assert (result.fill, result.unit_cost) == approx((0.8, known.LAST_LEG / 24))
    assert (result.open_ids, result.built) == (("w", "e"), "2 depots and 3 tours")


def test_the_figures_of_each_tour_depot_and_customer():
    result = solved(street())
    shared, deli, florist = result.tours
    assert [tour.label for tour in result.tours] == ["Tour 1", "Tour 2", "Tour 3"]
    assert dict(zip(shared.stops, shared.deliveries, strict=True)) == {BAKER: 6, CAFE: 3}
    assert (shared.depot, shared.load, shared.fill) == (WESTYARD, 9, 0.9)
    assert (shared.km, shared.cost) == approx((0.4 * DEGREE, 20 + 0.8 * DEGREE))
    assert (deli.depot, deli.stops, florist.stops) == (EASTYARD, (DELI,), (FLORIST,))
    assert deli.leg_km == approx((0.15 * DEGREE, 0.15 * DEGREE))
    assert result.courses.tours[1].tolist() == [[1, 0], [0.85, 0], [1, 0]]

    depots = result.depots
    assert (depots.tours.tolist(), depots.customers.tolist()) == ([1, 2], [2, 2])
    assert (depots.load.tolist(), depots.utilisation.tolist()) == ([9, 15], [0, 0.25])
    assert depots.km == approx(np.array([0.4, 0.5]) * DEGREE)
    assert depots.cost == approx([30 + 4.5 + 20 + 0.8 * DEGREE, 40 + 15 + 40 + DEGREE])

    customers = result.customers
    assert (customers.depot.tolist(), customers.tour.tolist()) == ([0, 0, 2, 2], [0, 0, 1, 2])
    baker_first = shared.stops[0] == BAKER
    assert customers.stop.tolist() == ([0, 1, 0, 0] if baker_first else [1, 0, 0, 0])
    assert customers.km_so_far / DEGREE == approx([0.1 if baker_first else 0.3, 0.2, 0.15, 0.1])


def test_two_echelons_add_the_trunk():
    result = solved(street(True))
    west, east = sorted(result.trunk_tours, key=lambda tour: tour.km)
    assert result.total_cost == approx(known.LAST_LEG + known.TRUNK)
    assert math.fsum(amount for _, amount in result.costs.labelled()) == result.total_cost
    assert (west.stops, west.deliveries, west.fill) == ((WESTYARD,), (9,), 0.6)
    assert (east.stops, east.deliveries, east.fill) == ((EASTYARD,), (15,), 1)
    assert (*east.km_so_far, east.cost) == approx((1.1 * DEGREE, 50 + 0.55 * DEGREE))
    names = [result.study.place_names[place] for place in east.places]
    assert names == ["Harbour", "Eastyard", "Harbour"]
    assert result.co2_kg == approx(0.2 * known.TOUR_KM + 0.9 * known.TRUNK_KM)
    assert result.built == "2 satellites, 3 tours and 2 trunk tours"


def cheapest_by_enumeration(km):
    """Every order of the street's customers, cut in every way into tours from every depot."""
    demand, opening, handling = [6, 3, 8, 7], [30, 30, 40], [0.5, 1, 1]
    best = math.inf
    for order, starts in product(permutations(range(4)), product([None, 0, 1, 2], repeat=4)):
        if starts[0] is None or starts.count(1) > 2:
            continue
        cuts = [stop for stop in range(4) if starts[stop] is not None]
        cost = sum(opening[depot] for depot in set(starts) - {None})
        for first, end in pairwise([*cuts, 4]):
            depot, load = starts[first], sum(demand[c] for c in order[first:end])
            legs = pairwise([depot, *(3 + c for c in order[first:end]), depot])
            cost += 20 + 2 * sum(km[leg] for leg in legs) + load * handling[depot]
            cost += math.inf if load > 10 else 0
        best = min(best, cost)
    return best


@pytest.mark.parametrize("seed", range(3))
def test_one_way_distances_give_the_plan_that_enumeration_finds(seed):
    km = np.random.default_rng(seed).uniform(1, 30, (7, 7))
    result = solved(with_data(street(), own_km=km))
    assert result.total_cost == approx(cheapest_by_enumeration(km))
    for tour in result.tours:
        legs = [km[leg] for leg in pairwise(tour.places)]
        assert tour.km_so_far == approx(np.cumsum(legs)[:-1])


def test_trucks_drive_from_row_to_column():
    km = np.ones((8, 8))
    km[7, WESTYARD], km[WESTYARD, 7] = 3, 5
    study = with_data(street(True, truck_capacity=24), own_km=km)
    study = with_site(with_site(study, "m", rule="closed"), "e", rule="closed")
    assert [tour.leg_km for tour in solved(study).trunk_tours] == [(3, 5)]


@pytest.mark.parametrize(
    ("site", "edit", "extra"),
    [
        ("m", {"rule": "open"}, 30),
        ("m", {"rule": "existing"}, 0),
        ("w", {"rule": "closed"}, 9 * 0.5 + 2 * 0.4 * DEGREE),
        ("w", {"lonlat": (0.1, 0.0)}, -2 * 0.2 * DEGREE),
        ("e", {"vehicle_limit": 1}, 30 + 2 * 0.4 * DEGREE),
        ("e", {"capacity": 7}, 30 + 2 * 0.4 * DEGREE),
        ("new", {"lonlat": (0.9, 0.0)}, -10 - 2 * 0.4 * DEGREE),
    ],
)
def test_an_edit_changes_the_cost_by_what_it_should(site, edit, extra):
    assert solved(with_site(street(), site, **edit)).total_cost == approx(known.LAST_LEG + extra)


def test_growth_and_detour_count():
    result = solved(street(demand_growth=20, detour=1.5))
    assert (len(result.tours), result.delivered) == (4, approx(28.8))
    assert result.km == approx(1.5 * (0.2 + 0.4 + 0.3 + 0.2) * DEGREE)


def test_without_demand_everyone_is_still_visited():
    result = solved(street(True, demand_growth=-100))
    assert sorted(stop for tour in result.tours for stop in tour.stops) == [0, 1, 2, 3]
    assert (result.unit_cost, result.trunk_tours, result.trunk_fill) == (None, (), 0)


@pytest.mark.parametrize(("two_echelons", "method"), [(False, "hgts"), (True, "multistart")])
def test_a_paper_s_method_runs_only_on_its_own_kind(two_echelons, method):
    phases = []
    study = street(two_echelons, method=method)
    result = solved(study, None, lambda progress: phases.append(progress.phase), iterations=5)
    assert result.total_cost >= known.LAST_LEG + two_echelons * known.TRUNK - 1e-6
    assert ("Multi-start search" if two_echelons else "Granular tabu search") in phases
    with pytest.raises(InputError, match=rf"\({method}\) is a method for .* method auto or"):
        solved(street(not two_echelons, method=method))


def test_a_customer_too_large_is_named_with_unrounded_quantities():
    study = with_customers(street(), demand=np.array([6, 10.0004, 8, 7]), names=("Shop",) * 4)
    assert reason(study).startswith(
        "A vehicle carries 10 kg, less than the demand of Shop (c) (up to 10.0004 kg). Raise"
    )


def test_too_few_trucks_are_explained_with_the_growth():
    assert reason(street(True, truck_count=1, demand_growth=10)) == (
        "The customers need 26.4 kg, but the trucks carry only 15 kg. "
        "Add trucks, or use larger ones. The demand includes a growth of 10 %."
    )


def test_a_gap_in_imported_distances_is_not_blamed_on_a_network():
    km = np.ones((8, 8))
    km[7] = np.inf
    assert reason(with_data(street(True), own_km=km)) == (
        "No truck can drive from the central depot to a satellite that may open, and back. "
        "Check that the imported distances connect them."
    )


def test_a_customer_cut_off_comes_with_the_network_s_report():
    lines = shapely.linestrings([[(0, 0), (1, 0)], [(0.85, 0.5), (0.9, 0.5)]])
    lonlat = np.array([[0.1, 0], [0.2, 0], [0.85, 0.5], [0.9, 0]])
    text = reason(with_data(with_customers(street(), lonlat=lonlat), road_network=Network(lines)))
    assert "from a usable depot to Deli and back" in text
    assert "Cut off from the main road network: Deli" in text


def test_a_study_too_large_is_refused_before_measuring():
    count, steps = 3001, []
    ids = tuple(map(str, range(count)))
    study = with_customers(
        street(), ids=ids, names=ids, lonlat=np.zeros((count, 2)), demand=np.ones(count)
    )
    with pytest.raises(InputError, match="3,001 customers are more than the limit"):
        solved(study, None, steps.append)
    assert steps == []


def test_absurd_amounts_are_refused_but_an_absurd_limit_is_none():
    with pytest.raises(InputError, match=r"The demand of Deli is 1e\+60"):
        solved(with_customers(street(), demand=np.array([6, 3, 1e60, 7])))
    with pytest.raises(InputError, match=r"24 kg fills more than 10,000 trucks of 0\.001 kg"):
        solved(street(True, truck_capacity=0.001))
    study, huge = street(), np.full(3, 1e99)
    depots = replace(study.dataset.depots, capacity=huge, vehicle_limit=huge)
    assert solved(with_data(study, depots=depots)).total_cost == approx(known.LAST_LEG)


def test_stop_keeps_the_best_plan_so_far():
    cancel, seen = Event(), []

    def stop_at_a_plan(progress):
        if progress.routing and progress.routing.incumbent:
            seen.append(progress.routing.incumbent.total_cost)
            cancel.set()

    result = solved(street(), None, stop_at_a_plan, cancel, iterations=10**9)
    assert result.total_cost <= seen[0]
    with pytest.raises(CancelledError):
        solved(street(), None, None, cancel)


def test_an_earlier_plan_is_carried_over_by_ids():
    first = with_site(street(), "far", lonlat=(9.0, 0.0))
    first = with_site(first, "near", lonlat=(0.9, 0.0))
    previous = solved(first)
    later = first.with_scenario(first.scenario.without_site_edit("far"))
    later = with_customers(later, ids=("f", "d", "c", "other"))
    tours = {(tour.depot, tour.customers) for tour in start_from(previous, later).tours}
    assert tours == {(WESTYARD, (2,)), (3, (1,)), (3, (0,))}


def test_the_search_gets_the_scenario_s_settings_after_warming_up(monkeypatch):
    previous, calls, solve = solved(street(True)), [], distribution.solve

    def spy(problem, **arguments):
        calls.append(arguments)
        return solve(problem, **arguments)

    monkeypatch.setattr(run, "_warm_methods", set())
    monkeypatch.setattr(distribution, "warm_up", calls.append)
    monkeypatch.setattr(distribution, "solve", spy)
    solved(with_values(previous.study, seed=4, time_limit=2, repair="distance"), previous)
    warmed, search = calls
    assert (warmed, search["seed"], search["time_limit"]) == ("auto", 4, 2)
    assert (search["settings"].repair, search["start"].tours) == ("distance", previous.plan.tours)


def test_a_plan_that_fails_its_check_is_never_shown(monkeypatch):
    plan = solved(street()).plan
    monkeypatch.setattr(distribution, "solve", lambda *_, **__: replace(plan, tours=plan.tours[1:]))
    with pytest.raises(RuntimeError, match="visited 0 times"):
        solved(street())


def test_a_number_as_a_name_does_not_read_as_an_amount():
    study = with_customers(street(), demand=np.array([6, 11, 8, 7]), names=tuple("1234"))
    assert "less than the demand of customer 2 (up to 11 kg)" in reason(study)
