"""The axes that all charts of a trade-off share: investment runs from left to right."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPalette, QPen

from itlp_desktop.study.tradeoff.outcome import TradeOff
from itlp_desktop.study.units import compact
from itlp_desktop.ui import theme
from itlp_desktop.ui.map.rounding import round_up

Span = tuple[float, float]
GUTTER = 9.0
"""The room to the left of the axes, in lines of text: enough for a site's name."""
_Align = Qt.AlignmentFlag


@dataclass(frozen=True)
class Frame:
    """Sizes follow the font, so that a chart looks the same on a screen and on paper."""

    area: QRectF
    """Inside the axes."""
    line: float
    """The height of a line of text."""
    investments: Span
    values: Span = (0.0, 1.0)

    @classmethod
    def inside(cls, rect: QRectF, metrics: QFontMetricsF, trade_off: TradeOff) -> Self:
        """Leaves a line above for a legend, one below for the axis, and room for site names."""
        line, (left, right) = metrics.height(), margins(metrics)
        area = rect.adjusted(left, 1.3 * line, -right, -1.1 * line)
        return cls(area, line, investment_span(trade_off))

    @property
    def text_left(self) -> float:
        return self.area.left() - (GUTTER - 0.3) * self.line

    def x(self, investment: float) -> float:
        least, most = self.investments
        share = (min(investment, most) - least) / (most - least)
        return self.area.left() + share * self.area.width()

    def y(self, value: float) -> float:
        least, most = self.values
        return self.area.bottom() - (value - least) / (most - least) * self.area.height()

    def at(self, investment: float, value: float) -> QPointF:
        return QPointF(self.x(investment), self.y(value))

    def investment_at(self, x: float) -> float:
        least, most = self.investments
        return least + (x - self.area.left()) / self.area.width() * (most - least)

    def pen(self, colour: QColor | str, weight: float = 1.0, dashed: bool = False) -> QPen:
        style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
        return QPen(QColor(colour), weight * self.line / 15, style)


def investment_span(trade_off: TradeOff) -> Span:
    least, most = trade_off.points[0].investment, trade_off.points[-1].investment
    # The room at the end shows which sites the last plan opens.
    return least, most + 0.03 * (most - least or most or 100.0)


def margins(metrics: QFontMetricsF) -> Span:
    """To the left and right of the axes."""
    return GUTTER * metrics.height(), 1.3 * metrics.height()


def paint_investment_axis(
    painter: QPainter, frame: Frame, trade_off: TradeOff, palette: QPalette
) -> None:
    area, units = frame.area, trade_off.study.units
    painter.setPen(frame.pen(palette.mid().color()))
    painter.drawLine(area.bottomLeft(), area.bottomRight())
    painter.setPen(palette.placeholderText().color())
    for value, text in ticks(frame.investments, area.width() / (4 * frame.line), compact):
        write(painter, frame, QPointF(frame.x(value), area.bottom() + 0.6 * frame.line), text)
    corner = QPointF(frame.text_left, area.bottom() + 0.6 * frame.line)
    title = painter.fontMetrics().elidedText(
        f"Invested, {units.currency}", Qt.TextElideMode.ElideRight, round((GUTTER - 2) * frame.line)
    )
    write(painter, frame, corner, title, _Align.AlignLeft)


def paint_value_axis(
    painter: QPainter, frame: Frame, palette: QPalette, as_text: Callable[[float, int], str]
) -> None:
    area = frame.area
    for value, text in ticks(frame.values, area.height() / (1.2 * frame.line), as_text):
        y = frame.y(value)
        painter.setPen(frame.pen(palette.mid().color(), 0.5))
        painter.drawLine(QLineF(area.left(), y, area.right(), y))
        painter.setPen(palette.placeholderText().color())
        # The heading is just above the axis, and the investments are just below.
        y = min(max(y, area.top() + frame.line / 4), area.bottom() - frame.line / 4)
        write(painter, frame, QPointF(area.left() - frame.line / 2, y), text, _Align.AlignRight)


def paint_heading(
    painter: QPainter, frame: Frame, palette: QPalette, title: str, keys: dict[str, str]
) -> None:
    """The title on the left and the legend, which ends with the cheapest plan, on the right."""
    metrics, middle = QFontMetricsF(painter.fontMetrics()), frame.area.top() - 0.75 * frame.line
    left, right = frame.text_left, frame.area.right()
    painter.setPen(palette.text().color())
    for name, colour in reversed({**keys, "Least total cost": theme.GREEN}.items()):
        write(painter, frame, QPointF(right, middle), name, _Align.AlignRight)
        right -= metrics.horizontalAdvance(name) + 0.8 * frame.line
        side = 0.55 * frame.line
        painter.fillRect(QRectF(right, middle - side / 2, side, side), QColor(colour))
        right -= 0.6 * frame.line
    painter.setPen(palette.placeholderText().color())
    title = metrics.elidedText(title, Qt.TextElideMode.ElideRight, right - left)
    write(painter, frame, QPointF(left, middle), title, _Align.AlignLeft)


def paint_upright(painter: QPainter, frame: Frame, investment: float, pen: QPen) -> None:
    x = frame.x(investment)
    painter.setPen(pen)
    painter.drawLine(QLineF(x, frame.area.top(), x, frame.area.bottom()))


def write(
    painter: QPainter,
    frame: Frame,
    anchor: QPointF,
    text: str,
    align: Qt.AlignmentFlag = _Align.AlignHCenter,
) -> None:
    box = QRectF(anchor.x(), anchor.y() - frame.line / 2, 0, frame.line)
    painter.drawText(box, align | _Align.AlignVCenter | Qt.TextFlag.TextDontClip, text)


def ticks(span: Span, room: float, as_text: Callable[[float, int], str]) -> list[tuple[float, str]]:
    """About `room` round values at most, with the digits it takes to tell them apart."""
    least, most = span
    step = round_up((most - least) / max(room, 2.0))
    digits = 2 + int(math.log10(max(abs(most) / step, 1.0)))
    counts = range(math.ceil(least / step), math.floor(most / step) + 1)
    return [(count * step, as_text(count * step, digits)) for count in counts]
