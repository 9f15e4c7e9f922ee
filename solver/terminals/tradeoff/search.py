"""Fills the front by exact solves in its largest holes, and by Pareto local search.

A hole is the room between two neighbouring points. A solve that weighs investment by the hole's
slope splits a wide one quickly. One with a budget just short of its far point can prove it empty.
"""

from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints
from solver.control import Clock
from solver.pipeline import Pipeline
from solver.terminals import neighbours
from solver.terminals.exact.tree import TreeSearch
from solver.terminals.model import Model, Routing
from solver.terminals.plan import Plan
from solver.terminals.reporting import Reporter
from solver.terminals.routing import route
from solver.terminals.shortlist import Shortlist
from solver.terminals.tradeoff.archive import TOLERANCE, Archive, Entry
from solver.terminals.tradeoff.bound_curve import BoundCurve

_WIDE_HOLE = 1 / 100
"""Of the front's range of investment."""
_WEIGHTED_HOLES = 60
_SKETCHED_HOLES = 40
"""The first solves take one look each, so that the front's shape shows at once."""
_GAP_PER_DROP = 0.002
"""A solve's gap follows the hole's depth, which may be a tiny share of the total cost."""
_EFFORT_PER_PAIR = 2_000
_LEAST_EFFORT = 5e6
_ROUTINGS_PER_EXPLORATION = 12


class Found(NamedTuple):
    routing: Routing
    plan: Plan


class Probe(NamedTuple):
    """One exact solve, of transport cost plus weighted investment, within a budget."""

    weight: float
    budget: float | None
    gap: float
    effort: float


class Probed(NamedTuple):
    entries: list[Entry[Found]]
    bound: float
    finished: bool
    stalled: bool
    likeliest: Ints


def routed_entry(model: Model, routing: Routing) -> Entry[Found]:
    plan = model.plan(routing)
    return Entry(plan.fixed_cost, plan.transport_cost, Found(routing, plan))


class FrontSearch:
    """Tasks run on any thread and change nothing; their results are taken in on the caller's."""

    def __init__(self, model: Model, clock: Clock, report: Callable[[], object]) -> None:
        self.archive, self.bound = Archive[Found](), BoundCurve()
        self.complete = False
        self._model, self._clock, self._report = model, clock, report
        self._halt = np.zeros(1, bool)
        self._effort = _LEAST_EFFORT + _EFFORT_PER_PAIR * len(model.network.quantity)
        self._opening = [Probe(weight, None, 1e-4, 0) for weight in (1.0, 0.02)]
        self._best_total = [Probe(1.0, None, 1e-4, 10 * self._effort)]
        self._attempts: Counter[float] = Counter()
        self._running: list[float | None] = []
        self._settled: set[float] = set()
        """The budgets whose least transport cost is proven."""
        self._stalled: set[float] = set()
        """Those for which rounding stands in the way of a proof."""
        self._weighted: set[tuple[float, float]] = set()
        self._explored: set[bytes] = set()
        self._likeliest: Ints = model.assets.open_sites(model.assets.allowed)
        self._turn = 0

    def run(self) -> None:
        assets = self._model.assets
        if assets.permits(assets.required):
            least = route(self._model, assets.required, self._clock).routing
            self._take_in([routed_entry(self._model, least)] if least else [])
        with Pipeline(parallel=self._model.is_large, while_waiting=self._watch) as pipeline:
            try:
                while True:
                    while pipeline.has_room and self._submit_next(pipeline):
                        pass
                    if not pipeline.busy:
                        break
                    pipeline.finish_oldest()
                    self._watch()
                self.complete = not self._open_holes()
            finally:
                self._clock.stop()
                self._halt[0] = True

    def curve(self) -> Floats:
        """The lower bound along the front."""
        entries = self.archive.entries
        if not entries:
            return np.empty((0, 2))
        return self.bound.corners(entries[0].investment, entries[-1].investment)

    def _watch(self) -> None:
        self._report()
        self._halt |= self._clock.expired()

    def _submit_next(self, pipeline: Pipeline) -> bool:
        if self._clock.expired() and (self.archive.entries or self._turn):
            return False
        self._turn += 1
        known = Archive(self.archive.entries)
        probe = self._opening.pop(0) if self._opening else self._weighted_probe()
        if probe is None and None in self._running and len(self._weighted) < _SKETCHED_HOLES:
            # The sketch comes first, and its next holes depend on the solves under way.
            return False
        if probe is None and self._best_total:
            probe = self._best_total.pop()
        if probe is None and self._turn % 8 == 0:
            probe = self._budget_probe()
        if probe is None and (centre := self._unexplored()):
            pipeline.submit(partial(self._explore, centre, known, self._likeliest), self._take_in)
            return True
        if probe := probe or self._budget_probe():
            self._running.append(probe.budget)
            pipeline.submit(partial(self._probe, probe, known), partial(self._probed, probe))
        return probe is not None

    def _holes_by_area(self) -> list[tuple[Entry[Found], Entry[Found]]]:
        entries = self.archive.entries
        return sorted(pairwise(entries), key=lambda hole: -_area(*hole))

    def _weighted_probe(self) -> Probe | None:
        entries = self.archive.entries
        for near, far in self._holes_by_area() if len(self._weighted) < _WEIGHTED_HOLES else ():
            width, key = far.investment - near.investment, (near.investment, far.investment)
            wide = width > _WIDE_HOLE * (entries[-1].investment - entries[0].investment)
            if wide and key not in self._weighted:
                self._weighted.add(key)
                drop = near.transport_cost - far.transport_cost
                careful = len(self._weighted) > _SKETCHED_HOLES
                gap = _GAP_PER_DROP * drop / near.transport_cost
                return Probe(drop / width, None, gap, self._effort * careful)
        return None

    def _open_holes(self) -> list[tuple[float, float]]:
        """The budget that would settle each hole that is not proven empty, and the hole's area."""
        entries, assets = self.archive.entries, self._model.assets
        everything = min(assets.budget, assets.spent(assets.allowed))
        budgets = [entry.investment * (1 - TOLERANCE) for entry in entries] + [everything]
        known = [self._model.ceiling] + [entry.transport_cost for entry in entries]
        areas = [_area(*hole) for hole in pairwise(entries)]
        end = max(areas, default=1.0)
        areas = [end, *areas, end][: len(budgets)]
        proven = self.bound.at(np.array(budgets)) >= np.array(known) * (1 - 2 * TOLERANCE)
        proven[0] |= bool(entries) and entries[0].investment == 0
        return [
            (budget, area)
            for budget, area, closed in zip(budgets, areas, proven, strict=True)
            if not closed and budget not in self._settled
        ]

    def _budget_probe(self) -> Probe | None:
        taken = {*self._running, *self._stalled}
        holes = [hole for hole in self._open_holes() if hole[0] not in taken]
        if not holes:
            return None
        budget, _ = max(holes, key=lambda hole: hole[1] / 16 ** self._attempts[hole[0]])
        self._attempts[budget] += 1
        return Probe(0.0, budget, 0.0, self._effort * 4 ** (self._attempts[budget] - 1))

    def _unexplored(self) -> Routing | None:
        """The point beside the largest hole whose neighbours have not been tried."""
        for hole in self._holes_by_area():
            for entry in hole:
                if (key := entry.item.routing.design.tobytes()) not in self._explored:
                    self._explored.add(key)
                    return entry.item.routing
        return None

    def _probe(self, probe: Probe, known: Archive[Found]) -> Probed:
        model = self._model if probe.budget is None else self._model.with_budget(probe.budget)
        shortlist = Shortlist(model, 10, probe.weight)
        routings = [e.item.routing for e in known.entries if e.investment <= model.assets.budget]
        shortlist.add(min(routings, key=shortlist.cost, default=None))
        quiet = Reporter(None, self._clock)
        search = TreeSearch(model, shortlist, probe.gap, self._clock, quiet, self._halt)
        search.run(model.assets.required, probe.effort)
        entries = [
            routed_entry(model, routing)
            for routing in shortlist.routings
            if routing.transport_cost < known.to_beat(model.assets.spent(routing.design))
        ]
        bound = min(search.lower_bound, model.ceiling)
        return Probed(entries, bound, search.finished, search.stalled, search.likeliest)

    def _probed(self, probe: Probe, result: Probed) -> None:
        self._running.remove(probe.budget)
        self._take_in(result.entries)
        if probe.budget is None:
            self.bound.add_line(probe.weight, result.bound)
            if probe.weight == 1:
                self._likeliest = result.likeliest
        else:
            self.bound.add_step(probe.budget, result.bound)
            if result.finished:
                self._settled.add(probe.budget)
            elif result.stalled:
                self._stalled.add(probe.budget)

    def _explore(
        self, centre: Routing, known: Archive[Found], likeliest: Ints
    ) -> list[Entry[Found]]:
        """Routes the neighbours that look furthest below the front."""
        model, promising = self._model, []
        found: list[Entry[Found]] = []
        for neighbour, bound in neighbours.bounded(model, centre, likeliest, self._clock):
            investment = model.assets.spent(neighbour.design)
            if bound < known.to_beat(investment):
                promising.append((bound - known.to_beat(investment), investment, neighbour))
        promising.sort(key=lambda candidate: candidate[0])
        for _, investment, (design, prices) in promising[:_ROUTINGS_PER_EXPLORATION]:
            routing = route(model, design, self._clock, prices, known.to_beat(investment)).routing
            if self._clock.expired():
                break
            if routing and known.offer(entry := routed_entry(model, routing)):
                found.append(entry)
        return found

    def _take_in(self, entries: list[Entry[Found]]) -> None:
        for entry in entries:
            self.archive.offer(entry)


def _area(near: Entry[Found], far: Entry[Found]) -> float:
    return (far.investment - near.investment) * (near.transport_cost - far.transport_cost)
