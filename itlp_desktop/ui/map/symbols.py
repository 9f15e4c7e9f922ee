"""The map's symbols. Layers and legend draw them with the same code, so they cannot differ."""

import math

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPolygonF

from itlp_desktop.study.scenario import SiteRule
from itlp_desktop.ui.map.scene import Change
from itlp_desktop.ui.map.text import round_pen
from itlp_desktop.ui.map.theme import Theme, blend

BADGE_RADIUS = 6.5


def disc(painter: QPainter, at: QPointF, radius: float, fill: str, edge: str, width: float) -> None:
    painter.setPen(round_pen(edge, width))
    painter.setBrush(QColor(fill) if fill else Qt.BrushStyle.NoBrush)
    painter.drawEllipse(at, radius, radius)


def candidate(painter: QPainter, at: QPointF, theme: Theme, radius: float = 3.2) -> None:
    disc(painter, at, radius, theme.paper, theme.faint_ink, min(1.2, radius / 2.4))


def terminal(
    painter: QPainter, at: QPointF, theme: Theme, radius: float, colour: str, used: float = math.nan
) -> None:
    """A pie of the capacity used; an evenly tinted disc where that is unknown or unlimited."""
    disc(painter, at, radius + 1, theme.paper, theme.paper, 1)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(blend(colour, theme.paper, 0.45) if math.isnan(used) else colour))
    if math.isnan(used) or used > 0.998:
        painter.drawEllipse(at, radius, radius)
    else:
        box = QRectF(at.x() - radius, at.y() - radius, 2 * radius, 2 * radius)
        painter.drawPie(box, 90 * 16, -round(used * 360 * 16))
    disc(painter, at, radius, "", blend(colour, theme.ink, 0.35), 1.2)


def candidate_depot(painter: QPainter, at: QPointF, theme: Theme, radius: float = 3.8) -> None:
    painter.setPen(round_pen(theme.ink, min(1.2, radius / 2.4)))
    painter.setBrush(QColor(theme.paper))
    painter.drawRect(_square_like(at, radius))


def depot(
    painter: QPainter, at: QPointF, theme: Theme, radius: float, colour: str, used: float = math.nan
) -> None:
    """A square, unlike the round customers, filled from the floor as far as it is used."""
    box = _square_like(at, radius)
    painter.fillRect(box.adjusted(-2, -2, 2, 2), QColor(theme.paper))
    if math.isnan(used):
        painter.fillRect(box, QColor(blend(colour, theme.paper, 0.45)))
    else:
        painter.fillRect(box.adjusted(0, (1 - min(used, 1)) * box.height(), 0, 0), QColor(colour))
    painter.setPen(round_pen(theme.ink, 1.4))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(box)


def _square_like(at: QPointF, radius: float) -> QRectF:
    """With the area of a disc of this radius."""
    half = radius * math.sqrt(math.pi) / 2
    return QRectF(at.x() - half, at.y() - half, 2 * half, 2 * half)


def central_depot(painter: QPainter, at: QPointF, theme: Theme, radius: float) -> None:
    for size, colour in ((radius + 2, theme.paper), (radius, theme.ink), (radius / 3, theme.paper)):
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colour))
        corners = ((0, -size), (size, 0), (0, size), (-size, 0))
        painter.drawPolygon([at + QPointF(*corner) for corner in corners])


def arrowhead(painter: QPainter, at: QPointF, heading: QPointF, colour: str, size: float) -> None:
    """`heading` has length 1."""
    ahead, aside = heading * size, QPointF(-heading.y(), heading.x()) * 0.72 * size
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    painter.drawPolygon([at + ahead, at - ahead + aside, at - ahead * 0.55, at - ahead - aside])


def selection_ring(painter: QPainter, at: QPointF, theme: Theme, radius: float) -> None:
    disc(painter, at, radius, "", theme.paper, 4)
    disc(painter, at, radius, "", theme.ink, 2)


def badge(painter: QPainter, at: QPointF, theme: Theme, rule: SiteRule) -> None:
    """A padlock for locked open, a cross for locked closed and a house for an existing terminal."""
    painter.save()
    painter.translate(at)
    if rule == "closed":
        disc(painter, QPointF(), BADGE_RADIUS - 0.7, theme.paper, theme.warning, 1.3)
        painter.setPen(round_pen(theme.warning, 1.7))
        painter.drawLine(QPointF(-2.4, -2.4), QPointF(2.4, 2.4))
        painter.drawLine(QPointF(-2.4, 2.4), QPointF(2.4, -2.4))
    else:
        disc(painter, QPointF(), BADGE_RADIUS, theme.ink, theme.paper, 1)
        glyph = QPainterPath()
        if rule == "open":
            shackle = QPainterPath()
            shackle.addRoundedRect(QRectF(-1.7, -3.6, 3.4, 5), 1.7, 1.7)
            painter.strokePath(shackle, round_pen(theme.paper, 1.1))
            glyph.addRoundedRect(QRectF(-3, -1, 6, 4.5), 0.7, 0.7)
        else:
            right = [(0, -4.2), (4.4, -0.2), (3, -0.2), (3, 3.4), (1, 3.4), (1, 0.6)]
            corners = right + [(-x, y) for x, y in reversed(right)]
            glyph.addPolygon(QPolygonF([QPointF(*corner) for corner in corners]))
        painter.fillPath(glyph, QColor(theme.paper))
    painter.restore()


def change(painter: QPainter, at: QPointF, theme: Theme, radius: float, change: Change) -> None:
    """A disc with a plus for gained, a square with a minus for lost, and a plain dot for kept."""
    if change == "kept":
        disc(painter, at, radius, theme.faint_ink, theme.paper, 1.2)
        return
    if change == "gained":
        disc(painter, at, radius, theme.trends["more"], theme.paper, 1.2)
    else:
        square(painter, at, 0.9 * radius, theme.trends["less"], theme.paper)
    arm = 0.5 * radius
    painter.setPen(round_pen(theme.paper, 0.26 * radius))
    painter.drawLine(at - QPointF(arm, 0), at + QPointF(arm, 0))
    if change == "gained":
        painter.drawLine(at - QPointF(0, arm), at + QPointF(0, arm))


def square(painter: QPainter, at: QPointF, half: float, fill: str, edge: str) -> None:
    """A zone that has no outline."""
    painter.setPen(round_pen(edge, 0.8))
    painter.setBrush(QColor(fill))
    painter.drawRoundedRect(QRectF(at.x() - half, at.y() - half, 2 * half, 2 * half), 1, 1)


def warning(painter: QPainter, at: QPointF, theme: Theme) -> None:
    """A triangle round a place that is cut off from a network."""
    painter.setPen(round_pen(theme.warning, 1.4))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawPolygon([at + QPointF(*corner) for corner in ((0, -8), (7, 4.5), (-7, 4.5))])


def line(painter: QPainter, at: QPointF, colour: str, width: float, dotted: bool = False) -> None:
    """A sample for the legend."""
    pen = round_pen(colour, width)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    if dotted:
        pen.setDashPattern([2, 1.5])
    painter.setPen(pen)
    painter.drawLine(at - QPointF(8, 0), at + QPointF(8, 0))


def panel(painter: QPainter, box: QRectF, theme: Theme, edge: str = "") -> None:
    """The ground of the legend, a notice or the details."""
    painter.setPen(round_pen(edge or theme.rule, 1))
    painter.setBrush(QColor(theme.paper))
    painter.drawRoundedRect(box.adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)
