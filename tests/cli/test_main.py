import os
import subprocess
import sys
from pathlib import Path

import pytest

from itlp_desktop import __version__


@pytest.mark.parametrize(("arguments", "project"), [([], None), (["a b.itlp"], Path("a b.itlp"))])
def test_without_a_command_the_window_opens(itlp, monkeypatch, arguments, project):
    opened = []
    monkeypatch.setattr("itlp_desktop.ui.app.run", lambda path: opened.append(path) or 0)
    assert (itlp(*arguments).code, opened) == (0, [project])


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_without_a_display_it_points_to_solve(tmp_path):
    screenless = {"PATH": os.environ["PATH"], "HOME": str(tmp_path)}
    command = [sys.executable, "-m", "itlp_desktop"]
    done = subprocess.run(command, env=screenless, capture_output=True, text=True, timeout=60)
    assert done.returncode == 2
    assert "itlp solve" in done.stderr


def test_help_and_version(itlp):
    assert __version__ in itlp("--version").out
    assert "self-test" in itlp("--help").out
    assert "--carbon-price" in itlp("solve", "--help").out


def test_an_unknown_command_is_bad_input(itlp):
    outcome = itlp("slove")
    assert (outcome.code, outcome.out) == (2, "")
