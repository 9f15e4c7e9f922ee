"""Running the search for a trade-off in the background, and keeping what it finds."""

from concurrent.futures import CancelledError
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from itlp_desktop.errors import InputError
from itlp_desktop.study.progress import RunProgress, Steps
from itlp_desktop.study.study import Study
from itlp_desktop.study.tradeoff.outcome import Settings, TradeOff
from itlp_desktop.study.units import number
from itlp_desktop.ui.jobs import JobContext, JobRunner
from itlp_desktop.ui.runs import Runs
from itlp_desktop.ui.session import Session
from itlp_desktop.ui.widgets.fields import finish_typing

_LANE = "trade-off"
_UPDATE_MS = 200


@dataclass
class _Attempt:
    """A search that is running, or that ended without a front."""

    scenario_key: int
    study: Study
    so_far: TradeOff | None = None
    refusal: str = ""


class TradeOffSearch(QObject):
    changed = Signal()
    found = Signal()
    """A search of the scenario in view has ended with a front."""

    def __init__(self, session: Session, runs: Runs, runner: JobRunner) -> None:
        super().__init__(session)
        self.settings = Settings()
        self.is_running = False
        self._session = session
        self._runs = runs
        self._runner = runner
        self._attempt: _Attempt | None = None
        self._next_update = QTimer(self, singleShot=True, interval=_UPDATE_MS)
        self._next_update.timeout.connect(self.changed)
        session.project_changed.connect(self._follow_project)
        session.left.connect(self._end)

    @property
    def trade_off(self) -> TradeOff | None:
        """Of the scenario in view: the front that is growing, or else the one it keeps."""
        if not self._session.is_open or self.refusal:
            return None
        if (attempt := self._attempt_in_view()) and attempt.so_far:
            return attempt.so_far
        return self._session.project.current.trade_off

    @property
    def refusal(self) -> str:
        """Why the present inputs gave no front."""
        attempt = self._attempt_in_view()
        is_current = attempt is not None and attempt.study.has_inputs_of(self._session.study)
        return attempt.refusal if attempt and is_current else ""

    def configure(self, settings: Settings) -> None:
        self.settings, self._attempt = settings, self._attempt if self.is_running else None
        self.changed.emit()

    def start(self) -> None:
        finish_typing()
        session = self._session
        self._attempt, self.is_running = _Attempt(session.scenario_key, session.study), True
        self._runner.start(
            _LANE,
            partial(_search, session.study, self.settings, self._runs),
            on_result=self._finish,
            on_error=lambda _: self._end(),
            on_progress=self._grow,
            label="Trade-off: starting",
        )
        self.changed.emit()

    def stop(self) -> None:
        """End the search with the front so far."""
        self._runner.stop(_LANE)

    def _attempt_in_view(self) -> _Attempt | None:
        attempt = self._attempt
        return attempt if attempt and attempt.scenario_key == self._session.scenario_key else None

    def _grow(self, so_far: TradeOff) -> None:
        assert self._attempt
        self._attempt.so_far = so_far
        if not self._next_update.isActive():
            self._next_update.start()

    def _finish(self, ending: TradeOff | str) -> None:
        assert self._attempt
        key, study = self._attempt.scenario_key, self._attempt.study
        if isinstance(ending, str):
            self._end(_Attempt(key, study, refusal=ending))
            return
        self._attempt = None
        self._session.keep(key, trade_off=ending)
        self._end()
        if key == self._session.scenario_key:
            self.found.emit()

    def _end(self, attempt: _Attempt | None = None) -> None:
        self._runner.drop(_LANE)
        self._attempt, self.is_running = attempt, False
        self.changed.emit()

    def _follow_project(self) -> None:
        project, attempt = self._session.project, self._attempt
        if attempt and (
            attempt.study.dataset is not project.dataset or attempt.scenario_key not in project.keys
        ):
            self._end()
        else:
            self.changed.emit()


def _search(study: Study, settings: Settings, runs: Runs, job: JobContext) -> TradeOff | str:
    """The front, or why there is none."""
    allowed = "" if settings.time_limit is None else f" of at most {number(settings.time_limit)} s"

    def report(progress: RunProgress) -> None:
        clock = f", {progress.search.elapsed:,.0f} s{allowed}" if progress.search else ""
        job.relabel(f"Trade-off{clock}: {progress.phase}")

    try:
        runs.wait_for_solver(Steps(report, job.cancel))
        from itlp_desktop.study.run import NoPlanError
        from itlp_desktop.study.tradeoff.run import find_trade_off

        try:
            return find_trade_off(study, settings, report, job.cancel, job.report)
        except (NoPlanError, InputError) as refusal:
            return f"No trade-off. {refusal}"
    except CancelledError:
        return ""
