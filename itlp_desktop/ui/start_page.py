"""What the window shows before a study is open."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QToolButton, QVBoxLayout, QWidget

from itlp_desktop.ui import theme
from itlp_desktop.ui.widgets.section import column
from itlp_desktop.ui.widgets.text import Label, Picture

_WIDTH_IN_CHARACTERS = 100


class StartPage(QWidget):
    """Offers each action as a large button, described by its status tip."""

    def __init__(
        self,
        *actions: QAction,
        recent: QWidget,
        examples: Sequence[QAction] = (),
        links: Sequence[QAction] = (),
    ) -> None:
        """Further `examples` share a row below the first action, and `links` end the page."""
        super().__init__()
        titles = QVBoxLayout()
        titles.setSpacing(0)
        titles.addStretch()
        titles.addWidget(Label("ITLP Desktop", bold=True, scale=2.3))
        titles.addWidget(
            Label("Which terminals and depots should we open, and what do we gain?", scale=1.1)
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
        self.example_buttons = [_Card(action, is_small=True) for action in examples]
        row = QHBoxLayout()
        for button in self.example_buttons:
            row.addWidget(button)
        offers.addWidget(self.buttons[0])
        offers.addLayout(row)
        for button in self.buttons[1:]:
            offers.addWidget(button)
        offers.addSpacing(8)
        offers.addWidget(recent)
        foot = QHBoxLayout()
        foot.addWidget(
            Label("You can also drop files on this window. Everything works offline.", muted=True),
            1,
        )
        for action in links:
            link = QToolButton(autoRaise=True)
            link.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            link.setDefaultAction(action)
            foot.addWidget(link)
        offers.addLayout(foot)

        layout = QVBoxLayout(self)
        layout.addStretch(2)
        layout.addWidget(sheet, alignment=Qt.AlignmentFlag.AlignHCenter)
        layout.addStretch(3)
        self.setFocusProxy(self.buttons[0])


class _Card(QPushButton):
    def __init__(self, action: QAction, *, is_small: bool = False) -> None:
        super().__init__(autoDefault=True)
        self.setAccessibleName(action.iconText())
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.clicked.connect(action.trigger)
        row = QHBoxLayout(self)
        if is_small:
            self.setToolTip(action.statusTip())
            row.setContentsMargins(24, 8, 8, 8)
            row.setSpacing(10)
            row.addWidget(Picture(action.icon(), 22))
            row.addWidget(Label(action.iconText(), bold=True, wrap=False), 1)
        else:
            title = Label(action.iconText(), bold=True, scale=1.2)
            row.setContentsMargins(18, 14, 18, 14)
            row.setSpacing(16)
            row.addWidget(Picture(action.icon(), 34))
            row.addWidget(column(title, Label(action.statusTip(), muted=True, wrap=False)), 1)
        self.setMinimumSize(row.sizeHint())
