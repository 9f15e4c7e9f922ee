"""Where runs are solved: the one interface, and this computer's cores.

Workers are spawned, never forked, which is all that Windows and a frozen application allow.
This module loads no solver, so that a new worker is quick to take its task and hear of a stop.
"""

import multiprocessing
import os
import pickle
import signal
import sys
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import CancelledError, Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection
from queue import Empty, SimpleQueue
from threading import Event, Thread
from typing import TYPE_CHECKING, Any, Protocol

from itlp_desktop.errors import InputError

if TYPE_CHECKING:
    from itlp_desktop.study.experiments.outcome import Run
    from itlp_desktop.study.experiments.task import Task

_POLL_SECONDS = 0.05
_MOST_ON_WINDOWS = 61
_task: "Task"
"""In a worker process, the task that it was started for."""


class Executor(Protocol):
    def solve(self, task: "Task", indices: Sequence[int], cancel: Event) -> "Generator[Run]":
        """Each run as it finishes, in any order. Cancelling raises CancelledError."""


@dataclass(frozen=True)
class LocalCores:
    workers: int | None = None
    """By default, one for each core that this process may use."""

    def solve(self, task: "Task", indices: Sequence[int], cancel: Event) -> "Generator[Run]":
        workers = min(self.workers or _usable_cores(), len(indices))
        if sys.platform == "win32":
            workers = min(workers, _MOST_ON_WINDOWS)
        if workers <= 1:
            yield from (task.solve(index, cancel) for index in indices)
            return
        context = multiprocessing.get_context("spawn")
        lifeline, our_end = context.Pipe(duplex=False)
        pool = ProcessPoolExecutor(workers, context, _start_worker, (pickle.dumps(task), lifeline))
        try:
            with _ctrl_c_held_back():
                futures = [pool.submit(_solve, index) for index in indices]
            yield from as_finished(futures, cancel)
        except BrokenProcessPool as error:
            raise InputError(
                "A worker process ended unexpectedly, perhaps for lack of memory. "
                "The finished runs are kept. Close other programs or use fewer workers."
            ) from error
        finally:
            our_end.close()
            pool.shutdown()
            lifeline.close()


def as_finished(futures: "Sequence[Future[Run] | Any]", cancel: Event) -> "Iterator[Run]":
    """The results of the standard library's futures, or of Dask's."""
    finished: SimpleQueue[Future[Run]] = SimpleQueue()
    for future in futures:
        future.add_done_callback(finished.put)
    awaited = len(futures)
    while awaited:
        try:
            future = finished.get(timeout=_POLL_SECONDS)
        except Empty:
            pass
        else:
            awaited -= 1
            yield future.result()
        if awaited and cancel.is_set() and finished.empty():
            raise CancelledError


def _usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    """Workers inherit the block, so Ctrl-C cannot make one print a traceback while it starts."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker(pickled_task: bytes, lifeline: Connection) -> None:
    global _task
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=_exit_when_closed, args=(lifeline,), daemon=True).start()
    _task = pickle.loads(pickled_task)


def _exit_when_closed(lifeline: Connection) -> None:
    """The parent closes its end to stop the work, and so does the system if it is killed."""
    with suppress(EOFError, OSError):
        lifeline.recv_bytes()
    os._exit(0)


def _solve(index: int) -> "Run":
    return _task.solve(index)
