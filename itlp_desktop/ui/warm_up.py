"""Getting the solver ready while the planner looks at the window.

Compiling is slow on first use, cannot be interrupted, and would compete with the window for the
interpreter. So a child process compiles into numba's cache, and this one only loads from it.
"""

import importlib
import multiprocessing
import os
import threading
from pathlib import Path

from itlp_desktop.study.progress import Steps

_POLL_SECONDS = 0.03
_COMPILING = "Compiling the solver. This happens on first use only and takes up to a minute"
_LOADING = "Loading the solver"


class WarmUp:
    def __init__(self) -> None:
        self._done = threading.Event()
        compiled = any(Path(os.environ["NUMBA_CACHE_DIR"]).rglob("*.nbi"))
        self.label = _LOADING if compiled else _COMPILING

    def work(self, cancel: threading.Event) -> None:
        """For a worker thread. Cancelling ends the child at once; what it compiled is kept."""
        child = multiprocessing.get_context("spawn").Process(target=_load_solver, daemon=True)
        try:
            child.start()
            importlib.import_module("itlp_desktop.study.run")
            while child.is_alive() and not cancel.wait(_POLL_SECONDS):
                pass
            if not cancel.is_set():
                # Should the child have failed, this compiles after all, or raises its error.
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
            self._done.wait(0.1)


def _load_solver() -> None:
    from itlp_desktop.study import run

    run.warm_up()
