"""Lettering. It is always drawn as plain text, so nothing in a user's names is read as markup."""

from dataclasses import dataclass
from functools import cached_property

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QFont, QFontInfo, QFontMetricsF, QPainter, QPainterPath, QPen

from itlp_desktop.ui.map.theme import is_pdf, translucent


@dataclass(frozen=True)
class Face:
    font: QFont

    @cached_property
    def _metrics(self) -> QFontMetricsF:
        return QFontMetricsF(self.font)

    @cached_property
    def height(self) -> float:
        return self._metrics.height()

    def width(self, text: str) -> float:
        return self._metrics.horizontalAdvance(text)

    def shortened(self, text: str, width: float) -> str:
        """On one line, and cut to the width."""
        return self._metrics.elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, width)

    def draw(
        self, painter: QPainter, left: float, top: float, text: str, colour: str, halo: str = ""
    ) -> None:
        baseline = QPointF(round(left), round(top + self._metrics.ascent()))
        if halo:
            outline = QPainterPath()
            outline.addText(baseline, self.font, text)
            opacity = 1 if is_pdf(painter) else 0.85
            painter.strokePath(outline, QPen(translucent(halo, opacity), 3))
        painter.setFont(self.font)
        painter.setPen(QColor(colour))
        painter.drawText(baseline, text)


class Faces:
    """The map's type, sized in pixels so that it scales with the painter on any device."""

    def __init__(self, base: QFont) -> None:
        self.size = max(10, round(0.88 * QFontInfo(base).pixelSize()))
        self._base = base
        self.plain = Face(self._font(0))
        self.bold = Face(self._font(0, bold=True))
        self.small = Face(self._font(-1))
        self.heading = Face(self._font(-1, bold=True))
        self.zone = Face(self._font(-1, italic=True))
        spaced = self._font(-1)
        # Relative, because Qt scales an absolute spacing by the resolution of a page.
        spaced.setLetterSpacing(QFont.SpacingType.PercentageSpacing, 120)
        self.country = Face(spaced)

    def _font(self, larger: int, bold: bool = False, italic: bool = False) -> QFont:
        font = QFont(self._base)
        font.setPixelSize(self.size + larger)
        font.setBold(bold)
        font.setItalic(italic)
        font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
        font.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
        return font


def round_pen(colour: QColor | str, width: float) -> QPen:
    pen = QPen(QColor(colour), width)
    pen.setCapStyle(Qt.PenCapStyle.RoundCap)
    pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    return pen
