"""Going from one kind of study to another, in one window and in two."""

import subprocess
import sys

import pytest
from PySide6.QtWidgets import QApplication

from itlp_desktop.study.distribution import run as routing
from itlp_desktop.study.distribution.study import DistributionStudy
from itlp_desktop.study.project import project_of
from itlp_desktop.study.project.file import load as load_project
from itlp_desktop.study.project.file import save
from itlp_desktop.ui.map import Selection
from itlp_desktop.ui.project import recovery
from itlp_desktop.ui.warm_up import WarmUp
from tests.study.corridor import corridor
from tests.study.distribution.street import LAST_LEG, street
from tests.ui.window.files import load
from tests.ui.window.planner import Planner

pytestmark = pytest.mark.usefixtures("quick_routing")
TABLES = {
    "customers.csv": "id,name,lon,lat,demand\nb,Baker,0.6,0,600\nc,Cafe,0.65,0,300\n",
    "depots.csv": "id,name,lon,lat\ny,Yard,0.55,0\n",
}
COPY_AND_WAIT = """
import sys
from pathlib import Path
from PySide6.QtWidgets import QApplication
from itlp_desktop.ui.main_window import MainWindow
from itlp_desktop.ui.project import disk, recovery

application = QApplication([])
recovery.DELAY_MS = 0
window = MainWindow()
window.recovery.start()
window.document.resume(*disk.read(Path(sys.argv[1])))
window.session.duplicate_scenario()
application.exec()
"""


@pytest.fixture
def files(tmp_path):
    for name, text in TABLES.items():
        (tmp_path / name).write_text(text)
    return [tmp_path / name for name in TABLES]


@pytest.fixture
def second(solved, files, monkeypatch):
    """A planner at the window that planning distribution from Westport has opened."""
    monkeypatch.setattr(recovery, "DELAY_MS", 0)
    solved.window.recovery.start()
    solved.session.select(Selection("site", ("w",)))
    solved.menu("Plan")["Plan distribution from here…"].trigger()
    dialog = solved.dialog()
    dialog.add_files(files)
    solved.wait_for(dialog.confirm.isEnabled)
    dialog.confirm.click()
    [window] = set(solved.window.windows.open) - {solved.window}
    planner = Planner(solved.qtbot, window)
    planner.wait_for(window.isActiveWindow)
    yield planner
    assert not planner.errors


@pytest.mark.parametrize(("position", "tab"), [(0, "Depots"), (1, "Satellites")])
def test_the_city_example_is_one_click_from_a_plan(planner, position, tab):
    planner.window.start_page.example_buttons[position].click()
    planner.wait()
    assert tab in planner.workspace.pages
    assert len(planner.column(planner.workspace.customers, "Tour")) == 150
    assert "GeoNames" in planner.workspace.notes.toPlainText()
    assert not planner.window.isWindowModified()
    smallest = planner.window.minimumSizeHint()
    assert smallest.width() <= 1280
    assert smallest.height() <= 640


def test_menus_keys_and_undo_follow_the_kind_on_screen(solved):
    window, terminal_workspace = solved.window, solved.workspace
    solved.enter("handling", "4")
    solved.open(street())
    assert not terminal_workspace.isVisible()
    assert not window.commands.undo.isEnabled()
    assert list(solved.menu("Plan"))[3:] == ["Selected depot", "Add a depot"]
    assert "Add a depot" in [action.text() for action in window.commands.toolbar.actions()]
    assert "depots and tours" in window.commands.run.statusTip()
    solved.press("F8")
    assert not terminal_workspace.trade_off.search.is_running
    solved.press("Ctrl+3")
    assert solved.workspace.tours.isVisible()
    solved.duplicate("Copy")
    solved.press("Ctrl+Z")
    assert list(solved.scenarios()) == ["Base", "Base copy"]

    solved.open(corridor())
    assert solved.workspace is terminal_workspace
    solved.press("Ctrl+3")
    assert terminal_workspace.terminals.isVisible()
    solved.run()
    assert solved.session.result.open_ids == ("w", "e")


def test_work_on_a_study_ends_when_one_of_another_kind_opens(opened, release):
    runs = opened.window.runs
    opened.press("F5")
    opened.press("F8")
    opened.open(street())
    assert runs.running is None
    assert not opened.window.runner.is_busy()
    assert not opened.window.commands.stop.isEnabled()
    opened.run()
    assert opened.session.result.total_cost == pytest.approx(LAST_LEG)


def test_dropped_files_become_a_study_whose_data_can_change(planner, files):
    load(planner, *files)
    assert planner.window.desks.kind == "location-routing"
    planner.enter("vehicle_capacity", "700")
    files[0].write_text(TABLES["customers.csv"] + "d,Deli,0.7,0,650\n")
    load(planner, files[0])
    planner.run()
    assert sorted(planner.column(planner.workspace.tours, "Load")) == ["300", "600", "650"]


def test_a_saved_plan_and_its_tab_come_back_without_a_run(new_planner, tmp_path, quick_routing):
    first = new_planner()
    first.open(street())
    first.run()
    first.press("Ctrl+3")
    first.save_as(tmp_path / "street.itlp")
    first.window.restore_layout()
    first.window.close()
    later = new_planner()
    later.window.restore_layout()
    later.window.opener.open_files([tmp_path / "street.itlp"])
    later.wait()
    assert later.workspace.tours.isVisible()
    assert f"{LAST_LEG:,.2f}" in later.workspace.result.total.toolTip()
    assert len(quick_routing) == 1


def test_only_an_open_terminal_offers_distribution(solved):
    action = solved.menu("Plan")["Plan distribution from here…"]
    assert not action.isEnabled()
    solved.session.select(Selection("site", ("m",)))
    assert not action.isEnabled()
    solved.click_cell(solved.workspace.terminals, 0)
    assert action.isEnabled()
    assert action in solved.workspace.terminals.table.actions()


def test_distribution_from_a_terminal_leaves_its_study_and_both_are_autosaved(
    solved, second, state_dir
):
    source = second.session.study.dataset.source
    assert (source.name, source.lonlat) == ("Westport", (0.5, 0))
    second.run()
    assert second.column(second.workspace.tours, "From") == ["Yard", "Westport"]
    assert solved.session.result.open_ids == ("w", "e")
    solved.session.duplicate_scenario()
    solved.wait_for(lambda: len(list(state_dir.glob("recovery/*/project.itlp"))) == 2)
    kept = [load_project(x).study() for x in state_dir.glob("recovery/*/project.itlp")]
    assert sorted(isinstance(study, DistributionStudy) for study in kept) == [False, True]


def test_quit_asks_in_each_window_and_cancel_keeps_the_rest(solved, second):
    second.menu("View")["Appearance"].menu().actions()[2].trigger()
    assert solved.window.commands.choices()["appearance"] == "dark"
    second.press("Ctrl+Q")
    assert second.dialog().parent() is second.window
    second.answer("Discard")
    assert not second.window.isVisible()
    assert solved.dialog().parent() is solved.window
    solved.answer("Cancel")
    assert solved.window.windows.open == [solved.window]
    assert QApplication.activeModalWidget() is None


def test_the_second_window_outlives_the_first(solved, second):
    solved.window.close_without_asking()
    second.run()
    assert second.session.result.open_ids == ("y",)
    assert solved.window.windows.front is second.window


def test_a_terminal_study_in_the_second_window_waits_for_the_compiling_child(second, monkeypatch):
    waits = []
    monkeypatch.setattr(WarmUp, "wait", lambda warm_up, _steps: waits.append(warm_up))
    second.open(corridor())
    second.run()
    assert len(waits) == 1
    assert second.session.result.open_ids == ("w", "e")


def test_an_impossible_study_is_refused_without_waiting_for_the_compiler(planner, monkeypatch):
    waits = []
    monkeypatch.setattr(routing, "_warm_methods", set())
    monkeypatch.setattr(WarmUp, "wait", lambda warm_up, _steps: waits.append(warm_up))
    planner.open(street(vehicle_capacity=1))
    planner.run()
    assert "vehicle" in planner.session.answer.refusal
    assert not waits
    planner.open(street())
    planner.run()
    assert len(waits) == 1


def test_a_distribution_study_is_recovered_after_a_kill(planner, tmp_path, state_dir):
    study, path = street(two_echelons=True), tmp_path / "street.itlp"
    plan = routing.solve(study, None)
    save(project_of(study, plan), path)
    with subprocess.Popen([sys.executable, "-c", COPY_AND_WAIT, path], cwd=tmp_path) as child:
        try:
            planner.wait_for(lambda: any(state_dir.glob("recovery/*/project.itlp")))
        finally:
            child.kill()
    planner.window.recovery.start()
    assert 'unsaved work on "street"' in planner.answer("Recover")
    planner.wait()
    assert list(planner.scenarios()) == ["Base", "Base copy"]
    assert "Satellites" in planner.workspace.pages
    assert planner.session.result.total_cost == plan.total_cost
    assert not planner.session.is_out_of_date
    assert planner.window.isWindowModified()
