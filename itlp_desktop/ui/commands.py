"""Everything the user can ask for, as actions, and their places in the menus and the toolbar."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QIcon, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from itlp_desktop.ui import about
from itlp_desktop.ui.project.preferences import Preferences
from itlp_desktop.ui.project.recent import RecentMenu
from itlp_desktop.ui.theme import APPEARANCES, GREEN, RED, icon
from itlp_desktop.ui.widgets.fields import finish_typing
from itlp_desktop.ui.widgets.table import TablePanel

if TYPE_CHECKING:
    from itlp_desktop.ui.main_window import MainWindow

_Key = QKeySequence.StandardKey


class Commands(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window
        self._need_study: list[QAction] = []
        bar = window.menuBar()
        self._file_menu(bar.addMenu("&File"))
        self._edit_menu(bar.addMenu("&Edit"))
        self._scenario_menu(bar.addMenu("&Scenario"))
        self._plan_menu(bar.addMenu("&Plan"))
        self._view_menu(bar.addMenu("&View"))
        self._help_menu(bar.addMenu("&Help"))
        self._toolbar()
        session = window.session
        workspace = window.workspace
        self._analyses = (
            workspace.trade_off.search,
            workspace.sweep.experiment,
            workspace.robustness.experiment,
        )
        for signal in (session.study_changed, *(x.changed for x in (window.runs, *self._analyses))):
            signal.connect(self._enable)
        self._enable()

    def choices(self) -> dict[str, str]:
        """The states of the actions that are remembered from one start to the next."""
        appearance = next(name for name, x in self._appearances.items() if x.isChecked())
        return {"appearance": appearance, "what-if": "on" if self.what_if.isChecked() else "off"}

    def restore_choices(self, preferences: Preferences) -> None:
        if action := self._appearances.get(preferences.text("appearance")):
            action.trigger()
        if preferences.text("what-if") == "off":
            self.what_if.trigger()

    def _add(
        self,
        menu: QMenu,
        text: str,
        handler: Callable[[], object],
        keys: str = "",
        *,
        tip: str = "",
        image: QIcon | None = None,
        needs_study: bool = False,
    ) -> QAction:
        """`keys` holds shortcuts, separated by "; "."""
        action = menu.addAction(image or QIcon(), text)
        action.setShortcuts(QKeySequence.listFromString(keys))
        action.setStatusTip(tip)
        if keys:
            native = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            action.setToolTip(f"{action.iconText()} ({native})")
        action.triggered.connect(lambda: _after_typing(handler))
        if needs_study:
            self._need_study.append(action)
        return action

    def _file_menu(self, menu: QMenu) -> None:
        opener, document = self._window.opener, self._window.document
        self.new_study = self._add(
            menu,
            "&New study from files…",
            opener.new_study,
            "Ctrl+N",
            tip="Bring your own zones, candidate sites and freight demand.",
            image=icon("folder-plus-outline"),
        )
        self.open_project = self._add(
            menu,
            "&Open a project…",
            document.choose_and_open,
            "Ctrl+O",
            tip="Go on with a saved project: its data, scenarios and results.",
            image=icon("folder-open-outline"),
        )
        self.recent = RecentMenu(menu, self._window.preferences, document)
        menu.addMenu(self.recent)
        self.open_example = self._add(
            menu,
            "Open &example",
            opener.open_example,
            "Ctrl+E",
            tip="See a solved study of Europe, with modelled demand and illustrative costs.",
            image=icon("map-outline"),
        )
        self.change_data = self._add(
            menu,
            "Change &data…",
            opener.change_data,
            "Ctrl+D",
            tip="Add or replace files of this study, and keep its costs and rules.",
            image=icon("layers-edit"),
        )
        menu.addSeparator()
        self.save = self._add(
            menu,
            "&Save",
            document.save,
            "Ctrl+S",
            tip="Keep the data, scenarios and results in one file.",
            image=icon("content-save-outline"),
            needs_study=True,
        )
        self._add(menu, "Save &as…", document.save_as, "Ctrl+Shift+S", needs_study=True)
        menu.addSeparator()
        menu.addAction(self._window.exporter.report_action)
        menu.addMenu(self._window.exporter.menu)
        menu.addSeparator()
        self._add(menu, "&Quit", self._window.close, "Ctrl+Q").setMenuRole(
            QAction.MenuRole.QuitRole
        )

    def _edit_menu(self, menu: QMenu) -> None:
        stack = self._window.session.undo_stack
        self.undo = stack.createUndoAction(self, "&Undo")
        self.redo = stack.createRedoAction(self, "&Redo")
        for action, name, key in ((self.undo, "Undo", _Key.Undo), (self.redo, "Redo", _Key.Redo)):
            action.setIcon(icon(name.lower()))
            action.setIconText(name)
            action.setShortcuts(key)
            menu.addAction(action)
        menu.addSeparator()
        self._add(menu, "&Find in table", self._find, "Ctrl+F", needs_study=True)

    def _scenario_menu(self, menu: QMenu) -> None:
        workspace = self._window.workspace
        panel = workspace.scenarios
        menu.addActions(panel.rows.actions())
        menu.addSeparator()
        self._add(menu, "Ne&xt", partial(panel.step, 1), "Ctrl+PgDown", needs_study=True)
        self._add(menu, "&Previous", partial(panel.step, -1), "Ctrl+PgUp", needs_study=True)
        self._add(
            menu, "&Compare", partial(workspace.show_tab, workspace.compare), needs_study=True
        )

    def _plan_menu(self, menu: QMenu) -> None:
        runs, workspace = self._window.runs, self._window.workspace
        self.run = self._add(
            menu,
            "&Run",
            runs.run,
            "F5; Ctrl+R",
            tip="Search for the best choice of terminals.",
            image=icon("play", GREEN),
        )
        self.stop = self._add(
            menu,
            "&Stop",
            self._stop,
            "Shift+F5; Ctrl+.",
            tip="End the search and keep the best plan so far.",
            image=icon("stop", RED),
        )
        self.what_if = self._add(
            menu,
            "Live &what-if",
            lambda: runs.set_what_if(self.what_if.isChecked()),
            tip="Solve again, from the present plan, as soon as a site or a link is changed.",
            image=icon("lightning-bolt"),
        )
        self.what_if.setCheckable(True)
        self.what_if.setChecked(True)
        self.what_if.setIconVisibleInMenu(False)
        menu.addSeparator()
        site_menu = menu.addMenu("Selected s&ite")
        site_menu.addActions(
            [*workspace.map.rule_actions.values(), workspace.map.remove_site_action]
        )
        menu.addMenu("Selected &link").addActions(list(workspace.map.link_bar.rules.values()))
        menu.addAction(workspace.map.add_site_action)
        choose_pair = workspace.explanation.choose_pair
        self._add(menu, "E&xplain a pair of zones", choose_pair, "Ctrl+J", needs_study=True)
        menu.addSeparator()
        for text, tab, begin, keys in (
            ("Find the &trade-off", workspace.trade_off, workspace.trade_off.search.start, "F8"),
            ("Sw&eep…", workspace.sweep, workspace.sweep.set_up, ""),
            ("Test r&obustness…", workspace.robustness, workspace.robustness.set_up, ""),
        ):
            self._add(menu, text, partial(self._begin_in, tab, begin), keys, needs_study=True)

    def _view_menu(self, menu: QMenu) -> None:
        workspace = self._window.workspace
        view = workspace.map
        zooming = [view.zoom_in_action, view.zoom_out_action, view.fit_action]
        menu.addActions(zooming)
        self._need_study += zooming
        menu.addSeparator()
        self._add(menu, "&Map", view.setFocus, "F6", needs_study=True)
        self._add(menu, "&Parameters", workspace.parameters.setFocus, "F7", needs_study=True)
        for number, (title, page) in enumerate(workspace.pages.items(), start=1):
            show = partial(workspace.show_tab, page)
            self._add(menu, title, show, f"Ctrl+{number % 10}", needs_study=True)
        menu.addSeparator()
        appearances, group = menu.addMenu("&Appearance"), QActionGroup(self)
        self._appearances: dict[str, QAction] = {}
        for appearance, name in APPEARANCES.items():
            action = self._add(appearances, name, partial(self._window.theme.choose, appearance))
            action.setCheckable(True)
            action.setChecked(appearance == "system")
            self._appearances[appearance] = group.addAction(action)

    def _help_menu(self, menu: QMenu) -> None:
        self._add(menu, "Show the &log folder", about.show_log_folder)
        show = partial(about.show_about, self._window)
        self._add(menu, "&About ITLP Desktop", show).setMenuRole(QAction.MenuRole.AboutRole)

    def _toolbar(self) -> None:
        view = self._window.workspace.map
        self.toolbar = toolbar = self._window.addToolBar("Toolbar")
        toolbar.setObjectName("toolbar")
        toolbar.setMovable(False)
        toolbar.setIconSize(QSize(20, 20))
        toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        toolbar.toggleViewAction().setVisible(False)
        for group in (
            [self.run, self.stop],
            [self.what_if, view.add_site_action],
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
        self.stop.setEnabled(is_solving or any(x.is_running for x in self._analyses))

    def _stop(self) -> None:
        self._window.runs.stop()
        for analysis in self._analyses:
            analysis.stop()

    def _begin_in(self, tab: QWidget, begin: Callable[[], None]) -> None:
        self._window.workspace.show_tab(tab)
        begin()

    def _find(self) -> None:
        workspace = self._window.workspace
        tab = workspace.tabs.currentWidget()
        panel = tab if isinstance(tab, TablePanel) else workspace.sites
        workspace.show_tab(panel)
        panel.search.setFocus()
        panel.search.selectAll()


def _after_typing(handler: Callable[[], object]) -> None:
    finish_typing()
    handler()
