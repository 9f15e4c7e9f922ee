"""An open study: inputs on the left, the map over the tabs, and the answer on the right."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from itlp_desktop.ui.experiments.tab import RobustnessTab, SweepTab
from itlp_desktop.ui.jobs import JobRunner
from itlp_desktop.ui.map import LayerPanel, MapView
from itlp_desktop.ui.panels.data import DataPanel, NotesTab
from itlp_desktop.ui.panels.explanation import ExplanationPanel
from itlp_desktop.ui.panels.links import LinksTab
from itlp_desktop.ui.panels.map_wiring import connect_map
from itlp_desktop.ui.panels.parameters import ParametersPanel
from itlp_desktop.ui.panels.progress import ProgressTab
from itlp_desktop.ui.panels.result import ResultPanel
from itlp_desktop.ui.panels.result_tables import FlowsTab, TerminalsTab
from itlp_desktop.ui.panels.sites import SitesTab
from itlp_desktop.ui.runs import Runs
from itlp_desktop.ui.scenarios.compare_tab import CompareTab
from itlp_desktop.ui.scenarios.panel import ScenarioPanel
from itlp_desktop.ui.session import Session
from itlp_desktop.ui.survey import Survey
from itlp_desktop.ui.tradeoff.tab import TradeOffTab
from itlp_desktop.ui.widgets.section import Section, SideColumn

_SIDE_WIDTH_IN_CHARACTERS = 50


class Workspace(QSplitter):
    def __init__(self, session: Session, runs: Runs, runner: JobRunner) -> None:
        super().__init__(childrenCollapsible=False)
        survey = Survey(session, runner)
        self.map = MapView()
        connect_map(self.map, session, runs, survey)
        self.data = DataPanel(session, survey)
        self.parameters = ParametersPanel(session)
        self.result = ResultPanel(session, runs)
        self.explanation = ExplanationPanel(session, runner)
        self.progress = ProgressTab(session, runs, runner)
        self.sites = SitesTab(session, runner)
        self.terminals = TerminalsTab(session, runner)
        self.links = LinksTab(session, runner)
        self.flows = FlowsTab(session, runner)
        self.trade_off = TradeOffTab(session, runs, runner)
        self.sweep = SweepTab(session, runs, runner)
        self.robustness = RobustnessTab(session, runs, runner)
        self.scenarios = ScenarioPanel(session, runs)
        self.compare = CompareTab(session, runner)
        self.notes = NotesTab(session, survey)

        self.tabs = QTabWidget(documentMode=True)
        self.pages: dict[str, QWidget] = {
            "Progress": self.progress,
            "Sites": self.sites,
            "Terminals": self.terminals,
            "Links": self.links,
            "Flows": self.flows,
            "Compare": self.compare,
            "Trade-off": self.trade_off,
            "Sweep": self.sweep,
            "Robustness": self.robustness,
            "Notes": self.notes,
        }
        for title, page in self.pages.items():
            self.tabs.addTab(page, title)
        self.data.notes_requested.connect(lambda: self.show_tab(self.notes))

        layers = Section("Map layers", LayerPanel(self.map))
        scenarios, data = Section("Scenarios", self.scenarios), Section("Data", self.data)
        self.inputs = SideColumn(scenarios, data, layers, self.parameters)
        middle = _one_above_other(self.map, self.tabs, 0.68)
        right = _one_above_other(SideColumn(self.result), SideColumn(self.explanation), 0.63)
        for part in (self.inputs, middle, right):
            self.addWidget(part)
        self.splitters = {"columns": self, "middle": middle, "right": right}
        side = self.fontMetrics().averageCharWidth() * _SIDE_WIDTH_IN_CHARACTERS
        self.setStretchFactor(1, 1)
        self.setSizes([side, 1, side])

    def show_tab(self, tab: QWidget) -> None:
        self.tabs.setCurrentWidget(tab)
        tab.setFocus()


def _one_above_other(top: QWidget, bottom: QWidget, top_share: float) -> QSplitter:
    splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
    splitter.addWidget(top)
    splitter.addWidget(bottom)
    # Sizes larger than any screen are taken as proportions.
    splitter.setSizes([round(10_000 * top_share), round(10_000 * (1 - top_share))])
    return splitter
