"""Turns a search's state into progress events, at a pace that a window can follow."""

import math
from collections.abc import Callable

from solver.control import Clock
from solver.terminals.plan import Layout, Progress

_SECONDS_BETWEEN = 0.1


class Pace:
    def __init__(self, clock: Clock) -> None:
        self._clock, self._phase, self._sent = clock, "", -math.inf

    def due(self, phase: str) -> bool:
        """Whether to send an event now. A new phase is due at once."""
        now = self._clock.elapsed
        if phase == self._phase and now - self._sent < _SECONDS_BETWEEN:
            return False
        self._phase, self._sent = phase, now
        return True


class Reporter:
    def __init__(self, on_progress: Callable[[Progress], object] | None, clock: Clock) -> None:
        self._on_progress, self._clock, self._pace = on_progress, clock, Pace(clock)

    def report(
        self, phase: str, archive: Callable[[], list[Layout]], lower_bound: float | None = None
    ) -> None:
        """`archive` is called only if an event is due."""
        if self._on_progress and self._pace.due(phase):
            layouts = tuple(archive())
            incumbent = layouts[0] if layouts else None
            self._on_progress(Progress(phase, self._clock.elapsed, incumbent, layouts, lower_bound))
