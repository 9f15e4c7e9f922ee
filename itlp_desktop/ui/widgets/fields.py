"""Entry fields that report a finished edit, and only one that changed something."""

from collections.abc import Iterable

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QWheelEvent
from PySide6.QtWidgets import QApplication, QComboBox, QLineEdit


class TextField(QLineEdit):
    entered = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._value = ""
        # A dropped file is for the window to import.
        self.setAcceptDrops(False)
        self.editingFinished.connect(self._finish)

    def show_value(self, text: str) -> None:
        """Leaves alone what the user is typing, unless the value behind it has changed."""
        if text != self._value or not self.isModified():
            self._value = text
            self.setText(text)
            self.setCursorPosition(0)

    def event(self, event: QEvent) -> bool:
        # With nothing typed, Undo and Redo belong to the study rather than to this field.
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            keys = QKeySequence.StandardKey
            if not self.isModified() and (event.matches(keys.Undo) or event.matches(keys.Redo)):
                return False
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.setText(self._value)
        else:
            super().keyPressEvent(event)

    def _finish(self) -> None:
        typed = self.text()
        # Falls back to the value in force, so a refused entry never looks accepted.
        self.setText(self._value)
        if typed != self._value:
            self.entered.emit(typed)


class ChoiceField(QComboBox):
    entered = Signal(str)

    def __init__(self, choices: Iterable[tuple[str, str]]) -> None:
        """Each choice is a value and its label."""
        super().__init__()
        for value, label in choices:
            self.addItem(label, value)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.activated.connect(self._finish)

    def show_value(self, value: str) -> None:
        self.setCurrentIndex(self.findData(value))

    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling a panel past this field must not change the study.
        event.ignore()

    def _finish(self) -> None:
        self.entered.emit(self.currentData())


def finish_typing() -> None:
    """Commit a half-finished entry. Shortcuts and toolbar buttons do not move the focus."""
    field = QApplication.focusWidget()
    if isinstance(field, QLineEdit) and field.isModified():
        for kind in (QEvent.Type.KeyPress, QEvent.Type.KeyRelease):
            press = QKeyEvent(kind, Qt.Key.Key_Return, Qt.KeyboardModifier.NoModifier)
            QApplication.sendEvent(field, press)
        # A table commits its editor through a queued call.
        QApplication.sendPostedEvents(None, QEvent.Type.MetaCall)
