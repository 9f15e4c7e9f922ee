"""Telling the user that something went wrong, and keeping a record of what was unexpected."""

import traceback

from PySide6.QtCore import QObject, Qt, QThread, Signal
from PySide6.QtWidgets import QMessageBox, QWidget

from itlp_desktop import locations
from itlp_desktop.errors import InputError
from itlp_desktop.log import log


def message_box(parent: QWidget, icon: QMessageBox.Icon, title: str, text: str) -> QMessageBox:
    box = QMessageBox(icon, title, "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box


class ProblemReporter(QObject):
    """Shows one dialog at a time, so a fault that repeats cannot bury the window."""

    reported = Signal(object)
    _posted = Signal(object)

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self._showing = False
        self._posted.connect(self.report, Qt.ConnectionType.QueuedConnection)

    def report(self, error: BaseException) -> None:
        """From any thread, though only the window's may make the dialog."""
        if not QThread.isMainThread():
            self._posted.emit(error)
            return
        if not isinstance(error, InputError):
            log.error("Unexpected error", exc_info=error)
        self.reported.emit(error)
        if self._showing:
            return
        self._showing = True
        box = self._box(error)
        box.finished.connect(self._dismissed)
        box.open()

    def _box(self, error: BaseException) -> QMessageBox:
        if isinstance(error, InputError):
            return message_box(self._window, QMessageBox.Icon.Warning, "ITLP Desktop", str(error))
        text = (
            "Something went wrong that should not have. Your study is unchanged.\n\n"
            f"{type(error).__name__}: {error}\n\n"
            f"To report the fault, send the log file:\n{locations.log_file()}"
        )
        box = message_box(self._window, QMessageBox.Icon.Critical, "Unexpected error", text)
        box.setDetailedText("".join(traceback.format_exception(error)))
        return box

    def _dismissed(self) -> None:
        self._showing = False
