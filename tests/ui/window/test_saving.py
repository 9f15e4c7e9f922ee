"""The project's file, as the window looks after it."""

import os
import shutil
import subprocess
import sys

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from itlp_desktop.study.project import Project
from itlp_desktop.study.project.file import load, save
from itlp_desktop.ui.project import recovery
from itlp_desktop.ui.project.recent import RecentList
from tests.study.corridor import corridor
from tests.ui.window.files import let_go

EDIT_AND_WAIT = """
import pathlib, sys
from PySide6.QtCore import QTimer
from itlp_desktop import locations
from itlp_desktop.cli import main
from itlp_desktop.ui import app
from itlp_desktop.ui.project import recovery
from itlp_desktop.ui.runs import Runs

locations.log_file = lambda: pathlib.Path("itlp.log")
Runs.warm_up = lambda self: None
recovery.DELAY_MS = 0
run_until_closed = app.run_until_closed

def edit_once_open(window):
    session = window.session
    session.opened.connect(lambda: QTimer.singleShot(0, lambda: session.set_rule("m", "closed")))
    return run_until_closed(window)

app.run_until_closed = edit_once_open
main(sys.argv[1:])
"""


@pytest.fixture
def path(tmp_path):
    return tmp_path / "plan.itlp"


@pytest.fixture
def saved(opened, path):
    opened.save_as(path)
    return opened


def handling_in(path):
    return load(path).current.scenario.costs.handling


def autosaves(state_dir):
    return list(state_dir.glob("recovery/*/project.itlp"))


def claim_error(planner):
    planner.answer("OK")
    return str(planner.errors.pop())


def test_the_title_says_whether_all_is_saved(saved, path):
    window = saved.window
    assert window.windowTitle().startswith("plan")
    assert not window.isWindowModified()
    saved.enter("handling", "4")
    assert window.isWindowModified()
    saved.press("Ctrl+Z")
    assert not window.isWindowModified()
    saved.run()
    assert window.isWindowModified()
    saved.type_in("handling", "6")
    saved.press("Ctrl+S")
    saved.press("Ctrl+S")
    saved.wait()
    assert (handling_in(path), window.isWindowModified()) == (6, False)


def test_a_name_with_a_dot_still_gets_the_suffix(opened, tmp_path):
    opened.save_as(tmp_path / "Plan v1.2")
    assert handling_in(tmp_path / "Plan v1.2.itlp") == 2.5


@pytest.mark.parametrize(
    ("choice", "stays_open", "handling"),
    [("Cancel", True, 2.5), ("Discard", False, 2.5), ("Save", False, 4)],
)
def test_closing_asks_about_unsaved_changes(saved, path, choice, stays_open, handling):
    saved.type_in("handling", "4")
    saved.window.close()
    assert 'Save the changes to "plan"?' in saved.answer(choice)
    saved.wait()
    assert (saved.window.isVisible(), handling_in(path)) == (stays_open, handling)


def test_a_save_that_fails_keeps_the_window_and_the_work(opened, tmp_path):
    (tmp_path / "stick").mkdir()
    opened.save_as(tmp_path / "stick" / "plan.itlp")
    shutil.rmtree(tmp_path / "stick")
    opened.enter("handling", "4")
    opened.window.close()
    opened.answer("Save")
    assert "Cannot save" in claim_error(opened)
    assert opened.window.isVisible()
    assert opened.window.isWindowModified()


def test_a_damaged_file_leaves_the_open_project_as_it_was(saved, path):
    project, damaged = saved.session.project, path.with_name("damaged.itlp")
    damaged.write_bytes(path.read_bytes()[:-40])
    let_go(saved, damaged)
    assert "damaged.itlp: it is damaged" in claim_error(saved)
    assert (saved.session.project, saved.window.document.path) == (project, path)


def test_opening_the_same_file_after_saving_on_the_way_shows_what_was_saved(saved, path):
    saved.enter("handling", "4")
    let_go(saved, path)
    saved.answer("Save")
    saved.wait()
    assert saved.session.study.scenario.costs.handling == handling_in(path) == 4


def change_elsewhere(path):
    save(Project.of(corridor(handling=7)), path)
    os.utime(path, (1e9, 1e9))


def test_saving_over_anothers_changes_needs_consent(saved, path):
    saved.enter("handling", "4")
    change_elsewhere(path)
    saved.press("Ctrl+S")
    assert "changed on disk" in saved.answer("Cancel")
    assert handling_in(path) == 7
    saved.press("Ctrl+S")
    saved.answer("Overwrite")
    saved.wait()
    assert handling_in(path) == 4


def test_coming_back_to_the_window_offers_to_reload_a_changed_file(saved, path, new_planner):
    new_planner()
    change_elsewhere(path)
    saved.window.activateWindow()
    assert "changed on disk" in saved.answer("Reload")
    saved.wait()
    assert saved.session.study.scenario.costs.handling == 7


def test_the_next_start_has_the_recent_project_and_the_layout(planner, new_planner, path):
    assert not planner.window.restore_layout()
    planner.window.show()
    planner.session.open(corridor())
    planner.window.document.save_as()
    planner.choose_file(path)
    planner.workspace.splitters["middle"].setSizes([300, 400])
    planner.workspace.show_tab(planner.workspace.compare)
    planner.window.commands.what_if.trigger()
    height = planner.workspace.tabs.height()
    assert planner.window.close()

    later = new_planner()
    assert later.window.restore_layout()
    rows = later.window.findChild(RecentList).rows
    first = rows.visualItemRect(rows.topLevelItem(0)).center()
    QTest.mouseClick(rows.viewport(), Qt.MouseButton.LeftButton, pos=first)
    later.wait()
    assert later.window.document.path == path
    assert later.workspace.compare.isVisible()
    assert later.workspace.tabs.height() == pytest.approx(height, abs=20)
    assert not later.window.commands.what_if.isChecked()
    assert "plan.itlp" in later.window.commands.recent.actions()[0].text()


def test_an_autosave_lasts_only_while_there_is_unsaved_work(saved, state_dir, monkeypatch):
    monkeypatch.setattr(recovery, "DELAY_MS", 0)
    saved.window.recovery.start()
    saved.enter("handling", "4")
    saved.wait_for(lambda: autosaves(state_dir))
    assert handling_in(*autosaves(state_dir)) == 4
    saved.press("Ctrl+S")
    saved.wait_for(lambda: not autosaves(state_dir))
    saved.enter("handling", "5")
    saved.wait_for(lambda: autosaves(state_dir))
    saved.window.close()
    saved.answer("Discard")
    assert not autosaves(state_dir)


def test_an_autosave_that_fails_says_so(opened, state_dir, monkeypatch):
    monkeypatch.setattr(recovery, "DELAY_MS", 0)
    (state_dir / "recovery").write_text("a file is in the way")
    opened.window.recovery.start()
    opened.enter("handling", "4")
    opened.wait_for(opened.window.status.currentMessage)
    assert "Autosave failed" in opened.window.status.currentMessage()


def test_work_is_recovered_after_a_kill_but_not_taken_from_a_live_window(
    new_planner, path, state_dir, tmp_path
):
    save(Project.of(corridor()), path)
    before, bystander = path.read_bytes(), new_planner()
    command = [sys.executable, "-c", EDIT_AND_WAIT, path]
    with subprocess.Popen(command, cwd=tmp_path) as child:
        try:
            bystander.wait_for(lambda: autosaves(state_dir) or child.poll() is not None)
            bystander.window.recovery.start()
            bystander.wait()
            assert QApplication.activeModalWidget() is None
        finally:
            child.kill()

    planner = new_planner()
    planner.window.recovery.start()
    assert 'unsaved work on "plan"' in planner.answer("Recover")
    planner.wait()
    assert planner.session.study.sites.rules[1] == "closed"
    assert planner.window.isWindowModified()
    assert path.read_bytes() == before
    planner.press("Ctrl+S")
    planner.wait()
    assert load(path).study().sites.rules[1] == "closed"
    assert not autosaves(state_dir)
