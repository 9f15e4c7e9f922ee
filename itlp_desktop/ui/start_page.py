"""What the window shows before a study is open."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QCommandLinkButton, QHBoxLayout, QLabel, QVBoxLayout, QWidget

from itlp_desktop.ui import theme
from itlp_desktop.ui.widgets.text import Label

_WIDTH_IN_CHARACTERS = 80


class StartPage(QWidget):
    """Offers each action as a large button, described by its status tip."""

    def __init__(self, *actions: QAction) -> None:
        super().__init__()
        logo = QLabel()
        logo.setPixmap(theme.application_icon().pixmap(QSize(76, 76), self.devicePixelRatio()))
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
        heading.addWidget(logo)
        heading.addLayout(titles, 1)

        card = QWidget()
        card.setFixedWidth(self.fontMetrics().averageCharWidth() * _WIDTH_IN_CHARACTERS)
        column = QVBoxLayout(card)
        column.setSpacing(10)
        column.addLayout(heading)
        column.addSpacing(20)
        self.buttons = [_button(action) for action in actions]
        for button in self.buttons:
            column.addWidget(button)
        column.addSpacing(8)
        column.addWidget(
            Label("You can also drop files on this window. Everything works offline.", muted=True)
        )

        layout = QVBoxLayout(self)
        layout.addStretch(2)
        layout.addWidget(card, alignment=Qt.AlignmentFlag.AlignHCenter)
        layout.addStretch(3)
        self.setFocusProxy(self.buttons[0])


def _button(action: QAction) -> QCommandLinkButton:
    button = QCommandLinkButton(action.iconText(), action.statusTip())
    button.setIcon(action.icon())
    button.setIconSize(QSize(30, 30))
    button.setAutoDefault(True)
    button.clicked.connect(action.trigger)
    return button
