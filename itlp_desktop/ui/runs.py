"""Running the solver for the session: on request, in a queue, or after a what-if."""

import time
from collections.abc import Callable
from concurrent.futures import CancelledError
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal

from itlp_desktop.errors import InputError
from itlp_desktop.study.progress import RunProgress, Steps
from itlp_desktop.study.project import Answer, Project, Sample
from itlp_desktop.study.result import Result
from itlp_desktop.study.study import Study
from itlp_desktop.ui.jobs import JobContext, JobRunner
from itlp_desktop.ui.session import Session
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

    key: int
    """Of its scenario."""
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
    nothing_to_run = Signal()

    def __init__(self, session: Session, runner: JobRunner) -> None:
        super().__init__(session)
        self.running: LiveRun | None = None
        """The one run in progress, of whichever scenario."""
        self.queue: dict[int, Result | None] = {}
        """The keys of the scenarios that wait, each with the plan that its search starts from."""
        self._session = session
        self._runner = runner
        self._what_if = True
        self._warm_up: WarmUp | None = None
        self._last_seen: Project | None = None
        self._next_update = QTimer(self, singleShot=True)
        self._next_update.timeout.connect(self.changed)
        session.opened.connect(self._forget)
        session.study_changed.connect(self._follow_edit)

    @property
    def live(self) -> LiveRun | None:
        """The run in progress, if it is of the scenario on screen."""
        run = self.running
        return run if run and run.key == self._session.scenario_key else None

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

    def wait_for_solver(self, steps: Steps) -> None:
        """For any job that needs the solver, on that job's thread."""
        if self._warm_up:
            self._warm_up.wait(steps)

    def set_what_if(self, enabled: bool) -> None:
        self._what_if = enabled

    def run(self) -> None:
        """From scratch, so that the same inputs always give the same plan."""
        self._request(self._session.scenario_key, None)

    def run_all(self) -> None:
        """Queue every scenario that has no result, or one that is out of date."""
        project = self._session.project
        for key in project.keys:
            is_due = project.entry(key).result is None or project.is_out_of_date(key)
            if is_due and not self.is_running(key):
                self._request(key, None)
        if not self.running:
            self.nothing_to_run.emit()

    def is_running(self, key: int) -> bool:
        """Whether the scenario is being solved with the inputs that it has now."""
        run = self.running
        return bool(
            run and run.key == key and run.study.has_inputs_of(self._session.project.study(key))
        )

    def stop(self) -> None:
        """End the run with the best plan so far, and empty the queue."""
        self.queue.clear()
        if self.running:
            self.running.stopping = True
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

    def _request(self, key: int, previous: Result | None) -> None:
        """A scenario's new run replaces its own, but waits for that of another."""
        if self.running and self.running.key != key:
            self.queue[key] = previous
            self.changed.emit()
            return
        project = self._session.project
        if key == project.current_key:
            self.view_answer()
        study = self._session.study if key == project.current_key else project.study(key)
        self.running = LiveRun(key, study)
        self._runner.start(
            _SOLVE,
            partial(_solve, study, previous, self.wait_for_solver),
            on_result=self._finish,
            on_error=lambda _: self._end(),
            on_progress=self._advance,
            label=f"Running {study.scenario.name}" if len(project.entries) > 1 else "",
        )
        self.changed.emit()

    def _advance(self, report: tuple[float, RunProgress]) -> None:
        run = self.running
        assert run
        seconds, progress = report
        run.phase, run.fraction = progress.phase, progress.fraction
        if search := progress.search:
            run.search = search
            best = search.incumbent
            cost, estimated = (best.total_cost, best.estimated) if best else (None, False)
            run.history.append(Sample(seconds, cost, estimated, search.lower_bound))
        if not self._next_update.isActive():
            self._next_update.start(_UPDATE_MS)

    def _finish(self, answer: Answer | None) -> None:
        run, self.running = self.running, None
        assert run
        if answer is None:
            self.stopped_without_plan.emit()
        elif not (run.stopping and self._has_better_plan(run, answer)):
            if run.key == self._session.scenario_key:
                self._runner.drop(_ALTERNATIVE)
            history = (*run.history, *answer.history)
            self._session.set_answer(replace(answer, history=history), run.key)
        self._end()

    def _has_better_plan(self, run: LiveRun, answer: Answer) -> bool:
        """Whether an earlier run on the same inputs got further than this one."""
        known, found = self._session.project.entry(run.key).result, answer.result
        return bool(
            known and found and known.is_current(run.study) and known.total_cost < found.total_cost
        )

    def _end(self) -> None:
        self._runner.drop(_SOLVE)
        self._next_update.stop()
        self.running = None
        while self.queue and not self.running:
            key = next(iter(self.queue))
            previous = self.queue.pop(key)
            if key in self._session.project.keys:
                self._request(key, previous)
        self.changed.emit()

    def _forget(self) -> None:
        self._last_seen = None

    def _follow_edit(self) -> None:
        session = self._session
        before, project, study = self._last_seen, session.project, session.study
        self._last_seen, key = project, project.current_key
        self._runner.drop(_ALTERNATIVE)
        if before is None or before.dataset is not project.dataset:
            self.queue.clear()
            self._end()
        elif self.running and self.running.key not in project.keys:
            self._end()
        elif session.answer and session.answer.is_current(study):
            if self.live and not self.is_running(key):
                self._end()
        elif (
            self._what_if
            and before.current_key == key
            and (session.answer or self.live)
            and _is_what_if(before.study(), study)
        ):
            self._request(key, project.current.result or session.previous)
            self._next_update.start(_WHAT_IF_QUIET_MS)
        if before and before.current_key != key:
            self.changed.emit()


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
    study: Study, previous: Result | None, wait: Callable[[Steps], None], job: JobContext
) -> Answer | None:
    """None where the run was stopped before it had a plan."""
    began = time.monotonic()

    def report(progress: RunProgress) -> None:
        job.report((time.monotonic() - began, progress))

    try:
        wait(Steps(report, job.cancel))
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
