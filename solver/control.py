"""The time limit and cancel signal that every search obeys."""

import math
import time
from collections.abc import Callable
from typing import Protocol


class Signal(Protocol):
    def is_set(self) -> bool: ...


Cancel = Signal | Callable[[], bool] | None
"""A `threading.Event`, or a function that returns True once the search should stop."""

GRACE_SECONDS = 0.5
"""How long a stopped search may take to finish off its best plan."""


class Clock:
    def __init__(self, time_limit: float | None = None, cancel: Cancel = None) -> None:
        if time_limit is not None and not time_limit >= 0:
            raise ValueError(f"time_limit must be 0 seconds or more, or None; got {time_limit}")
        self._started = time.monotonic()
        self._limit = math.inf if time_limit is None else time_limit
        self._cancelled = cancel if cancel is None or callable(cancel) else cancel.is_set
        self._stopped = False

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._started

    @property
    def remaining(self) -> float:
        return max(0.0, self._limit - self.elapsed)

    def stop(self) -> None:
        self._stopped = True

    def expired(self) -> bool:
        """Once true, true for good."""
        if self.remaining == 0 or (self._cancelled is not None and self._cancelled()):
            self._stopped = True
        return self._stopped

    def within(self, seconds: float | None) -> "Clock":
        """A clock for one part of the work, which also expires when this one does."""
        return Clock(min(self.remaining, math.inf if seconds is None else seconds), self.expired)

    def with_grace(self, seconds: float) -> "Clock":
        """A clock that expires this long after this one does, for finishing off."""
        ends = math.inf

        def over() -> bool:
            nonlocal ends
            if ends == math.inf and self.expired():
                ends = time.monotonic() + seconds
            return time.monotonic() >= ends

        return Clock(cancel=over)
