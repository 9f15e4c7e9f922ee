"""Bad arrays, and rules that no plan can meet."""

import numpy as np
import pytest

from solver.distribution import Fleet, TooLargeError, Wording, check_size, solve
from tests.solver.distribution.cases import street, supplied_street


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"demand": []}, "1 customer or more"),
        ({"demand": [1, np.nan, 1, 1]}, r"demand\[1\] is nan"),
        ({"demand": [1] * 6}, "a row for each depot"),
        ({"distance": np.ones((6, 5))}, r"shape \(6, 6\)"),
        ({"distance": -np.ones((6, 6))}, r"distance\[0, 1\] is -1"),
        ({"opening_cost": np.inf}, r"opening_cost\[0\] is inf"),
        ({"distance": np.full((6, 6), 1e308)}, r"from 0 to 1e\+50, or inf"),
        ({"vehicle_limit": 1.5}, "whole numbers"),
        ({"must_open": [2]}, "from 0 to 1"),
        ({"must_close": [True]}, "must_close holds True"),
        ({"trunk_distance": np.ones((2, 2))}, r"shape \(3, 3\)"),
    ],
)
def test_bad_arrays_are_named(changes, message):
    with pytest.raises(ValueError, match=message):
        supplied_street(**changes)


@pytest.mark.parametrize("fields", [(0,), (1, -1), (1, 1.5), (1, 1, np.nan), (1, 1, 0, -1)])
def test_bad_fleets_are_refused(fields):
    with pytest.raises(ValueError, match="must be"):
        Fleet(*fields)


def test_arrays_are_copied_and_read_only():
    demand = np.ones(4)
    problem = street(demand=demand)
    demand[0] = 9

    assert problem.demand[0] == 1
    assert not problem.demand.flags.writeable


@pytest.mark.parametrize("size", [(3_001, 1), (1, 301)])
def test_size_limits(size):
    with pytest.raises(TooLargeError, match="limit"):
        check_size(*size)


def without_way_back_from(place):
    distance = np.array(street().distance)
    distance[place] = np.inf
    return distance


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        (
            street(demand=[4, 11, 4, 12]),
            "carries 10, less than the demand of customer 1, customer 3",
        ),
        (street(depot_capacity=4.5), "largest usable depot handles 4.5"),
        (street(depot_capacity=8), "need 18, but the usable depots handle only 16"),
        (street(vehicles=Fleet(10, 1)), "need 18, but the vehicles carry only 10"),
        (
            street(vehicle_limit=1, must_close=[0]),
            "vehicle limits the usable depots deliver only 10",
        ),
        (street(demand=[6, 6, 6, 1], vehicles=Fleet(10, 2)), "need 3 vehicles"),
        (street(must_open=[1], must_close=[1]), "both open and closed: depot 1"),
        (street(vehicles=Fleet(10, 0)), "has a vehicle"),
        (street(distance=without_way_back_from(4)), "to customer 2 and back"),
        (supplied_street(must_close=[0, 1]), "Every satellite is locked closed"),
        (supplied_street(trucks=Fleet(5, 3)), "the trucks carry only 15"),
        (supplied_street(trunk_distance=np.full((3, 3), np.inf)), "No truck can drive"),
    ],
)
def test_impossible_problems_are_explained(problem, words):
    plan = solve(problem)

    assert (plan.status, plan.total_cost, plan.tours) == ("infeasible", np.inf, ())
    assert plan.conflict.proven
    assert words in str(plan.conflict)


def test_explanation_uses_the_callers_words():
    wording = Wording(
        customer=["Inn", "{Mill}", "Shop", "Yard"].__getitem__, quantity="{:g} t".format
    )

    text = solve(street(demand=[4, 11, 4, 5])).conflict.describe(wording)

    assert text.startswith("A vehicle carries 10 t, less than the demand of {Mill} (up to 11 t).")


def test_failed_packing_is_not_called_a_proof():
    plan = solve(street(demand=[7, 5, 4, 4], vehicles=Fleet(10, 2)))

    assert plan.status == "infeasible"
    assert not plan.conflict.proven
