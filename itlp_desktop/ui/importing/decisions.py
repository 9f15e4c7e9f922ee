"""The import's guesses about one file, each in a field that overrules it."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QWidget

from itlp_desktop.data.questions import Decision
from itlp_desktop.ui.widgets.fields import ChoiceField
from itlp_desktop.ui.widgets.text import Label, tooltip

_PER_ROW = 3


class DecisionField(ChoiceField):
    """Takes typed answers too where the choices are only suggestions, as for a CRS."""

    def __init__(self, decision: Decision) -> None:
        typed = {decision.value: decision.value} if decision.value else {}
        extra = {value: text for value, text in typed.items() if value not in decision.choices}
        super().__init__({**decision.choices, **extra}.items())
        self.setObjectName(decision.key)
        self.setAccessibleName(decision.title)
        self.setPlaceholderText("Choose…")
        self.setEditable(decision.open_ended)
        self.setCurrentIndex(self.findData(decision.value))
        if editor := self.lineEdit():
            self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
            editor.setPlaceholderText(f"Choose, or type a {'number' if decision.other else 'code'}")
            if decision.other:
                self.setToolTip(tooltip(f"Choose a column, or type {decision.other}."))
                # Completion would turn a typed 20 into a column named 2024.
                self.setCompleter(None)  # type: ignore[arg-type]
            editor.setCursorPosition(0)
            editor.editingFinished.connect(self._finish_typing)

    def _finish_typing(self) -> None:
        editor, text = self.lineEdit(), self.currentText().strip()
        if editor and editor.isModified() and text:
            editor.setModified(False)
            self.entered.emit(self.itemData(self.findText(text)) or text)


class DecisionGrid(QWidget):
    answered = Signal(str, str)

    def __init__(self) -> None:
        super().__init__()
        self._shown: Sequence[Decision] = ()
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(3)
        for column in range(_PER_ROW):
            self._grid.setColumnStretch(column, 1)

    def show_decisions(self, decisions: Sequence[Decision]) -> None:
        if decisions == self._shown:
            return
        self._shown = decisions
        focused = self.focusWidget()
        focused_key = focused.objectName() if focused and focused.hasFocus() else None
        while (item := self._grid.takeAt(0)) and (widget := item.widget()):
            widget.setObjectName("")
            widget.hide()
            widget.deleteLater()
        for position, decision in enumerate(decisions):
            row, column = divmod(position, _PER_ROW)
            field = DecisionField(decision)
            field.entered.connect(partial(self.answered.emit, decision.key))
            self._grid.addWidget(Label(decision.title, muted=True), 2 * row, column)
            self._grid.addWidget(field, 2 * row + 1, column)
            if decision.key == focused_key:
                field.setFocus()
