"""Best-first branch and bound. Rounding and diving supply the plans, the relaxation the proof."""

import heapq
import itertools
from collections import deque
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Mask
from solver.control import Clock
from solver.pipeline import Pipeline
from solver.terminals.exact.branching import Brancher, Split, dive
from solver.terminals.exact.polishing import Polisher
from solver.terminals.exact.relaxation import P, Node, Relaxation, Tightened
from solver.terminals.exact.rounding import round_design
from solver.terminals.model import Model
from solver.terminals.reporting import Reporter
from solver.terminals.routing import Verdict, route
from solver.terminals.shortlist import Shortlist

SMALLEST_GAP = 1e-10
"""Below this, floating-point sums cannot tell two costs apart."""
_MOST_BYTES = 600 * 2**20
_ROUTE_STEPS_PER_VISIT = 3e7


class Branch(NamedTuple):
    """An open node, in the order of the heap."""

    bound: float
    serial: int
    node: Node
    split: Split | None
    size: int


class Candidate(NamedTuple):
    design: Mask
    prices: Floats | None
    leaf: int | None = None
    """The serial of the node that holds this design alone."""


class TreeSearch:
    def __init__(
        self, model: Model, shortlist: Shortlist, gap: float, clock: Clock, reporter: Reporter
    ) -> None:
        self._model, self._assets, self._shortlist = model, model.assets, shortlist
        self._gap, self._clock, self._reporter = (
            max(gap, SMALLEST_GAP),
            clock.within(None),
            reporter,
        )
        self._cost = shortlist.investment_weight * model.assets.outlay
        self._halt = np.zeros(1, bool)
        self._relaxation = Relaxation(model, self._cost, self._halt)
        self._brancher = Brancher(model.assets)
        self._serials = itertools.count()

        self._open: list[Branch] = []
        self._at_work: dict[int, float] = {}
        """The bounds of the nodes that are out of the heap but not done with."""
        self._discarded = np.inf
        """The least bound of all that has been ruled out."""
        self._bytes = 0
        self._candidates: deque[Candidate] = deque()
        self._tried: set[bytes] = set()
        self._dive: Node | None = None
        self._splits = self._next_dive = 0
        self._root_point = None
        self._polisher = Polisher(model, shortlist, self._clock)
        self._polishing = False
        self.likeliest = np.flatnonzero(model.assets.allowed)
        self.stats = dict(nodes=0, passes=0, routes=0, dives=0, polish=0)

    @property
    def lower_bound(self) -> float:
        """At or above the model's ceiling, there is no plan."""
        waiting = (branch.bound for branch in self._open[:1])
        return min(self._discarded, self._shortlist.best_cost, *waiting, *self._at_work.values())

    @property
    def _cutoff(self) -> float:
        # A hair inside the gap, so that the plan still meets it after it is costed afresh.
        return min(self._shortlist.best_cost * (1 - 0.999 * self._gap), self._model.ceiling)

    def run(self, start: Mask, finishing: Clock) -> None:
        """Fills the shortlist until the gap closes or the clock expires.

        `finishing` limits the routing of the last designs, so that even an instant run has a plan.
        """
        self._finishing = finishing.within(None)
        self._propose(start.astype(float), self._cost, None)
        self._push(self._relaxation.root(), None)
        parallel = len(self._model.network.quantity) * self._assets.site_count > P["small"]
        with Pipeline(parallel=parallel, while_waiting=self._watch) as pipeline:
            try:
                while self._watch() and self.lower_bound < self._cutoff:
                    while pipeline.has_room and self._submit_next(pipeline):
                        pass
                    pipeline.finish_oldest()
                while pipeline.busy and self._clock.expired():
                    pipeline.finish_oldest()
            finally:
                self._clock.stop()
                self._finishing.stop()
                self._halt[0] = True
        if not self._shortlist.best and self.lower_bound < self._model.ceiling:
            self._propose(self._assets.allowed.astype(float), self._cost, None)
            for design, prices, _ in self._candidates:
                if not self._shortlist.best:
                    self._shortlist.add(route(self._model, design, finishing, prices).routing)

    def _watch(self) -> bool:
        """Reports progress. False once time is up, and then the kernels are told to return."""
        phase = "Proving the best layout" if self._splits else "Finding good layouts"
        bound = self.lower_bound
        self._reporter.report(phase, self._shortlist.layouts, bound if bound < np.inf else None)
        self._halt[0] = self._clock.expired()
        return not self._halt[0]

    def _submit_next(self, pipeline: Pipeline) -> bool:
        cutoff = self._cutoff
        if self._candidates:
            candidate = self._candidates.popleft()
            spent = float(self._cost[candidate.design].sum())
            worst = self._shortlist.best_cost - spent
            self.stats["routes"] += 1
            task = partial(
                route, self._model, candidate.design, self._finishing, candidate.prices, worst
            )
            pipeline.submit(task, partial(self._routed, candidate, spent))
        elif self._dive:
            node, self._dive = self._dive, None
            self.stats["dives"] += 1
            pipeline.submit(partial(self._visit, node, cutoff, 0.3), self._dived)
        elif (
            self._splits > P["polish"]
            and not self._polishing
            and (batch := self._polisher.next_batch(self.likeliest))
        ):
            self._polishing = True
            self.stats["polish"] += 1
            pipeline.submit(
                partial(self._polisher.descend, self._shortlist.best, batch), self._polished
            )
        elif self._open and self._open[0].bound < cutoff:
            branch = heapq.heappop(self._open)
            self._bytes -= branch.size
            self._at_work[branch.serial] = branch.bound
            stall = P["stall"] if branch.split else P["rootstall"]
            pipeline.submit(
                partial(self._visit, branch.node, cutoff, stall),
                partial(self._visited, branch, stall),
            )
        else:
            return False
        return True

    def _visit(self, node: Node, cutoff: float, stall: float) -> Tightened:
        """Tightens a node for a while. Runs on any thread, so it changes nothing."""
        discarded, effort = np.inf, 0
        for _ in range(4):
            self.stats["passes"] += 1
            result = self._relaxation.tighten(node, cutoff)
            discarded = min(discarded, result.discarded)
            if result.node is None or _stalled(result.node, cutoff, stall):
                break
            node = result.node
            effort += 20 * len(node.point.work.cost)
            if effort > _ROUTE_STEPS_PER_VISIT or self._clock.expired():
                break
        return result._replace(discarded=discarded)

    def _visited(self, branch: Branch, stall: float, result: Tightened) -> None:
        del self._at_work[branch.serial]
        self._discarded = min(self._discarded, result.discarded)
        node, cutoff = result.node, self._cutoff
        if node is not None:
            if not branch.split:
                order = np.lexsort((result.reduced_cost, -node.point.built))
                self.likeliest = order[self._assets.allowed[order]]
            self._propose(node.point.built, result.reduced_cost, node.point.price)
            if not _stalled(node, cutoff, stall):
                self._push(node, branch.split)
                return
        self.stats["nodes"] += 1
        if branch.split:
            self._brancher.learn(
                branch.split, node.bound if node else min(cutoff, result.discarded)
            )
        if node is None:
            return
        if not node.undecided.any():
            if self._assets.permits(node.required):
                self._at_work[branch.serial] = node.bound
                self._candidates.append(Candidate(node.required, node.point.price, branch.serial))
            return
        self._root_point = self._root_point or node.point
        if self._splits >= self._next_dive and P["dive"]:
            self._dive, self._next_dive = dive(node), 20 + 2 * self._splits
        self._splits += 1
        if self._bytes > _MOST_BYTES:
            node = replace(node, point=self._root_point._replace(built=node.point.built))
        for child, split in self._brancher.split(node):
            self._push(child, split)

    def _dived(self, result: Tightened) -> None:
        if (node := result.node) is not None:
            self._propose(node.point.built, result.reduced_cost, node.point.price)
            self._dive = dive(node) if node.undecided.any() else None

    def _polished(self, routing) -> None:
        self._polishing = False
        self._shortlist.add(routing)

    def _routed(self, candidate: Candidate, spent: float, verdict: Verdict) -> None:
        if verdict.routing:
            self._shortlist.add(verdict.routing)
        if candidate.leaf is not None:
            bound = max(self._at_work.pop(candidate.leaf), verdict.bound + spent)
            self._discarded = min(self._discarded, bound)

    def _propose(self, built: Floats, regret: Floats, prices: Floats | None) -> None:
        # Where roads are missing, a design that falls short of capacity is no plan at all.
        for threshold in (0.5, 0.05) if self._model.roadless.any() else (0.5,):
            design = round_design(self._assets, built, regret, threshold)
            if design is not None and (key := np.packbits(design).tobytes()) not in self._tried:
                self._tried.add(key)
                self._candidates.append(Candidate(design, prices))

    def _push(self, node: Node, split: Split | None) -> None:
        shared = self._root_point is not None and node.point.work is self._root_point.work
        size = 0 if shared else node.point.size // 2
        self._bytes += size
        heapq.heappush(self._open, Branch(node.bound, next(self._serials), node, split, size))


def _stalled(node: Node, cutoff: float, stall: float) -> bool:
    """Whether the last passes closed so little of the gap that a split will do more."""
    if not node.undecided.any():
        return True
    if node.steps >= (P["rootmax"] if stall == P["rootstall"] else P["maxsteps"]):
        return True
    return node.passes >= P["minp"] and node.doubt < stall * min(
        cutoff - node.bound, P["wide"] * node.bound
    )
