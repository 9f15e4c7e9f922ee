from itertools import pairwise

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from itlp_desktop.data.dataset import Network
from itlp_desktop.errors import InputError
from itlp_desktop.study.distances import links
from itlp_desktop.study.distances.network import NetworkDistances
from itlp_desktop.study.progress import Steps
from itlp_desktop.study.scenario import Networks
from tests.study.corridor import DEGREE
from tests.study.distances.reference import GEOD, ReferenceNetwork, km

METRE = 1e-3 / DEGREE


def network_of(*lines, tolerance=5.0):
    shapes = np.array([shapely.LineString(line) for line in lines])
    return NetworkDistances(Network(shapes), Networks(tolerance), "road", Steps())


def distances(network, *points):
    numbers = network.register(np.array(points, dtype=float), Steps())
    return network.between(numbers, numbers, Steps(), "")


def test_points_join_mid_segment_and_their_connectors_count():
    found = distances(network_of([(0, 0), (10, 0)]), (2, 0.1), (7, -0.2))
    assert found[0, 1] == pytest.approx(km((2, 0.1), (2, 0)) + 5 * DEGREE + km((7, 0), (7, -0.2)))


def test_the_nearest_line_is_nearest_on_the_ground_not_in_degrees():
    east, north = [(0.15, 69), (0.15, 70.05)], [(-1, 70.1), (0.1, 70.1)]
    assert distances(network_of(east, north), (0, 70), (0.15, 69))[0, 1] == pytest.approx(
        km((0, 70), (0.15, 70)) + km((0.15, 70), (0.15, 69)), rel=1e-3
    )


def test_lines_meet_at_a_shared_inner_vertex_but_not_where_they_only_cross():
    points = (0, 0), (1, 1)
    junction = network_of([(0, 0), (1, 0), (2, 0)], [(1, -1), (1, 0), (1, 1)])
    bridge = network_of([(0, 0), (2, 0)], [(1, -1), (1, 1)])
    assert distances(junction, *points)[0, 1] == pytest.approx(DEGREE + km((1, 0), (1, 1)))
    assert distances(bridge, *points)[0, 1] == np.inf


@pytest.mark.parametrize(("tolerance", "expected"), [(0, np.inf), (19, np.inf), (21, 2 * DEGREE)])
def test_a_gap_is_closed_within_the_tolerance_and_keeps_its_length(tolerance, expected):
    network = network_of([(0, 0), (1, 0)], [(1 + 20 * METRE, 0), (2, 0)], tolerance=tolerance)
    assert distances(network, (0, 0), (2, 0))[0, 1] == pytest.approx(expected, rel=1e-9)


def test_a_line_with_vertices_closer_than_the_tolerance_keeps_its_length():
    network = network_of([(step * METRE, 0) for step in range(1001)], tolerance=50)
    assert distances(network, (0, 0), (1000 * METRE, 0))[0, 1] == pytest.approx(1.0)


def test_of_two_lines_between_the_same_junctions_the_shorter_counts():
    long, short = [(1, 0), (1.5, 1), (2, 0)], [(1, 0), (2, 0)]
    network = network_of([(0, 0), (1, 0)], long, short, short, [(2, 0), (3, 0)])
    assert distances(network, (0, 0), (3, 0))[0, 1] == pytest.approx(3 * DEGREE)


def test_a_ring_is_travelled_the_short_way_round():
    ring = network_of([(0, 0), (1, 0), (1, 1), (-1, 1), (-1, 0), (0, 0)])
    assert distances(ring, (0.2, 0), (-0.3, 0))[0, 1] == pytest.approx(0.5 * DEGREE)


def test_a_road_drawn_in_pieces_becomes_one_link():
    pieces = [[(n, 0), (n + 1, 0)][:: 1 if n % 3 else -1] for n in (4, 0, 2, 6, 1, 5, 3)]
    shapes = np.array([shapely.LineString(piece) for piece in pieces])
    assert links.cut_into_links(shapes, 5.0, "road", Steps()).km == pytest.approx([7 * DEGREE])


def test_a_ring_drawn_in_pieces():
    ring = network_of(*pairwise([(0, 0), (1, 0), (1, 1), (-1, 1), (-1, 0), (0, 0)]))
    assert distances(ring, (0.2, 0), (-0.3, 0))[0, 1] == pytest.approx(0.5 * DEGREE)


def test_a_line_across_the_date_line_is_short():
    network = network_of([(179, 0), (-179, 0)])
    assert distances(network, (179.5, 0), (-179.5, 0))[0, 1] == pytest.approx(DEGREE)


def test_lines_of_no_length_are_ignored_unless_there_are_no_others():
    dot = [(5, 5), (5, 5)]
    assert distances(network_of(dot, [(0, 0), (1, 0)]), (0, 0), (1, 0))[0, 1] == pytest.approx(
        DEGREE
    )
    with pytest.raises(InputError, match="road network has no line of any length"):
        network_of(dot)


def test_a_tolerance_that_joins_everything_is_refused(monkeypatch):
    monkeypatch.setattr(links, "_MOST_JOINS", 10)
    with pytest.raises(InputError, match="Lower it"):
        network_of(*([(n * METRE, 0), (n * METRE, 1)] for n in range(10)), tolerance=100)


def test_freight_is_summed_on_each_stretch_and_connector():
    network = network_of([(0, 0), (2, 0), (4, 0)], [(2, 0), (2, 1)], [(8, 0), (9, 0)])
    points = (0.5, 0), (3, -0.1), (2, 1), (1, 0), (8, 0)
    distances(network, *points)
    loads = network.trace(
        np.array([0, 2, 3, 0]), np.array([1, 0, 0, 4]), np.array([1.0, 10, 100, 7])
    )
    drawn = {
        tuple(np.round(line.bounds, 4)): load
        for line, load in zip(loads.lines, loads.quantity, strict=True)
        if line.length > 1e-6
    }
    assert drawn == {
        (0.5, 0, 1, 0): 111,
        (1, 0, 2, 0): 11,
        (2, 0, 3, 0): 1,
        (2, 0, 2, 1): 10,
        (3, -0.1, 3, 0): 1,
    }


def test_no_freight_draws_no_lines():
    network = network_of([(0, 0), (2, 0)])
    distances(network, (0, 0), (1, 0))
    nobody = np.empty(0, dtype=np.intp)
    assert len(network.trace(nobody, nobody, np.empty(0)).lines) == 0


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.integers(0, 2**32))
def test_random_networks_match_the_reference_and_draw_the_same_haulage(seed):
    random = np.random.default_rng(seed)
    vertices = random.uniform([4, 50], [5, 51], (20, 2))
    lines = [vertices[random.integers(20, size=random.integers(2, 5))] for _ in range(10)]
    points = random.uniform([4, 50], [5, 51], (7, 2))
    network = network_of(*lines, tolerance=0)
    distances(network, *points[:4])
    found = distances(network, *points)

    reference = ReferenceNetwork([shapely.LineString(line) for line in lines])
    expected = np.array([reference.distances(point, points) for point in points])
    np.testing.assert_allclose(found, expected, atol=0.02)
    assert (found == found.T).all()

    starts, ends = np.nonzero(np.isfinite(found))
    quantity = random.uniform(1, 9, len(starts))
    loads = network.trace(starts, ends, quantity)
    drawn_km = np.array([GEOD.geometry_length(line) / 1000 for line in loads.lines])
    assert drawn_km @ loads.quantity == pytest.approx(found[starts, ends] @ quantity)
