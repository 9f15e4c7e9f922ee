"""A directed graph as arrays of arcs, and how to shrink it before many searches."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from scipy.sparse import csr_array

from itlp_desktop.data.dataset import Floats
from itlp_desktop.study.distances.links import expand
from itlp_desktop.study.distances.table import Positions
from itlp_desktop.study.progress import Steps

_MOST_SHORTCUTS = 100
"""Bypassing a busier node adds more arcs than it saves in searching."""
_LEAST_SHARE_BYPASSED = 0.02
_PRUNINGS = 3
_ARCS_AT_ONCE = 20_000


@dataclass(frozen=True, eq=False)
class Arcs:
    """Sorted by tail and head, with at most one arc from any node to another."""

    size: int
    """The number of nodes."""
    tail: Positions
    head: Positions
    km: Floats

    @classmethod
    def shortest(
        cls, size: int, tail: Positions, head: Positions, km: Floats
    ) -> tuple[Self, Positions]:
        """The shortest of parallel arcs, without loops, and which of the given arcs those are."""
        key = tail * size + head
        order = np.flatnonzero(tail != head)
        order = order[np.argsort(key[order], kind="stable")]
        begins = np.diff(key[order], prepend=-1) != 0
        group = np.cumsum(begins) - 1
        least = np.minimum.reduceat(km[order], np.flatnonzero(begins))
        best = km[order] == least[group]
        kept = order[best][np.diff(group[best], prepend=-1) != 0]
        return cls(size, tail[kept], head[kept], km[kept]), kept

    @cached_property
    def matrix(self) -> csr_array:
        first = np.searchsorted(self.tail, np.arange(self.size + 1)).astype(np.int32)
        return csr_array((self.km, self.head.astype(np.int32), first), shape=(self.size,) * 2)

    def find(self, tail: Positions, head: Positions) -> Positions:
        """The positions of these arcs or, for one that does not exist, where it would be."""
        return np.searchsorted(self._keys, tail * self.size + head)

    def onward(self, arcs: Positions) -> tuple[Positions, Positions]:
        """Each of these arcs paired with each arc that leaves its head."""
        first, via = self.matrix.indptr, self.head[arcs]
        which, rank = expand(first[via + 1] - first[via])
        return arcs[which], first[via][which] + rank

    def pruned(self) -> "Arcs":
        """Without the arcs that two others in a row make needless."""
        kept = np.ones(len(self.km), dtype=bool)
        for batch in np.array_split(np.arange(len(kept)), len(kept) // _ARCS_AT_ONCE + 1):
            before, after = self.onward(batch)
            tail, head = self.tail[before], self.head[after]
            direct = np.minimum(self.find(tail, head), len(kept) - 1)
            exists = (self.tail[direct] == tail) & (self.head[direct] == head)
            kept[direct[exists & (self.km[before] + self.km[after] < self.km[direct])]] = False
        return Arcs(self.size, self.tail[kept], self.head[kept], self.km[kept])

    @cached_property
    def _keys(self) -> Positions:
        return self.tail * self.size + self.head


def shrunk(arcs: Arcs, nodes: Positions, steps: Steps, phase: str) -> tuple[Arcs, Positions]:
    """A smaller graph with the same distances between these nodes, and their numbers in it."""
    for _ in range(_PRUNINGS):
        arcs, nodes = _bypassed(arcs, nodes, steps, phase)
        arcs = arcs.pruned()
    return arcs, nodes


def _bypassed(arcs: Arcs, nodes: Positions, steps: Steps, phase: str) -> tuple[Arcs, Positions]:
    """With shortcuts in place of the quiet nodes, but for these."""
    random = np.random.default_rng(0)
    while True:
        steps.report(phase)
        bypassed = _quiet_nodes(arcs, nodes, random)
        if bypassed.sum() <= _LEAST_SHARE_BYPASSED * arcs.size:
            return arcs, nodes
        before, after = arcs.onward(np.flatnonzero(bypassed[arcs.head]))
        stays = ~(bypassed[arcs.tail] | bypassed[arcs.head])
        number = np.cumsum(~bypassed) - 1
        arcs, _ = Arcs.shortest(
            int(number[-1]) + 1,
            number[np.append(arcs.tail[stays], arcs.tail[before])],
            number[np.append(arcs.head[stays], arcs.head[after])],
            np.append(arcs.km[stays], arcs.km[before] + arcs.km[after]),
        )
        nodes = number[nodes]


def _quiet_nodes(arcs: Arcs, kept: Positions, random: np.random.Generator) -> np.ndarray:
    """(nodes,) those with few ways through them. No two are neighbours, so all can go at once."""
    ways_in, ways_out = (np.bincount(end, minlength=arcs.size) for end in (arcs.head, arcs.tail))
    shortcuts = ways_in * ways_out
    # Random ties: in the order of their numbers, only one node of a row would go in each round.
    rank = shortcuts * arcs.size + random.permutation(arcs.size)
    quiet = shortcuts <= _MOST_SHORTCUTS
    quiet[kept] = False
    rivals = quiet[arcs.tail] & quiet[arcs.head]
    quiet[np.where(rank[arcs.tail] > rank[arcs.head], arcs.tail, arcs.head)[rivals]] = False
    return quiet
