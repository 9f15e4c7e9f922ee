from itertools import pairwise, product

import numpy as np
import pytest
import shapely

from itlp_desktop.data.dataset import Network
from itlp_desktop.study.distances import streets
from itlp_desktop.study.distances.streets import StreetDistances
from itlp_desktop.study.progress import Steps
from itlp_desktop.study.scenario import Networks
from tests.study.distances.reference import km

A, B, C, D = (0, 0), (0.01, 0), (0.01, 0.01), (0, 0.01)
BLOCK = km(A, B) + km(B, C) + km(C, D) + km(D, A)


def streets_of(*lines, **settings):
    """Each line is its vertices and its direction."""
    shapes = np.array([shapely.LineString(vertices) for vertices, _ in lines])
    direction = np.array([way for _, way in lines], dtype=np.int8)
    return StreetDistances(Network(shapes, direction), Networks(**settings), Steps())


def numbered(network, *points):
    return network.register(np.array(points, dtype=float), Steps())


def distances(network, *points):
    numbers = numbered(network, *points)
    return network.between(numbers, numbers, Steps(), "")


def length(course):
    return sum(km(*leg) for leg in pairwise(course.tolist()))


@pytest.mark.parametrize("street", [([A, B], 1), ([B, A], -1)])
def test_the_way_back_along_a_one_way_street_is_around_the_block(street):
    network = streets_of(street, ([B, C, D, A], 0))
    early, late = (0.002, 0), (0.007, 0)
    along = km(early, late)
    expected = np.array([[0, along], [BLOCK - along, 0]])
    assert distances(network, early, late) == pytest.approx(expected)
    course = network.course(numbered(network, late, early))
    corners = shapely.LineString(course).simplify(1e-9)
    assert shapely.get_coordinates(corners) == pytest.approx(np.array([late, B, C, D, A, early]))


def test_a_street_drawn_once_for_each_direction_runs_both_ways():
    network = streets_of(([A, B], 1), ([B, A], 1), ([B, C, D, A], 0))
    found = distances(network, (0.002, 0), (0.007, 0))
    assert found[0, 1] == found[1, 0] == pytest.approx(km((0.002, 0), (0.007, 0)))


def test_a_point_on_a_junction_is_not_bound_by_the_one_way_street_that_starts_there():
    network = streets_of(([B, C], 1), ([A, B], 0), ([B, (0.02, 0)], 0))
    assert distances(network, B, A)[0, 1] == pytest.approx(km(A, B))


def test_the_join_tolerance_does_not_open_a_short_one_way_street():
    gate = (0.01002, 0)
    network = streets_of(([A, B], 0), ([B, gate], 1), ([gate, (0.02, 0)], 0))
    found = distances(network, A, (0.02, 0))
    assert (found[0, 1], found[1, 0]) == (pytest.approx(km(A, (0.02, 0))), np.inf)


@pytest.mark.parametrize(("way", "words"), [(1, "no way back from"), (-1, "no way to")])
def test_a_customer_on_a_one_way_dead_end_is_named_and_can_be_moved_off_it(way, words):
    lines, shop = (([A, B, C, D, A], 1), ([B, (0.02, 0)], way)), (0.015, 0)
    network = streets_of(*lines)
    assert np.isinf(distances(network, D, shop)).sum() == 1
    group = ("customer", ["Baker", "Grocer"], numbered(network, D, shop))
    (message,) = network.report(10, group).messages
    assert f"{words} customer Grocer." in message

    network = streets_of(*lines, snap_to="main")
    found = distances(network, D, shop)
    assert found[0, 1] + found[1, 0] == pytest.approx(BLOCK + 2 * km(B, shop))
    assert network.report(10, ("customer", ["Grocer"], numbered(network, shop))).messages == []


@pytest.mark.parametrize("shrinking", [True, False])
@pytest.mark.parametrize("seed", range(6))
def test_a_random_town_agrees_with_floyd_and_warshall(monkeypatch, seed, shrinking):
    monkeypatch.setattr(streets, "_WORTH_SHRINKING", 1 if shrinking else 1000)
    random, side = np.random.default_rng(seed), 9
    corners = np.array(list(product(range(side), repeat=2))) / 100
    corners += random.uniform(-0.003, 0.003, corners.shape)
    pairs = [(a, a + side) for a in range(side * (side - 1))]
    pairs += [(a, a + 1) for a in range(side**2) if (a + 1) % side]
    pairs = [pair for pair in pairs if random.random() < 0.8]
    ways = random.choice([0, 0, 1, -1], len(pairs))
    expected = np.where(np.eye(side**2), 0, np.inf)
    for (a, b), way in zip(pairs, ways, strict=True):
        for start, end in [(a, b)] * int(way >= 0) + [(b, a)] * int(way <= 0):
            expected[start, end] = km(corners[a], corners[b])
    for via in range(side**2):
        expected = np.minimum(expected, expected[:, [via]] + expected[via])

    network = streets_of(*((corners[list(p)], way) for p, way in zip(pairs, ways, strict=True)))
    chosen = random.choice(np.unique(pairs), 12, replace=False)
    distances(network, *corners[chosen[:10]])  # so that the last two are added to a full table
    found = distances(network, *corners[chosen])
    assert found == pytest.approx(expected[np.ix_(chosen, chosen)], abs=1e-6)
    for start, end in np.argwhere(np.isfinite(found))[::5]:
        course = network.course(np.array([start, end]))
        assert length(course) == pytest.approx(found[start, end], abs=1e-6)
