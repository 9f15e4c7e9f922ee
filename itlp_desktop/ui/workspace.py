"""The workspace of a terminal study."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from itlp_desktop.ui.base_workspace import BaseWorkspace
from itlp_desktop.ui.experiments.tab import RobustnessTab, SweepTab
from itlp_desktop.ui.jobs import JobRunner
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
from itlp_desktop.ui.widgets.actions import add_action
from itlp_desktop.ui.widgets.section import SideColumn


class Workspace(BaseWorkspace):
    run_tip = "Search for the best choice of terminals."
    what_if_tip = "Solve again, from the present plan, as soon as a site or a link is changed."

    def __init__(self, session: Session, runs: Runs, runner: JobRunner) -> None:
        super().__init__("site")
        survey = Survey(session, runner)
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
        self.analyses = (self.trade_off.search, self.sweep.experiment, self.robustness.experiment)
        self.terminals.add_button(self.map.plan_distribution_action)

        pages: dict[str, QWidget] = {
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
        self.lay_out(pages, SideColumn(self.explanation), result_share=0.63)

    def extend_plan_menu(self, menu: QMenu) -> list[QAction]:
        menu.addMenu("Selected &link").addActions(list(self.map.link_bar.rules.values()))
        menu.addAction(self.map.add_site_action)
        own = [add_action(menu, "E&xplain a pair of zones", self.explanation.choose_pair, "Ctrl+J")]
        menu.addSeparator()
        for text, tab, begin, keys in (
            ("Find the &trade-off", self.trade_off, self.trade_off.search.start, "F8"),
            ("Sw&eep…", self.sweep, self.sweep.set_up, ""),
            ("Test r&obustness…", self.robustness, self.robustness.set_up, ""),
        ):
            own.append(add_action(menu, text, partial(self._begin_in, tab, begin), keys))
        menu.addSeparator()
        menu.addAction(self.map.plan_distribution_action)
        return own

    def _begin_in(self, tab: QWidget, begin: Callable[[], None]) -> None:
        self.show_tab(tab)
        begin()
