"""The application as a process of its own."""

import os
import subprocess
import sys

import pytest
from PySide6.QtGui import QImage

PRELUDE = """
import multiprocessing, pathlib, sys
from itlp_desktop import locations
from itlp_desktop.cli import main
from itlp_desktop.ui import app
locations.log_file = lambda: pathlib.Path("itlp.log")
"""
CLOSE_WHILE_COMPILING = """
window = app.open_window()
from PySide6.QtCore import QTimer

def close_once_waiting():
    live = window.runs.live
    if live and live.phase.startswith("Compiling") and multiprocessing.active_children():
        print(window.status.activity.text(), flush=True)
        window.close()

timer = QTimer(window, interval=20)
timer.timeout.connect(close_once_waiting)
timer.start()
window.commands.open_example.trigger()
sys.exit(app.run_until_closed(window) + len(multiprocessing.active_children()))
"""
FAULT_IN_A_SLOT = """
from itlp_desktop.ui.runs import Runs
Runs.warm_up = lambda self: None
window = app.open_window()
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

def read_dialog():
    print(QApplication.activeModalWidget().text())
    QApplication.exit()

QTimer.singleShot(0, lambda: 1 / 0)
QTimer.singleShot(0, read_dialog)
sys.exit(app.run_until_closed(window))
"""


@pytest.fixture
def python(tmp_path):
    def run(script, **environment):
        return subprocess.run(
            [sys.executable, "-c", PRELUDE + script],
            env=os.environ | environment,
            cwd=tmp_path,
            capture_output=True,
            text=True,
            timeout=600,
        )

    return run


def test_self_test_solves_the_example_and_saves_the_window(python, tmp_path):
    done = python("main(['self-test', 'out'])")
    assert done.returncode == 0, done.stderr
    assert "Traceback" not in done.stderr
    picture = QImage(tmp_path / "out" / "window.png")
    colours = {picture.pixel(x, picture.height() // 3) for x in range(picture.width())}
    assert len(colours) > 100


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack a display")
@pytest.mark.parametrize("platform", ["", "xcb"])
def test_without_a_display_it_names_the_command_line(python, platform):
    done = python("main([])", DISPLAY="", WAYLAND_DISPLAY="", QT_QPA_PLATFORM=platform)
    assert done.returncode == 2
    assert "no display" in done.stderr
    assert "itlp solve" in done.stderr


def test_the_window_is_built_without_the_solver_or_the_file_readers(python):
    done = python("import itlp_desktop.ui.main_window; print(*sys.modules)")
    loaded = set(done.stdout.split())
    assert "PySide6" in loaded
    assert not loaded & {"numba", "highspy", "scipy", "pyogrio", "pandas"}
    assert "itlp_desktop.ui.distribution" not in loaded


def test_first_use_says_it_is_compiling_and_closes_cleanly_meanwhile(python, tmp_path):
    done = python(CLOSE_WHILE_COMPILING, NUMBA_CACHE_DIR=str(tmp_path / "empty"))
    assert done.returncode == 0, done.stderr
    assert "Compiling the solver" in done.stdout
    assert "Traceback" not in done.stderr


def test_a_fault_on_the_windows_thread_shows_a_dialog_and_is_logged(python, tmp_path):
    done = python(FAULT_IN_A_SLOT)
    assert "ZeroDivisionError" in done.stdout
    assert "ZeroDivisionError" in (tmp_path / "itlp.log").read_text()
