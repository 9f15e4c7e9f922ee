"""Runs tasks on all cores while the calling thread watches the clock and reports progress."""

import math
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from typing import Self, TypeVar

from solver.control import Clock
from solver.distribution.model import Model, Solution
from solver.distribution.plan import Plan, Progress

_Result = TypeVar("_Result")
_SECONDS_BETWEEN = 0.1


class Workers:
    """Also keeps the best solution that any task has offered."""

    def __init__(
        self,
        model: Model,
        clock: Clock,
        threads: int,
        on_progress: Callable[[Progress], object] | None,
    ) -> None:
        self.clock, self.threads = clock, threads
        self.best: Solution | None = None
        self._model, self._on_progress = model, on_progress
        self._executor = ThreadPoolExecutor(threads, "routing")
        self._lock, self._halt = threading.Lock(), threading.Event()
        self._planned: tuple[Solution | None, Plan | None] = None, None
        self._reported = -math.inf

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._halt.set()
        self._executor.shutdown(cancel_futures=True)

    def offer(self, solution: Solution) -> None:
        """From any thread. Ties go by content, so that the threads' timing cannot matter."""
        if solution.feasible:
            with self._lock:
                self.best = min(solution, self.best or solution, key=_rank)

    def plan(self) -> Plan | None:
        if (best := self.best) is not None and best is not self._planned[0]:
            self._planned = best, self._model.plan(best)
        return self._planned[1]

    def run(self, phase: str, tasks: Sequence[Callable[[Clock], _Result]]) -> list[_Result]:
        """Each task must return soon after the clock that it is given expires."""
        # The caller's cancel function is only ever called on the caller's thread.
        clock = Clock(self.clock.remaining, self._halt)
        futures = [self._executor.submit(task, clock) for task in tasks]
        pending = set(futures)
        while pending:
            if self.clock.expired():
                self._halt.set()
            self._report(phase)
            finished, pending = wait(pending, _SECONDS_BETWEEN / 2, FIRST_EXCEPTION)
            for future in finished:
                future.result()
        return [future.result() for future in futures]

    def finish(self) -> Plan | None:
        """The best plan, which is also the last to be reported."""
        self._reported = -math.inf
        self._report("Finished")
        return self.plan()

    def _report(self, phase: str) -> None:
        now = self.clock.elapsed
        if self._on_progress and now - self._reported >= _SECONDS_BETWEEN:
            self._reported = now
            self._on_progress(Progress(phase, now, self.plan()))


def _rank(solution: Solution) -> tuple[float, bytes, bytes]:
    return solution.cost, solution.sequence.tobytes(), solution.depots.tobytes()
