"""A wrong "proven best" is the worst fault, so plan and bound are held against the textbook MIP."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

from solver import terminals
from solver.terminals.exact import frontier
from tests.solver.terminals.cases import (
    awkward,
    facility_cases,
    facility_problem,
    figure_one,
    rescaled,
)
from tests.solver.terminals.textbook import textbook_optimum


def assert_proven(problem, optimum, gap=0.0, **options):
    plan = terminals.solve(problem, gap=gap, **options)
    assert terminals.check_plan(problem, plan) == []
    if optimum == math.inf:
        assert plan.status == "infeasible"
        assert plan.conflict.proven
        assert "{" not in str(plan.conflict)
        return plan
    noise = 1e-7 * optimum
    assert plan.status == "optimal"
    assert plan.lower_bound <= optimum + noise
    assert optimum - noise <= plan.total_cost <= optimum / (1 - gap) + noise
    assert plan.gap <= max(gap, 1e-9)
    return plan


def test_figure_one():
    plan = assert_proven(figure_one(), 2 * 50 + 20 * 2 + 60 * 4 + 40 * 5 + 10 * 9)
    assert plan.open_sites == (0, 1)
    assert plan.links == ((0, 1),)
    assert plan.flows.tolist() == [(0, 2, 0, 1, 60), (1, 2, 0, 1, pytest.approx(40))]
    assert plan.throughput == pytest.approx([100, 100, 0])


@pytest.mark.parametrize("kind", ["plain", "rules", "links"])
@pytest.mark.parametrize("seed", range(120))
def test_equals_the_textbook_mip_in_any_units(kind, seed):
    problem = awkward(seed, rules=kind != "plain", links=kind == "links")
    optimum = textbook_optimum(problem)
    assert_proven(problem, optimum)
    money, quantity = 10.0 ** np.random.default_rng(seed).integers(-3, 10, 2)
    gap = (0, 1e-4, 0.05)[seed % 3]
    assert_proven(rescaled(problem, money, quantity), optimum * money, gap, rivals=True)


@pytest.mark.parametrize("seed", range(25))
def test_equals_brute_force(seed):
    problem = awkward(1000 + seed, most_sites=5)
    layouts = (
        layout
        for size in range(problem.site_count + 1)
        for layout in itertools.combinations(range(problem.site_count), size)
    )
    assert_proven(problem, min(terminals.evaluate(problem, each).total_cost for each in layouts))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "sizes",
    [{}, {"fixed_cost": (5e5, 1e6), "capacity": (5e3, 1e4)}, {"halved": "route"}],
    ids=["many small", "few large", "whole route halved"],
)
def test_generated_cases(sizes, seed):
    problem = terminals.generate(9, 9, seed, **sizes)
    assert_proven(problem, textbook_optimum(problem))


@pytest.mark.parametrize("variant", ["base", "priced links", "handling per link", "both counts"])
def test_the_four_link_variants(variant):
    problem = terminals.generate(8, 7, seed=4)
    length, free = 2 * np.nan_to_num(problem.rail, posinf=0), np.zeros(7)
    handling = np.random.default_rng(0).uniform(0, 1e5, (7, 7))
    changes = {
        "base": {"link_count": 4},
        "priced links": {"terminal_count": 4, "link_cost": 30 * length, "fixed_cost": free},
        "handling per link": {"link_count": 4, "link_cost": handling + handling.T},
        "both counts": {"terminal_count": 4, "link_count": 3, "fixed_cost": free},
    }
    problem = replace(problem, **changes[variant])
    assert_proven(problem, textbook_optimum(problem))


def test_published_facility_optima(shared_data):
    small = [case for case in facility_cases(shared_data) if not case[2]]
    assert len(small) == 37
    for name, path, capacity, optimum in small:
        plan = terminals.solve(facility_problem(path, capacity), gap=0)
        assert (name, plan.status) == (name, "optimal")
        assert plan.total_cost == pytest.approx(optimum, abs=0.01)


def few_large():
    """Large enough for threads, and with a tree to search."""
    return terminals.generate(50, 50, seed=2, fixed_cost=(25e6, 50e6), capacity=(1e5, 2e5))


def test_a_proof_on_several_threads_is_repeatable():
    first, second = (terminals.solve(few_large()) for _ in range(2))
    assert first.status == "optimal"
    assert first.lower_bound == second.lower_bound
    assert first.alternatives == second.alternatives
    assert np.array_equal(first.flows, second.flows)


def test_every_streamed_bound_is_valid_and_every_streamed_cost_exact(monkeypatch):
    monkeypatch.setattr("solver.terminals.reporting._SECONDS_BETWEEN", 0)
    problem, events = few_large(), []
    plan = terminals.solve(problem, gap=0, on_progress=events.append)
    bounds = [event.lower_bound for event in events]
    assert len(set(bounds)) > 3
    assert max(bounds) <= plan.total_cost * (1 + 1e-12)
    assert events[-1].incumbent.total_cost == plan.total_cost
    for layout in {layout for event in events for layout in event.archive}:
        assert not layout.estimated
        exact = terminals.evaluate(problem, layout.open_sites).total_cost
        assert layout.total_cost == pytest.approx(exact, rel=1e-9)


def test_a_search_that_is_out_of_memory_still_proves_the_optimum(monkeypatch):
    problem = terminals.generate(10, 40, seed=1)
    optimum = terminals.solve(problem, gap=0).total_cost
    monkeypatch.setattr(frontier, "_MOST_BYTES", 0)
    assert_proven(problem, optimum)


def test_a_start_that_breaks_the_rules_is_mended():
    plan = terminals.solve(figure_one(must_close=[2], must_open=[0]), start=[1, 2])
    assert plan.open_sites == (0, 1)


def test_a_good_start_is_the_plan_of_a_run_without_time():
    assert terminals.solve(figure_one(), time_limit=0, start=[0, 1]).total_cost == pytest.approx(
        670
    )


def test_rivals_are_the_next_best_layouts():
    problem = terminals.generate(8, 6, seed=1)
    plan = terminals.solve(problem, gap=0, rivals=True)
    costs = [layout.total_cost for layout in plan.alternatives]
    assert len({layout.open_sites for layout in plan.alternatives}) == len(costs) >= 5
    assert costs == sorted(costs)
    one_change = [set(plan.open_sites) ^ {site} for site in range(6)]
    runner_up = min(textbook_optimum(problem, layout=layout) for layout in one_change)
    assert costs[1] <= runner_up * (1 + 1e-9)


def test_no_sites_means_road_only():
    problem = terminals.Problem(
        [[0, 5], [0, 0]], [[0, 3], [3, 0]], np.empty((2, 0)), np.empty((0, 0)), [], []
    )
    assert_proven(problem, 15)


def test_a_tiny_flow_without_a_road_forces_its_terminals_open():
    problem = terminals.generate(12, 12, seed=3, fixed_cost=(1e8, 2e8))
    demand, road = np.array(problem.demand), np.array(problem.road)
    demand[0, 1], road[0, 1] = 1e-3, np.inf
    plan = terminals.solve(replace(problem, demand=demand, road=road))
    assert plan.status == "optimal"
    assert len(plan.open_sites) == 2
