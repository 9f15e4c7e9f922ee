"""What a run reports on the way, and how it is stopped."""

from collections.abc import Callable
from concurrent.futures import CancelledError
from dataclasses import dataclass
from threading import Event
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from solver import distribution
    from solver.terminals.plan import Progress


@dataclass(frozen=True)
class RunProgress:
    phase: str
    """In words fit for a status bar."""
    fraction: float | None = None
    """How much of this phase is done, where that is known."""
    search: "Progress | None" = None
    """During the search: its clock, incumbent, archive and bound."""
    routing: "distribution.Progress | None" = None
    """During the search of a distribution study: its clock and its best tours so far."""


OnProgress = Callable[[RunProgress], None]


@dataclass(frozen=True)
class Steps:
    """The caller's progress callback and cancel signal, for work that is done in steps."""

    on_progress: OnProgress | None = None
    cancel: Event | None = None

    def report(self, phase: str, fraction: float | None = None) -> None:
        """Announce a step, or raise CancelledError if the caller has given up."""
        if self.cancel is not None and self.cancel.is_set():
            raise CancelledError
        if self.on_progress is not None:
            self.on_progress(RunProgress(phase, fraction))
