"""The Trade-off tab: what each level of investment buys."""

import numpy as np
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QStackedWidget, QTabBar, QWidget

from itlp_desktop.study.tradeoff import wording
from itlp_desktop.study.tradeoff.outcome import TradeOff
from itlp_desktop.ui.jobs import JobRunner
from itlp_desktop.ui.runs import Runs
from itlp_desktop.ui.session import Session
from itlp_desktop.ui.tradeoff.budget import BudgetBar
from itlp_desktop.ui.tradeoff.chart_view import Chart, ChartView
from itlp_desktop.ui.tradeoff.choice import Choice
from itlp_desktop.ui.tradeoff.controls import SearchControls
from itlp_desktop.ui.tradeoff.plan_table import plan_columns
from itlp_desktop.ui.tradeoff.search import TradeOffSearch
from itlp_desktop.ui.widgets.section import column
from itlp_desktop.ui.widgets.table import Table
from itlp_desktop.ui.widgets.text import Notice, Tone, tooltip

_VIEWS: dict[str, tuple[Chart | None, str]] = {
    "Front": ("transport_cost", "The least transport cost found for each investment."),
    "Total": ("total_cost", "Investment plus transport cost."),
    "Return": ("returns", "What each further stage of investment saves. Above 1, it pays."),
    "Share": ("intermodal_share", "The share of the freight that goes by rail."),
    "CO2": ("co2", "The emissions of each plan."),
    "Sites": (
        "sites",
        "The budgets at which each site is open. A site is safe to build from where its blue bar "
        "begins: it stays open in every plan from there up to the one with the least total cost.",
    ),
    "Table": (None, "All plans with their figures."),
}
_INVITATION = (
    "What does each further step of investment buy, and which terminals are safe to build first? "
    "Press “Find the trade-off” to see the best plan for every budget."
)


class TradeOffTab(QWidget):
    def __init__(self, session: Session, runs: Runs, runner: JobRunner) -> None:
        super().__init__()
        self._session = session
        self._shown: TradeOff | None = None
        self._in_table: TradeOff | None = None
        self._complaint = ""
        self.search = TradeOffSearch(session, runs, runner)
        self.choice = Choice(session, runs, runner)
        self.controls = SearchControls(self.search)
        self.views = QTabBar(documentMode=True, drawBase=False, expanding=False)
        self.views.setAccessibleName("Views of the trade-off")
        for title, (_, explanation) in _VIEWS.items():
            self.views.setTabToolTip(self.views.addTab(title), tooltip(explanation))
        self.adopt = QPushButton("Adopt this plan")
        self.adopt.setToolTip(tooltip("Make the plan on the map this scenario's plan."))
        self.notice = Notice()
        self.chart = ChartView()
        self.table = Table(runner)
        self.table.setAccessibleName("Plans of the trade-off")
        self.table.setSelectionMode(Table.SelectionMode.SingleSelection)
        self.table.horizontalHeader().setStretchLastSection(True)
        self.budget = BudgetBar()
        self._pages = QStackedWidget()
        self._lay_out()

        for chosen in (self.chart.plan_chosen, self.budget.plan_chosen, self.table.row_chosen):
            chosen.connect(self._choose)
        for refused in (self.controls.refused, self.budget.refused):
            refused.connect(self._complain)
        for changed in (self.search.changed, self.choice.changed, self.views.currentChanged):
            changed.connect(self._refresh)
        for moved_on in (self.controls.button.clicked, session.study_changed):
            moved_on.connect(lambda: self._complain(""))
        self.adopt.clicked.connect(self.choice.adopt)
        self.search.found.connect(self._show_a_plan)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _lay_out(self) -> None:
        self._pages.addWidget(self.chart)
        self._pages.addWidget(self.table)
        top = QWidget()
        bar = QHBoxLayout(top)
        bar.setContentsMargins(0, 1, 4, 0)
        bar.addWidget(self.views, 1)
        bar.addWidget(self.adopt)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        row.addWidget(self.controls)
        row.addWidget(column(top, self.notice, self._pages, self.budget, spacing=1), 1)
        self.setFocusProxy(self.controls.button)

    def _choose(self, index: int) -> None:
        assert self._shown
        self.choice.choose(self._shown, index)
        self._complain("")

    def _complain(self, complaint: str) -> None:
        self._complaint = complaint
        self._refresh()

    def _show_a_plan(self) -> None:
        """The finished front's plan for the budget chosen meanwhile, or else fill an empty map."""
        trade_off, session = self.search.trade_off, self._session
        if trade_off is None or not trade_off.is_current(session.study):
            return
        chosen = self.choice.point_in(trade_off)
        if session.result is None or session.is_out_of_date:
            self.choice.choose(trade_off, trade_off.cheapest)
        elif chosen is not None and session.alternative is not None:
            self.choice.choose(trade_off, trade_off.within(chosen.investment) or 0)

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        self._shown = trade_off = self.search.trade_off
        chosen = self.choice.point_in(trade_off) if trade_off else None
        chart, _ = list(_VIEWS.values())[self.views.currentIndex()]
        self.notice.say(*self._message())
        self.adopt.setEnabled(trade_off is not None and self.choice.can_adopt)
        self.budget.show_budget(trade_off, chosen)
        idle_text = "" if self.search.refusal else _INVITATION
        self.chart.empty_text = (
            "Looking for the first plans…" if self.search.is_running else idle_text
        )
        if chart is not None or trade_off is None:
            self.chart.show_chart(trade_off, chart or "transport_cost", chosen)
            self._pages.setCurrentWidget(self.chart)
            return
        self._pages.setCurrentWidget(self.table)
        is_new, self._in_table = trade_off is not self._in_table, trade_off
        if is_new:
            self.table.set_columns(plan_columns(trade_off))
        rows = np.flatnonzero([point is chosen for point in trade_off.points])
        self.table.select_rows(rows, reveal=not self.search.is_running)

    def _message(self) -> tuple[str, Tone]:
        if self._complaint or self.search.refusal:
            return self._complaint or self.search.refusal, "error"
        if self._shown is not None and not self._shown.is_current(self._session.study):
            return "Out of date: the inputs have changed since. Find it again.", "warning"
        if self._shown is not None and len(self._shown.points) == 1 and not self.search.is_running:
            return wording.why_one_plan(self._shown), "note"
        return "", "note"
