"""The Scenario, Plan and View menus, which each kind of study has its own of."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from itlp_desktop.ui.base_workspace import BaseWorkspace
from itlp_desktop.ui.widgets.actions import add_action


class DeskMenus:
    def __init__(
        self,
        window: QWidget,
        workspace: BaseWorkspace,
        running: Sequence[QAction],
        appearance: QMenu,
    ) -> None:
        """The `running` actions and the `appearance` menu are the same for all kinds."""
        self._workspace = workspace
        self.need_study: list[QAction] = []
        self.menus = [QMenu(title, window) for title in ("&Scenario", "&Plan", "&View")]
        scenario, plan, view = self.menus
        self._fill_scenario(scenario)
        self._fill_plan(plan, running)
        self._fill_view(view, appearance)

    def _fill_scenario(self, menu: QMenu) -> None:
        workspace, panel = self._workspace, self._workspace.scenarios
        menu.addActions(panel.rows.actions())
        menu.addSeparator()
        self.need_study += [
            add_action(menu, "Ne&xt", partial(panel.step, 1), "Ctrl+PgDown"),
            add_action(menu, "&Previous", partial(panel.step, -1), "Ctrl+PgUp"),
            add_action(menu, "&Compare", partial(workspace.show_tab, workspace.compare)),
        ]

    def _fill_plan(self, menu: QMenu, running: Sequence[QAction]) -> None:
        workspace, view = self._workspace, self._workspace.map
        menu.addActions(running)
        menu.addSeparator()
        site_menu = menu.addMenu(f"Sele&cted {workspace.site_noun}")
        site_menu.addActions([*view.rule_actions.values(), view.remove_site_action])
        self.need_study += workspace.extend_plan_menu(menu)

    def _fill_view(self, menu: QMenu, appearance: QMenu) -> None:
        workspace, view = self._workspace, self._workspace.map
        zooming = [view.zoom_in_action, view.zoom_out_action, view.fit_action]
        menu.addActions(zooming)
        menu.addSeparator()
        self.need_study += [
            *zooming,
            add_action(menu, "&Map", view.setFocus, "F6"),
            add_action(menu, "&Parameters", workspace.parameters.setFocus, "F7"),
            *(
                add_action(menu, title, partial(workspace.show_tab, page), f"Ctrl+{number % 10}")
                for number, (title, page) in enumerate(workspace.pages.items(), start=1)
            ),
        ]
        menu.addSeparator()
        menu.addMenu(appearance)
