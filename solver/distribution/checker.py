"""Recomputes a plan's cost and feasibility from its tours. It shares no code with the search."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from solver.arrays import Floats
from solver.distribution.plan import Plan, Tour, TrunkTour
from solver.distribution.problem import Fleet, Problem, TwoEchelonProblem

_SLACK = 1e-7


def check_plan(problem: Problem, plan: Plan) -> list[str]:
    """One sentence per fault; empty when the plan is sound."""
    if plan.status != "feasible":
        return ["the plan is marked infeasible"]
    if unknown := list(_unknown_places(problem, plan)):
        return unknown
    delivered = [0.0] * problem.depot_count
    for tour in plan.tours:
        delivered[tour.depot] += sum(problem.demand[customer] for customer in tour.customers)
    return [
        *_visit_faults(problem, plan),
        *_tour_faults(problem, plan),
        *_depot_faults(problem, plan, delivered),
        *_trunk_faults(problem, plan, delivered),
        *_cost_faults(problem, plan, delivered),
    ]


def _unknown_places(problem: Problem, plan: Plan) -> Iterator[str]:
    depots = {*plan.open_depots, *(tour.depot for tour in plan.tours)}
    depots.update(satellite for tour in plan.trunk_tours for satellite in tour.satellites)
    for depot in depots - set(range(problem.depot_count)):
        yield f"there is no depot {depot}"
    customers = {customer for tour in plan.tours for customer in tour.customers}
    for customer in customers - set(range(problem.customer_count)):
        yield f"there is no customer {customer}"
    if plan.trunk_tours and not isinstance(problem, TwoEchelonProblem):
        yield "a location-routing plan has no trunk tours"
    if any(len(tour.loads) != len(tour.satellites) for tour in plan.trunk_tours):
        yield "a trunk tour needs one load per satellite"


def _visit_faults(problem: Problem, plan: Plan) -> Iterator[str]:
    visits = Counter(customer for tour in plan.tours for customer in tour.customers)
    for customer in range(problem.customer_count):
        if visits[customer] != 1:
            yield f"customer {customer} is visited {visits[customer]} times"


def _tour_faults(problem: Problem, plan: Plan) -> Iterator[str]:
    fleet = problem.vehicles
    if fleet.count is not None and len(plan.tours) > fleet.count:
        yield f"{len(plan.tours)} tours are driven by {fleet.count} vehicles"
    for number, tour in enumerate(plan.tours):
        load = sum(problem.demand[customer] for customer in tour.customers)
        if _differ(load, tour.load):
            yield f"tour {number} carries {load}, not {tour.load}"
        stops = [tour.depot, *(problem.depot_count + customer for customer in tour.customers)]
        yield from _trip_faults(f"tour {number}", tour, load, stops, problem.distance, fleet)


def _trip_faults(
    name: str,
    tour: Tour | TrunkTour,
    load: float,
    stops: Sequence[int],
    distance: Floats,
    fleet: Fleet,
) -> Iterator[str]:
    if len(stops) == 1:
        yield f"{name} has no stops"
    if _exceeds(load, fleet.capacity):
        yield f"{name} carries {load}, over the capacity of {fleet.capacity}"
    length = float(sum(distance[leg] for leg in pairwise([*stops, stops[0]])))
    if math.isinf(length):
        yield f"{name} drives where there is no way"
    elif _differ(length, tour.length):
        yield f"{name} is {length} long, not {tour.length}"
    elif _differ(cost := fleet.fixed_cost + fleet.distance_cost * length, tour.cost):
        yield f"{name} costs {cost}, not {tour.cost}"


def _depot_faults(problem: Problem, plan: Plan, delivered: list[float]) -> Iterator[str]:
    tours = Counter(tour.depot for tour in plan.tours)
    for depot, load in enumerate(delivered):
        if depot not in plan.open_depots and (tours[depot] or depot in problem.must_open):
            yield f"depot {depot} must be open"
        if depot in plan.open_depots and depot in problem.must_close:
            yield f"depot {depot} must be closed"
        if _exceeds(load, problem.depot_capacity[depot]):
            yield f"depot {depot} delivers {load}, over its capacity"
        if tours[depot] > problem.vehicle_limit[depot]:
            yield f"depot {depot} has {tours[depot]} tours, over its limit"


def _trunk_faults(problem: Problem, plan: Plan, delivered: list[float]) -> Iterator[str]:
    if not isinstance(problem, TwoEchelonProblem):
        return
    fleet, received = problem.trucks, [0.0] * problem.depot_count
    if fleet.count is not None and len(plan.trunk_tours) > fleet.count:
        yield f"{len(plan.trunk_tours)} trunk tours are driven by {fleet.count} trucks"
    for number, tour in enumerate(plan.trunk_tours):
        name, stops = f"trunk tour {number}", [0, *(1 + stop for stop in tour.satellites)]
        yield from _trip_faults(name, tour, sum(tour.loads), stops, problem.trunk_distance, fleet)
        for satellite, load in zip(tour.satellites, tour.loads, strict=True):
            received[satellite] += load
            if not load > 0:
                yield f"{name} leaves {load} at satellite {satellite}"
    for satellite, load in enumerate(delivered):
        if _differ(load, received[satellite]):
            yield f"satellite {satellite} receives {received[satellite]} and delivers {load}"


def _cost_faults(problem: Problem, plan: Plan, delivered: list[float]) -> Iterator[str]:
    trucks = problem.trucks if isinstance(problem, TwoEchelonProblem) else Fleet(1)
    parts = {
        "opening": sum(problem.opening_cost[depot] for depot in plan.open_depots),
        "handling": float(problem.handling_cost @ delivered),
        "vehicles": problem.vehicles.fixed_cost * len(plan.tours),
        "driving": problem.vehicles.distance_cost * sum(tour.length for tour in plan.tours),
        "trucks": trucks.fixed_cost * len(plan.trunk_tours),
        "trunk_driving": trucks.distance_cost * sum(tour.length for tour in plan.trunk_tours),
    }
    for part, cost in parts.items():
        if _differ(cost, stated := getattr(plan.costs, part)):
            yield f"the {part} cost is {cost}, not {stated}"


def _exceeds(load: float, capacity: float) -> bool:
    return load > capacity * (1 + _SLACK)


def _differ(one: float, other: float) -> bool:
    return not math.isclose(one, other, rel_tol=_SLACK)
