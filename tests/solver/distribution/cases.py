"""Small problems, and their optima by enumeration."""

import math
from itertools import combinations, pairwise, permutations, product

import numpy as np
from scipy.sparse.csgraph import floyd_warshall

from solver.distribution import Fleet, LocationRoutingProblem, TwoEchelonProblem


def on_a_line(depots, customers):
    places = np.array([*depots, *customers], float)
    return np.abs(places[:, None] - places)


def street(**changes):
    """Depots at 0 and 100, customers at 10, 20, 80 and 90.

    Two tours of 40 and both depots cost 80 + 2 * 5 + 30 + 40 = 160. The first depot alone costs
    40 + 180 + 2 * 5 + 30 = 260, and the second 270.
    """
    fields = {
        "distance": on_a_line([0, 100], [10, 20, 80, 90]),
        "demand": [4, 5, 4, 5],
        "vehicles": Fleet(10, fixed_cost=5),
        "opening_cost": [30, 40],
    }
    return LocationRoutingProblem(**fields | changes)


def supplied_street(**changes):
    """The same street with satellites, and a source at 50."""
    fields = {
        "distance": street().distance,
        "demand": street().demand,
        "vehicles": Fleet(10),
        "trunk_distance": on_a_line([50], [0, 100]),
        "trucks": Fleet(20),
    }
    return TwoEchelonProblem(**fields | changes)


def scattered(customers, depots, seed=0, two_echelons=False):
    """Points in a square, with room to spare and one-way detours."""
    rng = np.random.default_rng(seed)
    points = rng.uniform(0, 100, (1 + depots + customers, 2))
    distance = np.linalg.norm(points[:, None] - points, axis=2)
    distance *= rng.uniform(1, 1.3, distance.shape)
    demand = rng.uniform(1, 20, customers)
    fields = {"distance": distance[1:, 1:], "demand": demand, "vehicles": Fleet(100, fixed_cost=10)}
    if two_echelons:
        trunk = distance[: 1 + depots, : 1 + depots]
        return TwoEchelonProblem(
            **fields, trunk_distance=trunk, trucks=Fleet(demand.sum() / 2.6, 3)
        )
    capacity = demand.sum() * min(4 / depots, 0.6)
    opening = rng.uniform(100, 200, depots)
    return LocationRoutingProblem(**fields, depot_capacity=capacity, opening_cost=opening)


def tiny(seed, two_echelons):
    """Up to five customers, with a random choice of every rule. It may have no plan."""
    rng = np.random.default_rng(seed)
    customers, depots = rng.integers(1, 6), 2 if two_echelons else rng.integers(1, 4)
    distance = rng.uniform(1, 50, (depots + customers,) * 2)
    distance[rng.random(distance.shape) < rng.choice([0, 0.15])] = np.inf
    demand = rng.uniform(0.5, 4, customers).round(1)
    lock = rng.choice(["open", "closed", "free"], depots, p=[0.15, 0.1, 0.75])
    fields = {
        "distance": distance,
        "demand": demand,
        "vehicles": Fleet(rng.uniform(4, 9), rng.choice([None, 2, 3]), rng.choice([0, 20]), 1.5),
        "depot_capacity": rng.choice([6, 9, np.inf], depots),
        "opening_cost": rng.uniform(0, 40, depots),
        "handling_cost": rng.choice([0, 3], depots),
        "vehicle_limit": rng.choice([1, 2, np.inf], depots),
        "must_open": np.flatnonzero(lock == "open"),
        "must_close": np.flatnonzero(lock == "closed"),
    }
    if not two_echelons:
        return LocationRoutingProblem(**fields)
    trucks = Fleet(rng.uniform(3, 9), rng.choice([None, 2, 3]), rng.choice([0, 10]), 0.5)
    trunk = floyd_warshall(rng.uniform(5, 50, (3, 3)))
    return TwoEchelonProblem(**fields, trunk_distance=trunk, trucks=trucks)


def optimum(problem):
    """Inf where there is no plan."""
    best = math.inf
    depots = [depot for depot in range(problem.depot_count) if depot not in problem.must_close]
    for groups in _partitions(tuple(range(problem.customer_count))):
        loads = [problem.demand[list(group)].sum() for group in groups]
        fleet = problem.vehicles
        if max(loads) > fleet.capacity + 1e-9 or len(groups) > (fleet.count or math.inf):
            continue
        driving = [
            {depot: _best_tour(problem, depot, group) for depot in depots} for group in groups
        ]
        for homes in product(depots, repeat=len(groups)):
            handled = np.bincount(homes, loads, problem.depot_count)
            tours = np.bincount(homes, minlength=problem.depot_count)
            if (handled > problem.depot_capacity + 1e-9).any() or (
                tours > problem.vehicle_limit
            ).any():
                continue
            cost = sum(costs[home] for costs, home in zip(driving, homes, strict=True))
            cost += problem.opening_cost[list({*homes, *problem.must_open})].sum()
            cost += handled @ problem.handling_cost
            if isinstance(problem, TwoEchelonProblem):
                cost += _best_trunk(problem, *handled)
            best = min(best, cost)
    return best


def _partitions(customers):
    if not customers:
        yield []
        return
    first, *others = customers
    for size in range(len(customers)):
        for mates in combinations(others, size):
            for rest in _partitions(tuple(c for c in others if c not in mates)):
                yield [(first, *mates), *rest]


def _trip(distance, fleet, stops):
    length = sum(distance[leg] for leg in pairwise([*stops, stops[0]]))
    return fleet.fixed_cost + fleet.distance_cost * length


def _best_tour(problem, depot, group):
    orders = permutations(problem.depot_count + customer for customer in group)
    return min(_trip(problem.distance, problem.vehicles, [depot, *order]) for order in orders)


def _best_trunk(problem, first, second):
    """With two satellites, a truck calls at the first, the second or both."""
    trucks = problem.trucks
    trips = [
        _trip(problem.trunk_distance, trucks, s) for s in ([0, 1], [0, 2], [0, 1, 2], [0, 2, 1])
    ]
    return min(
        (
            a * trips[0] + b * trips[1] + both * min(trips[2:])
            for a, b, both in product(range(8), repeat=3)
            if a + b + both <= (trucks.count or math.inf)
            and max(first - a * trucks.capacity, 0) + max(second - b * trucks.capacity, 0)
            <= both * trucks.capacity
        ),
        default=math.inf,
    )
