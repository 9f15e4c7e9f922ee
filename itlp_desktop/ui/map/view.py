"""The map as the window uses it. It only asks for changes: the study is held elsewhere."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QRegion,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from itlp_desktop.study.scenario import SiteRule
from itlp_desktop.ui.map import furniture, symbols
from itlp_desktop.ui.map.canvas import Hit
from itlp_desktop.ui.map.controls import SiteBar, ToolColumn, map_action
from itlp_desktop.ui.map.legend import MARGIN
from itlp_desktop.ui.map.scene import Details, Selection
from itlp_desktop.ui.map.surface import MapSurface
from itlp_desktop.ui.map.text import round_pen
from itlp_desktop.ui.map.theme import translucent

_ZOOM_STEP = 1.6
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


class MapView(MapSurface):
    selection_changed = Signal(object)
    """A `Selection` or None, when the user selects on the map."""
    rule_requested = Signal(str, str)
    """A site's id and a `SiteRule`."""
    add_site_requested = Signal(float, float)
    """Longitude and latitude."""
    move_site_requested = Signal(str, float, float)
    remove_site_requested = Signal(str)
    """Only for a site that the scenario added."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.hovered: Hit | None = None
        self._pointer: QPointF | None = None
        self._drag: _Drag | None = None
        self._make_actions()
        tools = [self.zoom_in_action, self.zoom_out_action, self.fit_action]
        tools += [self.legend_action, self.add_site_action]
        self._tools = ToolColumn(self, tools)
        self.site_bar = SiteBar(self)
        self.site_bar.rule_chosen.connect(self._request_rule)
        self.rule_actions, self.remove_site_action = self.site_bar.rules, self.site_bar.remove
        self.remove_site_action.triggered.connect(self._remove_site)
        self._tools.entered.connect(self._lose_pointer)
        self.site_bar.entered.connect(self._lose_pointer)
        self.restyled.connect(self._restyle)
        self.scene_changed.connect(self._update_controls)
        self.frame_shown.connect(self._update_hover)
        self._restyle()
        self._update_controls()
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Map")
        self.setAccessibleDescription(
            "Arrow keys pan, plus and minus zoom, Page Down and Page Up step through the sites."
        )

    def set_selection(self, selection: Selection | None) -> None:
        """Show a selection made elsewhere, bringing it into view. It emits nothing."""
        if selection != self.selection:
            self.reveal(selection)
            self._show_selection(selection)

    def notice(self) -> str:
        return "Click where the new site goes" if self._is_adding() else super().notice()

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
            self._click(at)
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
        if site := self._site_at(at) if by_mouse else self.selection:
            self._select(site)
        if site and site.kind == "site":
            menu.addActions(self.site_bar.offered())
        elif self.scene:
            menu.addAction("Add a site here", partial(self._add_site, at))
        menu.addSeparator()
        menu.addAction(self.fit_action)
        menu.popup(event.globalPos())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._update_controls()

    def event(self, event: QEvent) -> bool:
        pinch = Qt.NativeGestureType.ZoomNativeGesture
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == pinch:
            self.zoom(1 + event.value(), event.position())
            return True
        return super().event(event)

    def _make_actions(self) -> None:
        action = partial(map_action, self)
        self.zoom_in_action = action("Zoom in", "mdi6.plus", "+", "=")
        self.zoom_in_action.triggered.connect(lambda: self.zoom(_ZOOM_STEP))
        self.zoom_out_action = action("Zoom out", "mdi6.minus", "-")
        self.zoom_out_action.triggered.connect(lambda: self.zoom(1 / _ZOOM_STEP))
        self.fit_action = action("Show the whole study", "mdi6.fit-to-screen-outline", "Home")
        self.fit_action.triggered.connect(self.fit)
        self.legend_action = action(
            "Show or hide the legend", "mdi6.format-list-bulleted-type", "L"
        )
        self.legend_action.triggered.connect(
            lambda: self.set_layers(replace(self.layers, legend=not self.layers.legend))
        )
        self.add_site_action = action("Add a site", "mdi6.map-marker-plus-outline", "A")
        self.add_site_action.setCheckable(True)
        self.add_site_action.toggled.connect(self._toggle_adding)
        action("Next site", "", "PgDown").triggered.connect(lambda: self._step_site(1))
        action("Previous site", "", "PgUp").triggered.connect(lambda: self._step_site(-1))

    def _restyle(self) -> None:
        self._tools.restyle(self.theme)
        self.site_bar.restyle(self.theme)

    def _update_controls(self) -> None:
        site = self._selected_site()
        self.add_site_action.setEnabled(self.scene is not None)
        self._tools.adjustSize()
        self._tools.move(self.width() - self._tools.width() - int(MARGIN), int(MARGIN))
        if self.scene is None or site is None:
            self.site_bar.clear()
            return
        sites = self.scene.sites.sites
        self.site_bar.show_site(sites, site)
        x, y = self.viewport.to_pixels(sites.lonlat[site])[0]
        scale_bar, _ = furniture.footer_boxes(self.viewport, self.faces)
        self.site_bar.place(QRectF(self.rect()), [scale_bar, QRectF(x - 16, y - 16, 32, 32)])

    def _update_hover(self) -> None:
        at, dragging = self._pointer, bool(self._drag and self._drag.has_moved)
        before = self.hovered
        self.hovered = None if at is None or dragging or self._is_adding() else self.pick(at)
        target = self.hovered.details.selection if self.hovered else None
        if dragging:
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
        elif self._is_adding():
            self.setCursor(Qt.CursorShape.CrossCursor)
        elif target and target.kind == "site":
            movable = target == self.selection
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
        if target is None or target.kind != "site":
            return details
        if target == self.selection:
            return Details(details.title, hint="Drag to move it")
        return replace(details, hint="Click to lock it open or closed")

    def _is_adding(self) -> bool:
        return self.add_site_action.isChecked()

    def _toggle_adding(self, adding: bool) -> None:
        if adding:
            self.setFocus()
        self._update_hover()
        self.update()

    def _site_at(self, at: QPointF) -> Selection | None:
        hit = self.pick(at)
        target = hit.details.selection if hit else None
        return target if target and target.kind == "site" else None

    def _is_on_selected_site(self, at: QPointF) -> bool:
        return bool(self.selection) and self._site_at(at) == self.selection

    def _selected_site(self) -> int | None:
        if self.scene and self.selection and self.selection.kind == "site":
            ids = self.scene.sites.sites.ids
            return ids.index(self.selection.ids[0]) if self.selection.ids[0] in ids else None
        return None

    def _click(self, at: QPointF) -> None:
        if self.frame and self.frame.legend_box.contains(at):
            return
        if self._is_adding():
            self._add_site(at)
        else:
            hit = self.pick(at)
            self._select(hit.details.selection if hit else None)

    def _select(self, selection: Selection | None) -> None:
        if selection != self.selection:
            self._show_selection(selection)
            self.selection_changed.emit(selection)

    def _show_selection(self, selection: Selection | None) -> None:
        self.selection = selection
        self._update_controls()
        self.redraw()

    def _step_site(self, step: int) -> None:
        """Through the terminals first, then the other sites."""
        if self.scene and self.scene.sites.sites.ids:
            marks, site = self.scene.sites, self._selected_site()
            order = np.argsort(~marks.is_open, kind="stable").tolist()
            place = min(step, 0) if site is None else (order.index(site) + step) % len(order)
            selection = Selection("site", (marks.sites.ids[order[place]],))
            self.reveal(selection)
            self._select(selection)

    def _request_rule(self, rule: SiteRule) -> None:
        if self.selection:
            self.rule_requested.emit(self.selection.ids[0], rule)
        self._update_controls()

    def _add_site(self, at: QPointF) -> None:
        if self.scene and (lonlat := self.viewport.to_lonlat(at.x(), at.y())):
            known = self.scene.sites.sites.ids
            self.add_site_action.setChecked(False)
            self.add_site_requested.emit(*lonlat)
            # If the request was met, the next rule or drag is meant for the new site.
            if added := self.scene.sites.sites.ids[len(known) :]:
                self._select(Selection("site", added[:1]))

    def _remove_site(self) -> None:
        if site := self.selection:
            self._select(None)
            self.remove_site_requested.emit(site.ids[0])
