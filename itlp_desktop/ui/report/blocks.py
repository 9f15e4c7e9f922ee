"""The kinds of thing that a report is made of, other than tables."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from itlp_desktop.ui.map import Layers, Scene, paint_map
from itlp_desktop.ui.report.lettering import (
    ACCENT,
    BODY,
    CELL,
    HEADING,
    RULE,
    SMALL,
    SUBHEADING,
    TINT,
    Type,
)
from itlp_desktop.ui.report.pages import WIDTH, Block

_MAP_SCALE = 0.8
"""The map's symbols and names are sized for a screen, which is read from farther off."""
_GAP = 10.0
CHART_LINE = 12.0
"""About the height of a line of text in a chart."""


class Tile(NamedTuple):
    label: str
    figure: str
    remark: str


def paragraph(
    text: str, face: Type = BODY, space: float = 6.0, most: int | None = None
) -> list[Block]:
    """No first or last line is left alone on a page."""
    lines = face.wrapped(text, WIDTH, most) if text.strip() else []
    return [
        Block(
            face.line_height,
            partial(face.draw, x=0, top=0, text=line),
            space=0 if place else space,
            keep_with_next=place in (0, len(lines) - 2) and place < len(lines) - 1,
        )
        for place, line in enumerate(lines)
    ]


def kept_with_next(blocks: list[Block]) -> list[Block]:
    return [replace(block, keep_with_next=True) for block in blocks]


def heading(text: str, lead_in: str = "", space: float = 24.0) -> list[Block]:
    """A section's title and its opening words, which stay with what follows."""
    return kept_with_next(paragraph(text, HEADING, space) + paragraph(lead_in, space=3))


def subheading(text: str) -> list[Block]:
    return kept_with_next(paragraph(text, SUBHEADING, space=16, most=3))


def caption(text: str) -> list[Block]:
    return paragraph(text, SMALL, space=5)


def tiles(figures: Sequence[Tile]) -> Block:
    """The headline figures, side by side."""
    width = (WIDTH + _GAP) / len(figures) - _GAP
    room = width - 2 * _GAP
    faces = (Type(size, ACCENT, bold=True) for size in range(18, 12, -1))
    fits = (face for face in faces if all(face.width(tile.figure) <= room for tile in figures))
    large = next(fits, Type(13, ACCENT, bold=True))
    amounts = [large.wrapped(tile.figure, room, most=3) for tile in figures]
    remarks = [SMALL.wrapped(tile.remark, room, most=2) for tile in figures]
    below = 26 + large.line_height * max(map(len, amounts))
    height = below + 8 + SMALL.line_height * max(map(len, remarks))

    def paint(painter: QPainter) -> None:
        for place, tile in enumerate(figures):
            left = place * (width + _GAP)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(TINT))
            painter.drawRoundedRect(QRectF(left, 0, width, height), 4, 4)
            CELL.draw(painter, left + _GAP, 8, CELL.wrapped(tile.label, room, most=1)[0])
            for face, top, lines in ((large, 25, amounts[place]), (SMALL, below, remarks[place])):
                for line, text in enumerate(lines):
                    face.draw(painter, left + _GAP, top + line * face.line_height, text)

    return Block(height, paint, space=14)


def chart(paint: Callable[[QPainter, QRectF], object], height: float) -> Block:
    """A drawing across the page, in the report's small type. A caption stays with it."""

    def paint_in_place(painter: QPainter) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(SMALL.font)
        paint(painter, QRectF(0, 0, WIDTH, height))

    return Block(height, paint_in_place, space=12, keep_with_next=True)


def map_of(scene: Scene, layers: Layers, height: float) -> Block:
    def paint(painter: QPainter, box: QRectF) -> None:
        painter.save()
        painter.scale(_MAP_SCALE, _MAP_SCALE)
        paint_map(painter, QRectF(box.topLeft(), box.size() / _MAP_SCALE), scene, layers)
        painter.restore()
        painter.setPen(QPen(QColor(RULE), 0.8))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(box)

    return chart(paint, height)
