import pytest
import shapely

from tests.data.sample import notes, write_layer


def street(number):
    return shapely.LineString([(4.3 + number / 100, 50.8), (4.3 + number / 100, 50.9)])


def roads(city, **columns):
    count = len(next(iter(columns.values())))
    return write_layer(city.folder / "roads.gpkg", [street(n) for n in range(count)], **columns)


@pytest.mark.parametrize(
    ("columns", "direction"),
    [
        ({"oneway": ["yes", "no", "-1", "", "True", "reversible"]}, [1, 0, -1, 0, 1, 0]),
        ({"oneway": ["F", "T", "B"]}, [1, -1, 0]),
        ({"oneway": ["F", "T"], "fclass": ["primary", "primary"]}, [1, -1]),
        ({"ONE_WAY": [1.0, 0.0, -1.0]}, [1, 0, -1]),
        ({"Oneway": ["FT", "TF", ""]}, [1, -1, 0]),
        ({"oneway": ["", "no", ""], "junction": ["roundabout", "roundabout", ""]}, [1, 0, 0]),
        (
            {
                "highway": ["primary", "primary", "motorway", "primary"],
                "other_tags": ['"lit"=>"yes","oneway"=>"-1"', '"oneway:bus"=>"yes"', "", ""],
            },
            [-1, 0, 1, 0],
        ),
    ],
)
def test_the_values_of_each_source(city, columns, direction):
    assert (
        city.load(road_network=roads(city, **columns)).road_network.direction.tolist() == direction
    )


def test_each_part_of_a_line_keeps_its_direction_after_a_filter(city):
    shapes = [street(0), shapely.MultiLineString([street(1), street(2)]), street(3)]
    path = write_layer(city.folder / "r.gpkg", shapes, oneway=["B", "T", "F"], lanes=[1, 2, 2])
    network = city.load(road_network=path, filters={"road-network": "lanes=2"}).road_network
    assert network.lines.tolist() == [street(1), street(2), street(3)]
    assert network.direction.tolist() == [-1, -1, 1]


def test_t_and_f_alone_could_be_true_and_false(city):
    path = roads(city, oneway=["T", "F"])
    assert city.question(road_network=path).decision.key == "road-network.letters"
    for answer, direction in (("flags", [1, 0]), ("directions", [-1, 1])):
        network = city.load({"road-network.letters": answer}, road_network=path).road_network
        assert network.direction.tolist() == direction


def test_an_unknown_value_is_asked_about(city):
    path = roads(city, oneway=["FT", "N"])
    assert '"n" in feature 2' in city.question(road_network=path).text
    network = city.load({"road-network.bad-one-way": "two-way"}, road_network=path).road_network
    assert network.direction.tolist() == [1, 0]


def test_directions_can_be_ignored_and_terminal_studies_always_do(city, sample):
    path = roads(city, oneway=["yes", "-1"])
    ignored = city.load({"road-network.one-way": "none"}, road_network=path)
    assert ignored.road_network.direction is None
    assert sample.load(road_network=path).road_network.direction is None


def test_openstreetmap_is_credited_and_its_paths_pointed_out(city):
    path = roads(city, osm_id=[1, 2, 3], fclass=["primary", "steps", "footway"])
    data = city.load(road_network=path)
    assert "OpenStreetMap" in data.credits[0]
    assert "2 paths" in notes(data)
    advised = notes(data).rpartition("keep only ")[2].removesuffix(".")
    assert (
        len(city.load(road_network=path, filters={"road-network": advised}).road_network.lines) == 1
    )
