import itertools
import math

import numpy as np
import pytest

from solver import terminals
from solver.control import Clock
from solver.terminals.heuristics import regret
from solver.terminals.heuristics.archive import DiverseArchive, Scored
from solver.terminals.model import Model
from tests.solver.terminals.cases import awkward, figure_one
from tests.solver.terminals.textbook import textbook_optimum

METHODS = ["grasp", "abhc"]


def algorithm_one(problem, layout):
    """The paper's evaluation procedure, as plainly as it can be written."""
    listed = []
    for i, j in np.argwhere(problem.demand):
        routes = sorted(
            (problem.access[i, k] + problem.rail[k, m] + problem.egress[m, j], k, m)
            for k, m in itertools.permutations(range(problem.site_count), 2)
        )
        routes = [route for route in routes if route[0] < problem.road[i, j]]
        costs = [route[0] for route in routes] + [problem.road[i, j]] * 2
        listed.append((costs[0] - costs[1], i, j, routes))
    room, total = {site: problem.capacity[site] for site in layout}, 0
    for _, i, j, routes in sorted(listed):
        left = problem.demand[i, j]
        for cost, k, m in routes:
            if moved := min(left, room.get(k, 0), room.get(m, 0)):
                room[k] -= moved
                room[m] -= moved
                left, total = left - moved, total + moved * cost
        total += left * problem.road[i, j]
    return total


@pytest.mark.parametrize("seed", range(6))
def test_the_estimate_is_the_papers(seed):
    # Whole numbers, so that equal regrets are equal here too and go by the pairs' order.
    draw = np.random.default_rng(seed).integers
    problem = terminals.Problem(
        demand=draw(0, 500, (12, 12)),
        road=draw(10**6, 2 * 10**6, (12, 12)),
        access=draw(0, 10**6, (12, 9)),
        rail=draw(0, 10**6, (9, 9)),
        fixed_cost=np.ones(9),
        capacity=draw(1, 6000, 9),
    )
    estimate = regret.RegretEstimate.prepare(Model(problem), Clock())
    for share in (0.3, 0.6, 1):
        design = np.random.default_rng(seed).random(9) < share
        expected = algorithm_one(problem, np.flatnonzero(design))
        assert estimate.transport_cost(design) == pytest.approx(expected, 1e-12)


@pytest.mark.parametrize("method", METHODS)
def test_figure_one(method):
    plan = terminals.solve(figure_one(), method)
    assert (plan.open_sites, plan.status, plan.lower_bound) == ((0, 1), "feasible", None)
    assert plan.total_cost == pytest.approx(670)


@pytest.mark.parametrize("seed", range(80))
def test_plans_keep_the_rules_and_are_routed_exactly(seed):
    problem = awkward(3000 + seed, rules=seed % 2)
    possible = textbook_optimum(problem) < math.inf
    for method in METHODS:
        plan = terminals.solve(problem, method, seed=seed)
        assert terminals.check_plan(problem, plan) == []
        assert (plan.status == "feasible") == possible
        if possible:
            exact = textbook_optimum(problem, layout=plan.open_sites)
            assert plan.total_cost == pytest.approx(exact, 1e-9)


@pytest.mark.parametrize("method", METHODS)
def test_close_to_the_optimum_on_the_papers_recipe(method):
    problems = [terminals.generate(20, 20, seed) for seed in range(5)]
    ratios = [
        terminals.solve(p, method).total_cost / terminals.solve(p).lower_bound for p in problems
    ]
    assert 1 <= np.mean(ratios) < 1.02


@pytest.mark.parametrize("stop", ["stall", "abhc-time"])
def test_the_seed_decides_the_plan(stop):
    problem, settings = terminals.generate(15, 25), terminals.HeuristicSettings(stop=stop)
    first, again, other = (
        terminals.solve(problem, "grasp", seed=seed, settings=settings) for seed in (1, 1, 2)
    )
    assert first.alternatives == again.alternatives != other.alternatives
    assert np.array_equal(first.flows, again.flows)


def test_alpha_zero_is_greedy_whatever_the_seed():
    problem, settings = terminals.generate(15, 25), terminals.HeuristicSettings(alpha=0)
    first, other = (terminals.solve(problem, "grasp", seed=s, settings=settings) for s in (1, 2))
    assert first.alternatives == other.alternatives


@pytest.mark.parametrize("method", METHODS)
def test_streamed_costs_are_labelled_as_estimates_until_the_end(method):
    events = []
    plan = terminals.solve(terminals.generate(15, 15), method, on_progress=events.append)
    *running, last = events
    assert {"Constructing layouts", "Improving the archive"} <= {event.phase for event in running}
    assert all(layout.estimated for event in running for layout in event.archive)
    assert running[-1].incumbent == running[-1].archive[0]
    assert last.incumbent == terminals.Layout(plan.open_sites, plan.total_cost)


def test_the_archive_keeps_its_distance():
    def scored(cost, bits):
        return Scored(cost, np.array([bit == "1" for bit in bits]))

    archive = DiverseArchive(size=2, min_distance=2)
    archive.offer(scored(10, "00000"))
    archive.offer(scored(1, "00001"))  # too near, however good
    archive.offer(scored(20, "11111"))
    archive.offer(scored(30, "11100"))  # far, but worse than its nearest
    assert [entry.cost for entry in archive.entries] == [10, 20]
    archive.offer(scored(15, "11100"))
    archive.offer(scored(1, "00001"), overrule=True)
    assert [entry.cost for entry in archive.entries] == [1, 15]


@pytest.mark.parametrize("method", METHODS)
def test_choosing_links_is_refused_rather_than_ignored(method):
    with pytest.raises(ValueError, match="cannot count or price links"):
        terminals.solve(figure_one(link_count=1), method)


@pytest.mark.parametrize("method", METHODS)
def test_a_forbidden_link_is_not_used(method):
    assert terminals.solve(figure_one(must_not_link=[(1, 0)]), method).total_cost == 1090


def test_too_many_routes_to_list(monkeypatch):
    monkeypatch.setattr(regret, "MOST_ROUTES", 10)
    with pytest.raises(terminals.TooLargeError, match="Use the method auto"):
        terminals.solve(terminals.generate(10, 10), "grasp")
