"""Runs tasks on all cores, and hands back their results in the order they were given.

A search that acts on results in that order is repeatable, however the threads are scheduled.
"""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from functools import partial
from typing import Any, Self, TypeVar

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
_POLL_SECONDS = 0.05


class Pipeline:
    def __init__(self, *, parallel: bool, while_waiting: Callable[[], object]) -> None:
        """Short tasks are quicker without `parallel`, since threads would queue for the GIL."""
        cores = os.cpu_count() or 1
        self._depth = max(4, cores) if parallel else 1
        self._pool = ThreadPoolExecutor(cores, "solver") if parallel else None
        self._while_waiting = while_waiting
        self._pending: deque[tuple[Future[Any], Callable[[Any], object]]] = deque()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)

    @property
    def busy(self) -> bool:
        return bool(self._pending)

    @property
    def has_room(self) -> bool:
        return len(self._pending) < self._depth

    def submit(self, task: Callable[[], _Result], then: Callable[[_Result], object]) -> None:
        """`then` gets the result, on the thread that calls `finish_oldest`."""
        if self._pool:
            future = self._pool.submit(task)
        else:
            future = Future()
            future.set_result(task())
        self._pending.append((future, then))

    def map(self, task: Callable[[_Item], _Result], items: Iterable[_Item]) -> Iterator[_Result]:
        results: list[_Result] = []
        for item in items:
            self.submit(partial(task, item), results.append)
            if not self.has_room:
                self.finish_oldest()
                yield results.pop()
        while self.busy:
            self.finish_oldest()
            yield results.pop()

    def finish_oldest(self) -> None:
        future, then = self._pending.popleft()
        while not future.done() and not wait([future], _POLL_SECONDS).done:
            self._while_waiting()
        then(future.result())
