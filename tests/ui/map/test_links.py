"""Links and their rules on the map, and the map of the difference between two plans."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtTest import QTest

from itlp_desktop.study.accounts import account_for
from itlp_desktop.study.difference import difference
from itlp_desktop.study.model import Model
from itlp_desktop.ui.map import Selection, build_scene, difference_scene, paint_map
from tests.study.corridor import with_values
from tests.ui.map.studies import EASTPORT, MIDWAY, WESTPORT, planned, small_study, with_rail_network

ON_THE_LINK = (5, -0.52)


def with_links(study, links, flows):
    study = with_values(study, link_choice="chosen")
    routed = planned(study, tuple(np.unique(links).tolist()), flows)
    return account_for(Model(study, routed.distances), replace(routed.plan, links=links), 0.0)


def legend(scene):
    image = QImage(900, 500, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        sections = paint_map(painter, QRectF(image.rect()), scene).sections
    return {part.title for part in sections} | {key.text for part in sections for key in part.keys}


def details_at(user, lonlat):
    return user.view.pick(QPointF(user.pixel(lonlat))).details


def test_a_clicked_link_takes_a_rule_by_key_and_shows_the_one_it_has(user):
    user.click(ON_THE_LINK)
    assert (user.view.link_bar.isVisible(), user.view.site_bar.isVisible()) == (True, False)
    user.press("C")
    assert user.requests() == [("link_rule_requested", "w", "e", "forbidden")]
    assert user.view.link_bar.rules["free"].isChecked()
    user.show(user.study.with_scenario(user.study.scenario.with_link(("w", "e"), "forbidden")))
    assert user.view.link_bar.rules["forbidden"].isChecked()
    assert details_at(user, ON_THE_LINK).facts == (("Rule", "Forbidden"),)


def test_a_shift_click_selects_a_link_that_is_not_built(user):
    user.click(WESTPORT)
    shift = Qt.KeyboardModifier.ShiftModifier
    QTest.mouseClick(user.view, Qt.MouseButton.LeftButton, shift, user.pixel(MIDWAY))
    user.press("O")
    assert user.requests() == [("link_rule_requested", "w", "m", "required")]


def test_a_click_on_a_network_selects_the_busiest_link_on_that_stretch(user):
    study = with_rail_network(user.study)
    flows = [(0, 2, 0, 2, 100), (0, 1, 0, 1, 300), (1, 2, 1, 2, 50)]
    user.show(study, planned(study, (0, 1, 2), flows))
    assert [value for _, value in details_at(user, (4, -2)).facts] == ["400 t", "300 t", "100 t"]
    assert details_at(user, (4, -2)).selection == Selection("link", ("w", "m"))
    user.click((6, -2))
    assert user.view.selection == Selection("link", ("w", "e"))


def test_idle_links_and_rules_are_in_the_legend(qapp):
    study = small_study()
    study = study.with_scenario(study.scenario.with_link(("m", "e"), "required"))
    result = with_links(study, ((0, 2), (1, 2)), [(0, 2, 0, 2, 900)])
    scene = build_scene(result.study, result)
    assert scene.links.is_idle.tolist() == [False, True]
    assert {"Link built", "Link without freight", "Link required"} <= legend(scene)
    assert "Link forbidden" not in legend(scene)


def test_the_difference_shows_what_is_gained_lost_and_shifted(user):
    before = with_links(user.study, ((0, 2),), [(0, 2, 0, 2, 900)])
    after = with_links(user.study, ((0, 1),), [(0, 1, 0, 1, 300)])
    scene = difference_scene(difference(before, after), ["Now", "Later"])
    assert scene.notice == "From Now to Later"
    assert [(f.trend, f.quantity.tolist()) for f in scene.flows] == [
        ("less", [900]),
        ("more", [300]),
    ]
    counts = {f"Terminal {change} (1)" for change in ("gained", "lost", "kept")}
    assert counts | {"Link gained (1)", "Link lost (1)", "Less by rail, t/year"} <= legend(scene)
    user.view.set_scene(scene)
    user.wait()
    assert [value for _, value in details_at(user, EASTPORT).facts] == ["lost", "900 t", "not open"]
    assert [value for _, value in details_at(user, ON_THE_LINK).facts] == ["900 t", "no link"]
    assert [value for _, value in details_at(user, (11, 1)).facts] == ["52.9 %", "0 %"]
    user.click(MIDWAY)
    assert user.view.selection is None


def test_equal_plans_differ_in_nothing(qapp):
    result = planned(small_study())
    assert legend(difference_scene(difference(result, result))) == {"", "Terminal kept (2)"}
