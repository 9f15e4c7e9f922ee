import itertools
import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from pypdf import PdfReader
from PySide6.QtCore import QPointF, QRectF, QSize
from PySide6.QtGui import QColor, QFont, QImage, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator, QSvgRenderer

from itlp_desktop.data.dataset import Demand
from itlp_desktop.study.units import Units
from itlp_desktop.ui.map import DARK, LIGHT, Layers, Selection, build_scene, paint_map
from itlp_desktop.ui.map.canvas import Canvas
from itlp_desktop.ui.map.catchments import catchment_colours
from itlp_desktop.ui.map.drawing import fitted
from itlp_desktop.ui.map.labels import Rank
from itlp_desktop.ui.map.polylines import Polylines
from itlp_desktop.ui.map.projection import Projection
from itlp_desktop.ui.map.text import Faces
from tests.study.corridor import with_data, with_site, with_values
from tests.ui.map.studies import (
    EASTPORT,
    MIDDLE,
    MIDWAY,
    WESTPORT,
    crowded_result,
    planned,
    small_study,
    with_rail_network,
)

pytestmark = pytest.mark.usefixtures("qapp")
BOX = QRectF(0, 0, 900, 500)


class Picture:
    def __init__(self, study, result=None, zoom=1, selection=None, theme=LIGHT, **layers):
        scene, layers = build_scene(study, result), Layers(**layers)
        self.image = QImage(900, 500, QImage.Format.Format_RGB32)
        with QPainter(self.image) as painter:
            self.view = fitted(scene, 900, 500, layers, painter.font()).zoomed(zoom, 550, 250)
            self.drawn = paint_map(painter, BOX, scene, layers, theme, self.view, selection)

    def colour(self, lonlat, right=0, down=0):
        x, y = self.view.to_pixels(lonlat)[0]
        return self.image.pixelColor(int(x + right), int(y + down)).name()

    def details(self, lonlat):
        hit = self.drawn.pick(*self.view.to_pixels(lonlat)[0])
        return hit.details if hit else None

    def section(self, title):
        return next(one for one in self.drawn.sections if one.title.startswith(title))

    def key_texts(self):
        return {key.text for section in self.drawn.sections for key in section.keys}


@pytest.fixture
def study():
    return small_study()


@pytest.mark.parametrize("theme", [LIGHT, DARK], ids=["light", "dark"])
def test_a_terminal_is_filled_clockwise_as_far_as_it_is_used(study, theme):
    picture = Picture(study, planned(study), theme=theme)
    quarters = [(4, -4), (4, 4), (-4, 4), (-4, -4)]
    assert [picture.colour(WESTPORT, *step) for step in quarters] == [theme.terminal] * 4
    assert [picture.colour(EASTPORT, *step) for step in quarters] == [theme.terminal] + [
        theme.paper
    ] * 3


def test_a_terminals_area_is_in_proportion_to_its_throughput(study):
    result = planned(study, (0, 1, 2), [(0, 2, 0, 2, 300), (0, 1, 0, 1, 100)])
    radii = {one.label.text: one.label.radius for one in Picture(study, result).drawn.labels}
    assert (radii["Westport"] / radii["Midway"]) ** 2 == pytest.approx(4)
    assert (radii["Eastport"] / radii["Midway"]) ** 2 == pytest.approx(3)


def test_a_flows_width_is_in_proportion_to_its_quantity(study):
    result = planned(study, (0, 1, 2), [(0, 2, 0, 2, 800), (2, 0, 2, 1, 400)])
    picture = Picture(study, result, zones=False, labels=False)
    x = picture.view.to_pixels((7, 0))[0, 0]
    column = [picture.image.pixelColor(int(x), y).red() < 130 for y in range(500)]
    widths = [len(list(run)) for dark, run in itertools.groupby(column) if dark]
    assert widths == pytest.approx([8, 4.5], abs=1)  # the second is crossed at a slant


def test_each_zone_has_the_legends_colour_for_its_share(study):
    picture = Picture(study, planned(study), labels=False)
    ramp = picture.section("Intermodal share").ramp
    for place, share in (((-1, 1), 77.8), (MIDDLE, 40), ((11, -1), 94.1)):
        assert picture.colour(place) == next(c for c, limit in ramp if share <= float(limit))


def test_zones_of_one_terminal_share_a_colour(study):
    picture = Picture(study, planned(study), shading="terminal", labels=False)
    assert picture.colour((-1, 1)) == picture.colour(MIDDLE) != picture.colour((11, -1))


def test_a_catchment_differs_in_colour_from_its_two_nearest():
    result = crowded_result()
    scene, projection = build_scene(result.study, result), Projection(7, 49)
    colours = catchment_colours(scene, projection, list(LIGHT.catchments))
    xy = projection.to_plane(result.study.sites.lonlat)
    for site, colour in colours.items():
        nearest = np.hypot(*(xy - xy[site]).T).argsort()[1:3]
        assert colour not in [colours[other] for other in nearest]
    assert len(colours) == 60


def test_a_selected_terminal_tints_its_catchment_alone(study):
    picture = Picture(study, planned(study), selection=Selection("site", ("w",)), labels=False)
    assert picture.colour((-1, 1)) == picture.colour(MIDDLE, 2, -2) != LIGHT.zone
    assert picture.colour((11, -1)) == LIGHT.zone
    assert "Zones served" in picture.key_texts()


def test_an_out_of_date_plan_loses_its_colour(study):
    picture = Picture(with_values(study, rail_rate=0.05), planned(study), labels=False)
    assert QColor(picture.colour(WESTPORT)).saturation() == 0
    assert QColor(picture.colour((11, -1))).saturation() == 0


def test_the_legend_names_the_users_units_and_only_what_is_drawn(study):
    study = replace(with_site(study, "m", rule="closed"), units=Units("CHF", "TEU", "week"))
    picture = Picture(study, planned(study), drayage=True, shading="none")
    titles = [section.title for section in picture.drawn.sections if section.title]
    assert titles == ["Terminals, TEU/week", "Rail, TEU/week", "Drayage, TEU/week"]
    assert picture.key_texts() == {"Share of capacity used", "Candidate site", "Locked closed"}


def test_each_rule_looks_different_even_with_candidates_hidden(study):
    looks = set()
    for rule in ("free", "open", "closed", "existing"):
        picture = Picture(with_site(study, "m", rule=rule), candidates=False, labels=False)
        around = itertools.product(range(-5, 6), repeat=2)
        looks.add(tuple(picture.colour(MIDWAY, *step) for step in around))
    assert len(looks) == 4


def test_of_many_flows_the_largest_are_drawn_and_the_legend_says_so():
    result = crowded_result()
    picture = Picture(result.study, result, zones=False)
    note = re.fullmatch(r"Largest (\d+) of 1,770 shown", picture.section("Rail").note)
    drawn, links, ids = int(note[1]), result.links, result.study.sites.ids
    largest = {(ids[a], ids[b]) for a, b in zip(links.start[:drawn], links.end, strict=False)}
    probes = np.random.default_rng(0).uniform((0, 44), (15, 54), (300, 2))
    found = [details.selection for details in map(picture.details, probes) if details]
    found = {selection.ids for selection in found if selection.kind == "link"}
    assert len(found) > 10
    assert found <= largest


@pytest.mark.parametrize("zoom", [1, 2.5])
def test_names_cover_neither_each_other_nor_terminals_nor_the_legend(zoom):
    result = crowded_result()
    picture = Picture(result.study, result, zoom)
    boxes = [label.box for label in picture.drawn.labels]
    terminals = [QPointF(*xy) for xy in picture.view.to_pixels(result.study.sites.lonlat)]
    assert len(boxes) > 8
    assert all(BOX.contains(box) for box in boxes)
    assert not any(a.intersects(b) for a, b in itertools.combinations(boxes, 2))
    assert not any(box.intersects(picture.drawn.legend.box) for box in boxes)
    assert not any(box.contains(terminal) for box in boxes for terminal in terminals)


def test_with_names_off_only_the_selection_is_named(study):
    picture = Picture(study, selection=Selection("site", ("m",)), labels=False)
    assert [(one.lines, one.label.rank) for one in picture.drawn.labels] == [
        (["Midway"], Rank.SELECTED)
    ]


def test_flows_follow_the_network_summed_on_each_stretch(study):
    study = with_rail_network(study)
    picture = Picture(study, planned(study, (0, 1, 2), [(0, 2, 0, 2, 700), (2, 0, 2, 1, 400)]))
    assert picture.details((4, -2)).facts[0] == ("On this stretch, both ways", "700 t")
    assert picture.details((6, -2)).facts[0] == ("On this stretch, both ways", "1,100 t")
    assert picture.details((5, -0.6)) is None


def test_disconnected_parts_and_far_snaps_are_shown(study):
    study = with_rail_network(study)
    picture = Picture(study, planned(study))
    assert {"Rail network", "Disconnected part", "Far from the network"} <= picture.key_texts()
    assert picture.details((5, 1)).title == "Not joined to the main rail network"
    snap = picture.details((5, -2.5))
    assert (snap.title, snap.facts[0][0]) == ("Midway", "From the rail network")
    assert float(snap.facts[0][1].removesuffix(" km")) == pytest.approx(110.6, abs=1)
    assert Picture(study, planned(study), rail_network=False).details((5, 1)) is None


@pytest.mark.parametrize("zoom", [1e-6, 1, 1e6])
@pytest.mark.parametrize("open_sites", [(), (1,)], ids=["no terminal", "an idle terminal"])
@pytest.mark.parametrize("shading", ["share", "terminal"])
def test_a_plan_without_freight_is_drawn_at_any_zoom(study, zoom, open_sites, shading):
    study = with_data(study, demand=Demand(np.zeros((3, 3))))
    picture = Picture(study, planned(study, open_sites, []), zoom, road=True, shading=shading)
    assert not any(section.samples or section.ramp for section in picture.drawn.sections)
    assert ("Terminal" in picture.key_texts()) == bool(open_sites)


def test_a_map_stays_inside_its_box(study):
    image = QImage(700, 500, QImage.Format.Format_RGB32)
    image.fill(QColor("#ff00ff"))
    with QPainter(image) as painter:
        paint_map(painter, QRectF(100, 50, 500, 400), build_scene(study, planned(study)))
    touched = np.frombuffer(image.constBits(), np.uint32).reshape(500, 700) != 0xFFFF00FF
    assert touched[50:450, 100:600].all()
    assert touched.sum() == 400 * 500


def test_svg_is_the_same_map_and_users_text_stays_text(study, tmp_path):
    study = with_site(study, "w", name="<b>A & B</b>")
    result, svg = planned(study), QSvgGenerator()
    svg.setFileName(str(tmp_path / "map.svg"))
    svg.setSize(QSize(900, 500))
    svg.setViewBox(BOX)
    with QPainter(svg) as painter:
        paint_map(painter, BOX, build_scene(study, result))
    texts = set(ElementTree.parse(tmp_path / "map.svg").getroot().itertext())
    assert {"<b>A & B</b>", "Rail, t/year", "200 km", "Base map: Natural Earth"} <= texts

    picture = Picture(study, result)
    expected = [picture.colour(place) for place in (WESTPORT, (11, -1), (5, -4))]
    with QPainter(picture.image) as painter:
        painter.fillRect(BOX, QColor("black"))
        QSvgRenderer(str(tmp_path / "map.svg")).render(painter, BOX)
    assert [picture.colour(place) for place in (WESTPORT, (11, -1), (5, -4))] == expected


def test_a_fine_page_is_laid_out_like_the_screen(study, tmp_path):
    result, page = planned(study), QPdfWriter(str(tmp_path / "map.pdf"))
    with QPainter(page) as painter:
        painter.scale(10, 10)
        drawn = paint_map(painter, BOX, build_scene(study, result))
    on_screen = Picture(study, result).drawn
    assert [one.lines for one in drawn.labels] == [one.lines for one in on_screen.labels]
    assert b"/Subtype /Image" not in (tmp_path / "map.pdf").read_bytes()


def test_a_faint_line_goes_into_a_pdf_as_a_line_and_not_as_its_outline(study, tmp_path):
    page, font = QPdfWriter(str(tmp_path / "line.pdf")), QFont()
    with QPainter(page) as painter:
        viewport = fitted(build_scene(study, None), 900, 500, Layers(), font)
        canvas = Canvas(painter, viewport, LIGHT, Faces(font))
        line = Polylines.of_rows(np.array([[[10.0, 10], [50, 20], [90, 60]]]))
        canvas.hairline(line, canvas.faint(LIGHT.ink, 0.3))
    drawn = PdfReader(tmp_path / "line.pdf").pages[0].get_contents().operations
    assert [operator for _, operator in drawn if operator in (b"l", b"S")] == [b"l", b"l", b"S"]
