"""The entry points."""

import os
from collections.abc import Callable

import numpy as np

from solver.control import Cancel, Clock
from solver.distribution import diagnosis
from solver.distribution.model import Model
from solver.distribution.papers.settings import MultiStartSettings
from solver.distribution.plan import Plan, Progress
from solver.distribution.problem import Fleet, Problem, TwoEchelonProblem
from solver.distribution.race import Race
from solver.distribution.workers import Workers


def methods_for(problem: Problem) -> tuple[str, ...]:
    """The default, and the method of the problem's paper."""
    return "auto", "multistart" if isinstance(problem, TwoEchelonProblem) else "hgts"


def solve(
    problem: Problem,
    method: str = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    on_progress: Callable[[Progress], object] | None = None,
    cancel: Cancel = None,
    *,
    threads: int | None = None,
    iterations: int | None = None,
    start: Plan | None = None,
    settings: MultiStartSettings | None = None,
) -> Plan:
    """The best plan found, or an "infeasible" one whose `conflict` says why there is none.

    The search stops at `time_limit` seconds, after about `iterations`, on `cancel`, or when it has
    stalled. Without a time limit, the same seed and threads give the same plan. `on_progress` is
    called on the calling thread. "auto" also tries `start`, the plan of a similar problem.
    Compiling counts against the time limit and cannot be cancelled: call `warm_up` first.
    """
    if method not in (methods := methods_for(problem)):
        raise ValueError(f"method must be {' or '.join(methods)} for this problem; got {method!r}")
    for name, value, least in (
        ("threads", threads, 1),
        ("iterations", iterations, 1),
        ("seed", seed, 0),
    ):
        if value is not None and not (isinstance(value, int | np.integer) and value >= least):
            raise ValueError(f"{name} must be a whole number, {least} or more; got {value!r}")
    clock = Clock(time_limit, cancel)
    if conflict := diagnosis.evident_conflict(problem):
        return Plan("infeasible", conflict=conflict)
    model = Model(problem)
    with Workers(model, clock, threads or _cores(), on_progress) as workers:
        Race(model, workers, seed, iterations).run(model.adopt(start) if start else None)
        return workers.finish() or Plan("infeasible", conflict=diagnosis.not_found(problem))


def warm_up() -> None:
    """Compile the kernels, or load them from the cache, so that the next run starts at once."""
    fleet, distance = Fleet(2), np.ones((5, 5))
    problem = TwoEchelonProblem(
        distance=distance,
        demand=[1, 1, 1],
        vehicles=fleet,
        trunk_distance=distance[:3, :3],
        trucks=fleet,
    )
    solve(problem, threads=1, iterations=50)


def _cores() -> int:
    allowed = getattr(os, "sched_getaffinity", None)
    return len(allowed(0)) if allowed else os.cpu_count() or 1
