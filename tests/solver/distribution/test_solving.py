import math
import threading
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver.distribution import (
    Costs,
    Fleet,
    LocationRoutingProblem,
    TwoEchelonProblem,
    check_plan,
    methods_for,
    read_instance,
    solve,
)
from tests.solver.distribution.cases import (
    on_a_line,
    optimum,
    scattered,
    street,
    supplied_street,
    tiny,
)

EVERY_METHOD = [(False, "auto"), (False, "hgts"), (True, "auto"), (True, "multistart")]
BRIEFLY = {"auto": 5_000, "hgts": 60, "multistart": 2}


@pytest.mark.parametrize("method", ["auto", "hgts"])
def test_street_opens_both_depots(method):
    plan = solve(street(), method, threads=1)

    assert (plan.status, plan.open_depots) == ("feasible", (0, 1))
    assert plan.costs == Costs(opening=70, vehicles=10, driving=80)
    assert [(t.depot, set(t.customers), t.load, t.length) for t in plan.tours] == [
        (0, {0, 1}, 9, 40),
        (1, {2, 3}, 9, 40),
    ]


@pytest.mark.parametrize(
    ("changes", "cost", "depots"),
    [
        ({"must_close": [1]}, 260, (0,)),
        ({"must_close": [0]}, 270, (1,)),
        ({"opening_cost": [30, 500]}, 260, (0,)),
        ({"opening_cost": [30, 500], "must_open": [1]}, 620, (0, 1)),
        ({"opening_cost": [30, 500], "depot_capacity": 10}, 620, (0, 1)),
        ({"opening_cost": [30, 500], "vehicle_limit": 1}, 620, (0, 1)),
        ({"handling_cost": [0, 100]}, 260, (0,)),
        ({"vehicle_limit": [2, 0], "must_open": [1]}, 300, (0, 1)),
        ({"demand": [0, 0, 0, 0], "opening_cost": [300, 400]}, 485, (0,)),
        ({"demand": [0, 0, 0, 0], "depot_capacity": 0}, 160, (0, 1)),
        ({"depot_capacity": [18, 0]}, 260, (0,)),
        ({"vehicles": Fleet(math.inf, 1)}, 210, (0,)),
    ],
)
def test_rules_change_the_street(changes, cost, depots):
    plan = solve(street(**changes))

    assert (plan.total_cost, plan.open_depots) == (cost, depots)


@pytest.mark.parametrize("two_echelons", [False, True])
@pytest.mark.parametrize("seed", range(40))
def test_default_finds_the_optimum_of_tiny_problems(seed, two_echelons):
    problem = tiny(seed, two_echelons)

    plan = solve(problem, threads=1)

    assert plan.total_cost == pytest.approx(optimum(problem))
    assert plan.conflict or check_plan(problem, plan) == []


@settings(max_examples=25, deadline=None, derandomize=True, database=None)
@given(seed=st.integers(100, 10**6), two_echelons=st.booleans())
def test_papers_give_sound_plans_wherever_one_exists(seed, two_echelons):
    problem = tiny(seed, two_echelons)
    best = optimum(problem)

    plan = solve(problem, methods_for(problem)[1], threads=1, iterations=5)

    assert (plan.status == "feasible") == (best < math.inf)
    assert plan.total_cost >= best - 1e-6
    assert plan.conflict or check_plan(problem, plan) == []


@settings(max_examples=25, deadline=None, derandomize=True, database=None)
@given(
    customers=st.integers(8, 40),
    depots=st.integers(2, 9),
    two_echelons=st.booleans(),
    scale=st.sampled_from([1e-6, 1, 1e7]),
)
def test_plans_are_sound_at_any_scale(customers, depots, two_echelons, scale):
    problem = scattered(customers, depots, customers, two_echelons)
    problem = replace(problem, distance=problem.distance * scale)

    assert check_plan(problem, solve(problem, iterations=3_000)) == []


def test_one_way_ring_is_driven_the_right_way():
    distance = np.full((7, 7), np.inf)
    ring = [0, 3, 1, 6, 2, 5, 4]
    distance[ring, np.roll(ring, -1)] = 2
    problem = LocationRoutingProblem(distance=distance, demand=np.ones(6), vehicles=Fleet(6))

    (tour,) = solve(problem).tours

    assert (tour.customers, tour.length) == ((2, 0, 5, 1, 4, 3), 14)


def test_tabu_search_has_room_in_a_tour_that_holds_everyone():
    problem = replace(scattered(12, 1), vehicles=Fleet(math.inf, 1), depot_capacity=math.inf)

    assert check_plan(problem, solve(problem, "hgts", threads=1)) == []


def test_fractions_that_sum_to_the_capacity_fit():
    problem = street(demand=[0.1, 0.2, 0.1, 0.2], vehicles=Fleet(0.3, 2), depot_capacity=0.3)

    assert solve(problem).total_cost == 150


@pytest.mark.parametrize("method", ["auto", "multistart"])
def test_trucks_split_a_delivery_when_the_fleet_needs_it(method):
    problem = TwoEchelonProblem(
        distance=on_a_line([10, 20, 30], [10, 20, 30]),
        demand=[6, 6, 6],
        vehicles=Fleet(6, distance_cost=100),
        trunk_distance=on_a_line([0], [10, 20, 30]),
        trucks=Fleet(9, 2),
    )

    plan = solve(problem, method, threads=1)

    calls = sorted(sorted(zip(t.satellites, t.loads, strict=True)) for t in plan.trunk_tours)
    assert plan.total_cost == 40 + 60
    assert calls == [[(0, 6), (1, 3)], [(1, 3), (2, 6)]]


def test_satellite_that_no_truck_reaches_stays_unused():
    trunk = np.array(supplied_street().trunk_distance)
    trunk[:, 2] = np.inf

    plan = solve(supplied_street(trunk_distance=trunk))

    assert (plan.open_depots, plan.total_cost) == ((0,), 100 + 40 + 180)


@pytest.mark.parametrize(("two_echelons", "method"), EVERY_METHOD)
def test_seed_repeats_the_plan(two_echelons, method):
    problem = scattered(25, 4, two_echelons=two_echelons)

    first, second = (
        solve(problem, method, seed=7, threads=2, iterations=BRIEFLY[method]) for _ in "ab"
    )

    assert first == second
    assert check_plan(problem, first) == []


def test_seeds_differ():
    problem = scattered(80, 5)

    assert solve(problem, seed=1, iterations=500) != solve(problem, seed=2, iterations=500)


@pytest.mark.parametrize(("two_echelons", "method"), EVERY_METHOD)
def test_cancel_keeps_the_plan_that_was_streamed(two_echelons, method):
    problem, cancel, events = scattered(150, 8, two_echelons=two_echelons), threading.Event(), []
    threads_before = threading.active_count()

    def on_progress(progress):
        events.append((threading.current_thread(), progress))
        if progress.incumbent:
            cancel.set()

    plan = solve(problem, method, on_progress=on_progress, cancel=cancel, iterations=10**12)

    streamed = [progress.incumbent for _, progress in events if progress.incumbent]
    costs = [incumbent.total_cost for incumbent in streamed]
    assert {thread for thread, _ in events} == {threading.current_thread()}
    assert costs == sorted(costs, reverse=True)
    assert streamed[-1] == plan
    assert all(check_plan(problem, incumbent) == [] for incumbent in streamed)
    assert threading.active_count() == threads_before


@pytest.mark.parametrize(("two_echelons", "method"), EVERY_METHOD)
def test_no_time_still_gives_a_plan(two_echelons, method):
    problem = scattered(200, 8, two_echelons=two_echelons)

    assert check_plan(problem, solve(problem, method, time_limit=0)) == []


def test_error_in_the_callback_ends_the_search():
    def on_progress(_):
        raise KeyError("from the caller")

    with pytest.raises(KeyError, match="from the caller"):
        solve(scattered(150, 8), on_progress=on_progress, iterations=10**12)


def test_start_is_never_made_worse():
    problem = scattered(60, 5)
    good = solve(problem, iterations=30_000)

    assert solve(problem, iterations=1, start=good).total_cost <= good.total_cost + 1e-9


def test_start_may_break_the_new_rules():
    earlier = solve(scattered(40, 6), iterations=2_000)
    problem = replace(scattered(30, 5), must_close=earlier.open_depots[:1])

    assert check_plan(problem, solve(problem, iterations=500, start=earlier)) == []


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "multistart"}, "auto or hgts"),
        ({"threads": 0}, "threads"),
        ({"iterations": 2.5}, "iterations"),
        ({"seed": -1}, "seed"),
        ({"time_limit": -1}, "time_limit"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        solve(street(), **arguments)


@pytest.mark.parametrize(
    ("file", "method", "published", "allowed"),
    [
        ("clrp/prodhon/coord20-5-1.dat", "auto", 54793, 0),
        ("clrp/prodhon/coord20-5-1.dat", "hgts", 54793, 0.02),
        ("clrp/barreto/coordGaspelle.dat", "auto", 424.9, 1e-4),
        ("2evrp/set2_original/E-n22-k4-s12-16.dat", "auto", 392.7827, 1e-6),
        ("2evrp/set2a/Set2a_E-n22-k4-s11-12.dat", "multistart", 427.2205, 0.05),
    ],
)
def test_published_values(shared_data, file, method, published, allowed):
    problem = read_instance(shared_data / "benchmarks" / file).problem

    plan = solve(problem, method, threads=1)

    assert plan.total_cost == pytest.approx(published, rel=allowed)
    assert check_plan(problem, plan) == []
