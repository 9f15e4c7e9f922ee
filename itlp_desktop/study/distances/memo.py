"""Distances that are measured once and remembered by position."""

from abc import ABC, abstractmethod

import numpy as np

from itlp_desktop.data.dataset import Floats
from itlp_desktop.study.distances.geodesy import geodesic_km
from itlp_desktop.study.distances.table import Positions
from itlp_desktop.study.progress import Steps


class PointMemo:
    """Distances between numbered points. A moved site is just one more point."""

    def __init__(self) -> None:
        self.lonlat = np.empty((0, 2))
        self._numbers: dict[tuple[float, float], int] = {}
        self._km = np.empty((0, 0))  # NaN until measured

    def register(self, points: Floats, steps: Steps) -> Positions:
        """The number of each point."""
        keys = [(lon, lat) for lon, lat in points.tolist()]
        new = [key for key in dict.fromkeys(keys) if key not in self._numbers]
        if new:
            self._prepare(np.array(new), steps)
            self._numbers.update({key: n for n, key in enumerate(new, len(self.lonlat))})
            self.lonlat = np.vstack([self.lonlat, new])
            self._km = np.pad(self._km, (0, len(new)), constant_values=np.nan)
        return np.array([self._numbers[key] for key in keys], dtype=np.intp)

    def _prepare(self, points: Floats, steps: Steps) -> None:
        """Called with new points before they get their numbers."""


class DistanceMemo(PointMemo, ABC):
    """For distances that are the same both ways."""

    def __init__(self) -> None:
        super().__init__()
        self._measured_from: set[int] = set()

    def between(self, starts: Positions, ends: Positions, steps: Steps, phase: str) -> Floats:
        """(starts, ends) km."""
        missing = np.isnan(self._km[np.ix_(starts, ends)])
        # A start that was measured from lacks only ends that came later: measure from those.
        fresh = np.array([start not in self._measured_from for start in starts], dtype=bool)
        sources = np.union1d(starts[fresh & missing.any(axis=1)], ends[missing[~fresh].any(axis=0)])
        for done, source in enumerate(sources.tolist()):
            steps.report(phase, done / len(sources))
            targets = np.flatnonzero(np.isnan(self._km[source]))
            self._km[source, targets] = self._km[targets, source] = self._measure(source, targets)
            self._measured_from.add(source)
        return self._km[np.ix_(starts, ends)]

    @abstractmethod
    def _measure(self, source: int, targets: Positions) -> Floats:
        """Called at most once for each source."""


class DirectDistances(DistanceMemo):
    def _measure(self, source: int, targets: Positions) -> Floats:
        return geodesic_km(self.lonlat[source], self.lonlat[targets])
