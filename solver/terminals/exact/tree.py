"""Best-first branch and bound. Rounding, diving and polishing find plans; the relaxation proves."""

import math
from collections import deque
from functools import partial
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.control import GRACE_SECONDS, Clock
from solver.pipeline import Pipeline
from solver.terminals.exact.branching import Brancher, dive
from solver.terminals.exact.frontier import Branch, Frontier
from solver.terminals.exact.polishing import Polisher
from solver.terminals.exact.relaxation import Node, Relaxation, Tightened
from solver.terminals.exact.rounding import roundings
from solver.terminals.link_gains import greedy_links
from solver.terminals.model import Model, Routing
from solver.terminals.reporting import Reporter
from solver.terminals.routing import Verdict, route
from solver.terminals.shortlist import Shortlist

SMALLEST_GAP = 1e-10
"""Below this, floating-point sums cannot tell two costs apart."""
_PASSES_PER_VISIT = 4
_EFFORT_PER_VISIT = 3e7
_SPLITS_BEFORE_POLISHING = 30
_EFFORT_BEFORE_POLISHING = 2e8
"""Most searches end sooner, and then polishing would only delay the proof."""
_MANY_LINKS = 2_000
"""Among more, the relaxation takes long to single out good ones, so a greedy design comes first."""


class Patience(NamedTuple):
    """How long a node is tightened before it is split."""

    doubt: float
    """Until the doubt is under this share of the gap that is left."""
    steps: int

    def is_spent(self, node: Node, cutoff: float) -> bool:
        # A poor incumbent is no reason to split early, so the gap counts as 1 % at most.
        gap = min(cutoff - node.bound, 0.01 * node.bound)
        converged = node.doubt < self.doubt * gap or (node.steps or 0) >= self.steps
        return converged or not node.undecided.any()


_AT_ROOT, _IN_TREE, _IN_DIVE = Patience(0.05, 1500), Patience(0.1, 200), Patience(0.5, 60)


class Candidate(NamedTuple):
    design: Mask
    prices: Floats | None
    leaf: Branch | None = None
    """The node that holds this design alone."""


class TreeSearch:
    """Tasks run on any thread and change nothing; their results are taken in on the caller's."""

    def __init__(
        self,
        model: Model,
        shortlist: Shortlist,
        gap: float,
        clock: Clock,
        reporter: Reporter,
        halt: Mask | None = None,
    ) -> None:
        """Give `halt` to run on the calling thread alone, while another watches the clock."""
        self.likeliest: Ints = model.assets.open_sites(model.assets.allowed)
        """The allowed sites, those that the root's relaxation favours first."""
        self.stalled = False
        """Whether every node is closed, and yet rounding keeps the bound short of the gap."""
        self._model, self._shortlist, self._reporter = model, shortlist, reporter
        self._gap, self._clock = max(gap, SMALLEST_GAP), clock.within(None)
        self._finishing = clock.with_grace(GRACE_SECONDS)
        self._parallel = halt is None and model.is_large
        self._halt = np.zeros(1, bool) if halt is None else halt
        self._cost = shortlist.investment_weight * model.assets.outlay
        self._relaxation = Relaxation(model, self._cost, self._halt)
        self._frontier, self._brancher = Frontier(), Brancher(model)
        self._polisher = Polisher(model, shortlist, self._clock)
        self._candidates: deque[Candidate] = deque()
        self._tried: set[bytes] = set()
        self._dive: Node | None = None
        self._splits = self._next_dive = self._effort = self._last_effort = 0
        self._polishing = False

    @property
    def lower_bound(self) -> float:
        """At or above the model's ceiling, there is no plan."""
        return min(self._frontier.bound, self._shortlist.best_cost)

    @property
    def finished(self) -> bool:
        return self.lower_bound >= self._cutoff

    @property
    def _cutoff(self) -> float:
        # A hair inside the gap, so that the plan still meets it after it is costed afresh.
        return min(self._shortlist.best_cost * (1 - 0.999 * self._gap), self._model.ceiling)

    def run(self, start: Mask, most_effort: float = math.inf) -> None:
        """Fills the shortlist until the gap closes, the clock expires or the effort is spent."""
        self._propose_design(start)
        self._frontier.add(self._relaxation.root(), None)
        with Pipeline(parallel=self._parallel, while_waiting=self._watch) as pipeline:
            try:
                if len(self._model.assets.ends) > _MANY_LINKS:
                    self._submit_next(pipeline)
                    greedy = partial(
                        greedy_links, self._model, self._shortlist.investment_weight, self._clock
                    )
                    pipeline.submit(greedy, self._propose_design)
                while self._watch() and not self.finished:
                    if self._effort > most_effort and not self._candidates:
                        return
                    while pipeline.has_room and self._submit_next(pipeline):
                        pass
                    if not pipeline.busy:
                        self.stalled = True
                        break
                    pipeline.finish_oldest()
                while pipeline.busy and not self.finished:
                    pipeline.finish_oldest()
                if not (self._shortlist.best or self.finished):
                    self._route_any()
            finally:
                self._clock.stop()
                self._finishing.stop()
                self._halt |= self._parallel

    def _watch(self) -> bool:
        """Reports progress. False once time is up, and then the kernels are told to return."""
        phase = "Proving the best layout" if self._splits else "Finding good layouts"
        bound = self.lower_bound
        self._reporter.report(phase, self._shortlist.layouts, bound if bound < math.inf else None)
        self._halt |= self._clock.expired()
        return not self._halt[0]

    def _submit_next(self, pipeline: Pipeline) -> bool:
        cutoff, best = self._cutoff, self._shortlist.best
        ripe = self._splits > _SPLITS_BEFORE_POLISHING or self._effort > _EFFORT_BEFORE_POLISHING
        if self._candidates:
            candidate = self._candidates.popleft()
            design, prices, _ = candidate
            to_beat = self._shortlist.best_cost - self._shortlist.charge(design)
            routing = partial(route, self._model, design, self._finishing, prices, to_beat)
            pipeline.submit(routing, partial(self._routed, candidate))
        elif self._dive:
            node, self._dive = self._dive, None
            pipeline.submit(partial(self._visit, node, cutoff, _IN_DIVE), self._dived)
        elif best and ripe and not self._polishing and self._polisher.has_moves(self.likeliest):
            self._polishing = True
            batch = self._polisher.take(self._last_effort)
            pipeline.submit(partial(self._polisher.descend, best, batch), self._polished)
        elif self._frontier.waiting_bound < cutoff:
            branch = self._frontier.take()
            patience = _IN_TREE if branch.split else _AT_ROOT
            visit = partial(self._visit, branch.node, cutoff, patience)
            pipeline.submit(visit, partial(self._visited, branch, patience))
        else:
            return False
        return True

    def _visit(self, node: Node, cutoff: float, patience: Patience) -> Tightened:
        discarded, effort = math.inf, 0
        for _ in range(_PASSES_PER_VISIT):
            result = self._relaxation.tighten(node, cutoff)
            discarded, effort = min(discarded, result.discarded), effort + result.effort
            if result.node is None or patience.is_spent(result.node, cutoff):
                break
            if effort > _EFFORT_PER_VISIT or self._clock.expired():
                break
            node = result.node
        return result._replace(discarded=discarded, effort=effort)

    def _visited(self, branch: Branch, patience: Patience, result: Tightened) -> None:
        node, cutoff = result.node, self._cutoff
        self._take_in(result)
        self._frontier.discard(result.discarded)
        if node and not branch.split:
            sites = slice(self._model.assets.site_count)
            order = np.lexsort((result.reduced_cost[sites], -node.point.built[sites]))
            self.likeliest = order[self._model.assets.allowed[order]]
        if node and not patience.is_spent(node, cutoff):
            self._frontier.add(node, branch.split)
        else:
            if branch.split:
                reached = node.bound if node else min(cutoff, result.discarded)
                self._brancher.learn(branch.split, reached)
            if node and node.undecided.any():
                self._split(node)
            elif node and self._model.assets.permits(node.required):
                self._candidates.append(Candidate(node.required, node.point.price, branch))
                return
        self._frontier.release(branch)

    def _split(self, node: Node) -> None:
        if self._splits >= self._next_dive and node.bound < self._cutoff:
            self._dive, self._next_dive = dive(node), 20 + 2 * self._splits
        self._splits += 1
        for child, split in self._brancher.split(node):
            self._frontier.add(child, split)

    def _dived(self, result: Tightened) -> None:
        self._take_in(result)
        if result.node and result.node.undecided.any():
            self._dive = dive(result.node)

    def _polished(self, routing: Routing) -> None:
        self._polishing = False
        self._shortlist.add(routing)

    def _routed(self, candidate: Candidate, verdict: Verdict) -> None:
        self._shortlist.add(verdict.routing)
        if leaf := candidate.leaf:
            bound = verdict.bound + self._shortlist.charge(candidate.design)
            self._frontier.discard(max(leaf.bound, bound))
            self._frontier.release(leaf)

    def _take_in(self, result: Tightened) -> None:
        self._effort, self._last_effort = self._effort + result.effort, result.effort
        if result.node:
            self._propose(result.node.point.built, result.reduced_cost, result.node.point.price)

    def _propose(self, built: Floats, regret: Floats, prices: Floats | None) -> None:
        for design in roundings(self._model, built, regret):
            if (key := np.packbits(design).tobytes()) not in self._tried:
                self._tried.add(key)
                self._candidates.append(Candidate(design, prices))

    def _propose_design(self, design: Mask) -> None:
        self._propose(design.astype(float), self._cost, None)

    def _route_any(self) -> None:
        """So that even a run that is stopped at once has a plan."""
        self._propose_design(self._model.assets.allowed)
        for design, prices, _ in self._candidates:
            if not self._shortlist.best:
                self._shortlist.add(route(self._model, design, self._finishing, prices).routing)
