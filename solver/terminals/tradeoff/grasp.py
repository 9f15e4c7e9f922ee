"""The bi-objective GRASP of Sörensen and Vanovermeire (2013)."""

import math
from collections.abc import Callable

import numpy as np

from solver.arrays import Mask
from solver.control import Clock
from solver.terminals.heuristics.regret import RegretEstimate
from solver.terminals.heuristics.search import construct
from solver.terminals.model import Model
from solver.terminals.tradeoff.archive import Archive, Entry


def estimate_front(
    model: Model,
    iterations: int,
    seed: int,
    clock: Clock,
    on_change: Callable[[Archive[Mask]], object],
) -> Archive[Mask]:
    """The designs that are efficient by the regret estimate. Leaves half the time for routing."""
    assets, archive, random = model.assets, Archive[Mask](), np.random.default_rng(seed)
    estimate = RegretEstimate.prepare(model, clock)
    if estimate is None:
        return archive
    clock = clock.within(clock.remaining / 2)

    def offer(design: Mask) -> None:
        cost = estimate.transport_cost(design)
        if cost < model.ceiling:
            archive.offer(Entry(assets.spent(design), cost, design))
        on_change(archive)

    if assets.permits(assets.required):
        offer(assets.required)
    for iteration in range(1, iterations + 1):
        choices = math.ceil(iteration * assets.site_count / iterations)

        def draw(remaining: list[int], choices: int = choices) -> int:
            return int(random.integers(min(choices, len(remaining))))

        for design in construct(model, draw):
            if clock.expired():
                return archive
            offer(design)
    return archive


def coarse_to_fine(count: int) -> list[int]:
    """The places 0 to `count` - 1, in an order of which every beginning is evenly spread."""
    inner = sorted(range(1, count - 1), key=lambda place: -(place & -place))
    return list(dict.fromkeys([0, count - 1, *inner]))[:count]
