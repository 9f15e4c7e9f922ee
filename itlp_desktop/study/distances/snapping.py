"""The nearest place on a network to a point."""

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from itlp_desktop.data.dataset import Floats
from itlp_desktop.study.distances.geodesy import in_space
from itlp_desktop.study.distances.links import Links

_SAME_KM = 1e-6


class Snapper:
    def __init__(self, links: Links, allowed: NDArray[np.bool_]) -> None:
        """`allowed` says for each link whether points may join it."""
        self._links = links
        self._space = in_space(links.lonlat)
        self._segments = np.flatnonzero((np.diff(links.link) == 0) & allowed[links.link[1:]])
        middles = (self._space[self._segments] + self._space[self._segments + 1]) / 2
        self._middles = KDTree(middles, balanced_tree=False)
        self._reach = np.diff(links.along)[self._segments].max() / 2 + _SAME_KM

    def snap(self, lonlat: Floats) -> tuple[int, float]:
        """The nearest link to one point, and the nearest place on it."""
        point = in_space(lonlat[None])[0]
        # The nearest segment has its middle at most half a segment beyond the nearest middle.
        radius = self._middles.query(point)[0] + self._reach
        near = self._segments[self._middles.query_ball_point(point, radius, return_sorted=True)]
        offset, chord = point - self._space[near], self._space[near + 1] - self._space[near]
        squared = np.maximum((chord**2).sum(axis=1), np.finfo(float).tiny)
        share = np.clip((offset * chord).sum(axis=1) / squared, 0, 1)
        away = np.linalg.norm(offset - share[:, None] * chord, axis=1)
        # Where a line is drawn twice, all points must take the same copy to reach each other.
        best = np.argmax(away <= away.min() + _SAME_KM)
        start, end = self._links.along[near[best] : near[best] + 2]
        return int(self._links.link[near[best]]), min(start + share[best] * (end - start), end)
