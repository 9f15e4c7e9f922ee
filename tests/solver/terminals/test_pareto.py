import itertools
import math
import threading
from dataclasses import replace

import numpy as np
import pytest

from solver import terminals
from solver.terminals.tradeoff.bound_curve import BoundCurve
from solver.terminals.tradeoff.grasp import coarse_to_fine
from tests.solver.terminals.cases import awkward, figure_one


def subsets(items):
    items = list(items)
    return (set_ for size in range(len(items) + 1) for set_ in itertools.combinations(items, size))


def true_front(problem):
    """By trying every layout, and with links every choice of them."""
    points = []
    for sites in subsets(range(problem.site_count)):
        joinable = [
            (k, m)
            for k, m in itertools.combinations(sites, 2)
            if min(problem.rail[k, m], problem.rail[m, k]) < math.inf
            and (k, m) not in problem.must_not_link
        ]
        for links in subsets(joinable) if problem.chooses_links else [None]:
            plan = terminals.evaluate(problem, sites, links)
            if plan.status != "infeasible" and not terminals.check_plan(problem, plan):
                points.append((plan.fixed_cost, plan.transport_cost))
    front = []
    for investment, transport in sorted(points):
        if not front or transport < front[-1][1] * (1 - 1e-9):
            front.append((investment, transport))
    return front


def points(front):
    return [(plan.fixed_cost, plan.transport_cost) for plan in front]


def assert_complete(problem):
    front, expected = terminals.pareto(problem), true_front(problem)
    assert np.ravel(points(front)) == pytest.approx(np.ravel(expected), 1e-8)
    assert [terminals.check_plan(problem, plan) for plan in front] == [[]] * len(expected)
    assert front.complete if expected else front.conflict.proven


@pytest.mark.parametrize("seed", range(40))
def test_the_front_is_complete_under_the_rules(seed):
    assert_complete(awkward(4000 + seed, rules=seed % 2, most_sites=6))


@pytest.mark.parametrize("seed", range(20))
def test_the_front_is_complete_where_links_are_chosen(seed):
    assert_complete(awkward(5000 + seed, rules=seed % 2, links=True, most_sites=4))


def test_the_front_is_complete_on_the_papers_recipe():
    assert_complete(terminals.generate(10, 9, seed=1))


@pytest.mark.parametrize("method", ["auto", "grasp"])
def test_figure_one_and_its_measures(method):
    front = terminals.pareto(figure_one(), method)
    assert np.ravel(points(front)) == pytest.approx([0, 1090, 100, 570])
    # The second point saves 520 over the last 50 of the 150 that all sites cost.
    assert front.measures == pytest.approx((2, 520 * 50, 0))


def test_spacing_is_schotts():
    front = terminals.pareto(terminals.generate(10, 8), "grasp")
    here = np.array(points(front))
    apart = np.abs(here[:, None] - here[None]).sum(axis=2) + np.diag([np.inf] * len(here))
    assert front.measures.spacing == pytest.approx(apart.min(axis=1).std())


def test_every_streamed_bound_curve_lies_under_the_true_front(monkeypatch):
    monkeypatch.setattr("solver.terminals.reporting._SECONDS_BETWEEN", 0)
    problem, events = terminals.generate(10, 8, seed=2), []
    front = terminals.pareto(problem, on_progress=events.append)
    investment, transport = np.array(true_front(problem)).T
    assert len(events) > 10
    for event in events:
        shown = investment <= event.bound_curve[-1, 0]
        bound = np.interp(investment[shown], *event.bound_curve.T)
        assert (bound <= transport[shown] * (1 + 1e-9)).all()
    assert np.interp(investment, *front.bound_curve.T) == pytest.approx(transport, 1e-8)


def test_the_corners_of_the_bound_curve():
    curve = BoundCurve()
    curve.add_line(2, 100)
    curve.add_line(0.5, 70)
    curve.add_step(10, 90)
    expected = [[0, 100], [5, 90], [10, 90], [10, 80], [20, 60], [40, 50]]
    assert curve.corners(0, 40).tolist() == expected


@pytest.mark.parametrize("seed", range(20))
def test_the_papers_front_keeps_the_rules_and_is_routed_exactly(seed):
    problem = awkward(6000 + seed, rules=True)
    front = terminals.pareto(problem, "grasp", iterations=10)
    assert bool(front) == (terminals.solve(problem).status != "infeasible")
    for plan in front:
        assert terminals.check_plan(problem, plan) == []
        assert plan.total_cost == pytest.approx(
            terminals.evaluate(problem, plan.open_sites).total_cost
        )
    assert all(a[0] < b[0] and a[1] > b[1] for a, b in itertools.pairwise(points(front)))


def test_the_papers_measures_stream_and_its_seed_decides():
    problem, events = terminals.generate(12, 20), []
    first = terminals.pareto(problem, "grasp", seed=1, iterations=5, on_progress=events.append)
    again, other = (terminals.pareto(problem, "grasp", seed=s, iterations=5) for s in (1, 2))
    assert points(first) == points(again) != points(other)
    assert all(point.layout.estimated for event in events[:-1] for point in event.points)
    assert events[-2].measures.points == len(events[-2].points) > 1
    assert events[-1].measures == first.measures


def test_the_papers_method_refuses_to_choose_links():
    with pytest.raises(ValueError, match="Use the method auto"):
        terminals.pareto(figure_one(link_count=1), "grasp")


@pytest.mark.parametrize("method", ["auto", "grasp"])
def test_a_cancelled_front_still_has_a_plan(method):
    problem, cancel = (
        replace(terminals.generate(20, 20), terminal_count=(3, None)),
        threading.Event(),
    )
    cancel.set()
    front = terminals.pareto(problem, method, cancel=cancel)
    assert not front.complete
    assert terminals.check_plan(problem, front[0]) == []


def test_coarse_to_fine():
    assert coarse_to_fine(9) == [0, 8, 4, 2, 6, 1, 3, 5, 7]
    assert [coarse_to_fine(count) for count in (0, 1, 2)] == [[], [0], [0, 1]]
