"""An open study: inputs on the left, the map over the tabs, and the answer on the right."""

from collections.abc import Sequence
from typing import Protocol

from PySide6.QtCore import Qt, SignalInstance
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QSplitter, QTabWidget, QWidget

from itlp_desktop.ui.map import LayerPanel, MapView
from itlp_desktop.ui.panels.data import DataPanel, NotesTab
from itlp_desktop.ui.panels.parameter_form import ParameterForm
from itlp_desktop.ui.panels.plan_panel import PlanPanel
from itlp_desktop.ui.panels.site_table import SiteTable
from itlp_desktop.ui.scenarios.compare_tab import CompareTab
from itlp_desktop.ui.scenarios.panel import ScenarioPanel
from itlp_desktop.ui.widgets.section import Section, SideColumn
from itlp_desktop.ui.widgets.table import TablePanel

_SIDE_WIDTH_IN_CHARACTERS = 50


class Analysis(Protocol):
    """A search besides the run, which Stop ends too."""

    @property
    def changed(self) -> SignalInstance: ...

    @property
    def is_running(self) -> bool: ...

    def stop(self) -> None: ...


class BaseWorkspace(QSplitter):
    """A subclass makes the panels that are named here, and then calls `lay_out`."""

    scenarios: ScenarioPanel
    data: DataPanel
    parameters: ParameterForm
    result: PlanPanel
    sites: SiteTable
    compare: CompareTab
    notes: NotesTab
    run_tip: str
    what_if_tip: str
    manual_page = ""
    analyses: Sequence[Analysis] = ()

    def __init__(self, site_noun: str) -> None:
        super().__init__(childrenCollapsible=False)
        self.site_noun = site_noun
        self.map = MapView()
        self.tabs = QTabWidget(documentMode=True)

    def lay_out(self, pages: dict[str, QWidget], details: QWidget, result_share: float) -> None:
        """`details` of the selection go below the result, which gets its share of the height."""
        self.pages = pages
        for title, page in pages.items():
            self.tabs.addTab(page, title)
        self.data.notes_requested.connect(lambda: self.show_tab(self.notes))

        layers = Section("Map layers", LayerPanel(self.map))
        scenarios, data = Section("Scenarios", self.scenarios), Section("Data", self.data)
        self.inputs = SideColumn(scenarios, data, layers, self.parameters)
        middle = _one_above_other(self.map, self.tabs, 0.68)
        right = _one_above_other(SideColumn(self.result), details, result_share)
        for part in (self.inputs, middle, right):
            self.addWidget(part)
        self.splitters = {"columns": self, "middle": middle, "right": right}
        side = self.fontMetrics().averageCharWidth() * _SIDE_WIDTH_IN_CHARACTERS
        self.setStretchFactor(1, 1)
        self.setSizes([side, 1, side])

    def extend_plan_menu(self, menu: QMenu) -> list[QAction]:
        """Add what this kind of study offers. Returns the actions that need an open study."""
        menu.addAction(self.map.add_site_action)
        return []

    def show_tab(self, tab: QWidget) -> None:
        self.tabs.setCurrentWidget(tab)
        tab.setFocus()

    def clear_searches(self) -> None:
        for panel in self.findChildren(TablePanel):
            panel.search.clear()

    def find_row(self) -> None:
        """Go to the search box of the table in view, or else to that of the sites."""
        tab = self.tabs.currentWidget()
        panel = tab if isinstance(tab, TablePanel) else self.sites
        self.show_tab(panel)
        panel.search.setFocus()
        panel.search.selectAll()


def _one_above_other(top: QWidget, bottom: QWidget, top_share: float) -> QSplitter:
    splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
    splitter.addWidget(top)
    splitter.addWidget(bottom)
    # Sizes larger than any screen are taken as proportions.
    splitter.setSizes([round(10_000 * top_share), round(10_000 * (1 - top_share))])
    return splitter
