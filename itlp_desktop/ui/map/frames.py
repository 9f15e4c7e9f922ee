"""Maps drawn off the window's thread. Panning and zooming only move the last finished picture."""

import math
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QObject, QPointF, QRectF, Signal
from PySide6.QtGui import QImage, QPainter, QTransform

from itlp_desktop.ui.jobs import JobRunner
from itlp_desktop.ui.map.canvas import Hit
from itlp_desktop.ui.map.drawing import Drawn, Sheet, paint_sheet
from itlp_desktop.ui.map.projection import Viewport

BLEED = 128
"""Pixels drawn beyond each edge, so that a pan uncovers map while the next frame is drawn."""

_LANE = "map"


@dataclass(frozen=True, eq=False)
class Frame:
    sheet: Sheet
    drawn: Drawn
    picture: QImage
    legend: QImage | None

    @classmethod
    def draw(cls, sheet: Sheet, pixel_ratio: float) -> "Frame":
        viewport = sheet.viewport
        picture = _image(viewport.width + 2 * BLEED, viewport.height + 2 * BLEED, pixel_ratio)
        with QPainter(picture) as painter:
            painter.translate(BLEED, BLEED)
            drawn = paint_sheet(painter, sheet, BLEED)
        # The land layer left no pixel clear, and Qt copies an opaque image without blending.
        picture.reinterpretAsFormat(QImage.Format.Format_RGB32)
        if drawn.legend is None:
            return cls(sheet, drawn, picture, None)
        legend = _image(drawn.legend.box.right(), drawn.legend.box.bottom(), pixel_ratio)
        with QPainter(legend) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            drawn.legend.paint(painter)
        return cls(sheet, drawn, picture, legend)

    @property
    def legend_box(self) -> QRectF:
        return self.drawn.legend.box if self.drawn.legend else QRectF()

    def transform_to(self, viewport: Viewport) -> QTransform:
        """From this frame's pixels to those of a later view of the same projection."""
        own = self.sheet.viewport
        scale = own.km_per_pixel / viewport.km_per_pixel
        left, top = viewport.plane_to_pixels(np.array(own.to_plane(0, 0)))
        if scale == 1:
            # Whole pixels make it a plain copy, which is sharp and quick.
            ratio = self.picture.devicePixelRatio()
            left, top = round(left * ratio) / ratio, round(top * ratio) / ratio
        return QTransform(scale, 0, 0, scale, left, top)

    def paint(self, painter: QPainter, viewport: Viewport) -> None:
        painter.save()
        painter.setTransform(self.transform_to(viewport), combine=True)
        painter.drawImage(QPointF(-BLEED, -BLEED), self.picture)
        painter.restore()

    def pick(self, viewport: Viewport, at: QPointF) -> Hit | None:
        """The topmost feature under a pixel of `viewport`."""
        if self.legend_box.contains(at):
            return None
        own = self.transform_to(viewport).inverted()[0].map(at)
        return self.drawn.pick(own.x(), own.y())


class FrameMaker(QObject):
    """Draws one frame at a time, then the newest that was asked for meanwhile.

    A frame under way is finished, not dropped: during a long pan none would ever arrive.
    """

    finished = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        # A runner of its own, so that drawing does not count as the window being busy.
        self._runner = JobRunner(self)
        self._runner.changed.connect(self._start_next)
        self._runner.failed.connect(self._raise)
        self._next: tuple[Sheet, float] | None = None

    def request(self, sheet: Sheet, pixel_ratio: float) -> None:
        self._next = sheet, pixel_ratio
        self._start_next()

    def is_busy(self) -> bool:
        return self._runner.is_busy()

    def shutdown(self) -> None:
        self._next = None
        self._runner.shutdown()

    def _start_next(self) -> None:
        if self._next and not self._runner.is_busy():
            wanted, self._next = self._next, None
            self._runner.start(_LANE, lambda _: Frame.draw(*wanted), on_result=self.finished.emit)

    def _raise(self, error: Exception) -> None:
        """On the window's thread, where the application reports unexpected errors."""
        raise error


def _image(width: float, height: float, pixel_ratio: float) -> QImage:
    size = math.ceil(width * pixel_ratio), math.ceil(height * pixel_ratio)
    image = QImage(*size, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(pixel_ratio)
    image.fill(0)
    return image
