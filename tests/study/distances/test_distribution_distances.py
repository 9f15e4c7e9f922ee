from concurrent.futures import CancelledError
from dataclasses import replace
from threading import Event

import numpy as np
import pytest
import shapely

from itlp_desktop.data.dataset import Network
from itlp_desktop.data.distribution.dataset import Customers, Depots, DistributionData, Source
from itlp_desktop.study.distribution.distances import courses, measure, network_reports
from itlp_desktop.study.distribution.study import DistributionStudy
from itlp_desktop.study.progress import Steps
from solver.distribution import Plan, Tour, TrunkTour
from tests.study.distances.reference import km

DEPOT, EAST, NORTH, HUB = (0, 0), (0.1, 0), (0.1, 0.1), (0, 0.1)
PLACES = [DEPOT, EAST, NORTH, HUB]
DIRECT = np.array([[km(start, end) for end in PLACES] for start in PLACES])
RING = Network(np.array([shapely.LineString([*PLACES, DEPOT])]), np.array([1], dtype=np.int8))
PLAN = Plan("feasible", (0,), (Tour(0, (0, 1), 2, 0, 0),), (TrunkTour((0,), (2,), 0, 0),))


def square(**more):
    blank = np.full(1, np.nan)
    return DistributionStudy(
        DistributionData(
            Customers(("e", "n"), ("East", "North"), np.array([EAST, NORTH]), np.ones(2)),
            Depots(("d",), ("Yard",), np.array([DEPOT], dtype=float), blank, blank, blank, blank),
            Source("h", "Hub", HUB),
            **more,
        )
    )


def with_values(study, **values):
    return study.with_scenario(study.scenario.with_values(**values))


def phases(study):
    told = []
    measure(study, Steps(lambda progress: told.append(progress.phase)))
    return told


def test_direct_distances_take_the_detour_and_the_trunk_starts_at_the_central_depot():
    found = measure(with_values(square(), detour=1.5))
    assert found.km == pytest.approx(1.5 * DIRECT[:3, :3])
    assert found.trunk_km == pytest.approx(1.5 * km(HUB, DEPOT) * (1 - np.eye(2)))
    one_echelon = DistributionStudy(replace(square().dataset, source=None))
    assert measure(one_echelon).trunk_km is None


def test_tours_follow_the_one_way_ring_without_a_detour():
    study, ring = square(road_network=RING), DIRECT[[0, 1, 2, 3], [1, 2, 3, 0]].sum()
    lines = courses(study, PLAN)
    for course in (*lines.tours, *lines.trunk_tours):
        assert shapely.LineString(course).hausdorff_distance(RING.lines[0]) < 1e-6
    assert (tuple(lines.tours[0][0]), tuple(lines.trunk_tours[0][-1])) == (DEPOT, HUB)
    found = measure(study)
    assert (found.km[0, 1], found.km[1, 0]) == pytest.approx((DIRECT[0, 1], ring - DIRECT[0, 1]))
    assert found.trunk_km[1, 0] == pytest.approx(ring - DIRECT[3, 0])


def test_without_a_network_tours_run_straight():
    assert courses(square(), PLAN).tours[0].tolist() == [[0, 0], [0.1, 0], [0.1, 0.1], [0, 0]]


def test_an_own_matrix_is_used_as_it_is_and_a_new_satellite_is_measured():
    own = np.arange(16.0).reshape(4, 4) * (1 - np.eye(4))
    found = measure(with_values(square(own_km=own), detour=2).with_new_site((0.05, 0)))
    assert found.km[np.ix_([0, 2, 3], [0, 2, 3])].tolist() == own[:3, :3].tolist()
    assert (found.trunk_km[0, 1], found.trunk_km[1, 0]) == (12, 3)
    assert found.km[1, 2] == found.km[2, 1] == pytest.approx(2 * km((0.05, 0), EAST))
    assert found.trunk_km[0, 2] == pytest.approx(2 * km((0.05, 0), HUB))
    assert "New satellite 1" in found.notes[0]


@pytest.mark.parametrize(
    ("network", "phase", "searches"),
    [(None, "Measuring distances", 1), (RING, "Finding road routes", 2)],
)
def test_a_what_if_measures_only_what_is_new(network, phase, searches):
    study = square(road_network=network)
    assert phase in phases(study)
    assert phases(with_values(study, detour=2, vehicle_capacity=5, far_snap_km=3)) == []
    assert phases(study.with_new_site((0.05, 0))).count(phase) == searches


def test_a_cancelled_measurement_can_be_taken_up_again():
    study, cancel = with_values(square(), detour=1), Event()
    with pytest.raises(CancelledError):
        measure(study, Steps(lambda _: cancel.set(), cancel))
    assert measure(study).km == pytest.approx(DIRECT[:3, :3])


def test_places_far_from_the_roads_are_reported_by_their_kind():
    road = Network(np.array([shapely.LineString([DEPOT, EAST])]))
    (report,) = network_reports(square(road_network=road))
    assert {(snap.kind, snap.name) for snap in report.far_snaps} == {
        ("customer", "North"),
        ("central depot", "Hub"),
    }
    assert report.messages[0].startswith("1 customer far from the road network: North (11 km)")
