"""Starting and ending the application."""

import logging
import os
import signal
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from itlp_desktop.errors import InputError
from itlp_desktop.log import start_log

if TYPE_CHECKING:
    from itlp_desktop.ui.main_window import MainWindow

_WITHOUT_WINDOW = "To work without a window, use `itlp solve`; see `itlp solve --help`."
_PATIENCE_SECONDS = 1.5
_LARGEST_AT_START = (1500, 940)


def run(project: Path | None = None) -> int:
    """Open the window, and return the exit status once it is closed."""
    if project is not None and not project.exists():
        raise InputError(f"There is no file {project}. Check its name and folder.")
    window = open_window()
    if project is not None:
        window.opener.change_data([project])
    return run_until_closed(window)


def open_window() -> "MainWindow":
    """The application with its window shown, and the solver warming up behind it."""
    _require_display()
    try:
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        raise InputError(
            f"The window cannot start: {error}. Install the system libraries that the README "
            f"lists. {_WITHOUT_WINDOW}"
        ) from error
    application = QApplication(sys.argv[:1])
    application.setApplicationName("ITLP Desktop")
    application.setStyle("Fusion")

    from itlp_desktop.ui.main_window import MainWindow
    from itlp_desktop.ui.responsiveness import keep_responsive

    start_log()
    window = MainWindow()
    keep_responsive(window)
    sys.excepthook = lambda _kind, error, _traceback: window.problems.report(error)
    signal.signal(signal.SIGINT, lambda *_: application.quit())
    room = window.screen().availableSize()
    window.resize(room.boundedTo(type(room)(*_LARGEST_AT_START)))
    if window.size() == room:
        window.showMaximized()
    else:
        window.show()
    window.runs.warm_up()
    return window


def run_until_closed(window: "MainWindow") -> int:
    from PySide6.QtWidgets import QApplication

    status = QApplication.exec()
    window.close()
    if not window.runner.shutdown(_PATIENCE_SECONDS):
        # A worker is in a call that cannot be interrupted. Its result is not wanted, and tearing
        # the interpreter down under it could crash.
        logging.shutdown()
        sys.stdout.flush()
        os._exit(status)
    return status


def _require_display() -> None:
    """Without one, Qt aborts the process instead of raising an error."""
    if sys.platform in ("win32", "darwin"):
        return
    if not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        raise InputError(f"There is no display to open the window on. {_WITHOUT_WINDOW}")
