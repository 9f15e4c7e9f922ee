"""The single-depot routing for which the papers call LKH, VRPH or an exact solver."""

from dataclasses import replace

import numpy as np

from solver.arrays import Ints
from solver.control import Clock
from solver.distribution.kernels.annealing import anneal
from solver.distribution.kernels.trunk import plan_trunk
from solver.distribution.model import Model, Solution
from solver.distribution.problem import LocationRoutingProblem
from solver.distribution.trial import NO_POOL, Trial, best_of


class Router:
    """One thread's means of routing a depot, and of costing whole solutions."""

    def __init__(self, model: Model, seed: int, clock: Clock) -> None:
        self.model, self.clock, self.rng = model, clock, np.random.default_rng(seed)

    def seed(self) -> int:
        return int(self.rng.integers(2**62))

    def route(self, depot: int, customers: Ints, vehicles: int, effort: int) -> list[Ints] | None:
        """Tours for `customers` (places), by `effort` iterations each; None if none are found."""
        if not len(customers):
            return []
        if self.clock.expired():
            return None
        problem, places = self.model.problem, np.append(depot, customers)
        part = Model(
            LocationRoutingProblem(
                distance=problem.distance[np.ix_(places, places)],
                demand=self.model.network.demand[customers],
                vehicles=replace(problem.vehicles, count=int(vehicles)),
            )
        )
        if not part.can_carry(part.usable):
            return None
        found = Trial(part.usable, effort * len(customers), self.seed()).run(part, self.clock)
        return [places[tour] for tour in part.tours(found.sequence)] if found.feasible else None

    def solution(self, tours: list[Ints]) -> Solution | None:
        """Tours that serve everyone, with their trunk and cost; None if they break a rule."""
        model = self.model
        starts = np.bincount([tour[0] for tour in tours], minlength=model.depot_count)
        if len(tours) > model.fleet_size or (starts > model.network.depots["vehicle_limit"]).any():
            return None
        depots = np.union1d(np.flatnonzero(starts), model.locked_open)
        search = model.search(depots, tours, self.seed())
        if model.two_echelons:
            plan_trunk(
                model.network,
                search,
                min(30 * len(depots) ** 2, 1_000, model.steps_per_call(len(depots))),
            )
        # The first iteration changes nothing, and notes the solution if it is feasible.
        anneal(model.network, search, NO_POOL, model.customers, 1, 0.0, 1.0)
        return best_of(search)

    def fallback(self) -> Solution | None:
        """Greedy insertion from every usable depot, annealed only until it is feasible."""
        model = self.model
        depots = np.union1d(model.usable, model.locked_open)
        for effort in (0, 3, 100):
            found = Trial(depots, effort * len(model.customers), self.seed()).run(model, self.clock)
            if found.feasible:
                return found
        return None
