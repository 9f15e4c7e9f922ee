"""The report's type. Text is always plain, so nothing in a user's names is read as markup.

Lengths are in 1/96 inch, here and on every page.
"""

import re
from dataclasses import dataclass
from functools import cached_property

from PySide6.QtCore import QPointF
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QGuiApplication,
    QPainter,
    QTextLayout,
    QTextOption,
)

INK = "#1f262e"
FAINT = "#5f6872"
ACCENT = "#1b4f9c"
RULE = "#d0d5db"
TINT = "#f1f5fa"
_LEADING = 1.45
_BEFORE_A_UNIT = re.compile(r"(?<=\d) (?=(?:M|bn|km|t)\b|%)|(?<=\d M) |(?<=\d bn) ")


@dataclass(frozen=True)
class Type:
    size: int
    colour: str = INK
    bold: bool = False

    @property
    def line_height(self) -> float:
        return _LEADING * self.size

    @cached_property
    def font(self) -> QFont:
        font = QFont(QGuiApplication.font())
        font.setPixelSize(self.size)
        font.setBold(self.bold)
        # Hinted widths hold only on a screen, and ligatures hide words from a search.
        font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        font.setFeature(QFont.Tag("liga"), 0)
        return font

    def width(self, text: str) -> float:
        return QFontMetricsF(self.font).horizontalAdvance(_tidy(text))

    def wrapped(self, text: str, width: float, most: int | None = None) -> list[str]:
        """The lines of a paragraph. Beyond `most` of them, it ends in an ellipsis."""
        text = _tidy(text)
        if self.width(text) <= width:
            return [text]
        text = _BEFORE_A_UNIT.sub("\N{NO-BREAK SPACE}", text)
        layout, option = QTextLayout(text, self.font), QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        option.setUseDesignMetrics(True)
        layout.setTextOption(option)
        # Qt counts positions in UTF-16 units.
        units, lines = text.encode("utf-16-le", "replace"), []
        layout.beginLayout()
        while (line := layout.createLine()).isValid():
            line.setLineWidth(width)
            start, end = 2 * line.textStart(), 2 * (line.textStart() + line.textLength())
            lines.append(units[start:end].decode("utf-16-le", "replace").strip())
        layout.endLayout()
        if most is not None and len(lines) > most:
            lines[most - 1 :] = [lines[most - 1][:-2] + "…"]
        return lines

    def draw(
        self, painter: QPainter, x: float, top: float, text: str, from_right: bool = False
    ) -> None:
        """One line, which starts at `x` or else ends there."""
        painter.setFont(self.font)
        painter.setPen(QColor(self.colour))
        left = x - self.width(text) if from_right else x
        painter.drawText(QPointF(left, top + 1.07 * self.size), _tidy(text))


def _tidy(text: str) -> str:
    """On one line, and without control characters."""
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return " ".join(printable.split())


TITLE = Type(26, bold=True)
HEADING = Type(16, ACCENT, bold=True)
SUBHEADING = Type(12, bold=True)
LEAD = Type(14, bold=True)
BODY = Type(12)
MUTED = Type(12, FAINT)
CELL = Type(11)
STRONG_CELL = Type(11, bold=True)
SMALL = Type(10, FAINT)
