"""The map as the window uses it: what the mouse and the keys do."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QContextMenuEvent,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QRegion,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from itlp_desktop.ui.map import furniture, symbols
from itlp_desktop.ui.map.canvas import Hit
from itlp_desktop.ui.map.editor import MapEditor
from itlp_desktop.ui.map.scene import Details, Selection
from itlp_desktop.ui.map.text import round_pen
from itlp_desktop.ui.map.theme import translucent

_ZOOM_PER_WHEEL_NOTCH = 1.3
_KEY_PAN_PIXELS = 60
_ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (1, 0),
    Qt.Key.Key_Right: (-1, 0),
    Qt.Key.Key_Up: (0, 1),
    Qt.Key.Key_Down: (0, -1),
}


@dataclass
class _Drag:
    """From a press of the mouse until its release."""

    start: QPointF
    last: QPointF
    kind: Literal["pan", "move site"]
    has_moved: bool = False


class MapView(MapEditor):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.hovered: Hit | None = None
        self._pointer: QPointF | None = None
        self._drag: _Drag | None = None
        for overlay in self._overlays:
            overlay.entered.connect(self._lose_pointer)
        self.add_site_action.toggled.connect(self._toggle_adding)
        self.frame_shown.connect(self._update_hover)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Map")
        self.setAccessibleDescription(
            "Arrow keys pan, plus and minus zoom, Page Down and Page Up step through the sites."
        )

    def paint_over(self, painter: QPainter) -> None:
        drag, theme = self._drag, self.theme
        if drag and drag.has_moved and drag.kind == "move site":
            pen = round_pen(theme.ink, 1.2)
            pen.setStyle(Qt.PenStyle.DashLine)
            painter.setPen(pen)
            painter.drawLine(drag.start, drag.last)
            symbols.disc(painter, drag.last, 6, theme.paper, theme.ink, 2)
        elif self.hovered and self.frame and self._pointer is not None:
            outline = self.frame.transform_to(self.viewport).map(self.hovered.outline)
            painter.save()
            painter.setClipRegion(QRegion(self.rect()) - QRegion(self.frame.legend_box.toRect()))
            painter.strokePath(outline, round_pen(translucent(theme.ink, 0.8), 1.5))
            painter.restore()
            details, at = self._hover_details(self.hovered.details), self._pointer
            furniture.paint_details(painter, details, at, self.viewport, theme, self.faces)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() in (Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton):
            at = event.position()
            # Only the selected site can be dragged, so a pan that starts on another moves nothing.
            grabs = event.button() == Qt.MouseButton.LeftButton and self._is_on_selected_site(at)
            self._drag = _Drag(at, at, "move site" if grabs else "pan")

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at, drag = event.position(), self._drag
        self._pointer = at
        if drag and (at - drag.start).manhattanLength() >= QApplication.startDragDistance():
            drag.has_moved = True
        if drag and drag.has_moved:
            step, drag.last = at - drag.last, at
            if drag.kind == "pan":
                self.set_viewport(self.viewport.panned(step.x(), step.y()))
            self.update()
        self._update_hover()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        at, drag, self._drag = event.position(), self._drag, None
        if drag and not drag.has_moved and event.button() == Qt.MouseButton.LeftButton:
            self._click(at, bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))
        elif drag and drag.kind == "move site" and self.selection:
            lonlat = self.viewport.to_lonlat(at.x(), at.y())
            put_back = (at - drag.start).manhattanLength() < QApplication.startDragDistance()
            if lonlat and not put_back and QRectF(self.rect()).contains(at):
                self.move_site_requested.emit(self.selection.ids[0], *lonlat)
        self._update_hover()
        self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self._site_at(event.position()) is None:
            self.zoom(2, event.position())

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(_ZOOM_PER_WHEEL_NOTCH ** (event.angleDelta().y() / 120), event.position())

    def leaveEvent(self, event: QEvent) -> None:
        self._lose_pointer()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if direction := _ARROWS.get(event.key()):
            self.set_viewport(self.viewport.panned(*(_KEY_PAN_PIXELS * way for way in direction)))
        elif event.key() == Qt.Key.Key_Escape and (self._drag or self._is_adding()):
            self._drag = None
            self.add_site_action.setChecked(False)
            self.update()
        elif event.key() == Qt.Key.Key_Escape and self.selection:
            self._select(None)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self._is_adding():
            self._add_site(QRectF(self.rect()).center())
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        at = QPointF(event.pos())
        by_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        target = self._target_at(at) if by_mouse else self.selection
        if target and target.kind in ("site", "link"):
            self._select(target)
            menu.addActions([*self.site_bar.offered(), *self.link_bar.offered()])
        if self.add_site_action.isEnabled() and not (target and target.kind == "site"):
            menu.addSeparator()
            menu.addAction(f"Add a {self.words.site} here", partial(self._add_site, at))
        menu.addSeparator()
        menu.addAction(self.fit_action)
        menu.popup(event.globalPos())

    def event(self, event: QEvent) -> bool:
        pinch = Qt.NativeGestureType.ZoomNativeGesture
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == pinch:
            self.zoom(1 + event.value(), event.position())
            return True
        return super().event(event)

    def _update_hover(self) -> None:
        at, dragging = self._pointer, bool(self._drag and self._drag.has_moved)
        before = self.hovered
        self.hovered = None if at is None or dragging or self._is_adding() else self.pick(at)
        target = self.hovered.details.selection if self.hovered else None
        if dragging:
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
        elif self._is_adding():
            self.setCursor(Qt.CursorShape.CrossCursor)
        elif target and target.kind not in ("zone", "flow"):
            movable = target == self.selection and target.kind == "site"
            shapes = Qt.CursorShape
            self.setCursor(shapes.SizeAllCursor if movable else shapes.PointingHandCursor)
        else:
            self.unsetCursor()
        if before or self.hovered:
            self.update()

    def _lose_pointer(self) -> None:
        self._pointer = None
        self._update_hover()

    def _hover_details(self, details: Details) -> Details:
        """The selected site's are cut short, so as not to hide its catchment."""
        target = details.selection
        if target and target.kind == "link":
            return replace(details, hint="Click to require or forbid the link")
        if target is None or target.kind != "site":
            return details
        if target == self.selection:
            return Details(details.title, hint="Drag to move it")
        if self._can_join():
            return replace(details, hint="Shift-click for its link to the selected site")
        return replace(details, hint="Click to lock it open or closed")

    def _can_join(self) -> bool:
        """Whether a second site would select a link, which only terminal studies have."""
        return self._selected_site() is not None and not (self.scene and self.scene.deliveries)

    def _toggle_adding(self, adding: bool) -> None:
        if adding:
            self.setFocus()
        self._update_hover()
        self.update()

    def _target_at(self, at: QPointF) -> Selection | None:
        hit = self.pick(at)
        return hit.details.selection if hit else None

    def _site_at(self, at: QPointF) -> Selection | None:
        target = self._target_at(at)
        return target if target and target.kind == "site" else None

    def _is_on_selected_site(self, at: QPointF) -> bool:
        return bool(self.selection) and self._site_at(at) == self.selection

    def _click(self, at: QPointF, joining: bool) -> None:
        if self.frame and self.frame.legend_box.contains(at):
            return
        if self._is_adding():
            self._add_site(at)
            return
        first = self.selection if joining and self._can_join() else None
        if first and (second := self._site_at(at)) and second != first:
            self._select(Selection("link", first.ids + second.ids))
        else:
            self._select(self._target_at(at))
