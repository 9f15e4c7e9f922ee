"""A problem as the kernels see it, and the way back from their sequences to a plan."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from solver.arrays import Floats, Ints
from solver.distribution.diagnosis import supplied
from solver.distribution.kernels.annealing import begin
from solver.distribution.kernels.state import (
    DEPOT,
    FLEET,
    TRUCKS,
    VEHICLES,
    Network,
    Search,
    new_search,
)
from solver.distribution.kernels.trunk import plan_trunk
from solver.distribution.plan import Costs, Plan, Tour, TrunkTour
from solver.distribution.problem import TOLERANCE, Fleet, Problem, TwoEchelonProblem

_NEIGHBOURS = 100


@dataclass(frozen=True, eq=False)
class Solution:
    sequence: Ints
    depots: Ints
    """Those that the search was free to use, in the order in which trucks call at them."""
    cost: float
    """With penalties, unless it is feasible."""
    feasible: bool


def cheapest(*solutions: Solution | None) -> Solution | None:
    return min(filter(None, solutions), key=lambda solution: solution.cost, default=None)


class Model:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.depot_count, self.total_demand = problem.depot_count, float(problem.demand.sum())
        self.customers = np.arange(self.depot_count, len(problem.distance))
        self.network = _network(problem)
        self.two_echelons = isinstance(problem, TwoEchelonProblem)
        self.kind = "satellite" if self.two_echelons else "depot"
        self.vehicle_capacity = float(self.network.fleets[VEHICLES]["capacity"])
        self.fleet_size = int(self.network.fleets[VEHICLES]["count"])
        self.locked_open = np.array(problem.must_open, np.int64)
        depots = self.network.depots
        self.reach = np.minimum(depots["capacity"], depots["vehicle_limit"] * self.vehicle_capacity)
        """(depots,) the most that each can deliver."""
        self.usable = np.flatnonzero(depots["vehicle_limit"] > 0)
        fitting = int(np.sum(np.cumsum(np.sort(problem.demand)) <= self.vehicle_capacity))
        self.longest = min(problem.customer_count, 2 * fitting) + 2
        """Room in a tour: enough for everyone, in any fleet that can carry the total."""
        legs = self.network.cost[self.customers[:, None], self.network.neighbours[self.customers]]
        homeward = self.network.cost[self.customers, : self.depot_count].min(axis=1)
        self.short_leg = self.mean_leg(np.append(legs[:, 1:6], homeward))

    def mean_leg(self, legs: Floats) -> float:
        """A positive scale for temperatures and prices."""
        possible = legs[legs < self.network.fleets[VEHICLES]["no_way"]]
        return float(possible.sum() / max(possible.size, 1)) or 1.0

    def can_carry(self, depots: Ints) -> bool:
        has_vehicle = self.network.depots["vehicle_limit"][depots].any()
        return bool(has_vehicle and self.reach[depots].sum() >= self.total_demand)

    def steps_per_call(self, depots: int) -> int:
        """How many steps a kernel may take between two looks at the clock: about 50 ms of them."""
        work = 30 * (len(self.customers) + 3 * depots)
        if self.two_echelons:
            trucks = self.network.fleets[TRUCKS]
            spare = trucks["count"] - math.ceil(self.total_demand / trucks["capacity"])
            work += depots**2 * (5 + (spare if spare < depots else 0))
        return max(1, int(3e7 / work))

    def tours(self, sequence: Ints) -> list[Ints]:
        """Each is a depot followed by its customers, as places."""
        return np.split(sequence, np.flatnonzero(sequence < self.depot_count))[1:]

    def search(self, depots: Ints, tours: Sequence[Ints], seed: int) -> Search:
        search = new_search(self.network, depots, self.longest, seed)
        begin(self.network, search, np.concatenate([np.empty(0, np.int64), *tours]))
        return search

    def adopt(self, plan: Plan) -> Solution:
        """What still applies of an earlier problem's plan, as a start for a search."""
        seen: set[int] = set()
        tours: list[list[int]] = []
        free = self.network.depots["vehicle_limit"].copy()
        for tour in plan.tours:
            places = [self.depot_count + c for c in dict.fromkeys(tour.customers) if c not in seen]
            places = [place for place in places if place in self.customers][: self.longest]
            if places and tour.depot in self.usable and free[tour.depot] > 0:
                seen.update(tour.customers)
                free[tour.depot] -= 1
                tours.append([tour.depot, *places])
        tours = tours[: self.fleet_size]
        depots = sorted({*(tour[0] for tour in tours), *self.problem.must_open})
        sequence = np.array([place for tour in tours for place in tour], np.int64)
        return Solution(sequence, np.array(depots, np.int64), math.inf, feasible=False)

    def used(self, solution: Solution) -> tuple[int, ...]:
        """The depots that are open."""
        starts = solution.sequence[solution.sequence < self.depot_count]
        return tuple(sorted({*starts.tolist(), *self.problem.must_open}))

    def plan(self, solution: Solution) -> Plan:
        """Costed from the problem's own numbers."""
        problem, fleet, tours = self.problem, self.problem.vehicles, []
        for stops in sorted(self.tours(solution.sequence), key=lambda stops: tuple(stops[:2])):
            customers = stops[1:] - self.depot_count
            length = _length(problem.distance, stops)
            load, cost = float(problem.demand[customers].sum()), _cost(fleet, length)
            tours.append(Tour(int(stops[0]), tuple(customers.tolist()), load, length, cost))
        trunk_tours, trucks = [], Fleet(1.0)
        if isinstance(problem, TwoEchelonProblem):
            trucks = problem.trucks
            for calls in self._truckloads(solution, trucks.capacity):
                length = _length(problem.trunk_distance, np.array([-1, *calls]) + 1)
                cost = _cost(trucks, length)
                trunk_tours.append(TrunkTour(tuple(calls), tuple(calls.values()), length, cost))
        open_depots = self.used(solution)
        costs = Costs(
            opening=float(problem.opening_cost[list(open_depots)].sum()),
            handling=math.fsum(tour.load * problem.handling_cost[tour.depot] for tour in tours),
            vehicles=float(fleet.fixed_cost * len(tours)),
            driving=fleet.distance_cost * math.fsum(tour.length for tour in tours),
            trucks=float(trucks.fixed_cost * len(trunk_tours)),
            trunk_driving=trucks.distance_cost * math.fsum(tour.length for tour in trunk_tours),
        )
        return Plan("feasible", open_depots, tuple(tours), tuple(trunk_tours), costs)

    def _truckloads(self, solution: Solution, capacity: float) -> list[dict[int, float]]:
        search = self.search(solution.depots, self.tours(solution.sequence), 0)
        plan_trunk(self.network, search, 0)
        trucks = []
        for convoy in np.flatnonzero(search.tally["trunk_capacity"] > 0):
            members = [s for s in solution.depots.tolist() if search.tally[s]["convoy"] == convoy]
            trucks += _fill_trucks(((s, float(search.tally[s]["load"])) for s in members), capacity)
        return trucks


def _fill_trucks(loads: Iterable[tuple[int, float]], capacity: float) -> list[dict[int, float]]:
    trucks: list[dict[int, float]] = []
    room = 0.0
    for satellite, left in loads:
        while left > 0:
            if room <= 0:
                trucks.append({})
                room = capacity
            # The allowance grows along the convoy, as it does in the kernel's count of trucks.
            crumb = TOLERANCE * capacity * len(trucks)
            trucks[-1][satellite] = part = left if left <= room + crumb else room
            left, room = left - part, room - part
    return trucks


def _length(distance: Floats, stops: Ints) -> float:
    return float(distance[stops, np.roll(stops, -1)].sum())


def _cost(fleet: Fleet, length: float) -> float:
    return fleet.fixed_cost + fleet.distance_cost * length


def _network(problem: Problem) -> Network:
    depot_count, total = problem.depot_count, float(problem.demand.sum())
    trunk, trucks = np.empty((0, 0)), Fleet(math.inf)
    if isinstance(problem, TwoEchelonProblem):
        trunk, trucks = problem.trunk_distance, problem.trucks

    def finite(capacity: Floats | float) -> Floats:
        return np.minimum(np.multiply(capacity, 1 + TOLERANCE), 2 * total or 1.0)

    fleets = np.zeros(3, FLEET)
    enough_trucks = math.ceil(total / trucks.capacity) + depot_count
    dearest = 1 + problem.opening_cost.sum() + total * problem.handling_cost.max()
    for level, fleet, distance, enough in (
        (VEHICLES, problem.vehicles, problem.distance, problem.customer_count),
        (TRUCKS, trucks, trunk, enough_trucks),
    ):
        count = enough if fleet.count is None else min(fleet.count, enough)
        fleets[level] = (finite(fleet.capacity), fleet.fixed_cost, 0.0, count)
        dearest += 3 * enough * _cost(fleet, distance.max(where=distance < np.inf, initial=0.0))
    fleets["no_way"] = dearest

    def priced(distance: Floats, fleet: Fleet) -> Floats:
        cost = np.full(distance.shape, dearest)
        return np.multiply(distance, fleet.distance_cost, out=cost, where=distance < np.inf)

    depots = np.zeros(depot_count, DEPOT)
    depots["capacity"] = finite(problem.depot_capacity)
    depots["opening"], depots["handling"] = problem.opening_cost, problem.handling_cost
    depots["vehicle_limit"] = np.minimum(problem.vehicle_limit, fleets[VEHICLES]["count"])
    depots["vehicle_limit"][~supplied(problem)] = 0
    depots["locked_open"][list(problem.must_open)] = 1
    cost = priced(problem.distance, problem.vehicles)
    cost_to = cost if np.array_equal(cost, cost.T) else np.ascontiguousarray(cost.T)
    demand = np.concatenate([np.zeros(depot_count), problem.demand])
    neighbours = _neighbours(cost, cost_to, depot_count)
    return Network(cost, cost_to, demand, neighbours, depots, fleets, priced(trunk, trucks))


def _neighbours(cost: Floats, cost_to: Floats, depot_count: int) -> Ints:
    count = min(_NEIGHBOURS, len(cost) - depot_count)
    neighbours = np.empty((len(cost), count), np.int64)
    for place in range(len(cost)):
        closeness = np.minimum(cost[place], cost_to[place])
        closeness[place] = -1.0
        closeness = closeness[depot_count:]
        nearest = np.argpartition(closeness, count - 1)[:count]
        neighbours[place] = depot_count + nearest[np.argsort(closeness[nearest], kind="stable")]
    return neighbours
