"""How the search went: the cost over time, beside each better plan that it found."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter

from itlp_desktop.study.project import Sample
from itlp_desktop.study.units import Units, percent
from itlp_desktop.ui.distribution.cells import two_decimals
from itlp_desktop.ui.distribution.runs import DistributionRuns, DistributionSession
from itlp_desktop.ui.jobs import JobRunner
from itlp_desktop.ui.panels.cost_chart import CostChart
from itlp_desktop.ui.widgets.columns import Column, NumberColumn
from itlp_desktop.ui.widgets.table import Table


class DistributionProgress(QSplitter):
    def __init__(
        self, session: DistributionSession, runs: DistributionRuns, runner: JobRunner
    ) -> None:
        super().__init__(childrenCollapsible=False)
        self._session = session
        self._runs = runs
        self._shown: tuple[Sequence[Sample], Units] | None = None
        self.chart = CostChart()
        self.table = Table(runner)
        self.table.setAccessibleName("Ever cheaper plans found")
        self.table.horizontalHeader().setStretchLastSection(True)
        self.table.empty_text = "Each cheaper plan found is listed here."
        for part in (self.chart, self.table):
            self.addWidget(part)
        self.setSizes([6000, 4000])
        self.setFocusProxy(self.table)
        for signal in (session.answer_changed, runs.changed):
            signal.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        live = self._runs.live
        # The last run stays in view until the new one has something to show.
        run = live if live and live.incumbent else self._session.answer
        history = tuple(run.history) if run else ()
        units = (run.study if run else self._session.study).units
        if (history, units) != self._shown:
            self._shown = history, units
            self.chart.show_history(history, f"{units.currency}/{units.period}")
            self.table.set_columns(_improvements(history, units))


def _improvements(history: Sequence[Sample], units: Units) -> list[Column]:
    """The newest first."""
    found = np.array([(x.seconds, x.cost) for x in history if x.cost is not None])
    if not len(found):
        return []
    seconds, costs = found[np.diff(found[:, 1], prepend=np.inf) < 0][::-1].T
    return [
        NumberColumn("After (s)", seconds, two_decimals),
        NumberColumn(f"Cost ({units.currency})", costs, two_decimals),
        NumberColumn(
            "Extra",
            (costs - costs[0]) / (costs[0] or 1.0),
            percent,
            "How much more than the best plan found.",
        ),
    ]
