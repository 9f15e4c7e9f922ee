"""The one way to do slow work without blocking the window.

Jobs run in named lanes. A lane holds one job at a time, and only its newest job is ever heard
from, so a stale result cannot reach the screen. Lanes do not wait for each other: an import or an
explanation goes ahead during a long solve.
"""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from itlp_desktop.errors import InputError

T = TypeVar("T")


@dataclass(frozen=True)
class JobContext:
    """What the work may use from its thread."""

    cancel: threading.Event
    report: Callable[[Any], None]
    """Hands a value to the job's `on_progress`, on the window's thread."""
    relabel: Callable[[str], None]
    """Changes what the status bar says of the job."""


@dataclass(eq=False)
class _Job:
    lane: str
    label: str
    work: Callable[[JobContext], Any]
    on_result: Callable[[Any], None]
    on_error: Callable[[Exception], None] | None
    on_progress: Callable[[Any], None] | None
    cancel: threading.Event = field(default_factory=threading.Event)


class JobRunner(QObject):
    """Call it from the window's thread; every callback comes back on that thread."""

    changed = Signal()
    """A job began, ended or changed its label."""
    failed = Signal(object)
    """An unexpected exception, or an `InputError` from a job that has no `on_error`."""
    _posted = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._wanted: dict[str, _Job] = {}
        self._threads: dict[str, threading.Thread] = {}
        self._closed = False
        self._posted.connect(self._call, Qt.ConnectionType.QueuedConnection)

    def start(
        self,
        lane: str,
        work: Callable[[JobContext], T],
        *,
        on_result: Callable[[T], None],
        on_error: Callable[[Exception], None] | None = None,
        on_progress: Callable[[Any], None] | None = None,
        label: str = "",
    ) -> None:
        """Run `work` in place of the lane's present job, which is cancelled and dropped.

        `work` must close over a snapshot of its input: frozen values, never widgets. `on_error`
        hears of every exception; one that is not an `InputError` also goes to `failed`. A `label`
        is shown in the status bar.
        """
        if self._closed:
            return
        if superseded := self._wanted.get(lane):
            superseded.cancel.set()
        self._wanted[lane] = _Job(lane, label, work, on_result, on_error, on_progress)
        if lane not in self._threads:
            self._launch(self._wanted[lane])
        self.changed.emit()

    def stop(self, lane: str) -> None:
        """Ask the lane's job to finish early. What it returns is still delivered."""
        if job := self._wanted.get(lane):
            job.cancel.set()

    def drop(self, lane: str) -> None:
        """Cancel the lane's job and hear no more of it."""
        if job := self._wanted.pop(lane, None):
            job.cancel.set()
            self.changed.emit()

    def is_busy(self, lane: str | None = None) -> bool:
        """Whether a result is awaited in this lane or, without one, in any."""
        return bool(self._wanted) if lane is None else lane in self._wanted

    def labels(self) -> list[str]:
        """What the labelled jobs are doing, oldest first."""
        return [job.label for job in self._wanted.values() if job.label]

    def shutdown(self, timeout: float = 5.0) -> bool:
        """Drop every job and refuse new ones. True if all threads ended within `timeout` s."""
        self._closed = True
        for lane in list(self._wanted):
            self.drop(lane)
        deadline = time.monotonic() + timeout
        for thread in self._threads.values():
            thread.join(max(0.0, deadline - time.monotonic()))
        return not any(thread.is_alive() for thread in self._threads.values())

    def _launch(self, job: _Job) -> None:
        # A daemon, so that work which cannot be interrupted never keeps the process alive.
        thread = threading.Thread(
            target=self._run, args=(job,), name=f"job-{job.lane}", daemon=True
        )
        self._threads[job.lane] = thread
        thread.start()

    def _run(self, job: _Job) -> None:
        context = JobContext(
            job.cancel,
            report=partial(self._post, self._progressed, job),
            relabel=partial(self._post, self._relabelled, job),
        )
        try:
            self._post(self._ended, job, job.work(context), None)
        except Exception as error:
            self._post(self._ended, job, None, error)

    def _post(self, handler: Callable[..., None], *arguments: Any) -> None:
        if not self._closed:
            self._posted.emit(partial(handler, *arguments))

    def _call(self, handler: Callable[[], None]) -> None:
        handler()

    def _progressed(self, job: _Job, value: Any) -> None:
        if self._wanted.get(job.lane) is job and job.on_progress:
            job.on_progress(value)

    def _relabelled(self, job: _Job, label: str) -> None:
        job.label = label
        self.changed.emit()

    def _ended(self, job: _Job, result: Any, error: Exception | None) -> None:
        self._threads.pop(job.lane).join()
        newest = self._wanted.get(job.lane)
        if newest is not job:
            if newest:
                self._launch(newest)
            return
        del self._wanted[job.lane]
        try:
            if error is None:
                job.on_result(result)
            else:
                self._report(job, error)
        finally:
            self.changed.emit()

    def _report(self, job: _Job, error: Exception) -> None:
        if job.on_error:
            job.on_error(error)
        if not (job.on_error and isinstance(error, InputError)):
            self.failed.emit(error)
