import multiprocessing
import threading

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from itlp_desktop import locations
from itlp_desktop.study import run
from itlp_desktop.study.distribution import run as routing
from itlp_desktop.ui.main_window import MainWindow
from itlp_desktop.ui.warm_up import WarmUp
from tests.study.corridor import corridor
from tests.ui.window.planner import PATIENCE_MS, Planner


@pytest.fixture(autouse=True)
def nothing_left_running(monkeypatch, tmp_path):
    monkeypatch.setattr(locations, "log_file", lambda: tmp_path / "logs" / "itlp.log")
    before = set(threading.enumerate())
    yield
    assert {thread for thread in threading.enumerate() if "job-" in thread.name} <= before
    assert not multiprocessing.active_children()


@pytest.fixture
def new_planner(qtbot, nothing_left_running):
    """Seats someone at a fresh window. An error dialog that the test does not claim fails it."""
    palette, before = QApplication.palette(), set(QApplication.topLevelWidgets())
    planners = []

    def seat():
        window = MainWindow()
        window.resize(1366, 768)
        window.show()
        window.activateWindow()
        qtbot.waitUntil(window.isActiveWindow)
        planners.append(Planner(qtbot, window))
        return planners[-1]

    yield seat
    for planner in planners:
        for window in list(planner.window.windows.open):
            window.close_without_asking()
        assert planner.window.windows.stop_work(PATIENCE_MS / 1000)
        planner.window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    QApplication.setPalette(palette)
    assert not [w for w in set(QApplication.topLevelWidgets()) - before if w.isVisible()]
    assert not [error for planner in planners for error in planner.errors]


@pytest.fixture
def planner(new_planner):
    return new_planner()


@pytest.fixture
def opened(planner):
    """The study of tests.study.corridor is open."""
    planner.session.open(corridor())
    return planner


@pytest.fixture
def solved(opened):
    opened.run()
    return opened


@pytest.fixture
def quick_routing(monkeypatch):
    """Short searches, without a child process. Gives the plan that each one started from."""
    starts, solve = [], routing.solve

    def short(study, previous, **keywords):
        starts.append(previous)
        return solve(study, previous, threads=1, iterations=2000, **keywords)

    monkeypatch.setattr(routing, "solve", short)
    monkeypatch.setattr(WarmUp, "work", lambda *_: None)
    monkeypatch.setattr(WarmUp, "wait", lambda *_: None)
    return starts


@pytest.fixture
def release(monkeypatch):
    """Holds each real search at its first plan, until it is stopped or this event is set."""
    event, solve = threading.Event(), run.solve

    def held(study, previous, on_progress, cancel):
        def report(progress):
            on_progress(progress)
            while progress.search and progress.search.incumbent and not cancel.is_set():
                if event.wait(0.005):
                    return

        return solve(study, previous, report, cancel)

    monkeypatch.setattr(run, "solve", held)
    return event
