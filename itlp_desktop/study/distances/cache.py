"""What has been measured for a dataset, kept for as long as the dataset lives."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from threading import Lock
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from itlp_desktop.study.distances.memo import DirectDistances
from itlp_desktop.study.distances.report import Mode
from itlp_desktop.study.progress import Steps

if TYPE_CHECKING:
    from itlp_desktop.study.distances.network import NetworkDistances
    from itlp_desktop.study.distances.streets import StreetDistances


@dataclass
class Cache:
    lock: Lock = field(default_factory=Lock)
    direct: DirectDistances = field(default_factory=DirectDistances)
    networks: dict[Mode, "NetworkDistances"] = field(default_factory=dict)
    streets: "StreetDistances | None" = None


_CACHES: WeakKeyDictionary[object, Cache] = WeakKeyDictionary()


@contextmanager
def cache_of(dataset: object, steps: Steps) -> Iterator[Cache]:
    """For one thread at a time. The wait for another can be cancelled."""
    cache = _CACHES.setdefault(dataset, Cache())
    while not cache.lock.acquire(timeout=0.1):
        steps.report("Waiting for distances")
    try:
        yield cache
    finally:
        cache.lock.release()
