"""One run of annealing with a given set of depots."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solver.arrays import Floats, Ints
from solver.control import Clock
from solver.distribution.kernels.annealing import anneal
from solver.distribution.kernels.state import TRUCKS, VEHICLES, Pool, Search, new_pool
from solver.distribution.kernels.trunk import plan_trunk
from solver.distribution.model import Model, Solution

_COOL = 0.03
_QUENCH = (0.85, 1.0), (1.0, 0.1)
"""The temperature falls to `_COOL` mean legs, and by this further factor at the end of a run."""
_FEASIBLE_SHARE = (0.9, 1.0), (0.65, 0.9)
"""As a run goes on, the share of its iterations that should keep to each capacity."""
_TEMPERATURES = 40
NO_POOL = new_pool(0, 0)


@dataclass(frozen=True, eq=False)
class Trial:
    depots: Ints
    """They can carry the total demand."""
    iterations: int
    seed: int
    start: Solution | None = None
    """It may use other depots, or lack customers."""
    heat: float = 0.5
    """The first temperature, in mean legs."""
    fewer_tours: int | None = None
    """Hold the fleet to this many tours below those of `start`, if they can carry the demand.

    Annealing adds a tour far more readily than it empties one."""
    pool: Pool | None = None
    """Collects the tours met after the hottest part of the run."""

    def run(
        self, model: Model, clock: Clock, on_better: Callable[[Solution], None] | None = None
    ) -> Solution:
        """The best feasible solution, or else the last. It cools faster if time is short."""
        network, rng = model.network, np.random.default_rng(self.seed)
        fleets = network.fleets.copy()
        fleets[VEHICLES]["count"] = fleet_size = self._fleet_size(model)
        network = network._replace(fleets=fleets)
        search, centres = self._prepare(model, fleet_size, rng)
        per_call = model.steps_per_call(len(self.depots))
        # Built at the highest prices, so that even a run without time tends to give a plan.
        opening_prices = search.prices["value"].copy()
        search.prices["value"] = search.prices["most"]
        length = anneal(network, search, NO_POOL, centres, 1, 0.0, 1.0)
        leg = model.mean_leg(_legs(model, search.spare[:length]))
        search.prices["value"] = opening_prices
        if model.two_echelons:
            plan_trunk(network, search, min(10 * len(self.depots) ** 2, 300, per_call))
        search.run["iteration"] = 0

        per_call = min(per_call, self.iterations // _TEMPERATURES + 1)
        began, done, reported = clock.elapsed, 0, np.inf
        while done < self.iterations and not clock.expired():
            spent = clock.elapsed - began
            share = max(done / self.iterations, spent / (spent + clock.remaining + 1e-9))
            temperature = leg * self.heat * (_COOL / self.heat) ** share
            temperature *= float(np.interp(share, *_QUENCH))
            pool = self.pool if self.pool and share > 0.15 else NO_POOL
            feasible_share = float(np.interp(share, *_FEASIBLE_SHARE))
            length = anneal(network, search, pool, centres, per_call, temperature, feasible_share)
            done += per_call
            if on_better and search.run[0]["best_cost"] < reported and (best := best_of(search)):
                reported = best.cost
                on_better(best)
        run = search.run[0]
        penalised = float(run["objective"] + run["opening_cost"])
        return best_of(search) or Solution(
            search.spare[:length].copy(), search.tours.depots, penalised, feasible=False
        )

    def _fleet_size(self, model: Model) -> int:
        if self.start is None or self.fewer_tours is None:
            return model.fleet_size
        fewest = max(1, math.ceil(model.total_demand / model.vehicle_capacity))
        return max(fewest, len(model.tours(self.start.sequence)) - self.fewer_tours)

    def _prepare(
        self, model: Model, fleet_size: int, rng: np.random.Generator
    ) -> tuple[Search, Ints]:
        """The search, and the customers to ruin around: half the time, those that had to move."""
        tours: list[Ints] = []
        order, centres = self.depots, model.customers
        if self.start is not None:
            tours, order = _carry_over(model, self.start, self.depots)
            while len(tours) > fleet_size:
                # Dissolve a tour at random, the lighter the likelier.
                loads = np.array([model.network.demand[tour].sum() for tour in tours])
                del tours[np.argmin(loads * rng.uniform(1, 2, len(tours)))]
            placed = np.concatenate([np.empty(0, np.int64), *(t for t in tours if len(t) > 2)])
            moved = np.setdiff1d(centres, placed)
            if len(moved) and set(self.start.depots) != set(self.depots):
                centres = np.append(centres, np.resize(moved, len(centres)))
        search = model.search(order, tours, int(rng.integers(2**62)))
        set_prices(model, search)
        if model.two_echelons:
            # A low floor lets this run try to do with a truck less; a high one keeps it on course.
            trunk, trucks = model.network.trunk_cost, model.network.fleets[TRUCKS]
            trip = trucks["fixed_cost"] + 2 * model.mean_leg(trunk[0, 1 + self.depots])
            price = search.prices[TRUCKS]
            price["least"] = price["value"] = trip / trucks["capacity"] * 30 ** rng.random()
        return search, centres


def set_prices(model: Model, search: Search) -> None:
    demand, fleet = model.problem.demand, model.network.fleets[VEHICLES]
    mean_demand = float(demand.mean()) or 1.0
    price = 4 * model.short_leg / mean_demand + fleet["fixed_cost"] / fleet["capacity"]
    search.prices["value"], search.prices["least"] = price, price / 100
    search.prices["most"] = 1e3 * fleet["no_way"] / mean_demand


def best_of(search: Search) -> Solution | None:
    run = search.run[0]
    if not run["best_length"]:
        return None
    sequence = search.best[: run["best_length"]].copy()
    return Solution(sequence, search.best_depots.copy(), float(run["best_cost"]), feasible=True)


def _legs(model: Model, sequence: Ints) -> Floats:
    """The cost of reaching each customer."""
    onward = sequence[1:] >= model.depot_count
    return model.network.cost[sequence[:-1][onward], sequence[1:][onward]]


def _carry_over(model: Model, start: Solution, depots: Ints) -> tuple[list[Ints], Ints]:
    """The tours that can stay, a seed tour for each new depot, and the order of calls."""
    allowed = set(depots.tolist())
    staying = [depot for depot in start.depots.tolist() if depot in allowed]
    newcomers = sorted(allowed.difference(staying))
    tours = [tour for tour in model.tours(start.sequence) if tour[0] in allowed]
    for depot in newcomers:
        nearest = model.network.neighbours[depot, 0]
        tours = [tour for tour in tours if nearest not in tour]
        tours.append(np.array([depot, nearest]))
    return tours, np.array(staying + newcomers)
