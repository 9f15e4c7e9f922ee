"""Several scenarios in one window."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPlainTextEdit

from tests.study.corridor import ROAD_ONLY, corridor


def test_a_copy_has_its_own_inputs_and_result(solved):
    first = solved.session.result
    solved.duplicate("Dear rail")
    assert solved.session.result is first
    assert not solved.session.is_out_of_date
    solved.enter("rail_rate", "0.2")
    assert solved.scenarios()["Dear rail"] == "Out of date"
    solved.run()
    assert solved.session.result.total_cost == pytest.approx(ROAD_ONLY)
    solved.press("Ctrl+PgUp")
    assert solved.session.result is first
    assert solved.workspace.parameters.fields["rail_rate"].text() == "0.03"
    assert "previous plan" not in solved.read(solved.workspace.result)


def test_looking_at_a_scenario_with_other_locks_is_no_what_if(solved):
    solved.duplicate("Locked")
    solved.session.set_rule("m", "open")
    solved.wait()
    solved.enter("handling", "3")
    solved.press("Ctrl+PgUp")
    solved.press("Ctrl+PgDown")
    assert solved.window.runs.running is None
    assert solved.session.is_out_of_date


def test_every_step_is_undone_and_redone_in_its_own_scenario(solved):
    session, panel = solved.session, solved.workspace.scenarios
    solved.duplicate("B")
    solved.enter("handling", "3")
    solved.run()
    result = session.result
    panel.annotate.trigger()
    solved.dialog().findChild(QPlainTextEdit).setPlainText("<b>Dearer</b> cranes")
    solved.dialog().accept()
    assert "<b>Dearer</b> cranes" in solved.read(panel)
    panel.delete.trigger()
    assert list(solved.scenarios()) == ["Base"]
    assert not panel.delete.isEnabled()

    seen = []
    for _ in range(5):
        session.undo_stack.undo()
        entry = session.project.current
        seen.append((entry.name, bool(entry.note), entry.scenario.costs.handling))
        assert not session.is_out_of_date
    assert seen == [
        ("B", True, 3),
        ("B", False, 3),
        ("B", False, 2.5),
        ("Base copy", False, 2.5),
        ("Base", False, 2.5),
    ]
    for _ in range(4):
        session.undo_stack.redo()
    assert (session.project.current.name, session.result) == ("B", result)


def test_undoing_an_edit_keeps_what_other_scenarios_found_since(opened):
    opened.duplicate("B")
    opened.enter("handling", "3")
    opened.press("Ctrl+PgUp")
    opened.run()
    found = opened.session.result
    opened.press("Ctrl+Z")
    assert opened.session.project.current.name == "B"
    assert opened.session.project.named("Base").result is found


def test_a_name_that_is_taken_is_refused(opened):
    opened.duplicate("base")
    assert "already" in opened.read(opened.workspace.scenarios)
    assert list(opened.scenarios()) == ["Base", "Base copy"]


def test_the_queue_goes_on_behind_other_work_and_passes_over_a_deleted_scenario(opened, release):
    for name, handling in (("B", "3"), ("C", "4")):
        opened.duplicate(name)
        opened.enter("handling", handling)
    opened.press("Ctrl+F5")
    assert opened.scenarios() == {"Base": "Running…", "B": "Queued", "C": "Queued"}
    opened.press("Ctrl+PgUp")
    opened.workspace.scenarios.delete.trigger()
    release.set()
    opened.wait()
    base, last = (entry.result.total_cost for entry in opened.session.project.entries)
    assert last - base == pytest.approx(1500 * 2 * (4 - 2.5))
    opened.press("Ctrl+F5")
    assert "up to date" in opened.read(opened.workspace.scenarios)


def test_stop_empties_the_queue(opened, release):
    opened.duplicate("B")
    opened.press("Ctrl+F5")
    opened.press("Shift+F5")
    opened.wait()
    assert opened.scenarios()["B"] == "Not run"


def test_the_difference_is_on_the_map_only_while_it_is_asked_for(solved):
    compare, session = solved.workspace.compare, solved.session
    solved.workspace.show_tab(compare)
    assert "duplicate the scenario" in solved.read(compare)
    solved.duplicate("Dear rail")
    solved.enter("rail_rate", "0.2")
    solved.run()
    assert [place.name for place in session.difference.lost] == ["Westport", "Eastport"]
    assert "Shifts 1,500 t from rail to road" in solved.read(compare)
    compare.on_map.click()
    assert session.difference is None
    compare.on_map.click()
    compare.table.copy()
    solved.wait()
    rows = [line.split("\t") for line in QApplication.clipboard().text().splitlines()]
    assert float(rows[2][2]) == pytest.approx(ROAD_ONLY, rel=1e-12)
    assert ["Rail rate (EUR/t-km)", "0.03", "0.2"] in rows
    solved.workspace.show_tab(solved.workspace.sites)
    assert session.difference is None


def test_other_data_drops_every_result_and_undo_brings_them_back(solved):
    solved.duplicate("B")
    before = solved.scenarios()
    solved.session.edit_project(solved.session.project.with_data(corridor().dataset, None), "data")
    assert solved.scenarios() == {"Base": "Not run", "B": "Not run"}
    solved.press("Ctrl+Z")
    assert solved.scenarios() == before


def test_the_map_tells_a_scenario_from_the_copy_that_shares_its_plan(solved):
    solved.duplicate("Copy")
    solved.workspace.show_tab(solved.workspace.compare)
    solved.wait()
    assert solved.workspace.map.scene.notice == "From Base to Copy"
    solved.press("Ctrl+PgUp")
    solved.wait()
    assert solved.workspace.map.scene.notice == "From Copy to Base"


def test_a_long_note_wraps_and_tab_leaves_it(opened):
    opened.workspace.scenarios.annotate.trigger()
    dialog = opened.dialog()
    editor, note = dialog.findChild(QPlainTextEdit), " ".join(["freight"] * 60)
    editor.setPlainText(note)
    QApplication.processEvents()
    assert editor.horizontalScrollBar().maximum() == 0
    QTest.keyClick(editor, Qt.Key.Key_Tab)
    assert dialog.textValue() == note
    dialog.accept()
    assert opened.session.project.current.note == note
