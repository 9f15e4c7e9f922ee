"""Turns a search's state into progress events, at a pace that a window can follow."""

import math
from collections.abc import Callable

from solver.control import Clock
from solver.terminals.plan import Layout, Progress

_SECONDS_BETWEEN = 0.1


class Reporter:
    def __init__(self, on_progress: Callable[[Progress], object] | None, clock: Clock) -> None:
        self._on_progress, self._clock = on_progress, clock
        self._phase, self._sent = "", -math.inf

    def report(
        self, phase: str, archive: Callable[[], list[Layout]], lower_bound: float | None = None
    ) -> None:
        """Sends each new phase at once. `archive` is called only if an event is due."""
        now = self._clock.elapsed
        if self._on_progress and (phase != self._phase or now - self._sent >= _SECONDS_BETWEEN):
            self._phase, self._sent = phase, now
            layouts = tuple(archive())
            incumbent = layouts[0] if layouts else None
            self._on_progress(Progress(phase, now, incumbent, layouts, lower_bound))
