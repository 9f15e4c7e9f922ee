"""The entry point for the trade-off front."""

from collections.abc import Callable
from typing import Any

import numpy as np

from solver.arrays import Floats, Mask
from solver.control import GRACE_SECONDS, Cancel, Clock
from solver.pipeline import Pipeline
from solver.terminals import diagnosis
from solver.terminals.front import Front, FrontPoint, FrontProgress
from solver.terminals.heuristics.search import require_all_connected
from solver.terminals.model import Model
from solver.terminals.problem import Problem
from solver.terminals.reporting import Pace
from solver.terminals.routing import route
from solver.terminals.tradeoff.archive import Archive, Entry
from solver.terminals.tradeoff.grasp import coarse_to_fine, estimate_front
from solver.terminals.tradeoff.search import Found, FrontSearch, routed_entry

PARETO_METHODS = ("auto", "grasp")
MOST_SITES_UNLIMITED = 12
DEFAULT_SECONDS = 60.0
_NO_CURVE = np.empty((0, 2))


def pareto(
    problem: Problem,
    method: str = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    on_progress: Callable[[FrontProgress], object] | None = None,
    cancel: Cancel = None,
    iterations: int = 100,
) -> Front:
    """The plans that no other beats on both investment and transport cost, under the rules.

    "auto" runs until the front is proven complete. That can take hours on a large problem, so with
    no time limit and over 12 sites to decide it stops after a minute. "grasp" is the 2013 paper's
    method, whose one parameter is `iterations`; it keeps half of a time limit for exact routing.
    """
    if method not in PARETO_METHODS:
        raise ValueError(f"method must be one of {', '.join(PARETO_METHODS)}; got {method!r}")
    if iterations < 1:
        raise ValueError(f"iterations must be 1 or more; got {iterations}")
    if method == "grasp":
        require_all_connected(problem, method)
    undecided = problem.site_count - len({*problem.must_open, *problem.must_close})
    if method == "auto" and time_limit is None and undecided > MOST_SITES_UNLIMITED:
        time_limit = DEFAULT_SECONDS
    clock = Clock(time_limit, cancel)
    model = Model(problem)
    if conflict := diagnosis.evident_conflict(model, clock):
        return Front(conflict=conflict)

    stream = _Stream(model, clock, on_progress)
    archive = _paper_front(model, iterations, seed, clock, stream) if method == "grasp" else None
    curve, complete = _NO_CURVE, False
    # The paper's method can miss the few layouts that serve demand without a road.
    if archive is None or not archive.entries:
        search = FrontSearch(
            model,
            clock.within(None),
            lambda: stream.report("Filling in the front", search.archive, search.curve),
        )
        search.run()
        archive, curve, complete = search.archive, search.curve(), search.complete
    if not archive.entries:
        return Front(
            conflict=diagnosis.searched_conflict(model) if complete else diagnosis.OUT_OF_TIME
        )
    stream.report("Finished", archive, lambda: curve)
    plans = (entry.item.plan for entry in archive.entries)
    return Front(plans, curve, archive.measures(model), complete)


class _Stream:
    def __init__(
        self, model: Model, clock: Clock, on_progress: Callable[[FrontProgress], object] | None
    ) -> None:
        self._model, self._clock, self._on_progress = model, clock, on_progress
        self._pace = Pace(clock)

    def report(
        self, phase: str, archive: Archive[Any], curve: Callable[[], Floats] = lambda: _NO_CURVE
    ) -> None:
        if self._on_progress and self._pace.due(phase):
            points = tuple(self._point(entry) for entry in archive.entries)
            measures = archive.measures(self._model)
            self._on_progress(FrontProgress(phase, self._clock.elapsed, points, measures, curve()))

    def _point(self, entry: Entry[Found] | Entry[Mask]) -> FrontPoint:
        investment, transport, item = entry
        exact = isinstance(item, Found)
        design = item.routing.design if isinstance(item, Found) else item
        layout = self._model.assets.layout(design, investment + transport, estimated=not exact)
        return FrontPoint(investment, transport, layout)


def _paper_front(
    model: Model, iterations: int, seed: int, clock: Clock, stream: _Stream
) -> Archive[Found]:
    """The estimated front, routed exactly as far as time allows, evenly along its length."""
    estimated = estimate_front(
        model,
        iterations,
        seed,
        clock,
        lambda archive: stream.report("Constructing layouts", archive),
    )
    exact, finishing = Archive[Found](), clock.with_grace(GRACE_SECONDS)

    def routed(design: Mask) -> Entry[Found] | None:
        routing = None if finishing.expired() else route(model, design, finishing).routing
        return routed_entry(model, routing) if routing and not finishing.expired() else None

    def report() -> None:
        stream.report("Routing the front exactly", estimated)

    with Pipeline(parallel=model.is_large, while_waiting=report) as pipeline:
        designs = (
            estimated.entries[place].item for place in coarse_to_fine(len(estimated.entries))
        )
        for entry in pipeline.map(routed, designs):
            report()
            if entry:
                exact.offer(entry)
    return exact
