import math
from itertools import accumulate, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from itlp_desktop.errors import InputError
from itlp_desktop.study.tradeoff import wording
from itlp_desktop.study.tradeoff.outcome import Point, Settings, TradeOff
from tests.study.corridor import EASTPORT, MIDWAY, WESTPORT, corridor, with_site, with_values

STUDY = corridor()
FRONT = TradeOff(
    STUDY,
    Settings(),
    (
        Point(10, 200, (MIDWAY,)),
        Point(20, 195, (WESTPORT,)),
        Point(30, 140, (WESTPORT, MIDWAY)),
        Point(40, 120, (WESTPORT, EASTPORT)),
        Point(60, 115, (MIDWAY, EASTPORT)),
    ),
    bound_curve=((10, 180), (30, 130), (60, 100)),
)


def test_the_least_total_cost_and_the_return_on_each_step():
    assert FRONT.cheapest == 3
    assert FRONT.returns == (None, 0.5, 5.5, 2, 0.25)


def test_a_poor_step_joins_the_step_that_it_unlocks():
    assert FRONT.stages == ((0, 2, 3), (2, 3, 2), (3, 4, 0.25))
    assert [FRONT.stage_of(index) for index in range(3)] == [None, (0, 2, 3), (0, 2, 3)]


@given(st.lists(st.tuples(st.integers(1, 50), st.integers(1, 50)), min_size=1, max_size=12))
def test_returns_fall_from_stage_to_stage_and_pass_one_at_the_least_total_cost(steps):
    spent, saved = (accumulate(column, initial=0) for column in zip(*steps, strict=True))
    points = tuple(Point(x, 1000 - y, ()) for x, y in zip(spent, saved, strict=True))
    front = TradeOff(STUDY, Settings(), points)
    assert (front.stages[0].start, front.stages[-1].end) == (0, len(steps))
    assert all(a.end == b.start and a.rate >= b.rate for a, b in pairwise(front.stages))
    assert all((stage.rate > 1) == (stage.end <= front.cheapest) for stage in front.stages)


@pytest.mark.parametrize(("budget", "index"), [(9.9, None), (10, 0), (39.9, 2), (40, 3), (1e9, 4)])
def test_a_budget_buys_the_dearest_plan_that_it_covers(budget, index):
    assert FRONT.within(budget) == index


def test_a_site_is_safe_once_it_stays_open_up_to_the_least_total_cost():
    assert FRONT.site_budgets == (
        (WESTPORT, ((20, 60),), 20),
        (EASTPORT, ((40, math.inf),), 40),
        (MIDWAY, ((10, 20), (30, 40), (60, math.inf)), None),
    )
    assert wording.summary(FRONT)[-1] == "Safest to build first: Westport and Eastport."


def test_the_bound_says_nothing_beyond_its_curve():
    assert [FRONT.bound_at(investment) for investment in (20, 60, 61)] == [155, 100, None]


def test_costs_and_rules_outdate_a_front_but_the_way_of_searching_does_not():
    assert FRONT.is_current(with_values(STUDY, time_limit=3, seed=5))
    assert not FRONT.is_current(with_values(STUDY, rail_rate=0.02))
    assert not FRONT.is_current(with_site(STUDY, "m", rule="closed"))


def test_an_unproven_plan_is_described_with_its_distance_from_the_bound():
    caption = wording.caption(FRONT, FRONT.points[1], STUDY)
    assert "the best found for an investment of 20 EUR" in caption
    assert "at most 40 EUR more" in caption
    assert wording.details(FRONT, 1)[-3:] == [
        "Against the plan before: opens Westport; closes Midway",
        "This step saves 0.5 per EUR invested",
        "Its stage, from 10 to 30, saves 3",
    ]


@pytest.mark.parametrize("bad", [{"method": "abhc"}, {"iterations": 0}, {"time_limit": -1}])
def test_bad_settings_are_refused(bad):
    with pytest.raises(InputError, match="must be"):
        Settings(**bad)
