"""The frame of the side panels: a scrolling column of sections that fold."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QToolButton, QVBoxLayout, QWidget

from itlp_desktop.ui import theme


def stack(parent: QWidget, *widgets: QWidget, spacing: int = 0) -> QVBoxLayout:
    """Lay widgets out in `parent` from top to bottom, without margins."""
    layout = QVBoxLayout(parent)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(spacing)
    for widget in widgets:
        layout.addWidget(widget)
    return layout


def column(*widgets: QWidget, spacing: int = 3) -> QWidget:
    holder = QWidget()
    stack(holder, *widgets, spacing=spacing)
    return holder


class Section(QWidget):
    def __init__(self, title: str, content: QWidget, *, folded: bool = False) -> None:
        super().__init__()
        self._content = content
        self._header = QToolButton()
        self._header.setText(title)
        self._header.setAutoRaise(True)
        self._header.setIconSize(QSize(16, 16))
        self._header.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        font = self._header.font()
        font.setBold(True)
        self._header.setFont(font)
        self._header.clicked.connect(self._toggle)

        stack(self, self._header, content).setContentsMargins(2, 2, 8, 3)
        content.setContentsMargins(8, 0, 0, 3)
        self.set_folded(folded)

    def set_folded(self, folded: bool) -> None:
        self._content.setHidden(folded)
        self._header.setIcon(theme.icon("chevron-right" if folded else "chevron-down", theme.GREY))

    def _toggle(self) -> None:
        self.set_folded(not self._content.isHidden())

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(0, self.height() - 1, self.width(), 1, self.palette().mid())


class SideColumn(QScrollArea):
    def __init__(self, *parts: QWidget) -> None:
        super().__init__()
        content = QWidget()
        stack(content, *parts).addStretch()
        self.setWidget(content)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(self.fontMetrics().averageCharWidth() * 40)
