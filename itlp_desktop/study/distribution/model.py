"""The one place where a distribution study becomes a solver problem. Ids stop here."""

from dataclasses import replace
from typing import Any

import numpy as np

from itlp_desktop.data.dataset import Floats
from itlp_desktop.study.distribution.result import DistributionResult, Survey
from itlp_desktop.study.distribution.study import DistributionStudy
from itlp_desktop.study.parameters import MOST_AMOUNT
from solver import distribution

LegKm = tuple[tuple[float, ...], ...]
"""For each round trip, the km of each of its legs."""
_Legs = tuple[list[int], list[int]]
"""The rows and the columns of a round trip's legs in a matrix of distances."""


def problem_of(
    study: DistributionStudy, km: Floats, trunk_km: Floats | None
) -> distribution.Problem:
    """The distances are those of `DistributionDistances`."""
    sites, vehicles, trucks = study.sites, study.scenario.vehicles, study.scenario.trucks
    last_leg: dict[str, Any] = {
        "distance": km,
        "demand": study.demand,
        "vehicles": distribution.Fleet(
            vehicles.vehicle_capacity,
            vehicles.vehicle_count,
            vehicles.vehicle_fixed_cost,
            vehicles.vehicle_km_cost,
        ),
        "depot_capacity": _limits(sites.capacity),
        "opening_cost": sites.fixed_cost,
        "handling_cost": sites.handling_cost,
        "vehicle_limit": _limits(sites.vehicle_limit),
        "must_open": sites.with_rule("open", "existing"),
        "must_close": sites.with_rule("closed"),
    }
    if trunk_km is None:
        return distribution.LocationRoutingProblem(**last_leg)
    return distribution.TwoEchelonProblem(
        trunk_distance=trunk_km,
        trucks=distribution.Fleet(
            trucks.truck_capacity, trucks.truck_count, trucks.truck_fixed_cost, trucks.truck_km_cost
        ),
        **last_leg,
    )


def _limits(values: Floats) -> Floats:
    """Users' files write "no limit" as 1e99 and the like, which the solver would refuse."""
    return np.where(values > MOST_AMOUNT, np.inf, values)


def leg_km(problem: distribution.Problem, plan: distribution.Plan) -> tuple[LegKm, LegKm]:
    """Of the tours, and of the trunk tours."""
    tours, trunk_tours = _legs(plan, problem.depot_count)

    def along(km: Floats, trips: list[_Legs]) -> LegKm:
        return tuple(tuple(km[legs].tolist()) for legs in trips)

    if isinstance(problem, distribution.TwoEchelonProblem):
        return along(problem.distance, tours), along(problem.trunk_distance, trunk_tours)
    return along(problem.distance, tours), ()


def problem_of_legs(
    study: DistributionStudy, plan: distribution.Plan, survey: Survey
) -> distribution.Problem:
    """With no ways but those that the plan drives, which is enough to check it."""
    depots = len(study.sites.ids)
    tours, trunk_tours = _legs(plan, depots)

    def matrix(places: int, trips: list[_Legs], lengths: LegKm) -> Floats:
        km = np.full((places, places), np.inf)
        for legs, values in zip(trips, lengths, strict=True):
            km[legs] = values
        return km

    trunk_km = matrix(1 + depots, trunk_tours, survey.trunk_legs) if study.two_echelons else None
    return problem_of(study, matrix(depots + len(study.demand), tours, survey.tour_legs), trunk_km)


def _legs(plan: distribution.Plan, depot_count: int) -> tuple[list[_Legs], list[_Legs]]:
    def round_trip(start: int, stops: list[int]) -> _Legs:
        return [start, *stops], [*stops, start]

    return (
        [round_trip(t.depot, [depot_count + stop for stop in t.customers]) for t in plan.tours],
        [round_trip(0, [1 + stop for stop in tour.satellites]) for tour in plan.trunk_tours],
    )


def start_from(previous: DistributionResult, study: DistributionStudy) -> distribution.Plan:
    """The earlier tours as a start, by id, because adding or removing a place shifts positions.

    Only the depots and the stops are brought up to date, which is all that a search reads.
    """
    before = previous.study
    depots = _new_positions(before.sites.ids, study.sites.ids)
    customers = _new_positions(before.dataset.customers.ids, study.dataset.customers.ids)
    tours = (
        replace(
            tour,
            depot=depots[tour.depot],
            customers=tuple(customers[stop] for stop in tour.customers if stop in customers),
        )
        for tour in previous.plan.tours
        if tour.depot in depots
    )
    return distribution.Plan("feasible", tours=tuple(tours))


def _new_positions(old_ids: tuple[str, ...], new_ids: tuple[str, ...]) -> dict[int, int]:
    new = {place: position for position, place in enumerate(new_ids)}
    return {position: new[place] for position, place in enumerate(old_ids) if place in new}
