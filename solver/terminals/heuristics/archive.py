"""GRASP's archive of good layouts that differ from each other."""

from typing import NamedTuple

import numpy as np

from solver.arrays import Mask


class Scored(NamedTuple):
    cost: float
    design: Mask


def best_distinct(candidates: list[Scored], count: int) -> list[Scored]:
    distinct = {entry.design.tobytes(): entry for entry in candidates}
    return sorted(distinct.values(), key=lambda entry: entry.cost)[:count]


class DiverseArchive:
    def __init__(self, size: int, min_distance: int) -> None:
        self.entries: list[Scored] = []
        self._size, self._min_distance = size, max(1, min_distance)

    def offer(self, new: Scored, *, overrule: bool = False) -> None:
        """Takes a layout that is far from all others, in a free place or that of a worse nearest.

        `overrule` is for the best layout of all, which replaces its nearest however near.
        """
        distances = [np.count_nonzero(entry.design != new.design) for entry in self.entries]
        far = min(distances, default=self._min_distance) >= self._min_distance
        if far and len(self.entries) < self._size:
            self.entries.append(new)
            return
        nearest = int(np.argmin(distances))
        if overrule or (far and new.cost < self.entries[nearest].cost):
            self.entries[nearest] = new
