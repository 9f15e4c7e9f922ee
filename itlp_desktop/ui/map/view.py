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

from itlp_desktop.study.scenario import LinkRule, SiteRule
from itlp_desktop.ui.map import furniture, symbols
from itlp_desktop.ui.map.canvas import Hit
from itlp_desktop.ui.map.controls import LINK_RULE_ACTIONS, RuleBar, SiteBar, ToolColumn, map_action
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
    link_rule_requested = Signal(str, str, str)
    """The ids of a link's two sites, and a `LinkRule`."""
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
        self.link_bar = RuleBar(self, LINK_RULE_ACTIONS)
        self.link_bar.rule_chosen.connect(self._request_link_rule)
        self._overlays = (self._tools, self.site_bar, self.link_bar)
        for overlay in self._overlays:
            overlay.entered.connect(self._lose_pointer)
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
        for overlay in self._overlays:
            overlay.restyle(self.theme)

    def _update_controls(self) -> None:
        selected = self._selected_sites()
        self.add_site_action.setEnabled(self.scene is not None and not self.scene.changes)
        self._tools.adjustSize()
        self._tools.move(self.width() - self._tools.width() - int(MARGIN), int(MARGIN))
        bars = {1: self.site_bar, 2: self.link_bar}
        bar = bars.pop(len(selected), None)
        for other in bars.values():
            other.clear()
        if self.scene is None or bar is None:
            return
        sites, links = self.scene.sites.sites, self.scene.links
        if bar is self.site_bar:
            self.site_bar.show_site(sites, selected[0])
        else:
            rule = links.rule_between(selected) if links else "free"
            bar.show_rule([sites.names[site] for site in selected], rule)
        pixels = self.viewport.to_pixels(sites.lonlat[selected])
        scale_bar, _ = furniture.footer_boxes(self.viewport, self.faces)
        ends = (QRectF(x - 16, y - 16, 32, 32) for x, y in pixels)
        bar.place(QRectF(self.rect()), [scale_bar, *ends])

    def _update_hover(self) -> None:
        at, dragging = self._pointer, bool(self._drag and self._drag.has_moved)
        before = self.hovered
        self.hovered = None if at is None or dragging or self._is_adding() else self.pick(at)
        target = self.hovered.details.selection if self.hovered else None
        if dragging:
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
        elif self._is_adding():
            self.setCursor(Qt.CursorShape.CrossCursor)
        elif target and target.kind in ("site", "link"):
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
        if self._selected_site() is not None:
            return replace(details, hint="Shift-click for its link to the selected site")
        return replace(details, hint="Click to lock it open or closed")

    def _is_adding(self) -> bool:
        return self.add_site_action.isChecked()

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

    def _selected_sites(self) -> list[int]:
        """The selected site, or both ends of the selected link."""
        scene, selection = self.scene, self.selection
        if not (scene and selection) or scene.changes or selection.kind not in ("site", "link"):
            return []
        ids = scene.sites.sites.ids
        return [ids.index(i) for i in selection.ids] if set(selection.ids) <= set(ids) else []

    def _selected_site(self) -> int | None:
        sites = self._selected_sites()
        return sites[0] if len(sites) == 1 else None

    def _click(self, at: QPointF, joining: bool) -> None:
        if self.frame and self.frame.legend_box.contains(at):
            return
        if self._is_adding():
            self._add_site(at)
            return
        first = self.selection if joining and self._selected_site() is not None else None
        if first and (second := self._site_at(at)) and second != first:
            self._select(Selection("link", first.ids + second.ids))
        else:
            self._select(self._target_at(at))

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

    def _request_link_rule(self, rule: LinkRule) -> None:
        if self.selection:
            self.link_rule_requested.emit(*self.selection.ids, rule)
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
