"""Parameters and the Sites table, with undo."""

import math

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

from itlp_desktop.study.parameters import PARAMETERS
from itlp_desktop.ui.map import Selection
from itlp_desktop.ui.panels.sites import CAPACITY, FIXED_COST, LONGITUDE, NAME, RULE

CONTROL = Qt.KeyboardModifier.ControlModifier


def edit_cell(planner, text):
    planner.press("F2")
    planner.press("Del")
    planner.type(text)
    planner.press("Return")


def test_every_parameter_has_a_field_whose_tooltip_gives_its_range(opened):
    fields = opened.workspace.parameters.fields
    for name, parameter in PARAMETERS.items():
        assert parameter.choices or parameter.valid_range in fields[name].toolTip()
    assert not fields["seed"].isVisible()


def test_an_edit_is_undone_and_redone_from_its_own_field(opened):
    field = opened.workspace.parameters.fields["rail_rate"]
    opened.enter("rail_rate", "0,025")
    assert (opened.session.study.scenario.costs.rail_rate, field.text()) == (0.025, "0.025")
    assert opened.window.commands.undo.text() == "&Undo change of Rail rate"
    opened.press("Ctrl+Z")
    assert (opened.session.study.scenario.costs.rail_rate, field.text()) == (0.03, "0.03")
    opened.press("Ctrl+Shift+Z")
    assert opened.session.study.scenario.costs.rail_rate == 0.025


def test_leaving_a_field_as_it_was_is_no_edit(opened):
    opened.enter("handling", "2.50")
    opened.type_in("detour", "3")
    opened.press("Esc")
    opened.press("Tab")
    assert opened.session.undo_stack.count() == 0


@pytest.mark.parametrize(
    ("name", "text", "complaint"),
    [
        ("detour", "0.5", "from 1 to 10"),
        ("road_rate", "cheap", "“cheap” is not a number"),
        ("road_rate", "", "Road rate cannot be empty"),
        ("most_terminals", "2.5", "a whole number"),
        ("currency", " ", "has no name"),
    ],
)
def test_a_bad_entry_is_explained_and_changes_nothing(opened, name, text, complaint):
    panel, study = opened.workspace.parameters, opened.session.study
    shown = panel.fields[name].text()
    opened.enter(name, text)
    assert complaint in opened.read(panel)
    assert opened.session.study is study
    assert panel.fields[name].text() == shown


def test_a_count_range_that_is_upside_down_is_refused(opened):
    opened.enter("least_terminals", "3")
    opened.enter("most_terminals", "2")
    assert "cannot both hold" in opened.read(opened.workspace.parameters)
    assert opened.session.study.scenario.rules.most_terminals is None


def test_the_users_unit_names_are_used_throughout(opened):
    for name, text in (("currency", "CHF"), ("quantity", "TEU"), ("period", "week")):
        opened.enter(name, text)
    opened.run()
    shown = opened.read(opened.workspace)
    assert "CHF/TEU-km" in shown
    assert "Total cost per week" in shown
    assert "EUR" not in shown
    assert opened.column(opened.workspace.terminals, "Throughput (TEU)") == ["1,500", "1,500"]


def test_an_entry_goes_to_every_selected_site_as_one_step(opened):
    tab = opened.workspace.sites
    opened.click_cell(tab, 0, FIXED_COST)
    opened.click_cell(tab, 2, FIXED_COST, CONTROL)
    edit_cell(opened, "7k")
    assert opened.column(tab, "Fixed cost") == ["7,000", "5,000", "7,000"]
    tab.capacity_action.trigger()
    opened.type("900")
    opened.press("Return")
    assert opened.session.study.sites.capacity.tolist() == [900, math.inf, 900]
    opened.press("Ctrl+Z")
    opened.press("Ctrl+Z")
    assert opened.session.study.scenario.site_edits == {}


def test_edits_reach_the_right_site_in_a_sorted_and_searched_table(opened):
    tab = opened.workspace.sites
    tab.table.sortByColumn(NAME, Qt.SortOrder.AscendingOrder)
    opened.press("Ctrl+F")
    opened.type("PORT")
    assert opened.column(tab, "Site") == ["Eastport", "Westport"]
    assert tab.count.text() == "2 of 3"
    opened.click_cell(tab, 0, CAPACITY)
    assert opened.session.selection == Selection("site", ("e",))
    edit_cell(opened, "12")
    assert opened.session.study.sites.capacity.tolist() == [math.inf, math.inf, 12]
    edit_cell(opened, "")
    assert opened.session.study.scenario.site_edits == {}


def test_rules_are_set_in_the_table_and_an_existing_terminal_is_free(opened):
    tab = opened.workspace.sites
    opened.click_cell(tab, 1, RULE)
    opened.press("F2")
    opened.press("Down")
    assert opened.session.study.sites.rules == ("free", "open", "free")
    tab.table.selectAll()
    tab.rule_actions["existing"].trigger()
    assert opened.column(tab, "Fixed cost") == ["0", "0", "0"]
    tab.reset_action.trigger()
    assert opened.column(tab, "Rule") == ["Free to choose"] * 3


@pytest.mark.parametrize(("column", "text"), [(FIXED_COST, "-1"), (LONGITUDE, "200")])
def test_a_bad_cell_is_explained_and_changes_nothing(opened, column, text):
    opened.click_cell(opened.workspace.sites, 0, column)
    edit_cell(opened, text)
    assert f"not {text}" in opened.read(opened.workspace.sites)
    assert opened.session.undo_stack.count() == 0


def test_a_plan_that_arrives_does_not_wipe_what_is_being_typed(opened, release):
    opened.press("F5")
    opened.click_cell(opened.workspace.sites, 0, FIXED_COST)
    opened.type("12")
    release.set()
    opened.wait()
    opened.type("34")
    opened.press("Return")
    assert opened.session.study.sites.fixed_cost[0] == 1234


def test_a_name_that_looks_like_markup_stays_text(solved):
    name = "<b>Port</b> & <img src=x>"
    solved.click_cell(solved.workspace.sites, 0, NAME)
    edit_cell(solved, name)
    solved.run()
    assert name in solved.read(solved.workspace.explanation)
    for label in solved.window.findChildren(QLabel):
        assert "<b>" not in label.text() or label.textFormat() == Qt.TextFormat.PlainText
    cell = solved.workspace.sites.table.rows.index(0, NAME)
    assert "&lt;b&gt;Port" in cell.data(Qt.ItemDataRole.ToolTipRole)


def test_tab_reaches_the_parameters_the_map_and_the_tables(solved):
    visited = set()
    for _ in range(80):
        solved.press("Tab")
        visited.add(QApplication.focusWidget())
    workspace = solved.workspace
    fields = {field for field in workspace.parameters.fields.values() if field.isVisible()}
    assert fields | {workspace.map, workspace.progress.table} <= visited


@pytest.mark.parametrize("opening", ["Alt+F", "Alt"])
def test_a_letter_typed_in_the_menus_is_not_a_key_of_the_map(solved, opening):
    solved.session.select(Selection("site", ("w",)))
    bar, screen = solved.window.menuBar(), solved.window.windowHandle()
    bar.setFocus()
    if opening == "Alt+F":
        bar.setActiveAction(bar.actions()[0])
    QTest.keyClick(screen, Qt.Key.Key_E)
    solved.wait()
    assert not solved.session.study.scenario.site_edits
    if opening == "Alt+F":
        assert "Save the changes" in solved.answer("Cancel")
    else:
        assert QApplication.activePopupWidget().title() == "&Edit"
        QApplication.activePopupWidget().close()
