import itertools
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter

from itlp_desktop.data.distribution.dataset import Customers
from itlp_desktop.ui.map import (
    DARK,
    LIGHT,
    Layers,
    Selection,
    build_distribution_scene,
    distribution_difference_scene,
    paint_map,
)
from itlp_desktop.ui.map.arrows import arrows_along
from itlp_desktop.ui.map.drawing import fitted, footnote
from itlp_desktop.ui.map.polylines import Polylines
from itlp_desktop.ui.map.tour_colours import tour_colours
from tests.ui.map.districts import (
    ANNA,
    BAKER,
    CHEMIST,
    EASTGATE,
    FLORIST,
    HUB,
    MIDTOWN,
    WESTGATE,
    at,
    city,
    toured,
    town,
    with_streets,
)

pytestmark = pytest.mark.usefixtures("qapp")
THEMES = pytest.mark.parametrize("theme", [LIGHT, DARK], ids=["light", "dark"])
# Machado, Oliveira and Fernandes (2009), for linear RGB at full severity.
SIGHTS = {
    "usual": np.eye(3),
    "protan": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deutan": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
}


class Picture:
    def __init__(self, scene, zoom=1, selection=None, theme=LIGHT, **layers):
        layers, self.image = Layers(**layers), QImage(900, 600, QImage.Format.Format_RGB32)
        with QPainter(self.image) as painter:
            self.view = fitted(scene, 900, 600, layers, painter.font()).zoomed(zoom, 550, 300)
            box = QRectF(self.image.rect())
            self.drawn = paint_map(painter, box, scene, layers, theme, self.view, selection)
        self.legend = {section.title: section for section in self.drawn.sections}
        self.keys = {key.text for section in self.drawn.sections for key in section.keys}

    def colour(self, lonlat, right=0, down=0):
        x, y = self.view.to_pixels(lonlat)[0]
        return self.image.pixelColor(int(x + right), int(y + down)).name()

    def title(self, lonlat):
        hit = self.drawn.pick(*self.view.to_pixels(lonlat)[0])
        return hit.details.title if hit else None

    def width(self, lonlat):
        return self.drawn.pick(*self.view.to_pixels(lonlat)[0]).outline.boundingRect().width() - 4


def scene_of(study, *tours):
    return build_distribution_scene(study, toured(study, *tours))


def colours_of(scene, colouring="depot"):
    return tour_colours(scene.deliveries.tours, scene.zones.zones, colouring, LIGHT)


def lab(colour, sight):
    rgb = np.array(QColor(colour).getRgbF()[:3])
    seen = np.clip(
        sight @ np.where(rgb > 0.04045, ((rgb + 0.055) / 1.055) ** 2.4, rgb / 12.92), 0, 1
    )
    x, y, z = np.cbrt(
        np.array([[0.434, 0.376, 0.19], [0.213, 0.715, 0.072], [0.018, 0.109, 0.873]]) @ seen
    )
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@THEMES
@pytest.mark.parametrize("sight", SIGHTS)
def test_hues_and_shades_stay_apart_for_colour_blind_readers(theme, sight):
    def closest(colours):
        seen = [lab(colour, np.array(SIGHTS[sight])) for colour in colours]
        return min(np.linalg.norm(one - other) for one, other in itertools.combinations(seen, 2))

    assert closest([*theme.depots[:4], theme.ground]) > 20
    assert closest(theme.depots) > 12
    assert min(closest([*theme.shades(hue), theme.ground]) for hue in theme.depots) > 10


@THEMES
def test_a_depot_fills_from_the_floor_in_the_hue_of_its_customers(theme):
    picture = Picture(scene_of(town()), theme=theme)
    hue = picture.colour(WESTGATE, down=5)
    assert hue in theme.depots
    assert picture.colour(WESTGATE, down=-5) == theme.paper
    assert picture.colour(ANNA) == hue != picture.colour(FLORIST)


def test_areas_are_in_proportion_to_demand_and_load():
    picture = Picture(scene_of(town()))
    assert picture.width(ANNA) == pytest.approx(2 * picture.width(BAKER))
    assert picture.width(WESTGATE) == pytest.approx(2 * picture.width(EASTGATE))
    assert [key.text for key in picture.legend["Customers, kg/day"].samples] == ["200", "50"]
    assert "Depots, kg/day" in picture.legend


def test_everything_answers_the_pointer_and_the_legend_uses_the_words_of_the_study():
    picture = Picture(scene_of(town(two_echelons=True)))
    places = (CHEMIST, MIDTOWN, HUB, at(1, 3))
    assert [picture.title(place) for place in places] == ["Chemist", "Midtown", "Hub", "Tour 1"]
    assert "Trunk tour 1" in {picture.title(at(5, y)) for y in np.linspace(-0.6, -0.2, 9)}
    assert {"Candidate satellite", "Central depot", "Trunk tour"} <= picture.keys


def test_layers_are_switched_off_but_a_selected_tour_stays():
    scene, bare = scene_of(town(two_echelons=True)), {"tours": False, "customers": False}
    picture = Picture(scene, trunk_tours=False, candidates=False, **bare)
    assert [picture.title(place) for place in (CHEMIST, MIDTOWN, at(1, 3))] == [None] * 3
    assert "Trunk tour" not in picture.keys
    picture = Picture(scene, selection=Selection.of_tour(0), **bare)
    assert [picture.title(place) for place in (at(1, 3), at(9, 2))] == ["Tour 1", None]


def test_a_selected_tour_is_numbered_in_driving_order(monkeypatch):
    written = {}
    monkeypatch.setattr(
        "itlp_desktop.ui.map.text.Face.draw",
        lambda face, _, left, top, text, *rest: written.update(
            {text: (left + face.width(text) / 2, top + face.height / 2)}
        ),
    )
    scene = scene_of(town(), [(0, (2, 1, 0, 3)), (2, (4, 5))])
    picture = Picture(scene, selection=Selection("customer", ("b",)))
    stops = picture.view.to_pixels([CHEMIST, BAKER, ANNA])
    assert np.array([written[number] for number in "123"]) == pytest.approx(stops)
    assert picture.legend["Tour 1"].note == "Stops numbered in order"


def test_the_legend_says_when_numbers_are_left_out():
    study, _ = city(300, depots=1)
    scene = scene_of(study, [(0, tuple(range(300)))])
    picture = Picture(scene, zoom=0.2, selection=Selection.of_tour(0))
    assert picture.legend["Tour 1"].note == "Zoom in for all numbers"


def test_arrows_point_the_way_of_driving_and_spare_short_legs():
    legs = Polylines.of_rows(
        np.array([[(0, 0), (100, 0)], [(100, 0), (100, 5)], [(100, 205), (100, 105)]], float)
    )
    arrows = arrows_along(legs, np.zeros(3, int), shortest=15, spacing=40)
    assert arrows.leg.tolist() == [0, 2]
    assert arrows.heading == pytest.approx(np.array([(1, 0), (0, -1)]))
    assert arrows.pixels == pytest.approx(np.array([(42, 0), (100, 163)]))


def test_neighbouring_tours_differ_and_a_change_elsewhere_keeps_their_colours():
    study, west = town(), [(0, (0,)), (0, (1, 2)), (0, (3,))]
    before = colours_of(scene_of(study, [*west, (2, (4, 5))]))
    after = colours_of(scene_of(study, [(2, (5,)), (2, (4,)), *west]))
    assert set(before.tours[:3]) == set(LIGHT.shades(before.depots[0]))
    assert (after.tours[2:], after.depots) == (before.tours[:3], before.depots)
    by_tour = colours_of(scene_of(study, [*west, (2, (4, 5))]), "tour")
    assert len(set(by_tour.tours) & set(LIGHT.depots)) == 4


def test_customers_are_never_in_the_sea():
    scene = build_distribution_scene(town())
    close, far = Picture(scene, labels=False), Picture(scene, zoom=0.05, labels=False)
    pixels = {close.image.pixelColor(x, y).name() for x in range(250, 900, 7) for y in (100, 500)}
    assert LIGHT.sea not in pixels
    assert "Natural Earth" not in footnote(scene, close.view)
    assert far.colour(FLORIST, right=60) == LIGHT.sea
    assert far.colour(FLORIST, right=4, down=-2) == LIGHT.ground
    assert "Natural Earth" in footnote(scene, far.view)


def test_an_old_plan_is_grey():
    study = town()
    edited = study.with_scenario(study.scenario.with_values(vehicle_capacity=900.0))
    picture = Picture(build_distribution_scene(edited, toured(study)))
    colours = picture.colour(ANNA), picture.colour(WESTGATE, down=5)
    assert [QColor(colour).saturation() for colour in colours] == [0, 0]


def test_names_in_a_crowd_do_not_collide():
    picture = Picture(scene_of(*city(600, depots=25, two_echelons=True)))
    boxes = [label.box for label in picture.drawn.labels]
    assert len(boxes) > 10
    assert not any(one.intersects(other) for one, other in itertools.combinations(boxes, 2))


def test_a_difference_counts_what_changes():
    study = town(two_echelons=True)
    after = toured(study, [(0, (0, 1, 2, 3)), (1, (4, 5))])
    picture = Picture(distribution_difference_scene(toured(study), after))
    assert {"Satellite gained (1)", "Satellite lost (1)", "Another satellite (2)"} <= picture.keys
    assert picture.title(at(7, 1.5)) == "Midtown \N{EN DASH} Florist"


@pytest.mark.parametrize("streets", [False, True])
@pytest.mark.parametrize("count", [1, 3])
def test_customers_without_demand_on_top_of_their_depot_are_drawn(count, streets):
    study, ids = town(two_echelons=True), tuple("xyz"[:count])
    customers = Customers(ids, ids, np.array([MIDTOWN] * count), np.zeros(count))
    study = replace(study, dataset=replace(study.dataset, customers=customers))
    scene = scene_of(with_streets(study) if streets else study, [(1, tuple(range(count)))])
    picture = Picture(scene, selection=Selection.of_tour(0))
    assert picture.legend["Tour 1"].note == "Stops numbered in order"
    assert picture.title(MIDTOWN) == "Midtown"
