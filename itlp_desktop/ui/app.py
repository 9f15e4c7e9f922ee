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
    from PySide6.QtWidgets import QApplication

    from itlp_desktop.ui.main_window import MainWindow

_WITHOUT_WINDOW = "To work without a window, use `itlp solve`; see `itlp solve --help`."
_CURE = f"Check that the system libraries in the README are installed. {_WITHOUT_WINDOW}"
_BAD_INPUT = 2
_PATIENCE_SECONDS = 1.5


def run(project: Path | None = None) -> int:
    """Open the window, and return the exit status once it is closed."""
    if project is not None and not project.exists():
        raise InputError(f"There is no file {project}. Check its name and folder.")
    window = open_window(remembering=True)
    from itlp_desktop.ui.system import open_files_from_system

    window.recovery.start()
    open_files_from_system(window)
    if project is not None:
        window.opener.open_files([project])
    return run_until_closed(window)


def open_window(*, remembering: bool = False) -> "MainWindow":
    """The application with its window shown, and the solver warming up behind it.

    `remembering` gives it the layout that it last had, and keeps the one that it closes with.
    """
    application = _start_qt()
    from itlp_desktop.ui.main_window import MainWindow
    from itlp_desktop.ui.responsiveness import keep_responsive

    start_log()
    window = MainWindow()
    keep_responsive(window)
    sys.excepthook = lambda _kind, error, _traceback: window.windows.front.problems.report(error)
    signal.signal(signal.SIGINT, lambda *_: application.quit())
    if not (remembering and window.restore_layout()):
        window.show_to_fit_screen()
    window.desks.terminal_runs.warm_up()
    return window


def run_until_closed(window: "MainWindow") -> int:
    from PySide6.QtWidgets import QApplication

    status = QApplication.exec()
    if not window.windows.stop_work(_PATIENCE_SECONDS):
        # A worker is in a call that cannot be interrupted. Its result is not wanted, and tearing
        # the interpreter down under it could crash.
        logging.shutdown()
        os._exit(status)
    return status


def _start_qt() -> "QApplication":
    """Qt aborts the process where it has no display, so that is found out first, or explained."""
    has_display = any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")))
    if not has_display and sys.platform not in ("win32", "darwin"):
        raise InputError(f"There is no display to open the window on. {_WITHOUT_WINDOW}")
    try:
        from PySide6.QtCore import QtMsgType, qInstallMessageHandler
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        raise InputError(f"The window cannot start: {error}. {_CURE}") from error

    def explain(kind: QtMsgType, _context: object, message: str) -> None:
        if kind != QtMsgType.QtFatalMsg:
            print(message, file=sys.stderr)
            return
        print(f"There is no display that the window can use. {_CURE}", file=sys.stderr, flush=True)
        os._exit(_BAD_INPUT)

    qInstallMessageHandler(explain)
    application = QApplication(sys.argv[:1])
    qInstallMessageHandler(None)
    application.setApplicationName("ITLP Desktop")
    application.setDesktopFileName("itlp-desktop")
    application.setStyle("Fusion")
    return application
