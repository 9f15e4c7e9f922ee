"""The kind of study that the files are for."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from itlp_desktop.data.request import KIND_TITLES, StudyKind
from itlp_desktop.ui import theme
from itlp_desktop.ui.widgets.text import Label, tooltip

_QUESTIONS: dict[StudyKind, str] = {
    "terminals": "Which rail-road terminals should be built?",
    "location-routing": "Which depots should open, and which tours should vehicles drive?",
    "two-echelon": "Trucks supply satellites from a central depot, and tours start from those.",
}


class KindChoice(QWidget):
    chosen = Signal(str)

    def __init__(self, kind: StudyKind, is_fixed: bool) -> None:
        super().__init__()
        self.buttons: dict[StudyKind, QPushButton] = {}
        self._question = Label(muted=True)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 4)
        layout.addWidget(Label("Kind of study", bold=True, wrap=False))
        for offered in [kind] if is_fixed else KIND_TITLES:
            button = self.buttons[offered] = QPushButton(KIND_TITLES[offered], autoDefault=False)
            button.setCheckable(True)
            button.setAutoExclusive(True)
            button.setIcon(_radio_icon())
            button.setToolTip(tooltip(_QUESTIONS[offered]))
            button.clicked.connect(partial(self._choose, offered))
            layout.addWidget(button)
        layout.addSpacing(6)
        layout.addWidget(self._question, 1)
        self.show_kind(kind)

    def show_kind(self, kind: StudyKind) -> None:
        self.buttons[kind].setChecked(True)
        self._question.setText(_QUESTIONS[kind])

    def _choose(self, kind: StudyKind, _checked: bool = True) -> None:
        self.chosen.emit(kind)


def _radio_icon() -> QIcon:
    """Qt's own radio button all but vanishes in the dark theme."""
    icon = QIcon()
    for state, drawn in (
        (QIcon.State.On, theme.icon("radiobox-marked")),
        (QIcon.State.Off, theme.icon("radiobox-blank", theme.GREY)),
    ):
        icon.addPixmap(drawn.pixmap(48), QIcon.Mode.Normal, state)
    return icon
