import threading
from concurrent.futures import CancelledError

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from pytest import approx

from itlp_desktop.study.experiments.design import Uncertainty
from itlp_desktop.study.experiments.executors import LocalCores
from itlp_desktop.study.experiments.task import Task
from itlp_desktop.study.project.file import load, save
from itlp_desktop.ui.experiments import running
from tests.study.corridor import ROAD_ONLY, corridor, with_site, with_values
from tests.study.experiments.worked import BOTH, grid, with_rail

RATES = grid(rail_rate=[0.03, 0.05, 0.07])


@pytest.fixture(autouse=True)
def one_core(monkeypatch):
    monkeypatch.setattr(running, "LocalCores", lambda: LocalCores(1))


@pytest.fixture
def third_run(monkeypatch):
    """Holds the third run until it is stopped or this event is set."""
    event, solve = threading.Event(), Task.solve

    def held(task, index, cancel):
        while index == 2 and not event.wait(0.005):
            if cancel.is_set():
                raise CancelledError
        return solve(task, index, cancel)

    monkeypatch.setattr(Task, "solve", held)
    return event


def set_up(planner, tab):
    planner.workspace.show_tab(tab)
    tab.set_up_button.click()
    return planner.dialog()


def fill(field, text):
    field.selectAll()
    QTest.keyClicks(field, text)


def started(planner, tab, question):
    planner.workspace.show_tab(tab)
    tab.experiment.start(question)
    return tab


def click_run(planner, chart, index):
    chart.grab()
    spot = next(spot for spot, run in chart.spots if run == index)
    QTest.mouseClick(chart.viewport(), Qt.MouseButton.LeftButton, pos=spot.center().toPoint())
    planner.wait()


def test_a_sweep_is_set_up_run_viewed_and_outdated(solved):
    tab, session = solved.workspace.sweep, solved.session
    fields = set_up(solved, tab).axes[0]
    for field, text in ((fields.first, "0.03"), (fields.last, "0.07"), (fields.steps, "3")):
        fill(field, text)
    QTest.keyClick(fields.steps, Qt.Key.Key_Return)
    solved.wait()
    assert tab.summary.text().startswith("2 layouts in 3 runs")

    click_run(solved, tab.charts[0], 1)
    assert session.result.total_cost == approx(with_rail(0.05))
    assert "Rail rate 0.05 EUR/t-km (proven)" in solved.read(solved.workspace.result)
    QTest.keyClick(tab.charts[0], Qt.Key.Key_Right)
    solved.wait()
    assert session.result.total_cost == approx(ROAD_ONLY)
    tab.view.setCurrentText("Table")
    assert solved.column(tab, "Against") == ["", "", "closes Westport and Eastport"]
    assert tab.table.selected_rows().tolist() == [2]

    session.edit(with_values(session.study, handling=3), "handling")
    assert tab.summary.text().startswith("Out of date")
    assert session.alternative is None
    session.undo_stack.undo()
    assert tab.summary.text().startswith("2 layouts")


def test_the_dialog_says_why_it_cannot_run(opened):
    dialog = set_up(opened, opened.workspace.sweep)
    fill(dialog.axes[0].first, "-1")
    assert "Rail rate must be" in dialog.notice.text() and not dialog.start.isEnabled()
    fill(dialog.axes[0].first, "0")
    second = dialog.axes[1].variable
    for place in range(1, second.count()):
        second.setCurrentIndex(place)
        expected = "varied twice" if second.currentData() == "rail_rate" else "49 runs"
        assert expected in dialog.notice.text(), second.currentData()
    dialog.reject()


def test_runs_stream_in_and_a_stopped_sweep_resumes(opened, third_run):
    tab = started(opened, opened.workspace.sweep, RATES)
    opened.wait_for(lambda: "Solved so far: 2 of 3 runs" in tab.summary.text())
    tab.stop_button.click()
    opened.wait()
    kept = tab.experiment.outcome.runs
    third_run.set()
    assert tab.resume_button.isVisible()
    tab.resume_button.click()
    opened.wait()
    runs = tab.experiment.outcome.runs
    assert runs[0] is kept[0] and runs[2].total_cost == approx(ROAD_ONLY)


def test_a_sweep_stays_with_its_scenario_and_is_saved(opened, third_run, tmp_path):
    tab, session = started(opened, opened.workspace.sweep, RATES), opened.session
    key = session.scenario_key
    session.add_scenario(corridor(handling=9).scenario)
    third_run.set()
    opened.wait()
    assert tab.experiment.outcome is None
    session.show_scenario(key)
    save(session.project, tmp_path / "kept.itlp")
    again = load(tmp_path / "kept.itlp")
    assert len(again.current.sweep.runs) == 3
    assert again.current.sweep.runs == tab.experiment.outcome.runs
    assert again.current.sweep.is_current(again.study())


def test_another_project_ends_the_sweep(opened, third_run):
    tab = started(opened, opened.workspace.sweep, RATES)
    opened.session.open(corridor())
    assert not tab.experiment.is_running and tab.experiment.outcome is None


def test_a_cell_of_the_grid_without_a_plan_gives_its_reason(planner, tmp_path):
    planner.session.open(with_site(corridor(), "w", rule="open"))
    tab = started(planner, planner.workspace.sweep, grid(handling=[1, 2.5], budget=[1, 10_000]))
    planner.wait()
    click_run(planner, tab.charts[0], 3)
    assert planner.session.result.total_cost == approx(with_rail())
    tab.view.setCurrentText("Open sites")
    click_run(planner, tab.charts[1], 2)
    assert tab.summary.text().startswith("Handling 2.5 EUR/t, Budget 1 EUR/year: ")
    assert planner.session.result is None
    tab.save_to(str(tmp_path))
    planner.wait()
    assert (tmp_path / "sweep-runs.csv").read_text("utf-8-sig").count("infeasible") == 2


def test_robustness_finds_a_plan_to_test_and_shows_a_draw(opened):
    tab = opened.workspace.robustness
    dialog = set_up(opened, tab)
    fill(dialog.fields["draws"], "4")
    dialog.start.click()
    opened.wait()
    outcome = tab.experiment.outcome
    assert outcome.design.open_sites == BOTH
    assert tab.summary.text() == "The chosen layout stays best in 4 of 4 draws."
    click_run(opened, tab.charts[0], 3)
    assert opened.session.result.total_cost == approx(outcome.runs[3].total_cost)
    assert opened.session.result.total_cost != approx(with_rail())


def test_robustness_without_a_plan_says_so(planner):
    planner.session.open(with_site(corridor(budget=1), "w", rule="open"))
    started(planner, planner.workspace.robustness, Uncertainty(2))
    box = planner.dialog()
    assert box.text().startswith("There is no plan to test.")
    box.accept()
    planner.errors.clear()
