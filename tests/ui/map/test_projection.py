import math

import numpy as np
import pytest

from itlp_desktop.ui.map.furniture import scale_bar
from itlp_desktop.ui.map.projection import WORLD_RADIUS, Projection, Viewport

STUDIES = {
    "Belgium": [(2.6, 49.5), (6.4, 51.5)],
    "the date line": [(177.0, -19.0), (-178.0, -16.0)],
    "the Arctic": [(10.0, 77.0), (30.0, 81.0)],
    "Chile": [(-74.0, -45.0), (-68.0, -20.0)],
    "one street": [(4.35, 50.85), (4.35, 50.85)],
}


def fit(points):
    points = np.array(points)
    return Viewport.fitting(Projection.around(points), points, 800, 500, left=150)


def great_circle_km(first, second):
    (lon1, lat1), (lon2, lat2) = np.radians([first, second])
    chord = math.sin((lat2 - lat1) / 2) ** 2
    chord += math.cos(lat1) * math.cos(lat2) * math.sin((lon2 - lon1) / 2) ** 2
    return 2 * 6371 * math.asin(math.sqrt(chord))


@pytest.mark.parametrize("points", STUDIES.values(), ids=STUDIES)
def test_a_fitted_view_holds_the_study_clear_of_the_legend(points):
    pixels = fit(points).to_pixels(points)
    assert ((pixels > (150, 0)) & (pixels < (800, 500))).all()
    assert pixels.mean(axis=0) == pytest.approx((475, 250))


def test_a_study_across_the_date_line_is_not_stretched_round_the_world():
    (west, south), (east, north) = fit(STUDIES["the date line"]).to_pixels(STUDIES["the date line"])
    assert east - west > 400
    assert north < south


@pytest.mark.parametrize("dragged", [0, 1500])
@pytest.mark.parametrize("points", STUDIES.values(), ids=STUDIES)
def test_the_scale_bar_is_true_in_the_middle_of_the_view(points, dragged):
    view = fit(points).panned(0, dragged)
    length, text = scale_bar(view)
    figure, unit = text.replace(",", "").split()
    ends = view.to_lonlat(400 - length / 2, 250), view.to_lonlat(400 + length / 2, 250)
    assert float(figure) / {"km": 1, "m": 1000}[unit] == pytest.approx(great_circle_km(*ends), 0.01)


def test_zooming_keeps_the_place_under_the_pointer():
    view = fit(STUDIES["Belgium"])
    closer = view.zoomed(4, 620, 90)
    assert closer.km_per_pixel == pytest.approx(view.km_per_pixel / 4)
    assert closer.to_lonlat(620, 90) == pytest.approx(view.to_lonlat(620, 90))


def test_the_world_cannot_be_zoomed_or_dragged_out_of_sight():
    view = fit(STUDIES["Belgium"]).zoomed(1e-9, 0, 0).panned(1e6, 0)
    assert 2 * WORLD_RADIUS / view.km_per_pixel > 400
    assert view.to_lonlat(400, 250) is not None
    assert view.to_lonlat(0, 0) is None
