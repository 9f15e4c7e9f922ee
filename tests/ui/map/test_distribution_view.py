import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QCheckBox

from itlp_desktop.ui.map import LayerPanel, Layers, Selection, build_distribution_scene
from tests.ui.map import studies
from tests.ui.map.districts import (
    BAKER,
    EASTGATE,
    FLORIST,
    HUB,
    MIDTOWN,
    at,
    plan_of,
    toured,
    town,
)


def show(user, study, *more):
    user.view.set_scene(build_distribution_scene(study, *more))
    user.wait()


@pytest.fixture
def study(user):
    study = town(two_echelons=True)
    show(user, study, toured(study))
    return study


def test_clicks_select_customers_tours_and_depots(user, study):
    for place in (BAKER, at(9, 2), HUB, MIDTOWN, at(5, 2.5)):
        user.click(place)
    assert [heard[1] for heard in user.heard] == [
        Selection("customer", ("b",)),
        Selection("tour", ("2",)),
        Selection("source", ("h",)),
        Selection("site", ("m",)),
        None,
    ]


def test_satellites_are_ruled_moved_and_added_in_their_own_words(user, study):
    view = user.view
    user.click(MIDTOWN)
    user.press("O")
    user.drag(user.pixel(MIDTOWN), user.pixel(at(5, 2)))
    ruled, moved = user.requests()
    assert ruled == ("rule_requested", "m", "open")
    assert moved[:2] == ("move_site_requested", "m")
    assert moved[2:] == pytest.approx(at(5, 2), abs=3e-4)
    assert "satellite" in view.rule_actions["open"].toolTip()
    user.press("A")
    assert view.add_site_action.text() == "Add a satellite"
    assert view.notice() == "Click where the new satellite goes"
    user.show(user.study)
    assert view.add_site_action.text() == "Add a site"


def test_depots_have_no_links_and_start_no_distribution(user, study):
    user.click(MIDTOWN)
    shift = Qt.KeyboardModifier.ShiftModifier
    QTest.mouseClick(user.view, Qt.MouseButton.LeftButton, shift, user.pixel(EASTGATE))
    assert user.view.selection == Selection("site", ("e",))
    assert not user.view.plan_distribution_action.isEnabled()


def test_distribution_is_offered_from_the_terminals_of_a_plan_only(user):
    heard = []
    user.view.distribution_requested.connect(heard.append)
    for place in (studies.MIDWAY, studies.EASTPORT):
        user.click(place)
        user.press("D")
    assert user.view.plan_distribution_action in user.view.site_bar.offered()
    user.show(user.study)
    user.press("D")
    assert heard == ["e"]


def test_a_tour_selected_in_a_table_is_brought_into_view(user, study):
    view = user.view
    view.zoom(3)
    view.set_viewport(view.viewport.panned(900, 0))
    assert not view.rect().contains(user.pixel(FLORIST))
    view.set_selection(Selection.of_tour(1))
    assert view.rect().contains(user.pixel(FLORIST))
    assert user.heard == []


def test_incumbents_keep_the_view_and_never_blank_the_map(user, study):
    view = user.view
    user.drag(QPoint(500, 60), QPoint(540, 90))
    panned = view.viewport
    for depot in range(3):
        incumbent = plan_of(study, [(depot, tuple(range(6)))])
        view.set_scene(build_distribution_scene(study, None, incumbent))
        assert (view.frame is not None, view.viewport) == (True, panned)
    user.wait()
    assert view.frame.sheet.scene.sites.is_open.tolist() == [False, False, True]


def test_the_panel_offers_the_layers_of_the_study_on_the_map(user, qtbot):
    panel = LayerPanel(user.view)
    qtbot.addWidget(panel)

    def offered():
        return {box.text() for box in panel.findChildren(QCheckBox) if box.isVisibleTo(panel)}

    assert "Rail flows" in offered()
    assert "Tours" not in offered()
    show(user, town())
    assert offered() == {"Tours", "Candidates", "Customers", "Names"}
    show(user, town(two_echelons=True))
    assert "Trunk tours" in offered()
    assert not panel.shading.isVisibleTo(panel)
    panel.switches["trunk_tours"].click()
    panel.colouring.setCurrentText("Tour")
    assert user.view.layers == Layers(trunk_tours=False, colouring="tour")


def test_a_tour_too_small_to_read_is_zoomed_to(user, study):
    view = user.view
    fitted = view.viewport
    view.set_selection(Selection.of_tour(1))
    assert view.viewport == fitted
    view.zoom(0.03)
    view.set_selection(Selection.of_tour(0))
    assert (user.pixel(BAKER) - user.pixel(at(0, 1))).manhattanLength() > 100
