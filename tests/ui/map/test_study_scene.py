from dataclasses import replace

import numpy as np
import pytest
import shapely

from itlp_desktop.ui.map import Selection, build_scene
from solver.terminals.plan import Layout
from tests.study.corridor import with_data, with_site
from tests.ui.map.studies import (
    EAST,
    EASTPORT,
    MIDDLE,
    WEST,
    WESTPORT,
    planned,
    small_study,
)


@pytest.fixture
def result():
    return planned(small_study())


@pytest.fixture
def scene(result):
    return build_scene(result.study, result)


def freight(flows):
    return {
        (marks.leg, tuple(start), tuple(end)): quantity
        for marks in flows
        for start, end, quantity in zip(marks.start, marks.end, marks.quantity, strict=True)
    }


def test_the_scene_holds_the_plan(scene):
    assert scene.sites.is_open.tolist() == [True, False, True]
    assert scene.sites.throughput.tolist() == [1600, 0, 1600]
    assert scene.sites.utilisation[[0, 2]].tolist() == [1, 0.25]
    assert scene.zones.share == pytest.approx([1400 / 1800, 200 / 500, 1600 / 1700])
    assert scene.zones.terminal.tolist() == [0, 0, 2]
    assert freight(scene.flows) == {
        ("road", WEST, MIDDLE): 300,
        ("road", WEST, EAST): 100,
        ("drayage", WEST, WESTPORT): 1400,
        ("drayage", MIDDLE, WESTPORT): 200,
        ("drayage", EAST, EASTPORT): 1600,
        ("rail", WESTPORT, EASTPORT): 1600,
    }
    assert (scene.out_of_date, scene.notice) == (False, "")


def test_a_terminal_highlights_its_own_catchment_and_links(scene):
    highlight = scene.highlight(Selection("site", ("w",)))
    assert (highlight.served, highlight.sites) == ((0, 1), (0,))
    assert freight(highlight.flows) == {
        ("drayage", WEST, WESTPORT): 1400,
        ("drayage", MIDDLE, WESTPORT): 200,
        ("rail", WESTPORT, EASTPORT): 1600,
    }


def test_a_pair_highlights_its_routes_in_its_own_direction(scene):
    highlight = scene.highlight(Selection("flow", ("W", "E")))
    assert (highlight.zones, highlight.sites) == ((0, 2), (0, 2))
    assert freight(highlight.flows) == {
        ("road", WEST, EAST): 100,
        ("drayage", WEST, WESTPORT): 900,
        ("rail", WESTPORT, EASTPORT): 900,
        ("drayage", EAST, EASTPORT): 900,
    }


def test_a_zone_highlights_what_it_sends_and_receives(scene):
    assert freight(scene.highlight(Selection("zone", ("M",))).flows) == {
        ("road", WEST, MIDDLE): 300,
        ("drayage", MIDDLE, WESTPORT): 200,
        ("rail", WESTPORT, EASTPORT): 200,
    }


@pytest.mark.parametrize("ids", [("w", "e"), ("e", "w")])
def test_a_link_highlights_both_directions(scene, ids):
    highlight = scene.highlight(Selection("link", ids))
    assert highlight.served == (0, 1, 2)
    assert freight(highlight.flows)["rail", WESTPORT, EASTPORT] == 1600


@pytest.mark.parametrize(("site", "expected"), [("m", (1,)), ("gone", ())])
def test_a_site_without_freight_highlights_only_itself(scene, site, expected):
    highlight = scene.highlight(Selection("site", (site,)))
    assert (highlight.sites, highlight.served, highlight.flows) == (expected, (), ())


def test_an_old_result_is_matched_to_the_sites_by_id():
    base = small_study()
    both = with_site(with_site(base, "a", lonlat=(3.0, 0.0)), "b", lonlat=(7.0, 0.0))
    result = planned(both, (3, 4), [(0, 2, 3, 4, 700)])
    scene = build_scene(with_site(base, "b", lonlat=(7.0, 0.0)), result)
    assert scene.out_of_date
    assert "Out of date" in scene.notice
    assert scene.sites.throughput.tolist() == [0, 0, 0, 700]
    assert scene.zones.terminal.tolist() == [-1, -1, 3]


@pytest.mark.parametrize("searching", [False, True])
def test_an_old_result_warns_unless_a_new_one_is_coming(result, searching):
    scene = build_scene(with_site(result.study, "w", rule="closed"), result, searching=searching)
    assert (scene.out_of_date, scene.notice_warns) == (True, not searching)


def test_a_result_of_other_data_is_not_shown(result):
    scene = build_scene(small_study(), result)
    assert not scene.sites.is_open.any()
    assert scene.flows == ()


def test_an_incumbent_takes_the_place_of_the_result(result):
    scene = build_scene(result.study, result, Layout((1,), 0.0))
    assert scene.sites.is_open.tolist() == [False, True, False]
    assert scene.flows == ()
    assert scene.notice.endswith("1 terminal")


def test_the_extent_ignores_zones_without_freight():
    study = small_study()
    zones = replace(study.dataset.zones, lonlat=np.array([WEST, (140, 35), EAST], float))
    demand = replace(study.dataset.demand, quantity=np.array([[0, 0, 1.0], [0, 0, 0], [0, 0, 0]]))
    extent = build_scene(with_data(study, zones=zones, demand=demand)).extent
    assert extent[:, 0].max() < 13


def test_the_extent_holds_a_large_zone_but_not_its_overseas_island():
    study = small_study()
    west = shapely.MultiPolygon([shapely.box(-9, -6, 2, 6), shapely.box(-61, 15, -60, 16)])
    zones = replace(study.dataset.zones, shapes=np.array([west, None, None]))
    extent = build_scene(with_data(study, zones=zones)).extent
    assert (extent.min(axis=0).tolist(), extent.max(axis=0).tolist()) == ([-9, -6], [10, 6])
