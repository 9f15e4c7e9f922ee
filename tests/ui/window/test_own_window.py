"""Another program puts a window of its own together from the parts."""

import pytest
from PySide6.QtWidgets import QMainWindow

from itlp_desktop.study.project import Project
from itlp_desktop.study.project.file import save
from itlp_desktop.ui.jobs import JobRunner
from itlp_desktop.ui.opening import Opener
from itlp_desktop.ui.panels.status import StatusBar
from itlp_desktop.ui.project.document import Document
from itlp_desktop.ui.project.preferences import Preferences
from itlp_desktop.ui.project.recovery import Recovery
from itlp_desktop.ui.runs import LiveRun, Runs
from itlp_desktop.ui.session import Session
from itlp_desktop.ui.workspace import Workspace
from tests.study.corridor import corridor
from tests.ui.window.planner import PATIENCE_MS


@pytest.fixture
def runner(qapp):
    runner = JobRunner()
    yield runner
    assert runner.shutdown()


def test_a_session_serves_without_desks_or_the_main_window(qtbot, runner, tmp_path):
    window = QMainWindow()
    qtbot.addWidget(window)
    session = Session(window)
    runs = Runs(session, runner)
    document = Document(window, session, runner, Preferences(window))
    recovery = Recovery(window, session, document, runner)
    opener = Opener(window, session, runs, runner, document)
    workspace = Workspace(session, runs, runner)
    window.setCentralWidget(workspace)
    window.setStatusBar(StatusBar(session, runs, runner))
    recovery.start()
    save(Project.of(corridor()), tmp_path / "plan.itlp")

    opener.open_files([tmp_path / "plan.itlp"])
    qtbot.waitUntil(lambda: session.is_open, timeout=PATIENCE_MS)
    runs.run()
    assert isinstance(runs.live, LiveRun)
    qtbot.waitUntil(lambda: not runner.is_busy(), timeout=PATIENCE_MS)
    recovery.finish()
    workspace.map.stop_drawing()
    assert session.result.open_ids == ("w", "e")
    assert document.title == "plan"
    assert document.is_modified
