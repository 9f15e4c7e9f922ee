"""Problems whose numbers lie many orders of magnitude apart, or whose rules only just hold."""

import math
from dataclasses import replace

import numpy as np
import pytest

from solver import terminals
from solver.terminals.exact import tree
from tests.solver.terminals.cases import figure_one, lopsided
from tests.solver.terminals.rational import transport_costs
from tests.solver.terminals.textbook import textbook_optimum

ONCE_FAILED = {
    "dear road": [5, 9, 40, 45, 104, 189],
    "dear leg": [98],
    "dear site": [13, 45],
    "all": [17, 69, 110],
}


@pytest.mark.parametrize(
    ("extreme", "seed"), [(kind, seed) for kind, seeds in ONCE_FAILED.items() for seed in seeds]
)
def test_equals_exact_fractions(extreme, seed):
    problem = lopsided(seed, extreme)
    costs = transport_costs(problem).items()
    optimum = min(cost + problem.fixed_cost[list(layout)].sum() for layout, cost in costs)
    plan = terminals.solve(problem, gap=0)
    assert terminals.check_plan(problem, plan) == []
    assert plan.status == "optimal"
    assert plan.total_cost == pytest.approx(optimum, rel=1e-9)
    assert plan.lower_bound <= optimum * (1 + 1e-12)


@pytest.mark.parametrize("stand_in", [1e9, 1e15, 1e30, np.finfo(float).max])
def test_a_vast_cost_gives_the_same_plan_as_no_road(stand_in):
    problem = terminals.generate(15, 15, seed=1, capacity=(1e4, 2e4))
    missing = np.random.default_rng(0).random((15, 15)) < 0.1
    without, dear = (
        terminals.solve(replace(problem, road=np.where(missing, cost, problem.road)), gap=0)
        for cost in (math.inf, stand_in)
    )
    assert dear.status == "optimal"
    assert dear.total_cost == pytest.approx(without.total_cost, rel=1e-9)


def test_a_proof_that_rounding_spoils_ends_the_search_without_a_claim(monkeypatch):
    exact = tree.route

    def blurred(*arguments):
        return exact(*arguments)._replace(bound=0.0)

    monkeypatch.setattr(tree, "route", blurred)
    problem = figure_one()
    monkeypatch.setattr("solver.terminals.exact.relaxation.ROUNDING", 0.5)
    plan = terminals.solve(problem, gap=0)
    assert (plan.status, plan.total_cost) == ("feasible", pytest.approx(670))
    assert not terminals.pareto(problem).complete


@pytest.mark.parametrize("short_of", ["money for links", "terminals", "money for room"])
def test_rules_that_fail_narrowly_are_proven_impossible(short_of):
    problem = terminals.generate(25, 25, seed=1)
    cheapest = np.sort(problem.fixed_cost).cumsum()
    no_roads = {
        "road": np.full((25, 25), math.inf),
        "capacity": np.full(25, 2 * problem.demand.sum() / 6.01),
    }
    changes = {
        "money for links": {"link_count": 29, "budget": cheapest[8] - 1},
        "terminals": {**no_roads, "terminal_count": (0, 6)},
        "money for room": {**no_roads, "budget": cheapest[6] - 1},
    }
    plan = terminals.solve(replace(problem, **changes[short_of]), time_limit=20)
    assert plan.status == "infeasible"
    assert plan.conflict.proven


def with_copies(problem, originals, copies, **rules):
    """Each of the first sites several times over."""
    sites = np.arange(originals * copies) % originals
    return terminals.Problem(
        problem.demand,
        problem.road,
        problem.access[:, sites],
        problem.rail[np.ix_(sites, sites)],
        4 * problem.fixed_cost[sites],
        problem.capacity[sites],
        **rules,
    )


def test_identical_sites_are_not_tried_in_every_order():
    problem = with_copies(terminals.generate(20, 40, seed=1, capacity=(2e3, 5e3)), 4, 10)
    assert terminals.solve(problem, gap=0, time_limit=20).status == "optimal"


@pytest.mark.parametrize("rules", [{}, {"must_close": [0]}, {"must_not_link": [(0, 1), (1, 2)]}])
@pytest.mark.parametrize("seed", range(3))
def test_identical_sites_give_the_textbook_optimum(seed, rules):
    problem = with_copies(terminals.generate(7, 3, seed, capacity=(5e2, 1e3)), 3, 3, **rules)
    problem = replace(problem, fixed_cost=problem.fixed_cost / 10)
    plan = terminals.solve(problem, gap=0)
    assert plan.total_cost == pytest.approx(textbook_optimum(problem), rel=1e-9)


def test_a_float32_gap_is_met_in_full_precision():
    for seed in range(10):
        problem = terminals.generate(10, 20, seed)
        assert terminals.solve(problem, gap=np.float32(1e-9)).status == "optimal"
