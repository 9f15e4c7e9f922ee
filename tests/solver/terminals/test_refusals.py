"""Bad arrays, impossible rules, and runs that are stopped."""

import threading
from dataclasses import replace

import numpy as np
import pytest

from solver import terminals
from tests.solver.terminals.cases import figure_one

NO_ROAD_FROM_0_TO_2 = [[0, 2, np.inf], [2, 0, 9], [10, 9, 0]]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"demand": np.ones((2, 3))}, r"demand must have the shape \(3, 3\)"),
        ({"fixed_cost": [1, -2, 3]}, r"fixed_cost\[1\] is -2"),
        ({"fixed_cost": [1, np.inf, 3]}, "a finite number"),
        ({"capacity": [1, 2, np.nan]}, r"capacity\[2\] is nan"),
        ({"must_open": [3]}, "positions from 0 to 2"),
        ({"must_close": [True, False, True]}, "positions from 0 to 2"),
        ({"budget": -1}, "budget must be 0 or more"),
        ({"terminal_count": (3, 2)}, "least must not exceed"),
        ({"link_count": 1.5}, "whole number"),
        ({"link_cost": np.arange(9).reshape(3, 3)}, "paid once"),
        ({"must_link": [(1, 1)]}, "two different sites"),
    ],
)
def test_bad_arguments_are_named(changes, message):
    with pytest.raises(ValueError, match=message):
        replace(figure_one(), **changes)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "best"}, "auto, grasp, abhc"),
        ({"gap": -1}, "gap"),
        ({"time_limit": -1}, "time_limit"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        terminals.solve(figure_one(), **options)


def test_the_problem_keeps_its_own_copy():
    capacity = np.full(3, 100.0)
    problem = replace(figure_one(), capacity=capacity)
    capacity[0] = 0
    assert problem.capacity[0] == 100


@pytest.mark.parametrize(("zones", "sites"), [(3001, 2), (10, 2001), (2000, 501)])
def test_too_large_is_refused_before_any_array_is_copied(zones, sites):
    huge = np.broadcast_to(1.0, (zones, sites))
    with pytest.raises(terminals.TooLargeError, match="more than the limit"):
        terminals.Problem(None, None, huge, None, None, None)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        (
            {"must_open": [0, 1], "budget": 80},
            "The 2 locked sites (site 0, site 1) cost 100; the budget is 80.",
        ),
        ({"must_open": [1], "must_close": [1]}, "Locked closed, but also locked open"),
        ({"must_open": [0, 1], "terminal_count": 1}, "the most terminals allowed is 1"),
        ({"must_close": [0], "terminal_count": 3}, "only 2 sites can open"),
        ({"terminal_count": 2, "budget": 99}, "The cheapest way to open 2 terminals costs 100"),
        ({"terminal_count": 2, "link_count": 2}, "2 terminals can have at most 1"),
        ({"link_count": 3, "must_not_link": [(0, 1)]}, "only 2 can be built"),
        ({"link_count": 1, "must_link": [(0, 1), (1, 2)]}, "but require 2"),
        ({"must_link": [(0, 1)], "must_not_link": [(1, 0)]}, "is also forbidden"),
        (
            {"link_count": 2, "budget": 100},
            "No layout meets the budget of 100 and the number of links (2)",
        ),
        ({"road": NO_ROAD_FROM_0_TO_2, "must_close": [0, 1]}, "60 has neither a road nor a route"),
        ({"road": NO_ROAD_FROM_0_TO_2, "capacity": [20, 20, 20]}, "room for only 30 of it"),
        (
            {"road": NO_ROAD_FROM_0_TO_2, "budget": 50},
            "carries the 60 that has no road (zone 0 to zone 2)",
        ),
    ],
)
def test_impossible_rules_are_explained(changes, reason):
    plan = terminals.solve(replace(figure_one(), **changes))
    assert plan.status == "infeasible"
    assert reason in str(plan.conflict)


def test_a_conflict_takes_the_planners_words():
    conflict = terminals.solve(figure_one(must_open=[2], budget=30)).conflict
    words = terminals.Wording(site=["Ghent", "Lyon", "{Liège}"].__getitem__, money="{:g} M".format)
    assert conflict.describe(words).startswith(
        "The locked site ({Liège}) costs 50 M; the budget is 30 M."
    )


@pytest.mark.parametrize("method", terminals.METHODS)
def test_a_run_without_time_returns_a_true_plan(method):
    problem = replace(terminals.generate(30, 30), terminal_count=5)
    plan = terminals.solve(problem, method, time_limit=0)
    assert plan.status == "feasible"
    assert terminals.check_plan(problem, plan) == []


@pytest.mark.parametrize("method", terminals.METHODS)
def test_a_cancel_returns_the_best_plan_so_far(method, monkeypatch):
    monkeypatch.setattr("solver.terminals.reporting._SECONDS_BETWEEN", 0)
    problem, cancel, seen = terminals.generate(50, 60, seed=1), threading.Event(), []

    def stop_at_first_saving(event):
        if event.incumbent and event.incumbent.total_cost < problem.road_only_cost:
            seen.append(event.incumbent.total_cost)
            cancel.set()

    plan = terminals.solve(problem, method, gap=0, on_progress=stop_at_first_saving, cancel=cancel)
    assert plan.status == "feasible"
    assert terminals.check_plan(problem, plan) == []
    assert plan.total_cost <= seen[0] * (1 + 1e-12)


def test_an_error_in_the_callback_leaves_no_thread_behind():
    def fail(event):
        if event.incumbent:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        terminals.solve(terminals.generate(60, 60), on_progress=fail)
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("solver")]
