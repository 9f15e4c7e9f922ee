from concurrent.futures import CancelledError
from threading import Event

import numpy as np
import pytest
import shapely

from itlp_desktop.data.dataset import LegMatrix, Network, Sites
from itlp_desktop.errors import InputError
from itlp_desktop.study.distances.measure import measure
from itlp_desktop.study.progress import Steps
from tests.study.corridor import (
    DEGREE,
    EAST,
    EASTPORT,
    MIDWAY,
    WEST,
    WESTPORT,
    corridor,
    with_data,
    with_site,
    with_values,
)
from tests.study.distances.reference import km


def network(*lines):
    return Network(np.array([shapely.LineString(line) for line in lines]))


def on_networks():
    line = network([(0, 0), (10, 0)])
    return with_data(corridor(detour=2.0), road_network=line, rail_network=line)


def phases_of(study):
    phases = []
    measure(study, Steps(lambda progress: phases.append(progress.phase)))
    return phases


def test_direct_distances_are_geodesics_times_the_detour():
    found = measure(with_site(corridor(detour=1.5), "m", lonlat=(20.0, 60.0)))
    assert found.km["road"][WEST, EAST] == pytest.approx(15 * DEGREE)
    assert found.km["drayage"][EAST, MIDWAY] == pytest.approx(1.5 * km((10, 0), (20, 60)))
    assert found.km["rail"][EASTPORT, WESTPORT] == pytest.approx(13.5 * DEGREE)
    assert found.trace("rail", [0], [1], [1.0]) is None


def test_the_detour_leaves_network_distances_alone():
    found = measure(with_data(on_networks(), rail_network=None)).km
    assert found["road"][WEST, EAST] == pytest.approx(10 * DEGREE)
    assert found["drayage"][WEST, WESTPORT] == pytest.approx(0.5 * DEGREE)
    assert found["rail"][WESTPORT, EASTPORT] == pytest.approx(18 * DEGREE)


@pytest.mark.parametrize("make", [corridor, on_networks])
def test_changing_a_rate_or_the_detour_measures_nothing(make):
    study = make()
    assert phases_of(study)
    assert phases_of(with_values(study, rail_rate=0.01, detour=1.1, max_drayage_km=9.0)) == []


def test_moving_a_site_takes_one_search_on_each_network():
    study = on_networks()
    measure(study)
    moved = with_site(study, "m", lonlat=(3.0, 0.0))
    searches = [phase for phase in phases_of(moved) if phase.startswith("Finding")]
    assert searches == ["Finding drayage routes", "Finding rail routes"]
    assert measure(moved).km["rail"][MIDWAY, EASTPORT] == pytest.approx(6.5 * DEGREE)
    assert measure(study).km["rail"][MIDWAY, EASTPORT] == pytest.approx(4 * DEGREE)


def test_a_cancel_at_any_step_leaves_the_cache_sound():
    expected = measure(on_networks()).km
    for last_step in range(1, len(phases_of(on_networks()))):
        study, cancel, seen = on_networks(), Event(), []

        def count(progress, seen=seen, cancel=cancel, last_step=last_step):
            seen.append(progress)
            if len(seen) == last_step:
                cancel.set()

        with pytest.raises(CancelledError):
            measure(study, Steps(count, cancel))
        for leg, found in measure(study).km.items():
            np.testing.assert_allclose(found, expected[leg])


def test_broken_networks_and_far_snaps_are_reported():
    study = with_data(corridor(), rail_network=network([(0, 0), (6, 0)], [(9, 0.2), (10, 0.2)]))
    found = measure(study)
    assert found.km["rail"][WESTPORT, EASTPORT] == np.inf
    (report,) = found.reports
    assert (report.mode, report.part_count) == ("rail", 2)
    assert report.detached_km == pytest.approx(km((9, 0.2), (10, 0.2)))
    assert report.detached_lines[0].bounds == pytest.approx((9, 0.2, 10, 0.2), abs=1e-4)
    assert report.far_snaps == report.cut_off
    (snap,) = report.far_snaps
    assert (snap.kind, snap.position, snap.lonlat) == ("site", EASTPORT, (9.5, 0))
    assert snap.on_line == pytest.approx((9.5, 0.2), abs=1e-4)
    assert "1 site far from the rail network: Eastport (22 km)" in found.notes[-1]
    assert measure(with_values(study, far_snap_km=23.0)).reports[0].far_snaps == ()


def test_places_can_pass_over_a_stray_line_to_the_main_network():
    study = with_data(corridor(), rail_network=network([(0, 0), (9, 0)], [(9.4, 0), (9.6, 0)]))
    assert measure(study).km["rail"][WESTPORT, EASTPORT] == np.inf
    found = measure(with_values(study, snap_to="main"))
    assert found.km["rail"][WESTPORT, EASTPORT] == pytest.approx(9 * DEGREE)
    assert found.reports[0].cut_off == ()


def test_a_wider_tolerance_mends_a_cached_network():
    study = with_data(corridor(), rail_network=network([(0, 0), (6, 0)], [(6.001, 0), (10, 0)]))
    assert measure(study).km["rail"][WESTPORT, EASTPORT] == np.inf
    mended = measure(with_values(study, join_tolerance_m=120.0))
    assert mended.km["rail"][WESTPORT, EASTPORT] == pytest.approx(9 * DEGREE)
    assert mended.notes == ()


def test_imported_distances_hold_except_for_moved_and_added_sites():
    values = np.array([[0, 7, 8], [70, 0, np.inf], [80, 90, 0]])
    study = with_data(corridor(detour=2.0), matrices={"rail": LegMatrix("distance", values)})
    np.testing.assert_array_equal(measure(study).km["rail"], values)
    found = measure(with_site(study, "e", lonlat=(8.5, 0.0)).with_new_site((1.5, 0.0)))
    np.testing.assert_allclose(found.km["rail"][WESTPORT], [0, 7, 16 * DEGREE, 2 * DEGREE])
    assert "(Eastport and New site 1)" in found.notes[0]
    assert values[0, 2] == 8


def test_too_large_a_study_is_refused_before_anything_is_measured():
    count = 90_000
    ids, figures = tuple(map(str, range(count))), np.ones(count)
    study = with_data(corridor(), sites=Sites(ids, ids, np.zeros((count, 2)), figures, figures))
    with pytest.raises(InputError, match="90,000"):
        measure(study)
