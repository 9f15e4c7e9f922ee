"""Getting the solver ready while the planner looks at the window.

Compiling is slow on first use, cannot be interrupted, and would compete with the window for the
interpreter. So a child process compiles into numba's cache, and this one only loads from it.
"""

import importlib
import multiprocessing
import os
import signal
import threading
import time
from pathlib import Path

from itlp_desktop.study.progress import Steps
from itlp_desktop.ui.jobs import JobContext

_POLL_SECONDS = 0.05
_LOADING = "Loading the solver"
_COMPILING = "Compiling the solver, on first use only. This takes up to a minute"


class WarmUp:
    def __init__(self) -> None:
        self.label = _LOADING
        self._done = threading.Event()

    def work(self, job: JobContext) -> None:
        """Cancelling ends the child at once. What it has compiled is kept for next time."""
        began = time.time()
        child = multiprocessing.get_context("spawn").Process(target=_fill_cache, daemon=True)
        try:
            self._notice_compiling(job, began)
            child.start()
            importlib.import_module("itlp_desktop.study.run")
            while child.is_alive() and not job.cancel.wait(_POLL_SECONDS):
                self._notice_compiling(job, began)
            if not job.cancel.is_set():
                # Should the child have failed, this compiles after all, or raises the error.
                _load_solver()
        finally:
            self._done.set()
            if child.pid is not None:
                child.terminate()
                child.join()

    def wait(self, steps: Steps) -> None:
        """Hold a worker thread until the solver is ready, or raise CancelledError."""
        while not self._done.is_set():
            steps.report(self.label)
            self._done.wait(0.2)

    def _notice_compiling(self, job: JobContext, began: float) -> None:
        """It shows in the cache, which is either empty or being written to."""
        if self.label == _LOADING:
            indexes = Path(os.environ["NUMBA_CACHE_DIR"]).glob("*/*.nbi")
            if max((index.stat().st_mtime for index in indexes), default=began) >= began:
                self.label = _COMPILING
                job.relabel(self.label)


def _fill_cache() -> None:
    # Ctrl+C reaches the child too, but it is the window's to act on.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _load_solver()


def _load_solver() -> None:
    from itlp_desktop.study import run

    run.warm_up()
