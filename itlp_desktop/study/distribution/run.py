"""Running a distribution study: distances, the search, an independent check, and the result."""

import time
from collections.abc import Callable
from concurrent.futures import CancelledError
from functools import partial
from threading import Event

from itlp_desktop.study.distribution.accounts import account_for
from itlp_desktop.study.distribution.distances import courses, measure
from itlp_desktop.study.distribution.model import leg_km, problem_of, start_from
from itlp_desktop.study.distribution.refusal import check_study, reason_for
from itlp_desktop.study.distribution.result import DistributionResult, Survey
from itlp_desktop.study.distribution.scenario import TourSearch
from itlp_desktop.study.distribution.study import DistributionStudy
from itlp_desktop.study.progress import OnProgress, RunProgress, Steps
from itlp_desktop.study.run import NoPlanError
from solver import distribution
from solver.distribution.diagnosis import evident_conflict

__all__ = ["NoPlanError", "search", "solve", "warm_up"]

_warm_methods: set[str] = set()


def warm_up(method: str = "auto") -> None:
    """Compile a method, or load it from the cache, so that its first run starts at once."""
    if method not in _warm_methods:
        distribution.warm_up(method)
        _warm_methods.add(method)


def solve(
    study: DistributionStudy,
    previous: DistributionResult | None = None,
    on_progress: OnProgress | None = None,
    cancel: Event | None = None,
    *,
    threads: int | None = None,
    iterations: int | None = None,
    wait_for_solver: Callable[[], None] = lambda: None,
) -> DistributionResult:
    """The best plan found. The default method also tries the previous result's tours.

    Raises NoPlanError where there is none. A cancelled run gives its best plan so far, or raises
    CancelledError if it has none. `threads` and `iterations` are those of the solver.
    `wait_for_solver` is called before compiled code is needed, so after any evident refusal.
    """
    began = time.perf_counter()
    check_study(study)
    distances = measure(study, Steps(on_progress, cancel))
    problem = problem_of(study, distances.km, distances.trunk_km)
    plan = search(
        problem,
        study.scenario.search,
        on_progress,
        cancel,
        partial(reason_for, study=study, distances=distances),
        start=None if previous is None else start_from(previous, study),
        threads=threads,
        iterations=iterations,
        wait_for_solver=wait_for_solver,
    )
    # Without the cancel signal, as a stopped run keeps its plan.
    lines = courses(study, plan, Steps(on_progress))
    survey = Survey(*leg_km(problem, plan), distances.reports, distances.notes)
    return account_for(study, plan, survey, lines, time.perf_counter() - began)


def search(
    problem: distribution.Problem,
    settings: TourSearch,
    on_progress: OnProgress | None = None,
    cancel: Event | None = None,
    describe: Callable[[distribution.Conflict], str] = str,
    *,
    start: distribution.Plan | None = None,
    threads: int | None = None,
    iterations: int | None = None,
    wait_for_solver: Callable[[], None] = lambda: None,
) -> distribution.Plan:
    """A plan that has passed the checker, or NoPlanError in the words of `describe`."""
    steps = Steps(on_progress, cancel)
    # Compiling must not use up the time limit, nor keep the planner waiting for a refusal.
    if settings.method not in _warm_methods and evident_conflict(problem) is None:
        wait_for_solver()
        steps.report("Loading the solver (the first use ever compiles it, in about a minute)")
        warm_up(settings.method)
    steps.report("Starting the search")

    def pass_on(progress: distribution.Progress) -> None:
        if on_progress is not None:
            on_progress(RunProgress(progress.phase, routing=progress))

    plan = distribution.solve(
        problem,
        method=settings.method,
        time_limit=settings.time_limit,
        seed=settings.seed,
        on_progress=pass_on,
        cancel=cancel,
        threads=threads,
        iterations=iterations,
        start=start,
        settings=distribution.MultiStartSettings(
            settings.perturbation, settings.repair, settings.threshold, settings.starts
        ),
    )
    if plan.conflict is not None:
        if not plan.conflict.proven and cancel is not None and cancel.is_set():
            raise CancelledError
        raise NoPlanError(describe(plan.conflict), plan.conflict.proven)
    if faults := distribution.check_plan(problem, plan):
        raise RuntimeError(f"The plan failed its check: {'; '.join(faults)}")
    return plan
