"""Labels, tooltips and notices that never take a user's text for markup."""

import html
from typing import Literal

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QLabel

from itlp_desktop.ui import theme

Tone = Literal["good", "note", "warning", "error"]
_TINTS = {"good": theme.GREEN, "note": theme.BLUE, "warning": theme.AMBER, "error": theme.RED}


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is markup, so hand it markup in which the text is escaped."""
    return "<qt>" + html.escape(text).replace("\n", "<br>") + "</qt>"


class Label(QLabel):
    """Plain text, wrapped unless told otherwise."""

    def __init__(
        self,
        text: str = "",
        *,
        muted: bool = False,
        bold: bool = False,
        scale: float = 1.0,
        wrap: bool = True,
    ) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(wrap)
        self.setText(text)
        font = self.font()
        font.setBold(bold)
        font.setPointSizeF(font.pointSizeF() * scale)
        self.setFont(font)
        if muted:
            self.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        if wrap:
            # A long unbroken name must not widen the panel that shows it.
            self.setMinimumWidth(1)


class Picture(QLabel):
    def __init__(self, icon: QIcon, size: int) -> None:
        super().__init__()
        self.setPixmap(icon.pixmap(QSize(size, size), self.devicePixelRatio()))


class Swatch(Label):
    """A square of colour for a legend."""

    def __init__(self, colour: str = theme.GREY) -> None:
        super().__init__("■", wrap=False)
        self.set_colour(colour)

    def set_colour(self, colour: str) -> None:
        palette = QPalette()
        for role in (QPalette.ColorRole.WindowText, QPalette.ColorRole.Text):
            palette.setColor(role, QColor(colour))
        self.setPalette(palette)


class Notice(Label):
    """A tinted message that takes no room while it has nothing to say."""

    def __init__(self) -> None:
        super().__init__()
        self._tone: Tone = "note"
        self.setContentsMargins(11, 5, 6, 5)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.hide()

    def say(self, text: str, tone: Tone = "note") -> None:
        self._tone = tone
        self.setText(text)
        self.setVisible(bool(text))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        tint = QColor(_TINTS[self._tone])
        with QPainter(self) as painter:
            painter.fillRect(QRectF(0, 0, 3, self.height()), tint)
            tint.setAlpha(38)
            painter.fillRect(self.rect(), tint)
        super().paintEvent(event)
