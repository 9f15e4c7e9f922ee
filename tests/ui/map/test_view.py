import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QContextMenuEvent, QPalette, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu, QToolButton

from itlp_desktop.ui.map import DARK, LIGHT, LayerPanel, Layers, Selection, build_scene
from tests.study.corridor import with_site, with_values
from tests.ui.map.studies import (
    EASTPORT,
    MIDDLE,
    MIDWAY,
    WESTPORT,
    crowded_result,
    with_rail_network,
)

OPEN_SEA, ON_THE_LINK = (3, -2.5), (5, -0.52)


def site(site_id):
    return Selection("site", (site_id,))


def colour_at(user, lonlat):
    image = user.view.grab().toImage()
    return image.pixelColor(user.pixel(lonlat) * image.devicePixelRatio()).name()


def choose_from_menu(user, lonlat, text):
    at = user.pixel(lonlat)
    QApplication.sendEvent(user.view, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, at))
    menu = user.view.findChild(QMenu)
    action = next(action for action in menu.actions() if action.text() == text)
    QTest.mouseClick(menu, Qt.MouseButton.LeftButton, pos=menu.actionGeometry(action).center())


def test_a_click_selects_the_topmost_feature(user):
    for place in (WESTPORT, (-1, 1), MIDDLE, ON_THE_LINK, OPEN_SEA):
        user.click(place)
    assert [selection for _, selection in user.heard] == [
        site("w"),
        Selection("zone", ("W",)),
        Selection("zone", ("M",)),
        Selection("link", ("w", "e")),
        None,
    ]


def test_a_click_on_a_road_flow_selects_its_pair(user):
    user.view.set_layers(Layers(road=True))
    user.wait()
    user.click((5, 0.6))
    assert user.view.selection == Selection("flow", ("W", "E"))


def test_a_selection_from_outside_is_revealed_and_not_echoed(user):
    fitted = user.view.viewport
    user.view.set_selection(site("w"))
    assert user.view.viewport == fitted
    user.view.zoom(20, QPointF(user.pixel(WESTPORT)))
    user.view.set_selection(Selection("link", ("w", "e")))
    assert all(user.view.rect().contains(user.pixel(end)) for end in (WESTPORT, EASTPORT))
    assert user.heard == []


def test_hovering_gives_a_terminals_figures(user):
    QTest.mouseMove(user.view, user.pixel(OPEN_SEA))
    QTest.mouseMove(user.view, user.pixel(EASTPORT))
    assert user.view.hovered.details.title == "Eastport"
    assert dict(user.view.hovered.details.facts) == {
        "Throughput": "1,600 t",
        "Capacity used": "25 %",
        "Zones served": "1",
        "Capacity": "6,400 t",
        "Fixed cost": "5,000 EUR",
    }


def test_a_clicked_site_offers_its_rules_and_the_map_only_asks(user):
    bar = user.view.site_bar
    assert not bar.isVisible()
    user.click(MIDWAY)
    button = next(one for one in bar.findChildren(QToolButton) if one.text() == "Lock open")
    QTest.mouseClick(button, Qt.MouseButton.LeftButton)
    assert user.requests() == [("rule_requested", "m", "open")]
    assert user.view.rule_actions["free"].isChecked()
    user.show(with_site(user.study, "m", rule="open"))
    assert button.isChecked()


def test_the_bar_keeps_a_name_plain_and_its_site_in_sight(user):
    corner = user.view.viewport.to_lonlat(800, 485)
    user.show(with_site(user.study, "new", name="<i>Dock</i>", lonlat=corner))
    user.click(corner)
    bar = user.view.site_bar
    assert (bar.name.text(), bar.name.textFormat()) == ("<i>Dock</i>", Qt.TextFormat.PlainText)
    assert not bar.geometry().contains(user.pixel(corner))


def test_sites_are_reached_and_ruled_from_the_keyboard(user):
    for keys in ("O", "PgDown", "C", "PgDown", "E", "PgDown", "O", "PgUp", "F", "Esc", "C"):
        user.press(keys)
    assert [request[1:] for request in user.requests()] == [
        ("w", "closed"),
        ("e", "existing"),
        ("m", "open"),
        ("e", "free"),
    ]


def test_the_context_menu_rules_a_site(user):
    choose_from_menu(user, MIDWAY, "Lock closed")
    assert user.requests() == [("rule_requested", "m", "closed")]


def test_the_context_menu_adds_a_site(user):
    choose_from_menu(user, OPEN_SEA, "Add a site here")
    ((name, *lonlat),) = user.requests()
    assert (name, lonlat) == ("add_site_requested", pytest.approx(OPEN_SEA, abs=0.03))


def test_adding_a_site_takes_one_click_and_can_be_called_off(user):
    user.press("A")
    user.press("Esc")
    user.click(OPEN_SEA)
    user.press("A")
    user.click((4, 1))
    user.click(OPEN_SEA)
    ((name, *lonlat),) = user.requests()
    assert (name, lonlat) == ("add_site_requested", pytest.approx((4, 1), abs=0.03))


def test_a_site_that_was_added_is_selected(user):
    user.view.add_site_requested.connect(lambda *at: user.show(user.study.with_new_site(at)))
    user.click(MIDWAY)
    user.press("A")
    user.click((4, 1))
    assert user.heard[-1] == ("selection_changed", site("new-1"))


def test_details_go_when_the_pointer_moves_onto_the_bar(user):
    user.click(MIDWAY)
    window = user.view.windowHandle()
    QTest.mouseMove(window, user.pixel(MIDWAY))
    assert user.view.hovered is not None
    QTest.mouseMove(window, user.view.site_bar.geometry().center())
    assert user.view.hovered is None


def test_only_an_added_site_can_be_removed(user):
    user.show(with_site(user.study, "new", lonlat=(4.0, 1.0)))
    for place in (MIDWAY, (4, 1)):
        user.click(place)
        user.press("Del")
    assert user.requests() == [("remove_site_requested", "new")]


def test_dragging_the_selected_site_moves_it(user):
    user.click(MIDWAY)
    before = user.view.viewport
    user.drag(user.pixel(MIDWAY), user.pixel((6, 1)))
    ((name, site_id, *lonlat),) = user.requests()
    assert (name, site_id, lonlat) == ("move_site_requested", "m", pytest.approx((6, 1), abs=0.03))
    assert user.view.viewport == before


def test_dragging_any_other_site_pans(user):
    start = user.pixel(MIDWAY)
    user.drag(start, start + QPoint(70, -40))
    assert user.pixel(MIDWAY) == start + QPoint(70, -40)
    assert user.heard == []


@pytest.mark.parametrize(
    ("step", "keys"),
    [((3, 2), ""), ((60, -60), "Esc"), ((2000, 0), "")],
    ids=["an unsteady click", "escape", "dropped outside"],
)
def test_a_site_is_not_moved_by_accident(user, step, keys):
    user.click(MIDWAY)
    user.drag(user.pixel(MIDWAY), user.pixel(MIDWAY) + QPoint(*step), keys)
    assert user.requests() == []


def test_keys_and_wheel_pan_zoom_and_fit(user):
    fitted, start = user.view.viewport, user.pixel(MIDWAY)
    user.press("Left")
    user.press("Down")
    assert user.pixel(MIDWAY) == start + QPoint(60, -60)
    user.press("=")
    assert user.view.viewport.km_per_pixel == pytest.approx(fitted.km_per_pixel / 1.6)
    user.press("Home")
    assert user.view.viewport == fitted
    at, keys = QPointF(start), Qt.KeyboardModifier.NoModifier
    turn = QPoint(), QPoint(0, 120), Qt.MouseButton.NoButton, keys, Qt.ScrollPhase.NoScrollPhase
    QApplication.sendEvent(user.view, QWheelEvent(at, at, *turn, False))
    assert user.view.viewport.km_per_pixel == pytest.approx(fitted.km_per_pixel / 1.3)
    assert (user.pixel(MIDWAY) - start).manhattanLength() <= 1


def test_a_pan_shows_and_picks_at_once_before_the_next_frame(user):
    frame = user.view.frame
    user.view.set_viewport(user.view.viewport.panned(55, 30).zoomed(1.2, 400, 200))
    assert colour_at(user, WESTPORT) == LIGHT.terminal
    assert user.view.pick(QPointF(user.pixel(MIDWAY))).details.title == "Midway"
    assert user.view.frame is frame


def test_an_edit_keeps_the_view_and_other_data_refits_it(user):
    user.view.zoom(3)
    zoomed = user.view.viewport
    user.show(with_values(user.study, rail_rate=0.05), user.result)
    assert user.view.viewport == zoomed
    assert user.view.notice().startswith("Out of date")
    user.show(crowded_result().study)
    assert user.view.rect().contains(user.pixel((7, 49)))


def test_slow_work_runs_off_the_windows_thread_and_the_newest_scene_wins(user, qtbot):
    started, release, threads = threading.Event(), threading.Event(), []

    def trace():
        threads.append(threading.current_thread())
        started.set()
        release.wait(30)

    scene = build_scene(user.study, user.result)
    user.view.set_scene(replace(scene, flows=(replace(scene.flows[-1], trace=trace),)))
    qtbot.waitUntil(started.is_set)
    newest = build_scene(user.study)
    user.view.set_scene(newest)
    qtbot.waitUntil(lambda: user.view.notice().startswith("Drawing"))
    release.set()
    user.wait()
    assert user.view.frame.sheet.scene is newest
    assert threading.main_thread() not in threads


def test_the_map_follows_the_palette(user):
    assert colour_at(user, OPEN_SEA) == LIGHT.sea
    user.view.setPalette(QPalette(QColor("#202020")))
    user.wait()
    assert colour_at(user, OPEN_SEA) == DARK.sea


def test_the_panel_switches_layers_and_offers_only_networks_that_exist(user, qtbot):
    panel = LayerPanel(user.view)
    qtbot.addWidget(panel)
    panel.switches["rail"].click()
    panel.shading.setCurrentText("Serving terminal")
    assert user.view.layers == Layers(rail=False, shading="terminal")
    user.wait()
    assert colour_at(user, ON_THE_LINK) == LIGHT.sea

    user.view.set_layers(Layers(drayage=True))
    assert user.view.layers == Layers(drayage=True)
    assert panel.switches["drayage"].isChecked()
    user.show(with_rail_network(user.study))
    assert panel.switches["rail_network"].isVisibleTo(panel)
    assert not panel.switches["road_network"].isVisibleTo(panel)
