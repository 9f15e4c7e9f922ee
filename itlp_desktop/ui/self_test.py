"""Checks an install by doing what a new user does: open the example and wait for its plan."""

import sys
import time
import traceback
from pathlib import Path
from typing import TYPE_CHECKING

from itlp_desktop.errors import InputError
from itlp_desktop.ui import app

if TYPE_CHECKING:
    from itlp_desktop.ui.main_window import MainWindow

_PATIENCE_SECONDS = 600


def run(directory: Path) -> int:
    """0 if the example was solved and `directory`/window.png saved, otherwise 1."""
    try:
        directory.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"The folder {directory} cannot be made: {error.strerror}. Name another."
        ) from error
    window = app.open_window()
    from PySide6.QtCore import QTimer
    from PySide6.QtWidgets import QApplication

    faults: list[BaseException] = []
    window.problems.reported.connect(faults.append)
    deadline = time.monotonic() + _PATIENCE_SECONDS

    def check() -> None:
        if time.monotonic() > deadline:
            faults.append(TimeoutError(f"No plan within {_PATIENCE_SECONDS} s"))
        if faults:
            timer.stop()
            traceback.print_exception(faults[0])
            QApplication.exit(1)
        elif window.is_idle:
            timer.stop()
            QApplication.exit(_conclude(window, directory / "window.png"))

    timer = QTimer(window, interval=100)
    timer.timeout.connect(check)
    timer.start()
    window.commands.open_example.trigger()
    return app.run_until_closed(window)


def _conclude(window: "MainWindow", picture: Path) -> int:
    result = window.session.result
    if result is None or not result.open_sites:
        print("The example gave no plan with terminals.", file=sys.stderr)
        return 1
    if not window.grab().save(str(picture)):
        print(f"{picture} could not be written.", file=sys.stderr)
        return 1
    cost = result.study.units.money(result.total_cost)
    print(f"The example costs {cost}. {result.proof}. Saved {picture}.", flush=True)
    return 0
