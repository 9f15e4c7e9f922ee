"""The Sweep and Robustness tabs: set up, run, read, and put a run on the map."""

from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QFileDialog,
    QHBoxLayout,
    QPushButton,
    QStackedWidget,
    QToolButton,
    QWidget,
)

from itlp_desktop.export.experiments import write_experiment
from itlp_desktop.study.experiments import findings
from itlp_desktop.study.experiments.design import Robustness, Sweep, Uncertainty
from itlp_desktop.study.experiments.outcome import STATUS_WORDS, Outcome, Run, layout_ids
from itlp_desktop.study.result import Result
from itlp_desktop.ui import theme
from itlp_desktop.ui.experiments.chart import Chart
from itlp_desktop.ui.experiments.dialogs import RobustnessDialog, SweepDialog
from itlp_desktop.ui.experiments.robustness_charts import paint_robustness
from itlp_desktop.ui.experiments.run_table import run_columns
from itlp_desktop.ui.experiments.running import Experiment
from itlp_desktop.ui.experiments.sweep_charts import paint_figures, paint_open_sites
from itlp_desktop.ui.jobs import JobContext, JobRunner
from itlp_desktop.ui.runs import Runs
from itlp_desktop.ui.session import Session
from itlp_desktop.ui.widgets.fields import ChoiceField, finish_typing
from itlp_desktop.ui.widgets.section import stack
from itlp_desktop.ui.widgets.table import Table
from itlp_desktop.ui.widgets.text import Label, Notice

_VIEWING = "experiment's run"


class _ExperimentTab(QWidget):
    def __init__(
        self,
        kind: str,
        invitation: str,
        charts: dict[str, Chart],
        session: Session,
        runs: Runs,
        runner: JobRunner,
    ) -> None:
        super().__init__()
        self._session, self._runner = session, runner
        self._chosen: int | None = None
        self._on_map: Result | None = None
        self._tabled: Outcome | None = None
        self.experiment = Experiment(kind, session, runs, runner)
        self.charts = list(charts.values())
        self.table = Table(runner)
        self.table.setAccessibleName("Runs")
        self.table.setSelectionMode(Table.SelectionMode.SingleSelection)
        self.table.horizontalHeader().setStretchLastSection(True)
        self.table.row_chosen.connect(self._choose_row)
        self._invitation = Label(invitation, muted=True)
        self._invitation.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._pages = QStackedWidget()
        for page in (*self.charts, self.table, self._invitation):
            self._pages.addWidget(page)
        for title, chart in charts.items():
            chart.setAccessibleName(title)
            chart.run_chosen.connect(self._choose)

        self.set_up_button = QPushButton(theme.icon("play", theme.GREEN), "Set up…")
        self.set_up_button.clicked.connect(self.set_up)
        self.stop_button = QPushButton(theme.icon("stop", theme.RED), "Stop")
        self.stop_button.clicked.connect(self.experiment.stop)
        self.resume_button = QPushButton("Resume")
        self.resume_button.clicked.connect(self.experiment.resume)
        self.view = ChoiceField((title, title) for title in (*charts, "Table"))
        self.view.setAccessibleName("View")
        self.view.setSizeAdjustPolicy(ChoiceField.SizeAdjustPolicy.AdjustToContents)
        self.view.currentIndexChanged.connect(self._refresh)
        self.save_button = QToolButton(autoRaise=True)
        self.save_button.setIcon(theme.icon("tray-arrow-down"))
        self.save_button.setToolTip("Save the runs as CSV files")
        self.save_button.setAccessibleName(self.save_button.toolTip())
        self.save_button.clicked.connect(self._ask_for_folder)
        self.summary = Notice()
        self.summary.setFont(self.charts[0].font())
        self.summary.setContentsMargins(9, 0, 4, 0)

        bar = QHBoxLayout()
        bar.setContentsMargins(4, 3, 4, 3)
        bar.setSpacing(5)
        for widget in (self.set_up_button, self.stop_button, self.resume_button, self.view):
            bar.addWidget(widget)
        bar.addWidget(self.summary, 100)
        bar.addStretch(1)
        bar.addWidget(self.save_button)
        layout = stack(self, self._pages)
        layout.setStretch(0, 1)
        layout.insertLayout(0, bar)
        self.setFocusProxy(self.set_up_button)
        self.experiment.changed.connect(self._forget_run)
        session.study_changed.connect(self._forget_run)
        session.answer_changed.connect(self._follow_map)
        session.project_changed.connect(self._refresh)

    def set_up(self) -> None:
        finish_typing()
        dialog = self._dialog(self.experiment.outcome)
        dialog.asked.connect(self.experiment.start)
        dialog.open()

    def save_to(self, folder: str) -> None:
        if outcome := self.experiment.outcome:
            self._runner.start(
                f"saving the {outcome.kind}",
                lambda _: write_experiment(outcome, Path(folder)),
                on_result=lambda _: None,
                label="Saving the runs",
            )

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _dialog(self, last: Outcome | None) -> SweepDialog | RobustnessDialog:
        raise NotImplementedError

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        outcome, running = self.experiment.outcome, self.experiment.is_running
        current = outcome is not None and outcome.is_current(self._session.study)
        self.set_up_button.setVisible(not running)
        self.stop_button.setVisible(running)
        self.resume_button.setVisible(
            bool(outcome and current and not (running or outcome.is_complete))
        )
        self.view.setVisible(outcome is not None)
        self.save_button.setVisible(bool(outcome and outcome.runs))
        if outcome is None:
            self.summary.say("Starting." if running else "")
            self._pages.setCurrentWidget(self._invitation)
            return
        if warning := self._warning(outcome, current):
            self.summary.say(warning, "warning")
        else:
            self.summary.say(" ".join(findings.summary(outcome)))
        self._pages.setCurrentIndex(self.view.currentIndex())
        page = self._pages.currentWidget()
        if isinstance(page, Chart):
            page.show_outcome(outcome, self._chosen)
            return
        if outcome is not self._tabled:
            self._tabled = outcome
            self.table.set_columns(run_columns(outcome))
        chosen = [run.index == self._chosen for run in outcome.runs]
        self.table.select_rows(np.flatnonzero(chosen), reveal=False)

    def _warning(self, outcome: Outcome, current: bool) -> str:
        if not current:
            return "Out of date: the inputs have changed since. Set it up and run it again."
        for run in outcome.runs:
            if run.index == self._chosen and not run.has_plan:
                return f"{findings.run_title(outcome, run.index)}: {run.reason}"
        design, answer = outcome.design, self._session.answer
        plan = answer.result if answer and answer.is_current(outcome.study) else None
        if plan and isinstance(design, Robustness):
            tested = Robustness(design.uncertainty, *layout_ids(plan))
            if findings.layout_of(tested) != findings.layout_of(design):
                return "This tested another layout than the present plan's. Run it again."
        return ""

    def _choose_row(self, row: int) -> None:
        assert self._tabled
        self._choose(self._tabled.runs[row].index)

    def _choose(self, index: int) -> None:
        outcome = self.experiment.outcome
        assert outcome
        run = outcome.run(index)
        if run.has_plan:
            title, status = findings.run_title(outcome, index), STATUS_WORDS[run.status]
            inputs = "" if outcome.is_current(self._session.study) else ", on earlier inputs"
            caption = f"You are viewing one run{inputs}: {title} ({status})."
            if isinstance(outcome.design, Robustness):
                drawn = findings.describe_draw(outcome.design.uncertainty, index)
                caption += f" Overall: {drawn}." if drawn else ""
            self._runner.start(
                _VIEWING,
                partial(_route, outcome, run),
                on_result=partial(self._show_on_map, caption),
                label="Routing the run",
            )
        else:
            self._runner.drop(_VIEWING)
            self._session.show_alternative(None)
        self._chosen = index
        self._refresh()

    def _show_on_map(self, caption: str, result: Result) -> None:
        self._on_map = result
        self._session.show_alternative(result, caption)

    def _follow_map(self) -> None:
        if self._session.alternative is not self._on_map:
            self._chosen = self._on_map = None
        self._refresh()

    def _forget_run(self) -> None:
        self._runner.drop(_VIEWING)
        self._chosen = None
        self._refresh()

    def _ask_for_folder(self) -> None:
        dialog = QFileDialog(self, "Save the runs in a folder", str(Path.home()))
        dialog.setFileMode(QFileDialog.FileMode.Directory)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.fileSelected.connect(self.save_to)
        dialog.open()


class SweepTab(_ExperimentTab):
    def __init__(self, session: Session, runs: Runs, runner: JobRunner) -> None:
        invitation = (
            "At what rail rate, demand or budget does the answer change?\n"
            "A sweep solves this scenario over a range of one or two parameters."
        )
        charts = {
            "Cost and share": Chart(paint_figures, has_rows=False),
            "Open sites": Chart(paint_open_sites, has_rows=True),
        }
        super().__init__("sweep", invitation, charts, session, runs, runner)

    def _dialog(self, last: Outcome | None) -> SweepDialog:
        design = last.design if last and isinstance(last.design, Sweep) else None
        return SweepDialog(self, self._session.study, design)


class RobustnessTab(_ExperimentTab):
    def __init__(self, session: Session, runs: Runs, runner: JobRunner) -> None:
        invitation = (
            "What if the forecasts are wrong?\n"
            "A robustness test solves this scenario again under random changes in demand and costs."
        )
        charts = {"Charts": Chart(paint_robustness, has_rows=True)}
        super().__init__("robustness", invitation, charts, session, runs, runner)

    def _dialog(self, last: Outcome | None) -> RobustnessDialog:
        design = last.design if last and isinstance(last.design, Robustness) else None
        return RobustnessDialog(
            self, self._session.study, design.uncertainty if design else Uncertainty()
        )


def _route(outcome: Outcome, run: Run, job: JobContext) -> Result:
    from itlp_desktop.study.experiments.task import result_of

    return result_of(outcome, run, job.cancel)
