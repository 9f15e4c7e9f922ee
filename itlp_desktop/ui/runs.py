"""Running the solver for the session: on request, after a what-if, or on an alternative."""

import time
from concurrent.futures import CancelledError
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal

from itlp_desktop.errors import InputError
from itlp_desktop.study.progress import RunProgress, Steps
from itlp_desktop.study.result import Result
from itlp_desktop.study.study import Study
from itlp_desktop.ui.jobs import JobContext, JobRunner
from itlp_desktop.ui.session import Answer, Sample, Session
from itlp_desktop.ui.warm_up import WarmUp

if TYPE_CHECKING:
    from solver.terminals.plan import Layout, Progress

_SOLVE = "solve"
_ALTERNATIVE = "alternative"
# Redrawing takes time from the search, and a what-if that is over at once should not flicker.
_UPDATE_MS = 150
_WHAT_IF_QUIET_MS = 600


@dataclass
class LiveRun:
    """A run in progress. Its layouts are positions among the sites of its own study."""

    study: Study
    phase: str = "Starting"
    fraction: float | None = None
    search: "Progress | None" = None
    history: list[Sample] = field(default_factory=list)
    stopping: bool = False


class Runs(QObject):
    changed = Signal()
    """A run began, made progress or ended."""
    stopped_without_plan = Signal()

    def __init__(self, session: Session, runner: JobRunner) -> None:
        super().__init__(session)
        self.live: LiveRun | None = None
        self._session = session
        self._runner = runner
        self._what_if = True
        self._warm_up: WarmUp | None = None
        self._last_seen: Study | None = None
        self._next_update = QTimer(self, singleShot=True)
        self._next_update.timeout.connect(self.changed)
        session.study_changed.connect(self._follow_edit)

    @property
    def is_routing_alternative(self) -> bool:
        return self._runner.is_busy(_ALTERNATIVE)

    def warm_up(self) -> None:
        """Get the solver ready in the background. Runs that start meanwhile wait for it."""
        self._warm_up = warm_up = WarmUp()
        self._runner.start(
            "warm-up",
            warm_up.work,
            on_result=lambda _: None,
            label=warm_up.label,
        )

    def set_what_if(self, enabled: bool) -> None:
        self._what_if = enabled

    def run(self) -> None:
        """From scratch, so that the same inputs always give the same plan."""
        self._start(None)

    def stop(self) -> None:
        """End the run with the best plan so far."""
        if self.live:
            self.live.stopping = True
            self._runner.stop(_SOLVE)
            self.changed.emit()

    def view(self, study: Study, layout: "Layout") -> None:
        """Show a layout of the study's sites in place of the answer, routed exactly."""
        answer = self._session.answer
        self._runner.start(
            _ALTERNATIVE,
            partial(_evaluate, study, layout, answer.result if answer else None),
            on_result=self._session.show_alternative,
            label="Routing the layout",
        )

    def view_answer(self) -> None:
        self._runner.drop(_ALTERNATIVE)
        self._session.show_alternative(None)

    def _start(self, previous: Result | None) -> None:
        self.view_answer()
        study = self._session.study
        self.live = LiveRun(study)
        self._runner.start(
            _SOLVE,
            partial(_solve, study, previous, self._warm_up),
            on_result=self._finish,
            on_error=lambda _: self._end(),
            on_progress=self._advance,
        )
        self.changed.emit()

    def _advance(self, report: tuple[float, RunProgress]) -> None:
        assert self.live
        seconds, progress = report
        self.live.phase, self.live.fraction = progress.phase, progress.fraction
        if search := progress.search:
            self.live.search = search
            best = search.incumbent
            cost, estimated = (best.total_cost, best.estimated) if best else (None, False)
            self.live.history.append(Sample(seconds, cost, estimated, search.lower_bound))
        if not self._next_update.isActive():
            self._next_update.start(_UPDATE_MS)

    def _finish(self, answer: Answer | None) -> None:
        assert self.live
        history, self.live = tuple(self.live.history), None
        if answer is None:
            self.stopped_without_plan.emit()
        else:
            self._runner.drop(_ALTERNATIVE)
            self._session.set_answer(replace(answer, history=history + answer.history))
        self._end()

    def _end(self) -> None:
        self._runner.drop(_SOLVE)
        self._next_update.stop()
        self.live = None
        self.changed.emit()

    def _follow_edit(self) -> None:
        session = self._session
        before, study = self._last_seen, session.study
        self._last_seen = study
        self._runner.drop(_ALTERNATIVE)
        if before is None or before.dataset is not study.dataset:
            self._end()
        elif session.answer and session.answer.is_current(study):
            if self.live and self.live.study != study:
                self._end()
        elif self._what_if and (session.answer or self.live) and _is_what_if(before, study):
            self._start((session.answer and session.answer.result) or session.previous)
            self._next_update.start(_WHAT_IF_QUIET_MS)


def _is_what_if(before: Study, after: Study) -> bool:
    """Whether a site was locked, freed, added, moved or removed, or a link's rule changed."""
    old, new = before.sites, after.sites
    return (
        old.rules != new.rules
        or not np.array_equal(old.lonlat, new.lonlat)
        or before.scenario.required_links != after.scenario.required_links
        or before.scenario.forbidden_links != after.scenario.forbidden_links
    )


def _solve(
    study: Study, previous: Result | None, warm_up: WarmUp | None, job: JobContext
) -> Answer | None:
    """None where the run was stopped before it had a plan."""
    began = time.monotonic()

    def report(progress: RunProgress) -> None:
        job.report((time.monotonic() - began, progress))

    try:
        if warm_up:
            warm_up.wait(Steps(report, job.cancel))
        from itlp_desktop.study import run

        began = time.monotonic()
        try:
            result = run.solve(study, previous, on_progress=report, cancel=job.cancel)
        except (run.NoPlanError, InputError) as refusal:
            return Answer(study, refusal=str(refusal))
    except CancelledError:
        return None
    last = Sample(time.monotonic() - began, result.total_cost, False, result.lower_bound)
    return Answer(study, result, history=(last,))


def _evaluate(study: Study, layout: "Layout", near: Result | None, job: JobContext) -> Result:
    from itlp_desktop.study import run

    try:
        return run.evaluate(study, layout.open_sites, near, cancel=job.cancel, links=layout.links)
    except run.NoPlanError as refusal:
        raise InputError(f"This layout cannot carry the freight. {refusal}") from refusal
