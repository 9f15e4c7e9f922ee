from dataclasses import replace

import numpy as np
import pytest

from solver import terminals
from tests.solver.terminals.cases import figure_one


def flows(*rows):
    return np.array(list(rows), terminals.FLOW)


SOUND = terminals.Plan(
    status="feasible",
    transport_cost=570,
    fixed_cost=100,
    lower_bound=None,
    open_sites=(0, 1),
    links=((0, 1),),
    flows=flows((0, 2, 0, 1, 60), (1, 2, 0, 1, 40)),
    capacity_prices=np.zeros(3),
)


def test_the_papers_figure_one_is_sound():
    assert terminals.check_plan(figure_one(), SOUND) == []


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"transport_cost": 569}, "transport cost is stated as 569"),
        ({"fixed_cost": 50}, "fixed cost is stated as 50"),
        ({"lower_bound": 671}, "above the plan's own cost"),
        ({"status": "optimal"}, "without a lower bound"),
        ({"open_sites": (0, 2), "links": ()}, "closed site"),
        ({"links": ()}, "no link joins"),
        ({"flows": flows((0, 2, 0, 0, 1))}, "no link joins"),
        ({"flows": flows((0, 2, 0, 1, 61))}, "more than the demand"),
        ({"flows": flows((0, 2, 0, 1, -1))}, "not positive"),
        ({"flows": flows((0, 2, 0, 1, 60), (1, 2, 0, 1, 41))}, "above its capacity"),
    ],
)
def test_a_spoilt_plan_is_caught(changes, fault):
    assert fault in " ".join(terminals.check_plan(figure_one(), replace(SOUND, **changes)))


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"must_open": [2]}, "must open"),
        ({"must_close": [1]}, "must close"),
        ({"budget": 99}, "budget"),
        ({"terminal_count": 3}, "number of terminals"),
        ({"link_count": 2}, "number of links"),
        ({"must_link": [(1, 2)]}, "required link"),
        ({"must_not_link": [(0, 1)]}, "forbidden link"),
        ({"road": [[0, 2, 10], [2, 0, np.inf], [10, 9, 0]]}, "without a road"),
    ],
)
def test_a_broken_rule_is_caught(changes, fault):
    assert fault in " ".join(terminals.check_plan(replace(figure_one(), **changes), SOUND))
