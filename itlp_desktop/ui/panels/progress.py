"""How the search went, beside the best layouts it found. Choosing one puts it on the map."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter

from itlp_desktop.study.links import link_name
from itlp_desktop.study.study import Study
from itlp_desktop.study.units import compact, listed, number
from itlp_desktop.ui.jobs import JobRunner
from itlp_desktop.ui.panels.cost_chart import CostChart
from itlp_desktop.ui.runs import Runs
from itlp_desktop.ui.session import Sample, Session
from itlp_desktop.ui.widgets.columns import Column, NumberColumn, TextColumn
from itlp_desktop.ui.widgets.table import Table

if TYPE_CHECKING:
    from solver.terminals.plan import Layout


@dataclass(frozen=True)
class _Shown:
    study: Study
    history: tuple[Sample, ...] = ()
    layouts: "tuple[Layout, ...]" = ()
    is_live: bool = False


class ProgressTab(QSplitter):
    def __init__(self, session: Session, runs: Runs, runner: JobRunner) -> None:
        super().__init__(childrenCollapsible=False)
        self._session = session
        self._runs = runs
        self._shown: _Shown | None = None
        self.chart = CostChart()
        self.table = Table(runner)
        self.table.setAccessibleName("Best layouts found")
        self.table.setSelectionMode(Table.SelectionMode.SingleSelection)
        self.table.horizontalHeader().setStretchLastSection(True)
        self.table.empty_text = "The best layouts found appear here.\nChoose one to see it."
        self.table.row_chosen.connect(self._view)
        self.addWidget(self.chart)
        self.addWidget(self.table)
        self.setSizes([4000, 6000])
        self.setFocusProxy(self.table)
        session.answer_changed.connect(self._refresh)
        runs.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        live, answer = self._runs.live, self._session.answer
        # The last run stays in view until the new one has something to show.
        if live and live.search:
            shown = _Shown(live.study, tuple(live.history), live.search.archive, is_live=True)
        elif answer:
            layouts = answer.result.alternatives if answer.result else ()
            shown = _Shown(answer.study, answer.history, layouts)
        else:
            shown = _Shown(self._session.study)
        before, self._shown = self._shown, shown
        if shown != before:
            units = shown.study.units
            self.chart.show_history(shown.history, f"{units.currency}/{units.period}")
        if before is None or (shown.study, shown.layouts) != (before.study, before.layouts):
            self.table.set_columns(_columns(shown.layouts, shown.study) if shown.layouts else [])
        elif self._runs.is_routing_alternative:
            return
        plan = self._session.alternative if shown.is_live else self._session.result
        on_map = [
            plan is not None and plan.has_layout(x.open_sites, x.links) for x in shown.layouts
        ]
        self.table.select_rows(np.flatnonzero(on_map), reveal=False)

    def _view(self, row: int) -> None:
        assert self._shown
        if row == 0 and not self._shown.is_live:
            self._runs.view_answer()
        else:
            self._runs.view(self._shown.study, self._shown.layouts[row])


def _columns(layouts: "tuple[Layout, ...]", study: Study) -> list[Column]:
    costs, currency = np.array([layout.total_cost for layout in layouts]), study.units.currency
    estimated = any(layout.estimated for layout in layouts)
    return [
        NumberColumn(
            f"{'Estimate' if estimated else 'Cost'} ({currency})",
            costs,
            lambda cost: compact(cost, 5),
            "A quick estimate, which may overstate the cost." if estimated else "The total cost.",
        ),
        NumberColumn(
            "Extra", costs - costs[0], compact, f"How many {currency} more than the first layout."
        ),
        NumberColumn("Open", np.array([len(layout.open_sites) for layout in layouts]), number),
        TextColumn("Against the best", [_changes(x, layouts[0], study) for x in layouts]),
    ]


def _changes(layout: "Layout", best: "Layout", study: Study) -> str:
    changes = []
    for word, one, other in (("with", layout, best), ("without", best, layout)):
        sites = sorted(set(one.open_sites) - set(other.open_sites))
        links = sorted(set(one.links or ()) - set(other.links or ()))
        names = [study.sites.names[site] for site in sites]
        if names := names + [link_name(study, link) for link in links]:
            changes.append(f"{word} {listed(names)}")
    return "; ".join(changes) or "the best found"
