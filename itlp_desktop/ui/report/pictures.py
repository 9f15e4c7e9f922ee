"""The map as a picture file."""

from dataclasses import dataclass, field
from pathlib import Path

from PySide6.QtCore import QBuffer, QRectF, QSize
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgGenerator

from itlp_desktop.export.subject import AnySubject
from itlp_desktop.ui.map import Layers, Scene, Selection, paint_map
from itlp_desktop.ui.map.projection import Viewport
from itlp_desktop.ui.report.scenes import scene_of

_FITTED_SIZE = QSize(1200, 850)
_PNG_WIDTH = 3000
_DOTS_PER_INCH = 96


@dataclass(frozen=True)
class MapPicture:
    """Always in the light theme, for paper and slides. Without a viewport, the study is fitted."""

    scene: Scene
    layers: Layers = field(default_factory=Layers)
    viewport: Viewport | None = None
    selection: Selection | None = None

    @classmethod
    def of(cls, subject: AnySubject) -> "MapPicture":
        """The whole plan, with the usual layers."""
        return cls(scene_of(subject.result))

    @property
    def size(self) -> QSize:
        view = self.viewport
        return QSize(round(view.width), round(view.height)) if view else _FITTED_SIZE

    def paint(self, painter: QPainter) -> None:
        box = QRectF(0, 0, self.size.width(), self.size.height())
        paint_map(
            painter, box, self.scene, self.layers, viewport=self.viewport, selection=self.selection
        )

    # Both draw into memory, because Qt does not say when or why writing a file fails.
    def write_png(self, path: Path) -> None:
        ratio = _PNG_WIDTH / max(self.size.width(), self.size.height())
        image = QImage(self.size * ratio, QImage.Format.Format_RGB32)
        with QPainter(image) as painter:
            painter.scale(image.width() / self.size.width(), image.height() / self.size.height())
            self.paint(painter)
        buffer = QBuffer()
        # Unlike QImageWriter, this lets go of the GIL, and so does not freeze the window.
        image.save(buffer, "PNG")  # type: ignore[call-overload]
        path.write_bytes(buffer.data().data())

    def write_svg(self, path: Path) -> None:
        buffer, svg = QBuffer(), QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
        svg.setOutputDevice(buffer)
        svg.setResolution(_DOTS_PER_INCH)
        svg.setSize(self.size)
        svg.setViewBox(QRectF(0, 0, self.size.width(), self.size.height()))
        svg.setTitle("Distribution" if self.scene.deliveries else "Rail-road terminals")
        svg.setDescription("Made with ITLP Desktop")
        with QPainter(svg) as painter:
            self.paint(painter)
        path.write_bytes(buffer.data().data())
