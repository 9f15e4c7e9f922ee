import pytest
from PySide6.QtCore import Qt

from itlp_desktop.ui.map import Selection
from tests.study.corridor import DEGREE, ROAD_ONLY


def pick(box, value):
    box.setCurrentIndex(box.findData(value))
    box.activated.emit(box.currentIndex())


def test_choosing_the_links_reveals_their_settings_and_lists_them(opened):
    fields, tab = opened.workspace.parameters.fields, opened.workspace.links
    assert not fields["link_count"].isVisible()
    pick(fields["link_choice"], "chosen")
    opened.enter("link_count", "3")
    opened.enter("link_cost", "2")
    opened.enter("demand_growth", "10")
    opened.run()
    assert opened.column(tab, "Load") == ["1,650", "11", "0"]
    assert opened.column(tab, "Cost") == [f"{2 * DEGREE * d:,.0f}" for d in (9, 5, 4)]
    panel = opened.read(opened.workspace.result)
    assert "3 terminals and 3 links" in panel
    assert f"{36 * DEGREE:,.0f} EUR" in panel


def test_forbidding_a_link_solves_again_and_the_rule_can_be_lifted(solved):
    tab, session = solved.workspace.links, solved.session
    solved.click_cell(tab, 0)
    assert session.selection == Selection("link", ("w", "e"))
    tab.rule_actions["forbidden"].trigger()
    solved.wait()
    assert session.result.total_cost == pytest.approx(ROAD_ONLY)
    assert solved.column(tab, "Rule") == ["Forbidden"]
    assert "It is forbidden." in solved.read(solved.workspace.explanation)
    solved.workspace.map.link_bar.rules["free"].trigger()
    solved.wait()
    assert (solved.column(tab, "Rule"), solved.column(tab, "Load")) == ([""], ["1,500"])


def test_a_link_that_is_not_built_can_be_picked_and_required(solved):
    tab = solved.workspace.links
    solved.workspace.show_tab(tab)
    pick(tab.picker.origin, "e")
    pick(tab.picker.destination, "m")
    tab.rule_actions["required"].trigger()
    solved.wait()
    assert solved.session.result.open_ids == ("w", "m", "e")
    assert solved.column(tab, "Rule") == ["Required", "", ""]
    solved.session.undo_stack.undo()
    assert solved.session.result.open_ids == ("w", "e")


def test_one_rule_goes_to_all_selected_rows_as_one_step(solved):
    tab, session = solved.workspace.links, solved.session
    session.set_rule("m", "open")
    solved.wait()
    solved.click_cell(tab, 0)
    solved.click_cell(tab, 1, modifier=Qt.KeyboardModifier.ControlModifier)
    tab.rule_actions["forbidden"].trigger()
    assert session.study.scenario.forbidden_links == (("e", "w"), ("m", "w"))
    session.undo_stack.undo()
    assert session.study.scenario.forbidden_links == ()


def test_the_rules_on_a_removed_sites_links_go_with_it(opened):
    opened.session.add_site(3.0, 0.0)
    opened.session.select(Selection("link", ("w", "new-1")))
    opened.workspace.map.link_bar.rules["required"].trigger()
    assert opened.column(opened.workspace.links, "And") == ["New site 1"]
    opened.session.reset_sites("new-1")
    assert opened.session.study.scenario.required_links == ()
    assert opened.workspace.links.table.rows.rowCount() == 0
