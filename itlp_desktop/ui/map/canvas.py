"""The surface that layers paint on, and what they leave behind for legend, labels and pointer."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPaintEngine, QPainter, QPainterPath, QPen

from itlp_desktop.data.dataset import Floats
from itlp_desktop.ui.map.labels import Labels
from itlp_desktop.ui.map.legend import Section
from itlp_desktop.ui.map.polylines import Indices, Mask, Polylines
from itlp_desktop.ui.map.projection import Viewport
from itlp_desktop.ui.map.scene import Details
from itlp_desktop.ui.map.text import Faces, round_pen
from itlp_desktop.ui.map.theme import Theme, blend, is_pdf, translucent

_REACH_PIXELS = 4.0
_SYMBOL_OVERHANG_PIXELS = 20.0
# A call to Qt holds Python's lock, so a long one on the drawing thread would stall the window.
# Its smooth strokes also slow down with the square of the lines that share a row of pixels.
_PIXELS_PER_STROKE = 700
_PIXELS_PER_HAIRLINE = 50_000


@dataclass(frozen=True)
class Hit:
    details: Details
    outline: QPainterPath
    """In the pixels of the viewport that was drawn."""


Picker = Callable[[float, float], Hit | None]


@dataclass
class Canvas:
    painter: QPainter
    viewport: Viewport
    theme: Theme
    faces: Faces
    bleed: float = 0.0
    """How many pixels are painted beyond each edge of the viewport, ready for a pan."""
    legend: list[Section] = field(default_factory=list)
    labels: Labels = field(default_factory=Labels)
    pickers: list[Picker] = field(default_factory=list)
    """For areas and lines, from the bottom layer to the top."""
    point_pickers: list[Picker] = field(default_factory=list)
    """Points go before all lines, which would otherwise mask the places where they end."""

    def visible(self, lines: Polylines) -> Polylines:
        return lines.in_view(self.viewport, self.bleed + _SYMBOL_OVERHANG_PIXELS)

    def holds(self, pixels: Floats) -> Mask:
        margin = self.bleed + _SYMBOL_OVERHANG_PIXELS
        corner = (self.viewport.width + margin, self.viewport.height + margin)
        return np.all((pixels >= -margin) & (pixels <= corner), axis=1)

    def faint(self, colour: str, opacity: float) -> QColor:
        """For lines of many vertices. A PDF gets an opaque tint."""
        if is_pdf(self.painter):
            return QColor(blend(self.theme.paper, colour, opacity))
        return translucent(colour, opacity)

    def stroke(
        self, lines: Polylines, colour: QColor | str, width: float, *, dashed: bool = False
    ) -> None:
        pen = round_pen(colour, width)
        if dashed:
            pen.setDashPattern([3, 3])
        for batch in lines.batches(_PIXELS_PER_STROKE):
            self.painter.strokePath(batch.path(), pen)

    def hairline(self, lines: Polylines, colour: QColor | str) -> None:
        """At most one dot of a screen wide, which Qt draws many times faster than a stroke."""
        dot = 1 / self.painter.deviceTransform().m11()
        pen = QPen(QColor(colour), max(0.5, dot))
        # On a picture finer than any screen the pen is wider than a dot, and as slow as a stroke.
        is_slow = dot < 0.5 and self.painter.paintEngine().type() == QPaintEngine.Type.Raster
        for batch in lines.batches(_PIXELS_PER_STROKE if is_slow else _PIXELS_PER_HAIRLINE):
            self.painter.strokePath(batch.path(), pen)

    def fill(
        self,
        rings: Polylines,
        colour: QColor | str,
        rule: Qt.FillRule = Qt.FillRule.WindingFill,
    ) -> None:
        """With hard edges, which is several times faster: draw an outline over them."""
        path = rings.path()
        path.setFillRule(rule)
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        self.painter.fillPath(path, QColor(colour))
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def pick_points(
        self, features: Indices, pixels: Floats, radius: Floats, describe: Callable[[int], Details]
    ) -> None:
        """Let the pointer find some of a layer's points; the arrays cover the whole layer."""

        def pick(x: float, y: float) -> Hit | None:
            distance = np.hypot(*(pixels[features] - (x, y)).T)
            near = np.flatnonzero(distance <= radius[features] + _REACH_PIXELS)
            if not len(near):
                return None
            # Of sites in the same place, the one with the largest symbol is the one in sight.
            found = features[near[(distance[near] / radius[features][near]).argmin()]]
            outline = QPainterPath()
            outline.addEllipse(QPointF(*pixels[found]), radius[found] + 2, radius[found] + 2)
            return Hit(describe(int(found)), outline)

        self.point_pickers.append(pick)

    def pick_lines(
        self, lines: Polylines, width: Floats, describe: Callable[[int], Details]
    ) -> None:
        """Let the pointer find lines; `width` has a value for each owner."""

        def pick(x: float, y: float) -> Hit | None:
            owners, distance = lines.distances(x, y, _REACH_PIXELS + width.max(initial=0) / 2)
            clearance = distance - width[owners] / 2
            if clearance.min(initial=np.inf) > _REACH_PIXELS - 1:
                return None
            found = int(owners[clearance.argmin()])
            return Hit(describe(found), lines.of_owners(np.arange(len(width)) == found).path())

        self.pickers.append(pick)
