"""Carrying out an experiment, from the study to its outcome."""

from collections.abc import Callable
from concurrent.futures import CancelledError
from contextlib import closing, suppress
from threading import Event

from itlp_desktop.study.experiments.executors import Executor
from itlp_desktop.study.experiments.outcome import Outcome, Run
from itlp_desktop.study.experiments.task import Task


def conduct(
    task: Task,
    so_far: Outcome,
    executor: Executor,
    on_run: Callable[[Run], object] = lambda _: None,
    cancel: Event | None = None,
) -> Outcome:
    """Solve the runs that `so_far` lacks. Once cancelled, gives those that had finished."""
    done = {run.index for run in so_far.runs}
    missing = [index for index in range(task.design.run_count) if index not in done]
    runs = []
    if missing:
        finishing = executor.solve(task, missing, cancel or Event())
        with suppress(CancelledError), closing(finishing):
            for run in finishing:
                runs.append(run)
                on_run(run)
    return so_far.with_runs(runs)
