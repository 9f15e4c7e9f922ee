"""Running an experiment for the session, which keeps each run soon after it finishes."""

from collections.abc import Callable
from concurrent.futures import CancelledError
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from itlp_desktop.errors import InputError
from itlp_desktop.study.experiments.design import Robustness, Sweep, Uncertainty
from itlp_desktop.study.experiments.executors import LocalCores
from itlp_desktop.study.experiments.outcome import Outcome, Run, layout_ids
from itlp_desktop.study.progress import Steps
from itlp_desktop.study.result import Result
from itlp_desktop.study.study import Study
from itlp_desktop.ui.jobs import JobContext, JobRunner
from itlp_desktop.ui.runs import Runs
from itlp_desktop.ui.session import Session

_UPDATE_MS = 300


class Experiment(QObject):
    """One kind of experiment: "sweep" or "robustness", as a scenario's entry names them."""

    changed = Signal()
    """It began or ended."""

    def __init__(self, kind: str, session: Session, runs: Runs, runner: JobRunner) -> None:
        super().__init__(session)
        self._kind, self._session, self._runs, self._runner = kind, session, runs, runner
        self._key = 0
        self._live: Outcome | None = None
        """What the session has yet to be given."""
        self._study: Study | None = None
        self._next_update = QTimer(self, singleShot=True, interval=_UPDATE_MS)
        self._next_update.timeout.connect(self._keep)
        session.project_changed.connect(self._drop_if_orphaned)
        session.left.connect(self._drop)

    @property
    def outcome(self) -> Outcome | None:
        """That of the scenario on screen."""
        return getattr(self._session.project.current, self._kind) if self._session.is_open else None

    @property
    def is_running(self) -> bool:
        return self._runner.is_busy(self._kind)

    def start(self, question: Sweep | Uncertainty) -> None:
        """A robustness test keeps the scenario's plan, or without a current one, the best."""
        study, answer = self._session.study, self._session.answer
        plan = answer.result if answer and answer.is_current(study) else None
        self._launch(partial(_begin, study, question, plan))

    def resume(self) -> None:
        outcome = self.outcome
        assert outcome
        self._launch(lambda _: outcome)

    def stop(self) -> None:
        self._runner.stop(self._kind)

    def _launch(self, begin: Callable[[Steps], Outcome]) -> None:
        self._key, self._study, self._live = self._session.scenario_key, self._session.study, None
        self._runner.start(
            self._kind,
            partial(_conduct, begin, self._runs.wait_for_solver),
            on_result=self._end,
            on_error=self._fail,
            on_progress=self._advance,
            label=f"{self._kind.capitalize()}: starting",
        )
        self.changed.emit()

    def _advance(self, so_far: Outcome) -> None:
        self._live = so_far
        if not self._next_update.isActive():
            self._next_update.start()

    def _keep(self) -> None:
        live, self._live = self._live, None
        if live:
            self._session.keep(self._key, **{self._kind: live})

    def _end(self, _: object = None) -> None:
        self._keep()
        self.changed.emit()

    def _fail(self, error: Exception) -> None:
        self._end()
        if isinstance(error, InputError):
            self._runner.failed.emit(error)

    def _drop_if_orphaned(self) -> None:
        project = self._session.project
        same_data = self._study is not None and self._study.dataset is project.dataset
        if self.is_running and not (same_data and self._key in project.keys):
            self._drop()

    def _drop(self) -> None:
        self._runner.drop(self._kind)
        self._live = None
        self.changed.emit()


def _begin(
    study: Study, question: Sweep | Uncertainty, plan: Result | None, steps: Steps
) -> Outcome:
    from itlp_desktop.study import run

    if isinstance(question, Sweep):
        return Outcome(study, question)
    try:
        plan = plan or run.solve(study, cancel=steps.cancel)
    except run.NoPlanError as refusal:
        raise InputError(f"There is no plan to test. {refusal}") from refusal
    return Outcome(study, Robustness(question, *layout_ids(plan)))


def _conduct(
    begin: Callable[[Steps], Outcome], wait_for_solver: Callable[[Steps], None], job: JobContext
) -> None:
    """Reports the outcome so far after each run."""
    steps = Steps(cancel=job.cancel)
    try:
        wait_for_solver(steps)
        from itlp_desktop.study.experiments.conduct import conduct
        from itlp_desktop.study.experiments.task import Task

        so_far = begin(steps)
        task = Task.prepare(so_far.study, so_far.design, steps)
    except CancelledError:
        return

    def report(*runs: Run) -> None:
        nonlocal so_far
        so_far = so_far.with_runs(runs)
        job.report(so_far)
        count = f"{len(so_far.runs):,} of {so_far.design.run_count:,}"
        job.relabel(f"{so_far.kind.capitalize()}: {count} runs")

    report()
    conduct(task, so_far, LocalCores(), report, job.cancel)
