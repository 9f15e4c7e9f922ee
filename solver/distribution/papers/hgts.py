"""The hybrid granular tabu search of Escobar, Linfati and Toth (2012)."""

import math
from collections.abc import Callable

import numpy as np

from solver.arrays import Ints
from solver.distribution.kernels.state import MOVE
from solver.distribution.kernels.tabu import Memory, tabu_search
from solver.distribution.model import Model, Solution, cheapest
from solver.distribution.papers.hybrid import construct, reroute
from solver.distribution.papers.routing import Router
from solver.distribution.trial import best_of, set_prices

_SPARSE, _DENSE = 1.5, 2.4
"""The paper's sparsification factors, beta 0 and beta d."""
_ARC_SLOTS = 65_521
_ROUNDS = 60
"""Of as many iterations as there are customers, unless the caller sets the iterations."""


def run(router: Router, offer: Callable[[Solution], None], iterations: int | None) -> None:
    """After a round without a better plan, the next takes the next of three ways out."""
    model, length = router.model, len(router.model.customers)
    if spare := router.fallback():
        offer(spare)
    best = construct(router, offer) or spare
    if best is None:
        return
    current, stalled = best, 0
    for _ in range(math.ceil(iterations / length) if iterations else _ROUNDS):
        if router.clock.expired():
            break
        tours, factor = model.tours(current.sequence), _SPARSE
        if stalled % 3 == 1:
            tours, factor = model.tours(best.sequence), _DENSE
        elif stalled % 3 == 2:
            tours = _perturb(model, tours, router.rng)
        elif stalled:
            tours = model.tours((reroute(router, tours) or current).sequence)
        arcs = _sparse_graph(model, best, factor)
        current = _search(router, tours, best.depots, arcs, length) or best
        stalled = 0 if current.cost < best.cost * (1 - 1e-9) else stalled + 1
        best = cheapest(best, current) or best
        offer(best)


def _search(
    router: Router, tours: list[Ints], depots: Ints, arcs: Ints, iterations: int
) -> Solution | None:
    model = router.model
    search = model.search(np.union1d(depots, [tour[0] for tour in tours]), tours, router.seed())
    set_prices(model, search)
    moved = np.zeros(len(model.network.demand), np.int64)
    memory = Memory(np.zeros(_ARC_SLOTS, np.int64), moved, np.zeros(1, MOVE))
    per_call = max(1, 50_000 // (len(arcs) + len(tours) * len(model.customers)))
    for done in range(0, iterations, per_call):
        if router.clock.expired():
            break
        tabu_search(model.network, search, memory, arcs, min(per_call, iterations - done))
    return best_of(search)


def _sparse_graph(model: Model, best: Solution, factor: float) -> Ints:
    """The arcs between customers that are short or in the best solution."""
    cost, near = model.network.cost, model.network.neighbours[model.customers, 1:]
    tours = model.tours(best.sequence)
    threshold = factor * np.concatenate([cost[tour, np.roll(tour, -1)] for tour in tours]).mean()
    tails = np.broadcast_to(model.customers[:, None], near.shape)
    short = cost[tails, near] <= threshold
    driven = [np.column_stack([tour[1:-1], tour[2:]]) for tour in tours]
    return np.unique(np.vstack([np.column_stack([tails[short], near[short]]), *driven]), axis=0)


def _perturb(model: Model, tours: list[Ints], rng: np.random.Generator) -> list[Ints]:
    """A random customer moves to the nearest other tour, which passes one on to a third."""
    cost, tours = model.network.cost, list(tours)
    giver = int(rng.integers(len(tours)))
    involved, leaving = {giver}, tours[giver][rng.integers(1, len(tours[giver]))]
    for _ in range(2):
        takers = [
            t for t in range(len(tours)) if t not in involved and len(tours[t]) <= model.longest
        ]
        if not takers:
            break
        taker = min(takers, key=lambda t: cost[leaving, tours[t][1:]].min())
        stops, onward = tours[taker], np.roll(tours[taker], -1)
        detours = cost[stops, leaving] + cost[leaving, onward] - cost[stops, onward]
        tours[giver] = tours[giver][tours[giver] != leaving]
        tours[taker] = np.insert(stops, detours.argmin() + 1, leaving)
        involved.add(taker)
        giver, leaving = taker, rng.choice(stops[1:])
    return [tour for tour in tours if len(tour) > 1]
