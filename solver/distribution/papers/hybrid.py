"""The "hybrid procedure" that gives the granular tabu search its depots and first tours."""

from collections.abc import Callable, Iterator

import numpy as np
from scipy import sparse

from solver.arrays import Floats, Ints
from solver.distribution.kernels.state import VEHICLES
from solver.distribution.model import Model, Solution, cheapest
from solver.distribution.papers.routing import Router
from solver.distribution.problem import Fleet, LocationRoutingProblem
from solver.distribution.programs import Program
from solver.distribution.trial import Trial

_SPLITS = 7
"""The paper's Nsplit."""
_MOST_STARTS = 20
_MOST_COLUMNS = 4_000
"""HiGHS cannot be interrupted promptly in a larger assignment program."""


def construct(router: Router, offer: Callable[[Solution], None]) -> Solution | None:
    model, best = router.model, None
    giant, allowance = _giant_tour(router), router.clock.within(router.clock.remaining / 3)
    for start in router.rng.permutation(len(giant))[:_MOST_STARTS]:
        if allowance.expired():
            break
        clusters = _clusters(model, np.roll(giant, -start))
        tours = _locate(router, clusters, best.cost if best else np.inf)
        if best := cheapest(best, router.solution(tours) if tours else None):
            offer(best)
    if best is None:
        return None
    best = cheapest(best, reroute(router, model.tours(best.sequence))) or best
    for rank in range(_SPLITS):
        if not router.clock.expired() and (split := _split(model, best, rank)):
            tours = _locate(router, split)
            best = cheapest(best, reroute(router, tours) if tours else None) or best
        offer(best)
    return best


def reroute(router: Router, tours: list[Ints]) -> Solution | None:
    """The paper's procedure VRPH: solve each depot's routing problem afresh."""
    model = router.model
    for depot in sorted({int(tour[0]) for tour in tours}):
        others = [tour for tour in tours if tour[0] != depot]
        customers = np.concatenate([tour[1:] for tour in tours if tour[0] == depot])
        vehicles = min(model.network.depots[depot]["vehicle_limit"], model.fleet_size - len(others))
        if routed := router.route(depot, customers, vehicles, effort=100):
            tours = others + routed
    return router.solution(tours)


def _giant_tour(router: Router) -> Ints:
    """A travelling salesman's tour through all customers, of which the first acts as its depot."""
    customers = router.model.customers
    if len(customers) < 3 or router.clock.expired():
        return customers
    distance = router.model.network.cost[customers[0] :, customers[0] :]
    demand = np.zeros(len(customers) - 1)
    part = Model(LocationRoutingProblem(distance=distance, demand=demand, vehicles=Fleet(1, 1)))
    trial = Trial(part.usable, min(100 * len(customers), 30_000), router.seed())
    return customers[trial.run(part, router.clock.within(router.clock.remaining / 5)).sequence]


def _clusters(model: Model, giant: Ints) -> list[Ints]:
    cuts, load = [], 0.0
    for index, demand in enumerate(model.network.demand[giant]):
        if load + demand > model.vehicle_capacity:
            cuts.append(index)
            load = 0.0
        load += demand
    return np.split(giant, cuts)


def _split(model: Model, solution: Solution, rank: int) -> list[Ints] | None:
    """Clusters, where the tour with the longest leg but `rank` is cut in two at that leg."""
    clusters = [tour[1:] for tour in model.tours(solution.sequence)]
    legs = [model.network.cost[cluster[:-1], cluster[1:]] for cluster in clusters]
    ranked = sorted((i for i in range(len(legs)) if len(legs[i])), key=lambda i: -legs[i].max())
    if rank >= len(ranked):
        return None
    cut = ranked[rank]
    return clusters[:cut] + np.split(clusters[cut], [legs[cut].argmax() + 1]) + clusters[cut + 1 :]


def _rings(model: Model, clusters: list[Ints]) -> Iterator[tuple[Floats, Ints]]:
    """Per cluster and usable depot: the cost of the best way in and out, and who comes first."""
    cost = model.network.cost
    for cluster in clusters:
        previous = np.roll(cluster, 1)
        ring = cost[previous, cluster]
        entered = (
            cost[np.ix_(model.usable, cluster)] + cost[np.ix_(previous, model.usable)].T - ring
        )
        yield ring.sum() + entered.min(axis=1), entered.argmin(axis=1)


def _locate(router: Router, clusters: list[Ints], below: float = np.inf) -> list[Ints] | None:
    """Assigns the clusters to depots: a single-source capacitated location problem."""
    model = router.model
    if len(clusters) > model.fleet_size:
        return None
    depots, count = model.network.depots[model.usable], len(clusters)
    driving, firsts = map(np.array, zip(*_rings(model, clusters), strict=True))
    load = np.array([model.network.demand[cluster].sum() for cluster in clusters])
    cost = (
        driving + model.network.fleets[VEHICLES]["fixed_cost"] + np.outer(load, depots["handling"])
    )
    opening = np.where(depots["locked_open"], 0.0, depots["opening"])

    # One column per cluster and depot, then one per depot.
    each_depot, unit = sparse.eye_array(len(depots)), model.vehicle_capacity
    blocks = [
        [sparse.kron(sparse.eye_array(count), np.ones((1, len(depots)))), None],
        [sparse.kron(load[None] / unit, each_depot), -np.diag(depots["capacity"] / unit)],
        [sparse.kron(np.ones((1, count)), each_depot), -np.diag(depots["vehicle_limit"])],
        [sparse.eye_array(cost.size), -sparse.kron(np.ones((count, 1)), each_depot)],
    ]
    matrix = sparse.block_array(blocks, format="csc")
    assigns = np.arange(matrix.shape[0]) < count
    program = Program(
        np.append(cost, opening) / model.short_leg,
        matrix,
        np.where(assigns, 1.0, -np.inf),
        assigns.astype(float),
        np.ones(matrix.shape[1], bool),
    )
    allowance = router.clock.within(router.clock.remaining / 10)
    near = cost.argsort(axis=1).argsort(axis=1) < max(3, _MOST_COLUMNS // count)
    kept = np.append(near, np.ones(len(depots), bool))
    if (found := program.restricted(kept).solve(allowance, below=below / model.short_leg)) is None:
        return None
    assigned = np.zeros(cost.shape)
    assigned[near] = found.values[: near.sum()]
    chosen = assigned.argmax(axis=1)
    return [
        np.append(model.usable[depot], np.roll(cluster, -first[depot]))
        for cluster, depot, first in zip(clusters, chosen, firsts, strict=True)
    ]
