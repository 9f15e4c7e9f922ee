"""What stays in place while the map moves: scale bar, credit, notice and the pointer's details."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QPainterPath, QPolygonF

from itlp_desktop.study.units import number
from itlp_desktop.ui.map import symbols
from itlp_desktop.ui.map.basemap import CREDIT
from itlp_desktop.ui.map.legend import MARGIN
from itlp_desktop.ui.map.projection import Viewport
from itlp_desktop.ui.map.rounding import round_down
from itlp_desktop.ui.map.scene import Details
from itlp_desktop.ui.map.text import Faces, round_pen
from itlp_desktop.ui.map.theme import Theme, translucent

FOOTER_HEIGHT = 28.0
_LONGEST_BAR = 130.0
_PADDING = 7.0


def scale_bar(viewport: Viewport) -> tuple[float, str] | None:
    """The bar's length in pixels and its text. It is true for the middle of the view."""
    km_per_pixel = viewport.ground_km_per_pixel()
    if not km_per_pixel:
        return None
    km = round_down(km_per_pixel * min(_LONGEST_BAR, viewport.width / 3))
    return km / km_per_pixel, f"{number(km)} km" if km >= 1 else f"{number(1000 * km)} m"


def footer_boxes(viewport: Viewport, faces: Faces, note: str = CREDIT) -> list[QRectF]:
    """Where the scale bar and the credit are, for labels to keep clear."""
    top, credit = viewport.height - FOOTER_HEIGHT, faces.small.width(note) + MARGIN
    return [
        QRectF(0, top, _LONGEST_BAR + 6 * faces.size, FOOTER_HEIGHT),
        QRectF(viewport.width - credit, top + 8, credit, FOOTER_HEIGHT),
    ]


def paint_footer(
    painter: QPainter, viewport: Viewport, theme: Theme, faces: Faces, note: str = CREDIT
) -> None:
    face = faces.small
    left, top = viewport.width - face.width(note) - 5, viewport.height - face.height - 3
    face.draw(painter, left, top, note, theme.faint_ink, theme.ground)
    if bar := scale_bar(viewport):
        length, text = bar
        left, bottom = MARGIN + 2.5, round(viewport.height) - MARGIN - 1.5
        corners = ((0, -5), (0, 0), (length, 0), (length, -5))
        path = QPainterPath()
        path.addPolygon(QPolygonF([QPointF(left + x, bottom + y) for x, y in corners]))
        painter.strokePath(path, round_pen(translucent(theme.paper, 0.8), 3.5))
        painter.strokePath(path, round_pen(theme.ink, 1.2))
        face.draw(
            painter, left + length + 6, bottom - face.height + 3, text, theme.ink, theme.paper
        )


def notice_box(text: str, viewport: Viewport, faces: Faces, left: float) -> QRectF:
    """At the top, in the middle of the room to the right of `left`."""
    width = faces.bold.width(text) + 3 * _PADDING
    start = min((left + viewport.width - width) / 2, viewport.width - width)
    return QRectF(round(max(0.0, start)), MARGIN, round(width), round(faces.bold.height + 10))


def paint_notice(
    painter: QPainter, text: str, box: QRectF, theme: Theme, faces: Faces, warn: bool = False
) -> None:
    colour = theme.warning if warn else theme.ink
    symbols.panel(painter, box, theme, edge=colour if warn else "")
    faces.bold.draw(painter, box.left() + 1.5 * _PADDING, box.top() + 5, text, colour)


def paint_details(
    painter: QPainter, details: Details, at: QPointF, viewport: Viewport, theme: Theme, faces: Faces
) -> None:
    """A card beside the pointer, on whichever side has room."""
    plain, widest = faces.plain, 26.0 * faces.size
    title = faces.bold.shortened(details.title, widest)
    facts = [(name, plain.shortened(value, widest / 2)) for name, value in details.facts]
    width = 2 * _PADDING + max(
        faces.bold.width(title),
        faces.zone.width(details.hint),
        *(plain.width(name) + 14 + plain.width(value) for name, value in facts),
    )
    line = plain.height + 2
    height = 2 * _PADDING + line * (1 + len(facts) + bool(details.hint))
    left = at.x() + 16 if at.x() + 16 + width < viewport.width else max(0, at.x() - 12 - width)
    top = at.y() + 16 if at.y() + 16 + height < viewport.height else max(0, at.y() - 12 - height)
    box = QRectF(round(left), round(top), round(width), round(height))
    symbols.panel(painter, box, theme)

    left, right, top = box.left() + _PADDING, box.right() - _PADDING, box.top() + _PADDING
    faces.bold.draw(painter, left, top, title, theme.ink)
    for name, value in facts:
        top += line
        plain.draw(painter, left, top, name, theme.faint_ink)
        plain.draw(painter, right - plain.width(value), top, value, theme.ink)
    faces.zone.draw(painter, left, top + line + 2, details.hint, theme.faint_ink)
