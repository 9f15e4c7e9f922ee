"""One run: its work on the job's thread, and what the window knows of it meanwhile."""

import time
from collections.abc import Callable
from concurrent.futures import CancelledError
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Generic

from itlp_desktop.errors import InputError
from itlp_desktop.study.progress import RunProgress, Steps
from itlp_desktop.study.project import Answer, Sample
from itlp_desktop.study.project.contents import StudyT
from itlp_desktop.ui.jobs import JobContext

if TYPE_CHECKING:
    from solver import distribution
    from solver.terminals.plan import Progress


@dataclass
class LiveRun(Generic[StudyT]):
    """A run in progress. Its layouts are positions among the sites of its own study."""

    key: int
    """Of its scenario."""
    study: StudyT
    phase: str = "Starting"
    fraction: float | None = None
    search: "Progress | None" = None
    history: list[Sample] = field(default_factory=list)
    stopping: bool = False
    routing: "distribution.Progress | None" = None
    """In a distribution study, it takes the place of `search`."""

    @property
    def elapsed(self) -> float | None:
        """Seconds of search; None until it has begun."""
        progress = self.search or self.routing
        return progress.elapsed if progress else None

    @property
    def incumbent(self) -> Any:
        """The best layout or tours so far, if any."""
        progress = self.search or self.routing
        return progress.incumbent if progress else None

    def advance(self, seconds: float, progress: RunProgress) -> None:
        self.phase, self.fraction = progress.phase, progress.fraction
        if search := progress.search:
            self.search = search
            best = search.incumbent
            cost, estimated = (best.total_cost, best.estimated) if best else (None, False)
            self.history.append(Sample(seconds, cost, estimated, search.lower_bound))
        if routing := progress.routing:
            self.routing = routing
            cost = routing.incumbent.total_cost if routing.incumbent else None
            self.history.append(Sample(seconds, cost, False, None))


def answer_of(
    search: Callable[..., Any],
    study: StudyT,
    previous: object,
    wait: Callable[[Steps], None],
    job: JobContext,
) -> Answer | None:
    """None where the run was stopped before it had a plan. `search` is `BaseRuns._search`."""
    began = time.monotonic()

    def report(progress: RunProgress) -> None:
        job.report((time.monotonic() - began, progress))

    def wait_for_solver() -> None:
        nonlocal began
        wait(Steps(report, job.cancel))
        began = time.monotonic()

    try:
        result = search(study, previous, wait_for_solver, on_progress=report, cancel=job.cancel)
    except CancelledError:
        return None
    except _refusals() as refusal:
        return Answer(study, refusal=str(refusal))
    # A distribution search proves no bound.
    bound = getattr(result, "lower_bound", None)
    last = Sample(time.monotonic() - began, result.total_cost, False, bound)
    return Answer(study, result, history=(last,))


def _refusals() -> tuple[type[Exception], ...]:
    """Imported late, as it brings the solver with it."""
    from itlp_desktop.study.run import NoPlanError

    return NoPlanError, InputError
