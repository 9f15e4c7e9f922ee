"""What the window shows before a study is open."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from itlp_desktop.ui import theme
from itlp_desktop.ui.widgets.section import column
from itlp_desktop.ui.widgets.text import Label, Picture

_WIDTH_IN_CHARACTERS = 100


class StartPage(QWidget):
    """Offers each action as a large button, described by its status tip."""

    def __init__(self, *actions: QAction, recent: QWidget) -> None:
        super().__init__()
        titles = QVBoxLayout()
        titles.setSpacing(0)
        titles.addStretch()
        titles.addWidget(Label("ITLP Desktop", bold=True, scale=2.3))
        titles.addWidget(
            Label("Which rail-road terminals should we build, and what do we gain?", scale=1.1)
        )
        titles.addStretch()
        heading = QHBoxLayout()
        heading.setSpacing(16)
        heading.addWidget(Picture(theme.application_icon(), 76))
        heading.addLayout(titles, 1)

        sheet = QWidget()
        sheet.setFixedWidth(self.fontMetrics().averageCharWidth() * _WIDTH_IN_CHARACTERS)
        offers = QVBoxLayout(sheet)
        offers.setSpacing(10)
        offers.addLayout(heading)
        offers.addSpacing(20)
        self.buttons = [_Card(action) for action in actions]
        for button in self.buttons:
            offers.addWidget(button)
        offers.addSpacing(8)
        offers.addWidget(recent)
        offers.addWidget(
            Label("You can also drop files on this window. Everything works offline.", muted=True)
        )

        layout = QVBoxLayout(self)
        layout.addStretch(2)
        layout.addWidget(sheet, alignment=Qt.AlignmentFlag.AlignHCenter)
        layout.addStretch(3)
        self.setFocusProxy(self.buttons[0])


class _Card(QPushButton):
    def __init__(self, action: QAction) -> None:
        super().__init__(autoDefault=True)
        self.setAccessibleName(action.iconText())
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.clicked.connect(action.trigger)
        title = Label(action.iconText(), bold=True, scale=1.2)
        row = QHBoxLayout(self)
        row.setContentsMargins(18, 14, 18, 14)
        row.setSpacing(16)
        row.addWidget(Picture(action.icon(), 34))
        row.addWidget(column(title, Label(action.statusTip(), muted=True, wrap=False)), 1)
        self.setMinimumSize(row.sizeHint())
