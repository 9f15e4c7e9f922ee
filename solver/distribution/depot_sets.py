"""Proposes sets of depots that are worth routing, from an estimate that ignores the tours."""

import math
from collections.abc import Iterable, Iterator
from itertools import zip_longest

import numpy as np

from solver.control import Clock
from solver.distribution.kernels.estimate import assignment_bound
from solver.distribution.kernels.state import TRUCKS, VEHICLES
from solver.distribution.model import Model

DepotSet = tuple[int, ...]
"""Sorted positions."""

_MOST_WORK = 1.5e7
"""Depot-customer pairs that one walk may price, which keeps it to a fraction of a second."""


class Estimate:
    """Opening costs, plus each customer's share of a round trip from its depot.

    Real tours spend some `stem_weight` times that on getting to their customers. For satellites,
    `call_weight` is the share of a truck's round trip that one more call adds.
    """

    def __init__(self, model: Model, stem_weight: float = 0.85, call_weight: float = 0.4) -> None:
        network, count = model.network, model.depot_count
        self._model = model
        self._locked = frozenset(model.problem.must_open)
        self._free = [depot for depot in model.usable.tolist() if depot not in self._locked]
        self._known: dict[DepotSet, float] = {}
        self._demand = model.problem.demand
        carried = min(model.vehicle_capacity, model.total_demand) or 1.0
        stems = network.cost[:count, count:] + network.cost_to[:count, count:]
        possible = stems < network.fleets[VEHICLES]["no_way"]
        stems = np.where(possible, stems, 3 * stems.max(where=possible, initial=1.0))
        self._unit_cost = stem_weight * stems / carried + network.depots["handling"][:, None]
        self._opening = network.depots["opening"].copy()
        if model.two_echelons:
            trucks = network.fleets[TRUCKS]
            trips = network.trunk_cost[0, 1:] + network.trunk_cost[1:, 0]
            self._opening += call_weight * trips
            self._unit_cost += ((1 - call_weight) * trips / trucks["capacity"])[:, None]
        self._scratch = np.zeros((4, len(network.demand)))

    def __call__(self, depots: DepotSet) -> float:
        """Inf where they cannot carry the demand."""
        if depots not in self._known:
            chosen, cost = np.array(depots, np.int64), math.inf
            if self._model.can_carry(chosen):
                cost = self._opening[chosen].sum() + assignment_bound(
                    self._unit_cost, self._demand, self._model.reach, chosen, self._scratch
                )
            self._known[depots] = cost
        return self._known[depots]

    def walk(self, seed: int, clock: Clock) -> list[DepotSet]:
        """The sets that an annealing walk meets, most promising first."""
        rng, model = np.random.default_rng(seed), self._model
        current = self._fitted(set(self._locked), rng)
        steps, work = min(60 * len(self._free), 2_000), 0
        for step in range(steps):
            share = max(step / steps, work / _MOST_WORK)
            if share >= 1 or clock.expired():
                break
            proposal = self._step(current, rng)
            work += len(proposal) * len(model.customers)
            temperature = self(current) / len(current) * 0.1 * 0.03**share
            if self(proposal) <= self(current) + temperature * rng.exponential():
                current = proposal
        self(current)
        return self.ranked(self._known)

    def around(self, depots: DepotSet, rng: np.random.Generator) -> list[DepotSet]:
        """The sets that differ by an addition, a closure or a swap, most promising first."""
        closable = [depot for depot in depots if depot not in self._locked]
        closed = [depot for depot in self._free if depot not in depots]
        changes = [{depot} for depot in closable + closed]
        changes += [{out, into} for out in closable for into in closed]
        most = int(_MOST_WORK / 4 / (len(depots) * len(self._model.customers))) + 1
        chosen = (changes[index] for index in rng.permutation(len(changes))[:most])
        return self.ranked(tuple(sorted(change ^ set(depots))) for change in chosen)

    def ranked(self, sets: Iterable[DepotSet]) -> list[DepotSet]:
        return sorted((depots for depots in sets if self(depots) < math.inf), key=self)

    def _step(self, depots: DepotSet, rng: np.random.Generator) -> DepotSet:
        """Close up to two and open up to two. Depots of unlike sizes need the larger steps."""
        chosen = set(depots)
        closable = [depot for depot in depots if depot not in self._locked]
        closed = [depot for depot in self._free if depot not in chosen]
        for candidates in (closable, closed):
            for _ in range((0, 1, 1, 1, 2)[rng.integers(5)] if candidates else 0):
                chosen ^= {candidates[rng.integers(len(candidates))]}
        if rng.random() < 0.3:
            spare = sum(self._model.reach[list(chosen)]) - self._model.total_demand
            for depot in rng.permutation(closable).tolist():
                if depot in chosen and self._model.reach[depot] <= spare:
                    chosen.remove(depot)
                    spare -= self._model.reach[depot]
        return self._fitted(chosen, rng)

    def _fitted(self, chosen: set[int], rng: np.random.Generator) -> DepotSet:
        """With random depots added until they can carry the demand."""
        while not self._model.can_carry(np.array(sorted(chosen), np.int64)):
            chosen.add(self._free[rng.integers(len(self._free))])
        return tuple(sorted(chosen))


def in_turn(rankings: Iterable[list[DepotSet]]) -> Iterator[tuple[int, DepotSet]]:
    """Every ranking's first, then every second, and so on, once each, with the ranking's number."""
    seen = set()
    for row in zip_longest(*rankings):
        for number, depots in enumerate(row):
            if depots is not None and depots not in seen:
                seen.add(depots)
                yield number, depots
