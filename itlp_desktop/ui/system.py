"""Handing folders and addresses to the desktop, and taking files from it."""

import os
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject, QUrl
from PySide6.QtGui import QDesktopServices, QFileOpenEvent
from PySide6.QtWidgets import QApplication, QMessageBox

from itlp_desktop import locations
from itlp_desktop.ui.problems import message_box

if TYPE_CHECKING:
    from itlp_desktop.ui.main_window import MainWindow

_LIBRARY_PATH = "LD_LIBRARY_PATH"
_ONLY_OURS = (
    _LIBRARY_PATH,
    "_PYI_",
    "NUMBA_CACHE_",
    "QT_PLUGIN_PATH",
    "QML2_IMPORT_PATH",
    "GDAL_CURL_CA_BUNDLE",
    "PROJ_CURL_CA_BUNDLE",
)


def show_outside(url: QUrl) -> None:
    """Open a folder in the file manager or an address in the browser, or else say where it is."""
    place = url.toLocalFile() or url.toString()
    is_own_launch = locations.is_packaged() and sys.platform == "linux"
    if _launch(place) if is_own_launch else QDesktopServices.openUrl(url):
        return
    if window := QApplication.activeWindow():
        text = f"This system has no program to open it with. You will find it at:\n\n{place}"
        message_box(window, QMessageBox.Icon.Information, "ITLP Desktop", text).open()


def outside_environment(ours: Mapping[str, str]) -> dict[str, str]:
    """Without the bundle's settings, which would make other programs load its libraries."""
    theirs = {name: value for name, value in ours.items() if not name.startswith(_ONLY_OURS)}
    if original := ours.get(f"{_LIBRARY_PATH}_ORIG"):
        theirs[_LIBRARY_PATH] = original
    return theirs


def open_files_from_system(window: "MainWindow") -> None:
    """macOS hands a double-clicked file over as an event, and not as an argument."""
    # The filter sees every event of the application, which other systems need not pay for.
    if sys.platform == "darwin" and (application := QApplication.instance()):
        application.installEventFilter(FileOpener(window))


class FileOpener(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not (isinstance(event, QFileOpenEvent) and event.file()):
            return False
        self._window.windows.front.opener.open_files([Path(event.file())])
        return True


def _launch(place: str) -> bool:
    environment = outside_environment(os.environ)
    try:
        subprocess.Popen(["xdg-open", place], env=environment, start_new_session=True)
    except OSError:
        return False
    return True
