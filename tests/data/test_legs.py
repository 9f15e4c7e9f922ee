"""Networks, and the user's own distance and cost matrices."""

from math import inf

import pytest
import shapely
from numpy.testing import assert_allclose

from itlp_desktop.errors import InputError
from tests.data.sample import notes, write_layer, zone_points

ROAD = "from,to,km\n1002,1001,11\n1001,1002,10\n1003,1001,21\n1001,1003,20\n"


def test_a_network_becomes_flat_single_lines(sample):
    parts = [[(4, 51, 9), (5, 51, 9)], [(5, 51, 9), (6, 50, 9)]]
    shapes = [shapely.MultiLineString(parts), shapely.MultiLineString(parts[:1])]
    path = write_layer(sample.folder / "rail.shp", shapes, open=[1, 0])
    lines = sample.load(rail_network=path, filters={"rail-network": "open=1"}).rail_network.lines
    assert [line.wkt for line in lines] == ["LINESTRING (4 51, 5 51)", "LINESTRING (5 51, 6 50)"]


def test_a_network_needs_no_attributes(sample):
    line = shapely.LineString([(4, 51), (5, 51)])
    path = write_layer(sample.folder / "road.shp", [line], id=[1])
    path.with_suffix(".dbf").unlink()
    assert sample.load(road_network=path).road_network.lines.tolist() == [line]


def test_points_are_no_network(sample):
    with pytest.raises(InputError, match="no lines"):
        sample.load(road_network=write_layer(sample.folder / "road.shp", zone_points()))


def test_distances_are_matched_by_id_and_gaps_are_unreachable(sample):
    dataset = sample.load(road_matrix=ROAD + "1001,9999,5\n")
    assert dataset.matrices["road"].kind == "distance"
    assert dataset.matrices["road"].values.tolist() == [[0, 10, 20], [11, 0, inf], [21, inf, 0]]
    assert "2 pairs without a value taken as unreachable" in notes(dataset)


@pytest.mark.parametrize(
    ("unit", "kind", "factor"),
    [("m", "distance", 0.001), ("miles", "distance", 1.609344), ("cost", "cost", 1)],
)
def test_values_without_a_unit_are_asked_about(sample, unit, kind, factor):
    rail = ",B,A\nB,0,300\nA,200,0\n"
    key = sample.question(rail_matrix=rail).decision.key
    matrix = sample.load({key: unit}, rail_matrix=rail).matrices["rail"]
    assert matrix.kind == kind
    assert_allclose(matrix.values, [[0, 200 * factor], [300 * factor, 0]])


@pytest.mark.parametrize(
    "content",
    [
        "zone,B,A\n1001,2,1\n1002,4,3\n1003,6,5",
        "site,1001,1002,1003\nA,1,3,5\nB,2,4,6",
        "site,zone,km\nA,1001,1\nB,1001,2\nA,1002,3\nB,1002,4\nA,1003,5\nB,1003,6",
    ],
)
def test_drayage_either_way_round(sample, content):
    dataset = sample.load({"drayage-matrix.unit": "km"}, drayage_matrix=content)
    assert dataset.matrices["drayage"].values.tolist() == [[1, 2], [3, 4], [5, 6]]


@pytest.mark.parametrize(
    ("rows", "answer", "there", "back"),
    [
        ("1002,1003,30", "mirror", 30, 30),
        ("1002,1003,30", "unreachable", 30, inf),
        ("1002,1003,99999\n1003,1002,0", "unreachable", inf, inf),
        ("1002,1003,99999\n1003,1002,0", "keep", 99999, 0),
        ("1002,1003,30\n1003,1002,31\n1002,1003,35", "least", 30, 31),
        ("1002,1003,-1\n1003,1002,?", "drop", inf, inf),
    ],
)
def test_doubtful_values_are_asked_about(sample, rows, answer, there, back):
    key = sample.question(road_matrix=ROAD + rows).decision.key
    values = sample.load({key: answer}, road_matrix=ROAD + rows).matrices["road"].values
    assert (values[1, 2], values[2, 1]) == (there, back)


def test_a_zone_that_the_matrix_lacks_is_named(sample):
    assert '"1003"' in sample.question(road_matrix=ROAD.replace("1003", "1030")).text
