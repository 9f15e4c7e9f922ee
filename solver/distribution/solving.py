"""The entry points."""

import os
from collections.abc import Callable
from functools import partial

import numpy as np

from solver.control import Cancel, Clock
from solver.distribution import diagnosis
from solver.distribution.model import Model
from solver.distribution.papers import hgts
from solver.distribution.papers.multistart import MultiStart
from solver.distribution.papers.routing import Router
from solver.distribution.papers.settings import MultiStartSettings
from solver.distribution.plan import Plan, Progress
from solver.distribution.problem import Fleet, LocationRoutingProblem, Problem, TwoEchelonProblem
from solver.distribution.race import Race
from solver.distribution.workers import Workers

_MOST_COPIED = 10_000_000
"""Each copy of a paper's method holds distances of its own: this many between them."""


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
        if method == "auto":
            Race(model, workers, seed, iterations).run(model.adopt(start) if start else None)
        else:
            _run_paper(model, workers, seed, iterations, settings or MultiStartSettings())
        return workers.finish() or Plan("infeasible", conflict=diagnosis.not_found(problem))


def _run_paper(
    model: Model, workers: Workers, seed: int, iterations: int | None, settings: MultiStartSettings
) -> None:
    """The papers' methods are sequential, so each thread runs its own copy."""

    def search(own_seed: int, clock: Clock) -> None:
        router = Router(model, own_seed, clock)
        if model.two_echelons:
            MultiStart(router, workers.offer, settings).run(iterations or settings.starts)
        else:
            hgts.run(router, workers.offer, iterations)

    copies = min(workers.threads, _MOST_COPIED // len(model.customers) ** 2)
    seeds = np.random.default_rng(seed).integers(2**62, size=copies).tolist()
    phase = "Multi-start search" if model.two_echelons else "Granular tabu search"
    workers.run(phase, [partial(search, own_seed) for own_seed in seeds])


def warm_up(method: str = "auto") -> None:
    """Compile a method's kernels, or load them from the cache, so that it starts at once."""
    fleet, distance = Fleet(2), np.ones((5, 5))
    problem = TwoEchelonProblem(
        distance=distance,
        demand=[1, 1, 1],
        vehicles=fleet,
        trunk_distance=distance[:3, :3],
        trucks=fleet,
    )
    solve(problem, threads=1, iterations=50)
    if method == "hgts":
        one_echelon = LocationRoutingProblem(distance=distance, demand=[1, 1, 1], vehicles=fleet)
        solve(one_echelon, method, threads=1, iterations=1)


def _cores() -> int:
    allowed = getattr(os, "sched_getaffinity", None)
    return len(allowed(0)) if allowed else os.cpu_count() or 1
