import numpy as np
import pytest
from numpy.testing import assert_array_equal

from itlp_desktop.data.request import ImportRequest
from itlp_desktop.data.sorting import with_files_sorted
from itlp_desktop.errors import InputError
from tests.data.sample import DEMAND, SITES, notes

THREE_SITES = f"{SITES}C,Yard,5,51\n"


def load(sample, table, answers=None):
    sites, costs = sample.write("sites.csv", THREE_SITES), sample.write("links.csv", table)
    return sample.load(answers, sites=sites, link_costs=costs)


@pytest.mark.parametrize(
    ("table", "answers", "expected"),
    [
        ("from,to,cost\nB,A,10\nB,C,7\n", {}, [10, np.nan, 7]),
        ("from,to,cost\nB,A,10\nA,B,10\nB,C,7\n", {}, [10, np.nan, 7]),
        (
            "from,to,cost\nB,A,10\nA,B,10\nB,C,7\n",
            {"link-costs.directions": "sum"},
            [20, np.nan, 7],
        ),
        ("from,to,handling\nB,A,10\nA,B,12\nB,C,7\nC,B,7\n", {}, [22, np.nan, 14]),
        ("from,to,cost\nB,A,inf\nB,C,7\n", {}, [np.inf, np.nan, 7]),
        (",C,A,B\nA,5,0,1\nB,,2,0\nC,0,30,\n", {}, [3, 35, np.nan]),
    ],
    ids=["once", "equal", "equal but added", "asymmetric", "impossible", "matrix"],
)
def test_the_two_directions_make_one_cost(sample, table, answers, expected):
    costs = load(sample, table, answers).link_costs
    assert_array_equal(costs[np.triu_indices(3, 1)], expected)
    assert_array_equal(costs, costs.T)


def test_the_reading_and_the_gaps_are_reported(sample):
    told = notes(load(sample, "from,to,cost\nB,A,10\nA,B,12\nB,C,0\nA,X,5\n"))
    for words in ("sum of the two", "no cost for 1 link", "makes 1 link free", "1 value for ids"):
        assert words in told


@pytest.mark.parametrize(
    ("table", "answers", "complaint"),
    [
        ("from,to,cost\nA,B,10\nB,A,12\n", {"link-costs.directions": "whole"}, "the way back 12"),
        ("from,to,cost\nA,B,-1\n", {}, "negative or unreadable"),
        ("from,to,cost\nX,Y,1\n", {}, "are not those of the study"),
        ("from,to,cost\nA,A,1\n", {}, "no cost between two different sites"),
        ("from,to,cost\nA,B,1\nA,B,2\n", {}, "repeat with different values"),
    ],
)
def test_a_faulty_table_is_refused(sample, table, answers, complaint):
    with pytest.raises(InputError, match=complaint):
        load(sample, table, answers)


def test_a_dropped_table_of_links_is_not_taken_for_demand_or_a_rail_matrix(sample):
    costs = sample.write("rail_link_costs.csv", "from,to,cost\nA,B,10\n")
    demand = sample.write("table.csv", DEMAND)
    request = with_files_sorted(ImportRequest(), [costs, demand])
    assert request.files == {"link-costs": costs, "demand": demand}
