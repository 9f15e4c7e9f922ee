"""The widget that shows a scene. `MapEditor` adds the controls, and `MapView` the gestures."""

from dataclasses import replace

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from itlp_desktop.ui.map import furniture
from itlp_desktop.ui.map.canvas import Hit
from itlp_desktop.ui.map.drawing import Sheet, closest_fit_km, fitted, footnote
from itlp_desktop.ui.map.frames import Frame, FrameMaker
from itlp_desktop.ui.map.projection import Viewport
from itlp_desktop.ui.map.scene import Layers, Scene, Selection
from itlp_desktop.ui.map.text import Faces
from itlp_desktop.ui.map.theme import theme_for

_MOVING_REDRAW_MS = 90
_SLOW_FRAME_MS = 700
_LIVE_MS_PER_CUSTOMER = 0.2
"""Between the frames of a running search, which should have the processor mostly to itself."""
_PIXELS_BETWEEN_STOPS = 10.0
_RESTYLING = (QEvent.Type.PaletteChange, QEvent.Type.FontChange, QEvent.Type.DevicePixelRatioChange)


class MapSurface(QWidget):
    scene_changed = Signal()
    layers_changed = Signal()
    frame_shown = Signal()
    restyled = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.scene: Scene | None = None
        self.layers = Layers()
        self.selection: Selection | None = None
        self.frame: Frame | None = None
        self.theme, self.faces = theme_for(self.palette()), Faces(self.font())
        self.viewport = self._fitted()
        self._stays_fitted = True
        self._frames = FrameMaker(self)
        self._frames.finished.connect(self._show_frame)
        self._due = QTimer(self, singleShot=True)
        self._due.timeout.connect(self._request_frame)
        self._patience = QTimer(self, singleShot=True, interval=_SLOW_FRAME_MS)
        self._patience.timeout.connect(self.update)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(320, 220)

    def set_scene(self, scene: Scene | None) -> None:
        """The view stays where it is, unless the scene is of other data."""
        before, self.scene = self.scene, scene
        if not (before and scene and before.zones.zones is scene.zones.zones):
            self.frame = None
            self.fit()
        live = scene.deliveries if scene and scene.deliveries and scene.deliveries.is_live else None
        self.redraw(round(_LIVE_MS_PER_CUSTOMER * len(live.demand)) if live else 0)
        self.scene_changed.emit()

    def set_layers(self, layers: Layers) -> None:
        if layers != self.layers:
            self.layers = layers
            self.redraw()
            self.layers_changed.emit()

    def set_viewport(self, viewport: Viewport) -> None:
        self.viewport, self._stays_fitted = viewport, False
        self.redraw(_MOVING_REDRAW_MS)

    def fit(self) -> None:
        """Show the whole study, and keep doing so as the window is resized."""
        self.viewport, self._stays_fitted = self._fitted(), True
        self.redraw()

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        about = QRectF(self.rect()).center() if about is None else about
        self.set_viewport(self.viewport.zoomed(factor, about.x(), about.y()))

    def reveal(self, selection: Selection | None) -> None:
        """Move the view only if the selection lies outside it, or is a tour too small to read."""
        if not (self.scene and selection):
            return
        if len(lonlat := self.scene.places_of(selection)):
            legend = self.frame.legend_box if self.frame else QRectF()
            least_km = closest_fit_km(self.scene)
            view = self.viewport.revealing(lonlat, legend.right(), legend.bottom(), least_km)
            if selection.kind == "tour":
                view = view.parting(lonlat, _PIXELS_BETWEEN_STOPS, legend.right(), least_km)
            if view != self.viewport:
                self.set_viewport(view)

    def pick(self, at: QPointF) -> Hit | None:
        return self.frame.pick(self.viewport, at) if self.frame else None

    def is_settled(self) -> bool:
        """Whether the picture shows the latest scene and view: wait for it before a screenshot."""
        return self.frame is not None and not self._due.isActive() and not self._frames.is_busy()

    def stop_drawing(self) -> None:
        """Call it when the window closes: it waits for the drawing thread to end."""
        self._due.stop()
        self._frames.shutdown()

    def redraw(self, delay_ms: int = 0) -> None:
        """Changes that come close together share one frame."""
        if not self._due.isActive() or delay_ms < self._due.remainingTime():
            self._due.start(delay_ms)
        self.update()

    def covered(self) -> tuple[QRectF, ...]:
        """Where child widgets lie over the map."""
        children = self.findChildren(QWidget, options=Qt.FindChildOption.FindDirectChildrenOnly)
        over = (child for child in children if child.isVisible() and not child.isWindow())
        return tuple(QRectF(child.geometry()) for child in over)

    def notice(self) -> str:
        if self._frames.is_busy() and not self._patience.isActive():
            return "Drawing the map\N{HORIZONTAL ELLIPSIS}"
        return self.scene.notice if self.scene else ""

    def paint_over(self, painter: QPainter) -> None:
        """For subclasses: whatever follows the pointer."""

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(self.theme.sea))
            if self.frame:
                self.frame.paint(painter, self.viewport)
                if self.frame.legend:
                    painter.drawImage(0, 0, self.frame.legend)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            note = footnote(self.scene, self.viewport)
            furniture.paint_footer(painter, self.viewport, self.theme, self.faces, note)
            if text := self.notice():
                left = self.frame.legend_box.right() if self.frame else 0
                box = furniture.notice_box(text, self.viewport, self.faces, left)
                warn = bool(self.scene and self.scene.notice_warns and text == self.scene.notice)
                furniture.paint_notice(painter, text, box, self.theme, self.faces, warn)
            self.paint_over(painter)

    def resizeEvent(self, event: QResizeEvent) -> None:
        resized = replace(self.viewport, width=self.width(), height=self.height())
        self.viewport = self._fitted() if self._stays_fitted else resized
        self.redraw(_MOVING_REDRAW_MS if self.frame else 0)

    def showEvent(self, event: QShowEvent) -> None:
        self.redraw()

    def event(self, event: QEvent) -> bool:
        if event.type() in _RESTYLING:
            self.theme, self.faces = theme_for(self.palette()), Faces(self.font())
            self.redraw()
            self.restyled.emit()
        return super().event(event)

    def _fitted(self) -> Viewport:
        return fitted(self.scene, self.width(), self.height(), self.layers, self.font())

    def _request_frame(self) -> None:
        if not self.isVisible():
            return
        if not self._frames.is_busy():
            self._patience.start()
        sheet = Sheet(
            self.scene,
            self.viewport,
            self.layers,
            self.theme,
            self.font(),
            self.selection,
            self.covered(),
        )
        self._frames.request(sheet, self.devicePixelRatioF())

    def _show_frame(self, frame: Frame) -> None:
        self._patience.start()
        drawn, wanted = frame.sheet.scene, self.scene
        if (drawn and drawn.zones.zones) is (wanted and wanted.zones.zones):
            self.frame = frame
            self.update()
            self.frame_shown.emit()
