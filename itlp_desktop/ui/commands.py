"""Everything the user can ask for, as actions, and their places in the menus and the toolbar."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence, QUndoGroup
from PySide6.QtWidgets import QMenu

from itlp_desktop.data.request import StudyKind
from itlp_desktop.ui import about
from itlp_desktop.ui.base_workspace import BaseWorkspace
from itlp_desktop.ui.desk_menus import DeskMenus
from itlp_desktop.ui.desks import Desk
from itlp_desktop.ui.project.preferences import Preferences
from itlp_desktop.ui.project.recent import RecentMenu
from itlp_desktop.ui.theme import APPEARANCES, GREEN, RED, icon
from itlp_desktop.ui.widgets.actions import MenuKeys, add_action, new_action

if TYPE_CHECKING:
    from itlp_desktop.ui.main_window import MainWindow

_Key = QKeySequence.StandardKey
_CITY_EXAMPLES: dict[StudyKind, tuple[str, str, str]] = {
    "location-routing": (
        "City example: depots and &tours",
        "See which depots to open in Paris, and which tours to drive from them.",
        "map-marker-path",
    ),
    "two-echelon": (
        "City example: t&wo echelons",
        "See Paris supplied by trucks to satellites, and by vans from there.",
        "truck-delivery-outline",
    ),
}


class Commands(QObject):
    """Each kind of study has its own Scenario, Plan and View menus, and so its own keys."""

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window
        self._need_study: list[QAction] = []
        self._menus: dict[StudyKind, list[QMenu]] = {}
        self._undo_stacks = QUndoGroup(self)
        self._menu_keys = MenuKeys(self)
        bar = window.menuBar()
        self._file_menu(bar.addMenu("&File"))
        self._edit_menu(bar.addMenu("&Edit"))
        self._help = bar.addMenu("&Help")
        self._help_menu(self._help)
        self._running_actions()
        self._appearance_menu()
        self._toolbar()
        window.desks.switched.connect(self._follow_desk)
        window.desks.changed.connect(self._enable)
        self._follow_desk()

    def choices(self) -> dict[str, str]:
        """The states of the actions that are remembered from one start to the next."""
        appearance = self._window.theme.appearance
        return {"appearance": appearance, "what-if": "on" if self.what_if.isChecked() else "off"}

    def restore_choices(self, preferences: Preferences) -> None:
        if action := self._appearances.get(preferences.text("appearance")):
            action.trigger()
        if preferences.text("what-if") == "off":
            self.what_if.trigger()

    def _add_desk(self, desk: Desk) -> None:
        window, running = self._window, (self.run, self.stop, self.what_if)
        own = DeskMenus(window, desk.workspace, running, self._appearance)
        self._menus[desk.kind] = own.menus
        self._need_study += own.need_study
        self._undo_stacks.addStack(desk.session.undo_stack)
        desk.runs.changed.connect(self._enable)
        for analysis in desk.workspace.analyses:
            analysis.changed.connect(self._enable)
        for menu in (window.menuBar(), *window.findChildren(QMenu)):
            menu.installEventFilter(self._menu_keys)

    def _follow_desk(self) -> None:
        window, desk = self._window, self._window.desks.current
        workspace, bar = desk.workspace, window.menuBar()
        if desk.kind not in self._menus:
            self._add_desk(desk)
        for kind, menus in self._menus.items():
            for menu in menus:
                bar.removeAction(menu.menuAction())
                if kind == desk.kind:
                    bar.insertMenu(self._help.menuAction(), menu)
        self._undo_stacks.setActiveStack(desk.session.undo_stack)
        self.run.setStatusTip(workspace.run_tip)
        self.what_if.setStatusTip(workspace.what_if_tip)
        self._set_what_if()
        self._fill_toolbar(workspace)
        self._enable()

    def _file_menu(self, menu: QMenu) -> None:
        opener, document = self._window.opener, self._window.document
        self.new_study = add_action(
            menu,
            "&New study from files…",
            opener.new_study,
            "Ctrl+N",
            tip="Bring your own zones, sites and freight, or customers and depots.",
            image=icon("folder-plus-outline"),
        )
        self.open_project = add_action(
            menu,
            "&Open a project…",
            document.choose_and_open,
            "Ctrl+O",
            tip="Go on with a saved project: its data, scenarios and results.",
            image=icon("folder-open-outline"),
        )
        self.recent = RecentMenu(menu, self._window.preferences, document)
        menu.addMenu(self.recent)
        self.open_example = add_action(
            menu,
            "Open &example",
            opener.open_example,
            "Ctrl+E",
            tip="See a solved study of Europe, with modelled demand and illustrative costs.",
            image=icon("map-outline"),
        )
        self.open_city_example = {
            kind: add_action(
                menu,
                text,
                partial(opener.open_city_example, kind == "two-echelon"),
                tip=tip,
                image=icon(glyph),
            )
            for kind, (text, tip, glyph) in _CITY_EXAMPLES.items()
        }
        self.change_data = add_action(
            menu,
            "Change &data…",
            opener.change_data,
            "Ctrl+D",
            tip="Add or replace files of this study, and keep its costs and rules.",
            image=icon("layers-edit"),
        )
        menu.addSeparator()
        self.save = add_action(
            menu,
            "&Save",
            document.save,
            "Ctrl+S",
            tip="Keep the data, scenarios and results in one file.",
            image=icon("content-save-outline"),
        )
        save_as = add_action(menu, "Save &as…", document.save_as, "Ctrl+Shift+S")
        self._need_study += [self.save, save_as]
        menu.addSeparator()
        menu.addAction(self._window.exporter.report_action)
        menu.addMenu(self._window.exporter.menu)
        menu.addSeparator()
        add_action(menu, "&Close window", self._window.close, "Ctrl+W")
        leave = add_action(menu, "&Quit", self._window.windows.quit, "Ctrl+Q")
        leave.setMenuRole(QAction.MenuRole.QuitRole)

    def _edit_menu(self, menu: QMenu) -> None:
        self.undo = self._undo_stacks.createUndoAction(self, "&Undo")
        self.redo = self._undo_stacks.createRedoAction(self, "&Redo")
        for action, name, key in ((self.undo, "Undo", _Key.Undo), (self.redo, "Redo", _Key.Redo)):
            action.setIcon(icon(name.lower()))
            action.setIconText(name)
            action.setShortcuts(key)
            menu.addAction(action)
        menu.addSeparator()
        self._need_study.append(
            add_action(menu, "&Find in table", lambda: self._window.workspace.find_row(), "Ctrl+F")
        )

    def _running_actions(self) -> None:
        self.run = new_action(
            self, "&Run", lambda: self._window.runs.run(), "F5; Ctrl+R", image=icon("play", GREEN)
        )
        self.stop = new_action(
            self,
            "&Stop",
            self._stop,
            "Shift+F5; Ctrl+.",
            tip="End the search and keep the best plan so far.",
            image=icon("stop", RED),
        )
        self.what_if = new_action(
            self, "Live &what-if", self._set_what_if, image=icon("lightning-bolt")
        )
        self.what_if.setCheckable(True)
        self.what_if.setChecked(True)
        self.what_if.setIconVisibleInMenu(False)

    def _appearance_menu(self) -> None:
        theme, group = self._window.theme, QActionGroup(self)
        self._appearance = QMenu("&Appearance", self._window)
        self._appearances: dict[str, QAction] = {}
        for appearance, name in APPEARANCES.items():
            action = add_action(self._appearance, name, partial(theme.choose, appearance))
            action.setCheckable(True)
            self._appearances[appearance] = group.addAction(action)
        # It may be chosen in another window.
        theme.chosen.connect(self._show_appearance)
        self._show_appearance()

    def _show_appearance(self) -> None:
        self._appearances[self._window.theme.appearance].setChecked(True)

    def _help_menu(self, menu: QMenu) -> None:
        self.manual = add_action(
            menu, "&Manual", lambda: self._show_manual(self._window.workspace.manual_page), "F1"
        )
        self.tutorial = add_action(
            menu,
            "&Tutorial",
            partial(self._show_manual, "tutorial.md"),
            tip="Learn the application step by step, on the example files.",
            image=icon("school-outline"),
        )
        menu.addSeparator()
        add_action(menu, "Show the &example files", about.show_example_files)
        add_action(menu, "Show the &log folder", about.show_log_folder)
        show = partial(about.show_about, self._window)
        add_action(menu, "&About ITLP Desktop", show).setMenuRole(QAction.MenuRole.AboutRole)

    def _show_manual(self, page: str) -> None:
        from itlp_desktop.ui.manual import show_manual

        show_manual(self._window, page)

    def _toolbar(self) -> None:
        self.toolbar = toolbar = self._window.addToolBar("Toolbar")
        toolbar.setObjectName("toolbar")
        toolbar.setMovable(False)
        toolbar.setIconSize(QSize(20, 20))
        toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        toolbar.toggleViewAction().setVisible(False)

    def _fill_toolbar(self, workspace: BaseWorkspace) -> None:
        toolbar = self.toolbar
        for action in toolbar.actions():
            toolbar.removeAction(action)
        for group in (
            [self.run, self.stop],
            [self.what_if, workspace.map.add_site_action],
            [self.undo, self.redo],
            [self.open_project, self.save, self.change_data, self._window.exporter.report_action],
        ):
            if toolbar.actions():
                toolbar.addSeparator()
            toolbar.addActions(group)

    def _enable(self) -> None:
        session, runs = self._window.session, self._window.runs
        for action in self._need_study:
            action.setEnabled(session.is_open)
        self.toolbar.setVisible(session.is_open)
        self.change_data.setEnabled(self._window.opener.can_change_data)
        self.run.setEnabled(session.is_open and not runs.is_running(session.scenario_key))
        is_solving = runs.running is not None and not runs.running.stopping
        self.stop.setEnabled(
            is_solving or any(x.is_running for x in self._window.workspace.analyses)
        )

    def _set_what_if(self) -> None:
        self._window.runs.set_what_if(self.what_if.isChecked())

    def _stop(self) -> None:
        self._window.runs.stop()
        for analysis in self._window.workspace.analyses:
            analysis.stop()
