"""The map's buttons, its selection, and the changes they ask for. The study is held elsewhere."""

from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Signal
from PySide6.QtGui import (
    QResizeEvent,
)
from PySide6.QtWidgets import QWidget

from itlp_desktop.study.scenario import LinkRule, SiteRule
from itlp_desktop.ui.map import furniture
from itlp_desktop.ui.map.controls import (
    LINK_RULE_ACTIONS,
    RuleBar,
    SiteBar,
    ToolColumn,
    map_action,
    reword,
)
from itlp_desktop.ui.map.legend import MARGIN
from itlp_desktop.ui.map.scene import Selection
from itlp_desktop.ui.map.surface import MapSurface
from itlp_desktop.ui.map.wording import TERMINAL_WORDS, SiteWords

_ZOOM_STEP = 1.6


class MapEditor(MapSurface):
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
    distribution_requested = Signal(str)
    """The id of a terminal from which the user wants to plan distribution."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._make_actions()
        tools = [self.zoom_in_action, self.zoom_out_action, self.fit_action]
        tools += [self.legend_action, self.add_site_action]
        self._tools = ToolColumn(self, tools)
        self.site_bar = SiteBar(self)
        self.site_bar.rule_chosen.connect(self._request_rule)
        self.rule_actions, self.remove_site_action = self.site_bar.rules, self.site_bar.remove
        self.remove_site_action.triggered.connect(self._remove_site)
        self.plan_distribution_action = self.site_bar.distribute
        self.plan_distribution_action.triggered.connect(self._request_distribution)
        self.link_bar = RuleBar(self, LINK_RULE_ACTIONS)
        self.link_bar.rule_chosen.connect(self._request_link_rule)
        self._overlays = (self._tools, self.site_bar, self.link_bar)
        self.restyled.connect(self._restyle)
        self.scene_changed.connect(self._update_controls)
        self._restyle()
        self._update_controls()

    @property
    def words(self) -> SiteWords:
        return self.scene.words if self.scene else TERMINAL_WORDS

    def set_selection(self, selection: Selection | None) -> None:
        """Show a selection made elsewhere, bringing it into view. It emits nothing."""
        if selection != self.selection:
            self.reveal(selection)
            self._show_selection(selection)

    def notice(self) -> str:
        if self._is_adding():
            return f"Click where the new {self.words.site} goes"
        return super().notice()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._update_controls()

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
        action("Next site", "", "PgDown").triggered.connect(lambda: self._step_site(1))
        action("Previous site", "", "PgUp").triggered.connect(lambda: self._step_site(-1))

    def _restyle(self) -> None:
        for overlay in self._overlays:
            overlay.restyle(self.theme)

    def _update_controls(self) -> None:
        selected = self._selected_sites()
        self.add_site_action.setEnabled(self.scene is not None and not self.scene.changes)
        reword(self.add_site_action, f"Add a {self.words.site}")
        self.site_bar.use_words(self.words)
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
            self.site_bar.show_site(sites, selected[0], self.scene.is_planned_terminal(selected[0]))
        else:
            rule = links.rule_between(selected) if links else "free"
            bar.show_rule([sites.names[site] for site in selected], rule)
        pixels = self.viewport.to_pixels(sites.lonlat[selected])
        scale_bar, _ = furniture.footer_boxes(self.viewport, self.faces)
        ends = (QRectF(x - 16, y - 16, 32, 32) for x, y in pixels)
        bar.place(QRectF(self.rect()), [scale_bar, *ends])

    def _is_adding(self) -> bool:
        return self.add_site_action.isChecked()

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

    def _request_distribution(self) -> None:
        if self.selection:
            self.distribution_requested.emit(self.selection.ids[0])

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
