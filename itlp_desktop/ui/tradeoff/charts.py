"""A figure of each plan against its investment. Any painter will do: a widget's or a page's."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPalette

from itlp_desktop.study.tradeoff.outcome import Point, TradeOff, return_between
from itlp_desktop.study.units import compact, number
from itlp_desktop.ui import theme
from itlp_desktop.ui.tradeoff.frame import (
    Frame,
    Span,
    paint_heading,
    paint_investment_axis,
    paint_upright,
    paint_value_axis,
)

Figure = Literal["transport_cost", "total_cost", "intermodal_share", "co2"]


@dataclass(frozen=True)
class _Style:
    title: str
    """May name the study's units."""
    as_text: Callable[[float, int], str] = compact


_STYLES: dict[Figure, _Style] = {
    "transport_cost": _Style("Transport cost, {0.currency}/{0.period}"),
    "total_cost": _Style("Investment plus transport, {0.currency}/{0.period}"),
    "intermodal_share": _Style(
        "Intermodal share of the freight", lambda share, digits: f"{number(100 * share, digits)} %"
    ),
    "co2": _Style("CO2, t/{0.period}"),
}


def paint_front(
    painter: QPainter,
    rect: QRectF,
    trade_off: TradeOff,
    palette: QPalette,
    figure: Figure = "transport_cost",
    chosen: Point | None = None,
) -> None:
    """As a staircase, since a budget between two plans buys the cheaper of them."""
    points, style = trade_off.points, _STYLES[figure]
    values = [getattr(point, figure) for point in points]
    bound = trade_off.bound_curve if figure == "transport_cost" else ()
    frame = Frame.inside(rect, QFontMetricsF(painter.fontMetrics()), trade_off)
    frame = replace(frame, values=_padded([*values, *(cost for _, cost in bound)]))
    estimated = any(point.estimated for point in points)
    name, colour = ("Estimates", theme.PURPLE) if estimated else ("Plans", theme.BLUE)
    keys = {name: colour} | ({"Lower bound": theme.AMBER} if bound else {})

    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    paint_heading(painter, frame, palette, style.title.format(trade_off.study.units), keys)
    paint_value_axis(painter, frame, palette, style.as_text)
    paint_investment_axis(painter, frame, trade_off, palette)
    painter.setPen(frame.pen(theme.AMBER, 1.5))
    painter.drawPolyline([frame.at(*corner) for corner in bound])
    spots = [frame.at(point.investment, value) for point, value in zip(points, values, strict=True)]
    painter.setPen(frame.pen(colour, 1.0))
    for one, other in pairwise(spots):
        painter.drawPolyline([one, QPointF(other.x(), one.y()), other])
    radius = min(max(0.4 * frame.area.width() / len(spots), frame.line / 10), frame.line / 5)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    for spot in spots:
        painter.drawEllipse(spot, radius, radius)
    paint_marks(painter, frame, trade_off, palette, chosen)
    painter.setPen(frame.pen(palette.base().color()))
    painter.setBrush(QColor(theme.GREEN))
    painter.drawEllipse(spots[trade_off.cheapest], frame.line / 3, frame.line / 3)
    if chosen in points:
        painter.setPen(frame.pen(palette.text().color(), 1.5))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawEllipse(spots[points.index(chosen)], frame.line / 2.6, frame.line / 2.6)
    painter.restore()


def paint_returns(
    painter: QPainter,
    rect: QRectF,
    trade_off: TradeOff,
    palette: QPalette,
    chosen: Point | None = None,
) -> None:
    """A bar for each stage, as wide as what it invests, so that its area is what it saves."""
    points, stages = trade_off.points, trade_off.stages
    frame = Frame.inside(rect, QFontMetricsF(painter.fontMetrics()), trade_off)
    highest = max(1.0, stages[0].rate if stages else 0.0)
    # A first stage of little money can have a return that would flatten all the others.
    mean = return_between(points[0], points[trade_off.cheapest]) if trade_off.cheapest else 1.0
    top = min(1.05 * highest, 4 * mean)
    frame = replace(frame, values=(0.0, top))
    currency = trade_off.study.units.currency
    estimate = "Estimated saving" if any(p.estimated for p in points) else "Saving"
    title = f"{estimate} per further {currency} invested"
    if top < highest:
        title += f", up to {number(highest, 2)}"

    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    paint_heading(painter, frame, palette, title, {"Pays": theme.BLUE, "Does not": theme.GREY})
    paint_value_axis(painter, frame, palette, number)
    for start, end, rate in stages:
        left, right = points[start].investment, points[end].investment
        bar = QRectF(frame.at(left, min(rate, top)), frame.at(right, 0))
        if bar.width() > frame.line / 4:
            bar.adjust(frame.line / 15, 0, 0, 0)
        painter.fillRect(bar, QColor(theme.BLUE if rate > 1 else theme.GREY))
    painter.setPen(frame.pen(palette.text().color(), 0.8, dashed=True))
    painter.drawLine(QLineF(frame.area.left(), frame.y(1), frame.area.right(), frame.y(1)))
    paint_investment_axis(painter, frame, trade_off, palette)
    paint_marks(painter, frame, trade_off, palette, chosen)
    painter.restore()


def paint_marks(
    painter: QPainter, frame: Frame, trade_off: TradeOff, palette: QPalette, chosen: Point | None
) -> None:
    """Upright lines at the plan with the least total cost and at the chosen one."""
    cheapest = trade_off.points[trade_off.cheapest]
    paint_upright(painter, frame, cheapest.investment, frame.pen(theme.GREEN, 1.5))
    if chosen is not None:
        pen = frame.pen(palette.text().color(), dashed=True)
        paint_upright(painter, frame, chosen.investment, pen)


def _padded(values: list[float]) -> Span:
    least, most = min(values), max(values)
    room = 0.06 * (most - least or most or 1.0)
    return max(0.0, least - room), most + room
