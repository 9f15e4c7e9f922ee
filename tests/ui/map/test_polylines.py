import numpy as np
import pytest
import shapely
from hypothesis import example, given, settings
from hypothesis import strategies as st
from PySide6.QtCore import QPointF, Qt

from itlp_desktop.ui.map.basemap import basemap
from itlp_desktop.ui.map.polylines import Polylines
from itlp_desktop.ui.map.projection import Projection, Viewport

ORIGIN = Projection(0, 0)
VIEW = Viewport(ORIGIN, 0, 0, 1.0, 100, 100)


@settings(deadline=None, max_examples=60)
@given(st.integers(0, 10_000), st.sampled_from([0.2, 5.0, 60.0]))
@example(264, 5.0)
def test_thinning_changes_nothing_that_can_be_seen(seed, stride):
    walks = np.random.default_rng(seed).normal(0, stride, (3, 200, 2)).cumsum(axis=1)
    thinned = Polylines.of_rows(walks).in_view(VIEW, 0)
    for part, walk in enumerate(VIEW.plane_to_pixels(walks)):
        whole, kept = (
            shapely.LineString(walk),
            shapely.linestrings(thinned.xy[thinned.part == part]),
        )
        for line, other in ((whole, kept), (kept, whole)):
            seen = shapely.segmentize(shapely.clip_by_rect(line, 0, 0, 100, 100), 2)
            assert (
                shapely.distance(shapely.points(shapely.get_coordinates(seen)), other) < 1.2
            ).all()


def test_what_is_out_of_view_or_finer_than_a_pixel_is_dropped():
    steps = np.linspace((0, 0), (10, 0), 1000)
    lines = Polylines.of_rows(np.array([steps + 500, steps])).in_view(VIEW, 0)
    assert lines.owners().tolist() == [1]
    assert len(lines.xy) < 20
    assert lines.xy[[0, -1]].tolist() == [[50, 50], [60, 50]]


def test_batches_hold_every_part_whole():
    rows = np.random.default_rng(0).uniform(0, 100, (50, 4, 2))
    batches = list(Polylines.of_rows(rows).batches(500))
    assert len(batches) > 5
    assert np.array_equal(np.vstack([batch.xy.reshape(-1, 4, 2) for batch in batches]), rows)


def test_the_gap_between_two_lines_is_not_part_of_either():
    lines = Polylines.of_rows(np.array([[(0, 0), (10, 0)], [(30, 0), (40, 0)]], float))
    assert lines.distances(20, 0, within=3)[0].tolist() == []
    assert [values.tolist() for values in lines.distances(35, 2, within=3)] == [[1], [2.0]]


def test_polygons_keep_their_holes_islands_and_owners():
    ring = shapely.Polygon(shapely.box(0, 0, 3, 3).exterior, [shapely.box(1, 1, 2, 2).exterior])
    shapes = np.array([None, shapely.MultiPolygon([ring, shapely.box(5, 0, 6, 1)])])
    rings = Polylines.of_shapes(shapes, ORIGIN)
    path = rings.path()
    path.setFillRule(Qt.FillRule.WindingFill)
    probes = ORIGIN.to_plane([(0.5, 0.5), (1.5, 1.5), (5.5, 0.5), (4, 0.5)])
    assert [path.contains(QPointF(*probe)) for probe in probes] == [True, False, True, False]
    assert rings.owner.tolist() == [1, 1, 1]


@pytest.mark.parametrize(
    "centre",
    [(4.5, 50.5), (116.0, 35.0), (179.9, -17.0), (0.0, 90.0), (-5.2, 41.3)],
    ids=["sea opposite", "land opposite", "date line", "pole", "coast opposite"],
)
def test_land_and_sea_are_the_right_way_round_from_any_centre(centre):
    land = {
        "Paris": (2.3, 48.9),
        "Mongolia": (105, 47),
        "Kansas": (-98, 38),
        "Chukotka": (-178, 67),
    }
    sea = {"North Sea": (3, 56), "Caspian": (51, 42), "Pacific": (-150, 10), "Indian": (80, -20)}
    projection, places = Projection(*centre), land | sea
    path = basemap(projection).land.path()
    path.setFillRule(Qt.FillRule.OddEvenFill)
    points = projection.to_plane(list(places.values()))
    on_land = {name for name, xy in zip(places, points, strict=True) if path.contains(QPointF(*xy))}
    assert on_land == set(land)
