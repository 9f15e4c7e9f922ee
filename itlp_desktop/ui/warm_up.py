"""Getting a solver ready while the planner looks at the window.

Compiling is slow on first use, cannot be interrupted, and would compete with the window for the
interpreter. So a child process compiles into numba's cache, and this one only loads from it.
"""

import importlib
import multiprocessing
import signal
import threading
from multiprocessing.connection import Connection

from itlp_desktop.study.progress import Steps
from itlp_desktop.ui.jobs import JobContext, JobRunner

_POLL_SECONDS = 0.05
_LOADING = "Loading the solver"
_COMPILING = "Compiling the solver, on first use only. This takes up to a minute"


class WarmUp:
    """Of the terminal solver or, if a method is named, of that distribution method."""

    def __init__(self, method: str | None = None) -> None:
        self.label = _LOADING
        self._method = method
        self._done = threading.Event()

    def work(self, job: JobContext) -> None:
        """Cancelling ends the child at once. What it has compiled is kept for next time."""
        context = multiprocessing.get_context("spawn")
        news, childs_end = context.Pipe(duplex=False)
        child = context.Process(target=_fill_cache, args=(self._method, childs_end), daemon=True)
        try:
            child.start()
            importlib.import_module(
                "itlp_desktop.study.run" if self._method is None else "solver.distribution"
            )
            while child.is_alive() and not job.cancel.wait(_POLL_SECONDS):
                if self.label == _LOADING and news.poll():
                    self.label = _COMPILING
                    job.relabel(self.label)
            if not job.cancel.is_set():
                # Should the child have failed, this compiles after all, or raises the error.
                _load_solver(self._method)
        finally:
            self._done.set()
            if child.pid is not None:
                child.terminate()
                child.join()
            news.close()
            childs_end.close()

    def wait(self, steps: Steps) -> None:
        """Hold a worker thread until the solver is ready, or raise CancelledError."""
        while not self._done.is_set():
            steps.report(self.label)
            self._done.wait(0.2)


class WarmUps:
    """Warms each solver up once, when it is first asked for."""

    def __init__(self, runner: JobRunner) -> None:
        self._runner = runner
        self._begun: dict[str | None, WarmUp] = {}

    def begin(self, method: str | None = None) -> WarmUp:
        """Call it on the window's thread. `method` is as for `WarmUp`."""
        if method not in self._begun:
            self._begun[method] = warm_up = WarmUp(method)
            lane = "warm-up" if method is None else f"warm-up-{method}"
            self._runner.start(lane, warm_up.work, on_result=lambda _: None, label=warm_up.label)
        return self._begun[method]


def _fill_cache(method: str | None, news: Connection) -> None:
    """Says on `news` if there is anything to compile."""
    # Ctrl+C reaches the child too, but it is the window's to act on.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    from numba.core import event

    class Herald(event.Listener):
        def on_start(self, _event: object) -> None:
            if not news.closed:
                news.send("compiling")
                news.close()

        def on_end(self, _event: object) -> None:
            """The end shows in that of the process."""

    with event.install_listener("numba:compile", Herald()):
        _load_solver(method)


def _load_solver(method: str | None) -> None:
    if method is None:
        from itlp_desktop.study import run

        run.warm_up()
    else:
        from solver import distribution

        distribution.warm_up(method)
