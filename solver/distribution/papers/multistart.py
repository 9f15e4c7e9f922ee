"""Clustering and multi-start heuristics of Crainic, Mancini, Perboli and Tadei (2010).

An *assignment* gives each customer's satellite, as a position among the usable ones.
"""

import math
from collections.abc import Callable

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.distribution.model import Solution
from solver.distribution.papers.routing import Router
from solver.distribution.papers.settings import MultiStartSettings

_KEPT, _MAJORITY_PRIZE, _SECOND_PRIZE = 0.2, 0.7, 0.1
"""The paper's r, MP and SP."""
_REPAIR_WEIGHTS = {
    "distance": (1.0, 0.0),
    "max_weight": (0.0, 1.0),
    "min_weight": (0.0, -1.0),
    "50d_50w": (0.5, 0.5),
    "75d_25w": (0.75, 0.25),
    "25d_75w": (0.25, 0.75),
}
_MOST_DRAWS = 50
_EFFORT = 40
_MOST_REMEMBERED = 5_000


def assignment_odds(distance: Floats, rule: str) -> Floats:
    """(customers, satellites) the chance of each assignment in a perturbed solution."""
    closeness = 1 - distance / np.maximum(distance.sum(axis=1, keepdims=True), 1e-300)
    odds = closeness if distance.shape[1] > 1 else np.ones_like(distance)
    odds = odds / odds.sum(axis=1, keepdims=True)
    if rule == "prize":
        rank = np.argsort(np.argsort(-odds, axis=1, kind="stable"), axis=1)
        prize = _MAJORITY_PRIZE * (rank == 0) + _SECOND_PRIZE * (rank == 1)
        odds = np.where(rank < 3, _KEPT * odds + prize, 0.0)
    return odds / odds.sum(axis=1, keepdims=True)


def repair_order(distance: Floats, demand: Floats, rule: str) -> Ints:
    """Who leaves a satellite first. Both measures are scaled to at most 1, to be comparable."""
    by_distance, by_demand = _REPAIR_WEIGHTS[rule]
    urge = by_distance * distance / (distance.max() or 1) + by_demand * demand / (demand.max() or 1)
    return np.argsort(-urge, kind="stable")


class MultiStart:
    def __init__(
        self, router: Router, offer: Callable[[Solution], None], settings: MultiStartSettings
    ) -> None:
        model = self._model = router.model
        self._router, self._offer, self._settings = router, offer, settings
        network, pairs = model.network, np.ix_(model.customers, model.usable)
        self._distance = (network.cost[pairs] + network.cost_to[pairs]) / 2
        self._demand, self._reach = model.problem.demand, model.reach[model.usable]
        self._limit = network.depots["vehicle_limit"][model.usable]
        self._routed: dict[tuple[int, int, bytes], list[Ints] | None] = {}
        self._best = math.inf

    def run(self, starts: int) -> None:
        router, first = self._router, self._first_clustering()
        if self._cost(first) == math.inf and (spare := router.fallback()):
            self._offer(spare)
            for tour in self._model.tours(spare.sequence):
                satellite = np.searchsorted(self._model.usable, tour[0])
                first[tour[1:] - self._model.depot_count] = satellite
        self._improve(first)
        wheel = assignment_odds(self._distance, self._settings.perturbation).cumsum(axis=1)
        for _ in range(starts):
            if router.clock.expired():
                break
            assignment = self._draw(wheel)
            if self._promising(self._cost(assignment)):
                self._improve(assignment)

    def _draw(self, wheel: Floats) -> Ints:
        """A perturbed assignment; those that the repair leaves infeasible are drawn again."""
        for _ in range(_MOST_DRAWS):
            assignment = (wheel[:, :-1] <= self._router.rng.random((len(wheel), 1))).sum(axis=1)
            self._repair(assignment)
            if self._fits(self._loads(assignment)) or self._router.clock.expired():
                break
        return assignment

    def _promising(self, cost: float) -> bool:
        return cost < math.inf and cost <= self._best * (1 + self._settings.threshold)

    def _loads(self, assignment: Ints) -> Floats:
        return np.bincount(assignment, self._demand, len(self._reach)).astype(float)

    def _vehicles(self, loads: Floats) -> Ints:
        return np.ceil(loads / self._model.vehicle_capacity).astype(np.int64)

    def _fits(self, loads: Floats) -> bool:
        enough = self._vehicles(loads).sum() <= self._model.fleet_size
        return bool(enough and (loads <= self._reach).all())

    def _first_clustering(self) -> Ints:
        """Each customer, the most attached first, goes to the nearest satellite with room."""
        assignment, loads = self._distance.argmin(axis=1), np.zeros(len(self._reach))
        regret = np.ptp(np.sort(self._distance, axis=1)[:, :2], axis=1)
        for customer in np.argsort(-regret, kind="stable"):
            for satellite in np.argsort(self._distance[customer], kind="stable"):
                if self._fits(
                    loads + self._demand[customer] * (np.arange(len(loads)) == satellite)
                ):
                    assignment[customer] = satellite
                    break
            loads[assignment[customer]] += self._demand[customer]
        return assignment

    def _improve(self, assignment: Ints) -> None:
        """Clustering improvement: move one customer at a time, the least attached first."""
        cost, everyone = self._cost(assignment), np.arange(len(assignment))
        improved = len(self._reach) > 1
        while improved:
            others = self._distance.copy()
            others[everyone, assignment] = np.inf
            regret = others.min(axis=1) - self._distance[everyone, assignment]
            improved = False
            for customer in np.argsort(regret, kind="stable"):
                if self._router.clock.expired():
                    return
                neighbour = assignment.copy()
                neighbour[customer] = others[customer].argmin()
                if improved := (new_cost := self._cost(neighbour)) < cost * (1 - 1e-9):
                    assignment, cost = neighbour, new_cost
                    break
                if math.inf > new_cost > cost * (1 + self._settings.threshold):
                    return

    def _repair(self, assignment: Ints) -> None:
        """Feasibility search: relieve the full satellites, then free the emptiest vehicles."""
        if len(self._reach) == 1:
            return
        for satellite in np.flatnonzero(self._loads(assignment) > self._reach).tolist():
            self._relieve(assignment, satellite, self._reach[satellite])
        capacity = self._model.vehicle_capacity
        for _ in range(self._vehicles(self._loads(assignment)).sum() - self._model.fleet_size):
            loads = self._loads(assignment)
            in_full_vehicles = (self._vehicles(loads) - 1) * capacity
            satellite = int(np.where(loads > 0, loads - in_full_vehicles, np.inf).argmin())
            self._relieve(assignment, satellite, in_full_vehicles[satellite])

    def _relieve(self, assignment: Ints, satellite: int, target: float) -> None:
        members = np.flatnonzero(assignment == satellite)
        distance, demand = self._distance[members, satellite], self._demand[members]
        load, others = demand.sum(), np.delete(np.arange(len(self._reach)), satellite)
        for customer in members[repair_order(distance, demand, self._settings.repair)]:
            if load <= target:
                break
            assignment[customer] = self._router.rng.choice(others)
            load -= self._demand[customer]

    def _cost(self, assignment: Ints) -> float:
        """Routes both levels, and offers the result. Inf where that fails."""
        loads = self._loads(assignment)
        if not self._fits(loads):
            return math.inf
        fewest = np.maximum(self._vehicles(loads), np.isin(np.arange(len(loads)), assignment))
        spare, tours = self._model.fleet_size - int(fewest.sum()), []
        for satellite in np.unique(assignment).tolist():
            vehicles = int(min(fewest[satellite] + spare, self._limit[satellite]))
            routed = (
                self._route(satellite, assignment == satellite, vehicles) if spare >= 0 else None
            )
            if routed is None:
                return math.inf
            spare -= len(routed) - int(fewest[satellite])
            tours += routed
        if (solution := self._router.solution(tours)) is None:
            return math.inf
        self._offer(solution)
        self._best = min(self._best, solution.cost)
        return solution.cost

    def _route(self, satellite: int, members: Mask, vehicles: int) -> list[Ints] | None:
        key = satellite, vehicles, np.packbits(members).tobytes()
        if key not in self._routed:
            if len(self._routed) == _MOST_REMEMBERED:
                self._routed.clear()
            depot, customers = self._model.usable[satellite], self._model.customers[members]
            self._routed[key] = self._router.route(depot, customers, vehicles, _EFFORT)
        return self._routed[key]
