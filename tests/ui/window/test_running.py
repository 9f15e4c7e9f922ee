"""Run, stream, stop, close and what-if, on a study whose costs are worked out directly."""

import threading

import pytest
from PySide6.QtWidgets import QApplication

from itlp_desktop import locations
from itlp_desktop.log import log, start_log
from itlp_desktop.study import run
from itlp_desktop.ui.map import Selection
from tests.study.corridor import BY_RAIL, BY_ROAD, DEGREE, ROAD_ONLY, corridor

BEST = 1500 * BY_RAIL + 10 * BY_ROAD / 2 + 2 * 5000


def lock_on_map(planner, site_id, key):
    planner.session.select(Selection("site", (site_id,)))
    planner.press("F6")
    planner.press(key)


def wait_for_incumbent(planner):
    planner.wait_for(lambda: "Best so far" in planner.read(planner.workspace.result))


def test_the_result_panel_gives_the_plan_against_road_only(solved):
    shown = solved.read(solved.workspace.result).splitlines()
    saving = ROAD_ONLY - BEST
    assert "Total cost per year, with 2 terminals" in shown
    assert f"{BEST:,.0f} EUR" in shown
    assert f"{saving:,.0f} EUR ({100 * saving / ROAD_ONLY:.3g} %) below road only" in shown
    assert f"{1500 * 9 * DEGREE * 0.03:,.0f} EUR" in shown
    assert shown[shown.index("Intermodal") + 1 :][:2] == ["1,500 t", "99.3 %"]
    assert f"{1500 * DEGREE:,.0f} t-km" in shown
    grams = DEGREE * (1550 * 112 + 1500 * 9 * 18)
    less = 1 - grams / (DEGREE * 15_050 * 112)
    assert f"{grams / 1e6:.4g} t CO2, {100 * less:.1f} % below road only" in shown
    assert f"{BEST:,.2f} EUR" in solved.workspace.result.total.toolTip()
    assert any(line.startswith("Proven best") for line in shown)
    bound = solved.workspace.progress.chart.curves["Lower bound"].yData[-1]
    assert bound == pytest.approx(BEST, rel=1e-4)


def test_a_rerun_that_is_stopped_early_does_not_replace_a_better_plan(solved, release):
    solved.press("F5")
    wait_for_incumbent(solved)
    assert solved.window.runs.live.search.incumbent.total_cost > BEST
    solved.window.runs.stop()
    solved.wait_for(lambda: solved.window.runs.live is None)
    assert solved.session.result.total_cost == pytest.approx(BEST)
    assert f"{BEST:,.0f} EUR" in solved.read(solved.workspace.result)


def test_run_takes_in_what_is_still_being_typed(opened):
    opened.type_in("fixed_cost", "6000")
    opened.run()
    assert opened.session.result.total_cost == pytest.approx(BEST + 2000)
    opened.click_cell(opened.workspace.sites, 0, 2)
    opened.type("0")
    opened.run()
    assert opened.session.result.total_cost == pytest.approx(BEST - 4000)


def test_an_edit_marks_the_plan_out_of_date_until_it_is_undone(solved):
    solved.enter("handling", "3")
    assert not solved.window.runner.is_busy()
    assert "Out of date" in solved.read(solved.workspace.result)
    solved.workspace.show_tab(solved.workspace.flows)
    assert "Out of date" in solved.read(solved.workspace.flows)
    solved.press("Ctrl+Z")
    assert "Out of date" not in solved.read(solved.workspace)


def test_an_empty_answer_explains_itself(opened):
    opened.enter("fixed_cost", "1 M")
    opened.run()
    shown = opened.read(opened.workspace.result)
    assert "with 0 terminals" in shown
    assert "No terminal pays off" in shown


def test_rules_that_cannot_be_met_are_explained_in_place_of_the_plan(solved):
    solved.enter("budget", "4000")
    lock_on_map(solved, "m", "O")
    solved.wait()
    shown = solved.read(solved.workspace.result)
    assert "No plan." in shown
    assert "5,000 EUR" in shown
    assert "4,000 EUR" in shown
    assert "Total cost" not in shown
    assert solved.workspace.map.scene.flows == ()


def test_a_run_streams_its_incumbent_and_stop_keeps_it(opened, release):
    commands, workspace = opened.window.commands, opened.workspace
    opened.press("F5")
    wait_for_incumbent(opened)
    incumbent = opened.window.runs.live.search.incumbent
    assert (commands.run.isEnabled(), commands.stop.isEnabled()) == (False, True)
    assert f"Best so far: {incumbent.total_cost:,.0f} EUR" in opened.read(workspace.result)
    assert "Best so far" in workspace.map.notice()
    curve = workspace.progress.chart.curves["Estimate" if incumbent.estimated else "Best plan"]
    assert curve.yData[-1] == incumbent.total_cost
    opened.press("Shift+F5")
    opened.wait()
    assert opened.session.result.total_cost <= incumbent.total_cost * (1 + 1e-9)
    assert (commands.run.isEnabled(), commands.stop.isEnabled()) == (True, False)


def test_a_layout_of_the_archive_can_be_viewed_while_the_search_goes_on(opened, release):
    opened.workspace.parameters.fields["method"].entered.emit("abhc")
    opened.press("F5")
    wait_for_incumbent(opened)
    layout = opened.window.runs.live.search.archive[0]
    opened.click_cell(opened.workspace.progress, 0)
    opened.wait_for(lambda: opened.session.alternative)
    assert opened.session.result.open_sites == layout.open_sites
    assert opened.window.runs.live
    release.set()
    opened.wait()
    assert opened.session.alternative is None
    assert "Estimate" in opened.read(opened.workspace.progress)
    assert "No proof" in opened.read(opened.workspace.result)


def test_a_run_keeps_the_inputs_it_began_with(opened, release):
    opened.press("F5")
    wait_for_incumbent(opened)
    opened.enter("fixed_cost", "1")
    release.set()
    opened.wait()
    assert opened.session.result.total_cost == pytest.approx(BEST)
    assert "Out of date" in opened.read(opened.workspace.result)


def test_closing_during_a_run_ends_it(opened, release):
    opened.press("F5")
    wait_for_incumbent(opened)
    opened.window.close_without_asking()
    opened.wait_for(lambda: "job-solve" not in [t.name for t in threading.enumerate()])
    QApplication.processEvents()
    assert opened.session.answer is None


def test_other_data_drops_the_run_and_undo_brings_the_first_back(solved, release):
    first, result = solved.session.study, solved.session.result
    solved.press("F5")
    solved.session.edit(corridor(fixed_cost=1.0), "change of data")
    assert solved.window.runs.live is None
    assert "No plan yet" in solved.read(solved.workspace.result)
    solved.press("Ctrl+Z")
    assert (solved.session.study, solved.session.result) == (first, result)


def test_a_lock_is_solved_from_the_previous_plan_without_run(solved, monkeypatch):
    before, starts, solve = solved.session.result, [], run.solve
    monkeypatch.setattr(run, "solve", lambda s, p, **rest: starts.append(p) or solve(s, p, **rest))
    lock_on_map(solved, "m", "O")
    solved.wait()
    assert starts == [before]
    assert solved.session.result.open_ids == ("w", "m", "e")
    extra = 5000 - 10 * (BY_ROAD / 2 - (DEGREE * 0.12 + 5 * DEGREE * 0.03 + 5))
    change = f"Against the previous plan: {extra:,.0f} EUR more; opens Midway."
    assert change in solved.read(solved.workspace.result)
    solved.press("Ctrl+Z")
    assert solved.session.result is before
    assert len(starts) == 1


def test_added_moved_and_removed_sites_are_solved_too(solved):
    view, session = solved.workspace.map, solved.session
    # Half a degree of drayage becomes rail, for 1,500 t.
    gain = 1500 * 0.5 * DEGREE * (0.12 - 0.03)
    view.add_site_requested.emit(0.0, 0.0)
    solved.wait()
    assert session.result.open_ids == ("e", "new-1")
    assert session.result.total_cost == pytest.approx(BEST - gain)
    view.move_site_requested.emit("e", 10.0, 0.0)
    solved.wait()
    assert session.result.total_cost == pytest.approx(BEST - 2 * gain)
    session.select(Selection("site", ("new-1",)))
    view.remove_site_requested.emit("new-1")
    solved.wait()
    assert session.selection is None
    assert session.result.total_cost == pytest.approx(BEST - gain)


def test_the_last_of_several_quick_what_ifs_wins(solved):
    for site_id, key in (("m", "O"), ("e", "C"), ("m", "C")):
        lock_on_map(solved, site_id, key)
    solved.wait()
    assert solved.session.result.total_cost == pytest.approx(ROAD_ONLY)
    assert not solved.session.is_out_of_date


def test_what_if_can_be_switched_off(solved):
    solved.window.commands.what_if.trigger()
    lock_on_map(solved, "e", "C")
    assert solved.window.runs.live is None
    assert "Out of date" in solved.read(solved.workspace.result)


def test_an_unexpected_error_shows_a_dialog_and_is_logged(solved, monkeypatch):
    monkeypatch.setattr(log, "handlers", [])
    monkeypatch.setattr(run, "solve", lambda *_, **__: {}["<i>lost</i>"])
    start_log()
    before = solved.session.result
    solved.run()
    dialog = solved.dialog()
    assert "KeyError: '<i>lost</i>'" in dialog.text()
    dialog.accept()
    log.handlers[0].close()
    assert "Traceback" in locations.log_file().read_text()
    assert isinstance(solved.errors.pop(), KeyError)
    assert solved.session.result is before
    assert solved.window.commands.run.isEnabled()
