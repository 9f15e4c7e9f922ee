"""The legend, made of the sections that the layers offer as they paint."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from itlp_desktop.ui.map import symbols
from itlp_desktop.ui.map.text import Faces
from itlp_desktop.ui.map.theme import Theme

MARGIN = 8.0
_PADDING = 8.0
_GAP = 6.0
_SYMBOL_WIDTH = 18.0
_RAMP_HEIGHT = 9.0
_SMALLEST_SCALE = 0.8
_MOST_WIDENING = 1.6


@dataclass(frozen=True)
class Key:
    draw: Callable[[QPainter, QPointF], None]
    text: str
    size: float = 0.0
    """The symbol's diameter, if it needs more room than a line of text."""


@dataclass(frozen=True)
class Section:
    title: str = ""
    samples: tuple[Key, ...] = ()
    """Sizes to compare with, side by side."""
    ramp: tuple[tuple[str, str], ...] = ()
    """Each class's colour and upper limit, from zero."""
    keys: tuple[Key, ...] = ()
    note: str = ""


def column_width(faces: Faces) -> float:
    return 14.0 * faces.size + 2 * _PADDING


class Legend:
    """At the top left of a map. One that is too tall shrinks a little, then takes more columns."""

    def __init__(self, sections: list[Section], faces: Faces, theme: Theme, room: float) -> None:
        self._faces, self._theme = faces, theme
        usual = column_width(faces) - 2 * _PADDING
        self._width = min(max(usual, *map(self._width_of, sections)), _MOST_WIDENING * usual)
        self._places: list[tuple[Section, float, float]] = []
        left, top, bottom = _PADDING, _PADDING, 0.0
        for section in sections:
            height = sum(self._heights(section))
            if top > _PADDING and (top + height + _PADDING) * _SMALLEST_SCALE > room:
                left, top = left + self._width + _PADDING, _PADDING
            self._places.append((section, left, top))
            bottom = max(bottom, top + height + _PADDING)
            top += height + _GAP
        self._panel = QRectF(0, 0, left + self._width + _PADDING, bottom)
        self._scale = max(_SMALLEST_SCALE, min(1.0, room / max(bottom, 1.0)))
        self.box = QRectF(QPointF(MARGIN, MARGIN), self._panel.size() * self._scale)

    def paint(self, painter: QPainter) -> None:
        painter.save()
        painter.translate(self.box.topLeft())
        painter.scale(self._scale, self._scale)
        symbols.panel(painter, self._panel, self._theme)
        for section, left, top in self._places:
            self._paint_section(painter, section, left, top)
        painter.restore()

    def _width_of(self, section: Section) -> float:
        small = self._faces.small
        keys = [(key, len(section.samples)) for key in section.samples]
        keys += [(key, 1) for key in section.keys]
        return 2 + max(
            self._faces.heading.width(section.title),
            small.width(section.note),
            *(
                (max(_SYMBOL_WIDTH, key.size) + 6 + small.width(key.text)) * side_by_side
                for key, side_by_side in keys
            ),
        )

    def _heights(self, section: Section) -> tuple[float, float, float, float, float]:
        line = self._faces.small.height
        return (
            line + 2 if section.title else 0,
            max((max(line, key.size) + 2 for key in section.samples), default=0),
            _RAMP_HEIGHT + line + 2 if section.ramp else 0,
            (line + 2) * len(section.keys),
            line if section.note else 0,
        )

    def _paint_section(self, painter: QPainter, section: Section, left: float, top: float) -> None:
        title, samples, ramp, keys, _ = self._heights(section)
        small, theme = self._faces.small, self._theme
        if section.title:
            face = self._faces.heading
            face.draw(painter, left, top, face.shortened(section.title, self._width), theme.ink)
        top += title
        for column, key in enumerate(section.samples):
            share = self._width / len(section.samples)
            self._paint_key(painter, key, left + column * share, top + samples / 2)
        top += samples
        if section.ramp:
            self._paint_ramp(painter, section.ramp, left, top)
        top += ramp
        for row, key in enumerate(section.keys):
            self._paint_key(painter, key, left, top + (row + 0.5) * keys / len(section.keys))
        if section.note:
            small.draw(painter, left, top + keys, section.note, theme.faint_ink)

    def _paint_key(self, painter: QPainter, key: Key, left: float, middle: float) -> None:
        width, small = max(_SYMBOL_WIDTH, key.size), self._faces.small
        key.draw(painter, QPointF(left + width / 2, middle))
        small.draw(painter, left + width + 4, middle - small.height / 2, key.text, self._theme.ink)

    def _paint_ramp(
        self, painter: QPainter, ramp: tuple[tuple[str, str], ...], left: float, top: float
    ) -> None:
        small, ink = self._faces.small, self._theme.ink
        step = (self._width - small.width(ramp[-1][1]) / 2) / len(ramp)
        small.draw(painter, left, top + _RAMP_HEIGHT + 1, "0", ink)
        for position, (colour, limit) in enumerate(ramp):
            box = QRectF(left + position * step, top, step, _RAMP_HEIGHT)
            painter.fillRect(box, QColor(colour))
            small.draw(painter, box.right() - small.width(limit) / 2, box.bottom() + 1, limit, ink)
