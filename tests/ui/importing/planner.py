"""A planner who works the import dialog."""

from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QComboBox, QDialog, QLabel, QPushButton

from itlp_desktop.ui.importing.dialog import ImportDialog


class Planner:
    """Works the dialog through its widgets, waiting for each trial import."""

    def __init__(self, qtbot, runner, request=None, **options):
        self._qtbot, self._runner = qtbot, runner
        self.dialog = ImportDialog(runner, request=request, **options)
        qtbot.addWidget(self.dialog)
        self.dialog.open()
        self.wait()

    def wait(self):
        self._qtbot.waitUntil(lambda: not self._runner.is_busy(), timeout=30_000)

    def drop(self, *paths, at=None):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(path) for path in paths])
        buttons, keys = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
        point = QPointF(at or self.dialog.rect().center())
        self.dialog.dropEvent(QDropEvent(point, Qt.DropAction.CopyAction, data, buttons, keys))
        self.wait()

    def field(self, key):
        self.dialog.files.choose(key.partition(".")[0])
        return self.dialog.page.findChild(QComboBox, key)

    def pick(self, field, value):
        field.setCurrentIndex(field.findData(value))
        field.activated.emit(field.currentIndex())
        self.wait()

    def enter(self, field, text):
        field.setFocus()
        field.selectAll()
        self._qtbot.keyClicks(field, text)
        self._qtbot.keyClick(field, Qt.Key.Key_Return)
        self.wait()

    def answer(self, wording):
        buttons = self.dialog.outcome.widget().findChildren(QPushButton)
        next(button for button in buttons if button.text() == wording).click()
        self.wait()

    def reads(self):
        return "\n".join(
            label.text() for label in self.dialog.outcome.widget().findChildren(QLabel)
        )

    def confirm(self):
        self.dialog.confirm.click()
        assert self.dialog.result() == QDialog.DialogCode.Accepted
        return self.dialog.dataset
