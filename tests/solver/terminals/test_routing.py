import math
import threading
from dataclasses import replace

import numpy as np
import pytest

from solver import terminals
from tests.solver.terminals.cases import awkward, figure_one
from tests.solver.terminals.textbook import textbook_optimum


@pytest.mark.parametrize("seed", range(80))
def test_equals_the_full_linear_program(seed):
    problem = awkward(2000 + seed, most_zones=12)
    layout = np.flatnonzero(np.random.default_rng(seed).random(problem.site_count) < 0.75)
    plan = terminals.evaluate(problem, layout)
    assert terminals.check_plan(problem, plan) == []
    assert plan.total_cost == pytest.approx(textbook_optimum(problem, layout=layout.tolist()), 1e-9)
    assert (plan.status == "infeasible") == (plan.total_cost == math.inf)


def test_many_full_terminals_equal_the_full_linear_program():
    problem = terminals.generate(25, 20, seed=5)
    expected = textbook_optimum(problem, layout=range(20))
    assert terminals.evaluate(problem, range(20)).total_cost == pytest.approx(expected, 1e-9)


def test_a_given_layout_is_never_called_the_best():
    plan = terminals.evaluate(figure_one(), [])
    assert (plan.status, plan.lower_bound, plan.total_cost) == ("feasible", None, 1090)


def test_the_rules_do_not_bind_a_given_layout():
    assert terminals.evaluate(
        figure_one(must_close=[0], budget=1), [0, 1]
    ).total_cost == pytest.approx(670)


def test_the_price_of_capacity_is_the_saving_of_the_marginal_flow():
    problem = replace(figure_one(), capacity=[100, np.inf, 100])
    assert terminals.evaluate(problem, [0, 1]).capacity_prices == pytest.approx([4, 0, 0])


def test_only_the_given_links_carry_freight():
    # Zone 0 reaches zone 2 through terminals 0 and 2 for 9 instead of 10, saving 60.
    plan = terminals.evaluate(figure_one(), [0, 1, 2], links=[(2, 0)])
    assert plan.links == ((0, 2),)
    assert plan.total_cost == pytest.approx(1090 + 150 - 60)


def test_given_links_are_paid_for_even_when_idle():
    problem = figure_one(link_cost=np.full((3, 3), 7))
    assert terminals.evaluate(problem, [0, 1, 2], [(0, 1), (1, 2)]).fixed_cost == 150 + 14


def test_a_link_must_join_open_terminals():
    with pytest.raises(ValueError, match="not in open_sites"):
        terminals.evaluate(figure_one(), [0], [(0, 1)])


def test_a_cancelled_routing_is_still_a_true_plan():
    problem, cancel = terminals.generate(30, 30), threading.Event()
    cancel.set()
    plan = terminals.evaluate(problem, range(30), cancel=cancel)
    assert terminals.check_plan(problem, plan) == []
    assert plan.total_cost > terminals.evaluate(problem, range(30)).total_cost
