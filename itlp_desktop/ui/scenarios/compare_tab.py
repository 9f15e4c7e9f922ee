"""All scenarios side by side, and on the map how the one on screen differs from another."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QHBoxLayout, QWidget

from itlp_desktop.study.compare import compare
from itlp_desktop.study.difference import Difference, difference
from itlp_desktop.study.distribution.difference import DistributionDifference
from itlp_desktop.study.project import Entry
from itlp_desktop.ui.jobs import JobRunner
from itlp_desktop.ui.scenarios.comparison_table import ComparisonTable
from itlp_desktop.ui.session import AnySession
from itlp_desktop.ui.widgets.section import SideColumn, column
from itlp_desktop.ui.widgets.text import Label, Notice

_LANE = "difference"
_SIDE_WIDTH_IN_CHARACTERS = 38
_Difference = Difference | DistributionDifference


class CompareTab(QWidget):
    def __init__(
        self,
        session: AnySession,
        runner: JobRunner,
        difference_of: Callable[[Any, Any], _Difference] = difference,
    ) -> None:
        super().__init__()
        self._difference_of = difference_of
        self._session = session
        self._runner = runner
        self._baseline_key: int | None = None
        self._difference: _Difference | None = None
        self._names: tuple[str, ...] = ()
        self.table = ComparisonTable(runner)
        self.table.scenario_clicked.connect(
            lambda n: session.show_scenario(session.project.keys[n])
        )

        self._subject = Label(bold=True)
        self.baseline = QComboBox()
        self.baseline.setAccessibleName("Scenario to compare with")
        self.baseline.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.baseline.activated.connect(self._choose_baseline)
        self.on_map = QCheckBox("Map the difference")
        self.on_map.setChecked(True)
        self.on_map.toggled.connect(self._publish)
        self.notice = Notice()
        self.summary = Label()
        parts = column(self._subject, self.baseline, self.on_map, self.notice, self.summary)
        parts.setContentsMargins(8, 4, 6, 4)
        side = SideColumn(parts)
        side.setFixedWidth(self.fontMetrics().averageCharWidth() * _SIDE_WIDTH_IN_CHARACTERS)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.table, 1)
        layout.addWidget(side)
        self.setFocusProxy(self.table)
        session.project_changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self._runner.drop(_LANE)
        self._session.show_difference(None)

    def _refresh(self) -> None:
        if not (self.isVisible() and self._session.is_open):
            return
        project = self._session.project
        self.table.show_comparison(compare(project), project.keys.index(project.current_key))
        current = project.current
        others = [entry for entry in project.entries if entry is not current and entry.result]
        baseline = next((x for x in others if x.key == self._baseline_key), None)
        baseline = baseline or next(iter(others), None)
        self.baseline.clear()
        for entry in others:
            self.baseline.addItem(entry.name, entry.key)
        self._subject.setText(f"{current.name}, against")
        for widget in (self._subject, self.baseline, self.on_map):
            widget.setVisible(bool(baseline and current.result))
        if baseline and current.result:
            self.baseline.setCurrentIndex(self.baseline.findData(baseline.key))
            self._work_out(baseline, current)
            return
        self._runner.drop(_LANE)
        self._take((), None)
        if len(project.entries) == 1:
            self.notice.say("To compare, duplicate the scenario, change the copy and run it.")
        else:
            self.notice.say("The map needs a plan for this scenario and for another. Use Run all.")

    def _work_out(self, baseline: Entry, current: Entry) -> None:
        project = self._session.project
        stale = [entry.name for entry in (current, baseline) if project.is_out_of_date(entry.key)]
        self.notice.say(f"Out of date: {' and '.join(stale)}." if stale else "", "warning")
        before, after, known = baseline.result, current.result, self._difference
        assert before and after
        take = partial(self._take, (baseline.name, current.name))
        if known and known.before is before and known.after is after:
            self._runner.drop(_LANE)
            take(known)
        else:
            work = self._difference_of
            self._runner.start(_LANE, lambda _: work(before, after), on_result=take)

    def _take(self, names: tuple[str, ...], found: _Difference | None) -> None:
        self._names, self._difference = names, found
        self.summary.setText(" ".join(found.sentences) if found else "")
        self._publish()

    def _publish(self) -> None:
        shown = self._difference if self.on_map.isChecked() else None
        self._session.show_difference(shown, self._names)

    def _choose_baseline(self) -> None:
        self._baseline_key = self.baseline.currentData()
        self._refresh()
