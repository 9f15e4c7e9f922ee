import pytest

from itlp_desktop.data.request import Gravity
from itlp_desktop.errors import InputError
from tests.data.sample import flows, notes

# Along the equator, geodesics are in proportion to the longitudes: 1, 2 and 3 degrees apart.
EQUATOR = {
    "zones": "id,lon,lat,population,jobs\nA,1,0,1,1\nB,2,0,2,1\nC,4,0,3,0\n",
    "sites": "id,lon,lat\nS,2,0.1\n",
    "demand": None,
}


@pytest.mark.parametrize(("decay", "pulls"), [(1, (2, 3, 1)), (2, (2, 3 / 2, 1 / 3))])
def test_flows_follow_sizes_over_distance(sample, decay, pulls):
    dataset = sample.load(gravity=Gravity(600, decay=decay), **EQUATOR)
    expected = {}
    for (a, b), pull in zip(["AB", "BC", "AC"], pulls, strict=True):
        expected[a, b] = expected[b, a] = 300 * pull / sum(pulls)
    assert flows(dataset) == pytest.approx(expected)
    assert dataset.demand.modelled
    assert "modelled" in notes(dataset)


def test_a_zone_of_size_zero_is_left_out(sample):
    dataset = sample.load(gravity=Gravity(10, "jobs"), **EQUATOR)
    assert dataset.zones.ids == ("A", "B")
    assert flows(dataset) == pytest.approx({("A", "B"): 5, ("B", "A"): 5})


def test_a_demand_file_is_preferred(sample):
    assert not sample.load(gravity=Gravity(10)).demand.modelled


def test_without_either_the_options_are_named(sample):
    with pytest.raises(InputError, match=r"--demand.*--gravity"):
        sample.load(demand=None)
