"""Running the solver for the session: on request, in a queue, or after a what-if."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, Generic

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal

from itlp_desktop.errors import InputError
from itlp_desktop.study.progress import RunProgress, Steps
from itlp_desktop.study.project import Answer, BaseProject
from itlp_desktop.study.project.contents import StudyT
from itlp_desktop.study.result import Result
from itlp_desktop.study.study import Study
from itlp_desktop.ui.jobs import JobContext, JobRunner
from itlp_desktop.ui.live_run import LiveRun as LiveRun
from itlp_desktop.ui.live_run import answer_of
from itlp_desktop.ui.session import AnySession
from itlp_desktop.ui.warm_up import WarmUp, WarmUps

if TYPE_CHECKING:
    from solver.terminals.plan import Layout

_SOLVE = "solve"
_ALTERNATIVE = "alternative"
# Redrawing takes time from the search, and a what-if that is over at once should not flicker.
_UPDATE_MS = 150
_WHAT_IF_QUIET_MS = 600


class BaseRuns(QObject, Generic[StudyT]):
    """A subclass names the solver of its kind of study."""

    changed = Signal()
    """A run began, made progress or ended."""
    stopped_without_plan = Signal()
    kept_earlier_plan = Signal()
    nothing_to_run = Signal()

    def __init__(
        self, session: AnySession, runner: JobRunner, warm_ups: WarmUps | None = None
    ) -> None:
        super().__init__(session)
        self.running: LiveRun[StudyT] | None = None
        """The one run in progress, of whichever scenario."""
        self.queue: dict[int, Any] = {}
        """The keys of the scenarios that wait, each with the plan that its search starts from."""
        self._session = session
        self._runner = runner
        self._what_if = True
        self._warm_ups = warm_ups or WarmUps(runner)
        self._last_seen: BaseProject | None = None
        self._next_update = QTimer(self, singleShot=True)
        self._next_update.timeout.connect(self.changed)
        session.opened.connect(self._forget)
        session.left.connect(self._abandon)
        session.study_changed.connect(self._follow_edit)

    @property
    def live(self) -> LiveRun[StudyT] | None:
        """The run in progress, if it is of the scenario on screen."""
        run = self.running
        return run if run and run.key == self._session.scenario_key else None

    def set_what_if(self, enabled: bool) -> None:
        self._what_if = enabled

    def run(self) -> None:
        """From scratch, so that the plan does not depend on earlier ones."""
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

    def view_answer(self) -> None:
        self._runner.drop(_ALTERNATIVE)
        self._session.show_alternative(None)

    def _waiting_for_solver(self, study: StudyT) -> Callable[[Steps], None]:
        """What holds the run's thread until the study's solver is ready."""
        raise NotImplementedError

    @staticmethod
    def _search(study: StudyT, previous: Any, wait: Callable[[], None], **watch: Any) -> object:
        """Import and call this kind's `solve`, on the run's thread. `wait` for its solver first."""
        raise NotImplementedError

    def _may_be_beaten(self, run: LiveRun[StudyT]) -> bool:
        """Whether an earlier plan for the same inputs stays, if it is cheaper than this run's."""
        return run.stopping

    def _request(self, key: int, previous: object) -> None:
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
            partial(answer_of, self._search, study, previous, self._waiting_for_solver(study)),
            on_result=self._finish,
            on_error=lambda _: self._end(),
            on_progress=self._advance,
            label=f"Running {study.scenario.name}" if len(project.entries) > 1 else "",
        )
        self.changed.emit()

    def _advance(self, report: tuple[float, RunProgress]) -> None:
        assert self.running
        self.running.advance(*report)
        if not self._next_update.isActive():
            self._next_update.start(_UPDATE_MS)

    def _finish(self, answer: Answer | None) -> None:
        run, self.running = self.running, None
        assert run
        if answer is None:
            self.stopped_without_plan.emit()
        elif self._may_be_beaten(run) and self._has_better_plan(run, answer):
            self.kept_earlier_plan.emit()
        else:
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

    def _abandon(self) -> None:
        self._runner.drop(_ALTERNATIVE)
        self.queue.clear()
        self._end()

    def _follow_edit(self) -> None:
        session = self._session
        before, project, study = self._last_seen, session.project, session.study
        self._last_seen, key = project, project.current_key
        self._runner.drop(_ALTERNATIVE)
        if before is None or before.dataset is not project.dataset:
            self._abandon()
        elif self.running and self.running.key not in project.keys:
            self._end()
        elif session.answer and session.answer.is_current(study):
            if self.live and not self.is_running(key):
                self._end()
        elif (
            self._what_if
            and before.current_key == key
            and (session.answer or self.live)
            and self._is_what_if(before.study(), study)
        ):
            self._request(key, project.current.result or session.previous)
            self._next_update.start(_WHAT_IF_QUIET_MS)
        if before and before.current_key != key:
            self.changed.emit()

    def _is_what_if(self, before: StudyT, after: StudyT) -> bool:
        """Whether a site was locked, freed, added, moved or removed."""
        old, new = before.sites, after.sites
        return old.rules != new.rules or not np.array_equal(old.lonlat, new.lonlat)


AnyRuns = BaseRuns[Any]


class Runs(BaseRuns[Study]):
    """Those of terminal studies."""

    _warm_up: WarmUp | None = None

    @property
    def is_routing_alternative(self) -> bool:
        return self._runner.is_busy(_ALTERNATIVE)

    def warm_up(self) -> None:
        """Get the solver ready in the background. Runs that start meanwhile wait for it."""
        self._warm_up = self._warm_ups.begin()

    def wait_for_solver(self, steps: Steps) -> None:
        """For any job that needs the solver, on that job's thread."""
        if self._warm_up:
            self._warm_up.wait(steps)

    def view(self, study: Study, layout: "Layout") -> None:
        """Show a layout of the study's sites in place of the answer, routed exactly."""
        answer = self._session.answer
        self._runner.start(
            _ALTERNATIVE,
            partial(_evaluate, study, layout, answer.result if answer else None),
            on_result=self._session.show_alternative,
            label="Routing the layout",
        )

    def _waiting_for_solver(self, study: Study) -> Callable[[Steps], None]:
        return self.wait_for_solver

    @staticmethod
    def _search(
        study: Study, previous: Result | None, wait: Callable[[], None], **watch: Any
    ) -> Result:
        wait()
        from itlp_desktop.study import run

        return run.solve(study, previous, **watch)

    def _is_what_if(self, before: Study, after: Study) -> bool:
        """A change of a link's rule is one too."""
        return (
            super()._is_what_if(before, after)
            or before.scenario.required_links != after.scenario.required_links
            or before.scenario.forbidden_links != after.scenario.forbidden_links
        )


def _evaluate(study: Study, layout: "Layout", near: Result | None, job: JobContext) -> Result:
    from itlp_desktop.study import run

    try:
        return run.evaluate(study, layout.open_sites, near, cancel=job.cancel, links=layout.links)
    except run.NoPlanError as refusal:
        raise InputError(f"This layout cannot carry the freight. {refusal}") from refusal
