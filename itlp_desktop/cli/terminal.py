"""Writing to the terminal, showing progress, and Ctrl-C."""

import re
import signal
import sys
import time
from enum import IntEnum
from threading import Event
from typing import TYPE_CHECKING, Self, TextIO

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

from itlp_desktop.study.progress import RunProgress
from itlp_desktop.study.study import Study
from itlp_desktop.study.units import ROUNDING_GAP, Units, percent, rounded_up

if TYPE_CHECKING:
    from solver.terminals.plan import Progress as SearchProgress

_ONE_PRESS_SECONDS = 0.5
_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


class ExitCode(IntEnum):
    FAULT = 1
    BAD_INPUT = 2
    NO_PLAN = 3
    INTERRUPTED = 130


def plain(text: str, stream: TextIO) -> str:
    """Users' text without terminal commands, and without letters that the stream cannot hold."""
    encoding = stream.encoding or "utf-8"
    return _CONTROLS.sub(" ", text).encode(encoding, "replace").decode(encoding)


def say(message: str) -> None:
    """A warning or an error, on standard error."""
    print(plain(message, sys.stderr), file=sys.stderr)


class Monitor:
    """A progress bar on standard error, or a line for each phase of a run where that is a file.

    Inside it, Ctrl-C asks a search to end with its best plan, and aborts anything else.
    """

    def __init__(self) -> None:
        self.cancel = Event()
        self._searching = False
        self._interrupted_at = 0.0
        self._phases_told: set[str] = set()
        self._bar = Progress(
            BarColumn(bar_width=20),
            TimeElapsedColumn(),
            TextColumn("{task.description}", markup=False),
            console=Console(stderr=True),
            transient=True,
            redirect_stdout=False,
            disable=not sys.stderr.isatty(),
        )
        self._task = self._bar.add_task("Starting", total=1.0)

    def __enter__(self) -> Self:
        self._former_handler = signal.signal(signal.SIGINT, self._interrupt)
        if not self._bar.disable:
            self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        if not self._bar.disable:
            self._bar.stop()
        signal.signal(signal.SIGINT, self._former_handler)

    def show(self, phase: str, fraction: float | None = None) -> None:
        # A full bar would stop the clock, and the work may well go on.
        completed = min(fraction or 0.0, 0.99)
        self._bar.update(self._task, description=plain(phase, sys.stderr), completed=completed)

    def show_search(self, phase: str, fraction: float | None = None) -> None:
        """For work that has something to keep if it is stopped, so that Ctrl-C does not abort."""
        self._searching = True
        self.show(phase, fraction)

    def show_run(self, study: Study, progress: RunProgress) -> None:
        search, limit = progress.search, study.scenario.search.time_limit
        if search is None:
            self.show_phase(progress)
        else:
            self.show_phase(progress, search.elapsed, limit, _standing(search, study.units))

    def show_phase(
        self,
        progress: RunProgress,
        elapsed: float | None = None,
        limit: float | None = None,
        standing: str = "",
    ) -> None:
        """A search gives its seconds so far, its time limit, and words on its best plan."""
        self._searching = elapsed is not None
        words, fraction = progress.phase + standing, progress.fraction
        if elapsed is not None:
            fraction = elapsed / limit if limit else None
        self.show(words, fraction)
        if self._bar.disable and progress.phase not in self._phases_told:
            self._phases_told.add(progress.phase)
            say(words)

    def _interrupt(self, *_: object) -> None:
        if not self.cancel.is_set():
            self.cancel.set()
            self._interrupted_at = time.monotonic()
        # Launchers pass on a signal that their child also gets, so one press can arrive twice.
        if not self._searching or time.monotonic() - self._interrupted_at > _ONE_PRESS_SECONDS:
            raise KeyboardInterrupt


def _standing(search: "SearchProgress", units: Units) -> str:
    best, bound = search.incumbent, search.lower_bound
    if best is None:
        return ""
    if best.estimated:
        return f": estimated {units.money(best.total_cost)}"
    if bound is None or best.total_cost == 0:
        return f": {units.money(best.total_cost)}"
    gap = rounded_up(max(0.0, 1 - bound / best.total_cost), 2)
    if gap <= ROUNDING_GAP:
        return f": {units.money(best.total_cost)}, proven best"
    return f": {units.money(best.total_cost)}, at most {percent(gap)} above the best possible"
