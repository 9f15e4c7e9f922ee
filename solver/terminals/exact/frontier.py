"""The nodes that are still open, and the lower bound that they and the closed ones give."""

import heapq
import itertools
import math
from dataclasses import replace
from typing import NamedTuple

from solver.terminals.exact.branching import Split
from solver.terminals.exact.relaxation import Node, Point

_MOST_BYTES = 500 * 2**20


class Branch(NamedTuple):
    bound: float
    serial: int
    node: Node
    split: Split | None
    """None for the root."""
    size: int


class Frontier:
    """Every design is in a node that is waiting or taken, or has been discarded with a bound."""

    def __init__(self) -> None:
        self._waiting: list[Branch] = []
        self._taken: dict[int, float] = {}
        self._discarded = math.inf
        self._serials = itertools.count()
        self._bytes = 0
        self._first_split: Point | None = None

    @property
    def bound(self) -> float:
        return min(self._discarded, self.waiting_bound, *self._taken.values())

    @property
    def waiting_bound(self) -> float:
        return self._waiting[0].bound if self._waiting else math.inf

    def add(self, node: Node, split: Split | None) -> None:
        size = node.point.size // 2
        if split and self._first_split is None:
            self._first_split = node.point
        if self._first_split and node.steps is None and self._bytes > _MOST_BYTES:
            # Out of room: this node will start from the root's point, which takes longer.
            node, size = replace(node, point=self._first_split), 0
        self._bytes += size
        heapq.heappush(self._waiting, Branch(node.bound, next(self._serials), node, split, size))

    def take(self) -> Branch:
        """The node with the lowest bound, which counts until it is released."""
        branch = heapq.heappop(self._waiting)
        self._bytes -= branch.size
        self._taken[branch.serial] = branch.bound
        return branch

    def release(self, branch: Branch) -> None:
        del self._taken[branch.serial]

    def discard(self, bound: float) -> None:
        self._discarded = min(self._discarded, bound)
