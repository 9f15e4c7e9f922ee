"""Finds the reasons, short of a search, why a problem can have no plan."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solver.arrays import Floats, Mask
from solver.distribution.conflict import Conflict
from solver.distribution.problem import TOLERANCE, Problem, TwoEchelonProblem

_ROOM = 1 + TOLERANCE


def evident_conflict(problem: Problem) -> Conflict | None:
    conflict = next(_conflicts(problem), None)
    return conflict and replace(conflict, kind=_kind(problem))


def not_found(problem: Problem) -> Conflict:
    return Conflict(
        "The search ended before it found a plan. The demand may not pack into the vehicles and "
        "{kind}s. Allow more time, more vehicles or more capacity.",
        _kind(problem),
        proven=False,
    )


def supplied(problem: Problem) -> Mask:
    """(depots,) those that may send out a tour and, for two echelons, that a truck can serve."""
    usable = problem.vehicle_limit > 0
    usable[list(problem.must_close)] = False
    if isinstance(problem, TwoEchelonProblem) and problem.demand.any():
        nodes = np.append(True, usable)
        source = np.arange(len(nodes)) == 0
        usable &= _on_round_trip(problem.trunk_distance, source, nodes)[1:]
    return usable


def _kind(problem: Problem) -> str:
    return "satellite" if isinstance(problem, TwoEchelonProblem) else "depot"


def _positions(mask: Mask) -> tuple[int, ...]:
    return tuple(np.flatnonzero(mask).tolist())


def _conflicts(problem: Problem) -> Iterator[Conflict]:
    """Each test may assume that those before it have passed."""
    if both := tuple(sorted(set(problem.must_open) & set(problem.must_close))):
        yield Conflict("Locked both open and closed: {depots}. Remove one lock.", depots=both)
    if len(problem.must_close) == problem.depot_count:
        yield Conflict("Every {kind} is locked closed. Unlock one or more.")
    if (
        problem.vehicles.count == 0
        or not np.delete(problem.vehicle_limit, problem.must_close).any()
    ):
        yield Conflict("No {kind} that may open has a vehicle. Allow one or more.")
    usable = supplied(problem)
    if not usable.any():
        yield Conflict(
            "No truck can drive from the source to a satellite that may open, and back. "
            "Check that the network connects them."
        )
    customers = np.append(np.zeros_like(usable), np.ones(problem.customer_count, bool))
    starts = np.append(usable, np.zeros(problem.customer_count, bool))
    if (cut_off := ~_on_round_trip(problem.distance, starts, customers)[len(usable) :]).any():
        yield Conflict(
            "No vehicle can drive from a usable {kind} to {customers} and back. "
            "Check that the network connects them, or leave them out.",
            customers=_positions(cut_off),
        )
    yield from _size_conflicts(problem, usable)
    yield from _total_conflicts(problem, usable)


def _size_conflicts(problem: Problem, usable: Mask) -> Iterator[Conflict]:
    for holder, capacity in (
        ("A vehicle carries", problem.vehicles.capacity),
        ("The largest usable {kind} handles", problem.depot_capacity[usable].max()),
    ):
        if (large := problem.demand > capacity * _ROOM).any():
            yield Conflict(
                holder + " {quantity[0]}, less than the demand of {customers} (up to "
                "{quantity[1]}). Raise that capacity, or split the demand into several customers.",
                customers=_positions(large),
                quantity=(float(capacity), float(problem.demand.max())),
            )


def _total_conflicts(problem: Problem, usable: Mask) -> Iterator[Conflict]:
    total, fleet = float(problem.demand.sum()), problem.vehicles
    capacity, limit = problem.depot_capacity[usable], problem.vehicle_limit[usable]
    limits = [
        ("the usable {kind}s handle", capacity.sum(), "Raise their capacity, or unlock more."),
        (
            "within their vehicle limits the usable {kind}s deliver",
            np.minimum(capacity, limit * fleet.capacity).sum(),
            "Allow more vehicles per {kind}, or larger ones.",
        ),
    ]
    fleets = {"vehicles": fleet}
    if isinstance(problem, TwoEchelonProblem):
        fleets["trucks"] = problem.trucks
    for name, each in fleets.items():
        if each.count is not None:
            carried = each.count * each.capacity if each.count else 0.0
            limits.append((f"the {name} carry", carried, f"Add {name}, or use larger ones."))
    for subject, most, cure in limits:
        if total > most * (1 + TOLERANCE / 2):
            yield Conflict(
                f"The customers need {{quantity[0]}}, but {subject} only {{quantity[1]}}. {cure}",
                quantity=(total, float(most)),
            )
    vehicles = min(limit.sum(), math.inf if fleet.count is None else fleet.count)
    # No more than `sharing` of the demands above 1 / (sharing + 1) of a vehicle fit into one.
    for sharing in range(1, 6):
        large = problem.demand > fleet.capacity * _ROOM / (sharing + 1)
        if (needed := math.ceil(large.sum() / sharing)) > vehicles:
            yield Conflict(
                f"The demands of {{customers}} need {needed:,} vehicles, as a vehicle takes at "
                f"most {sharing} of them, but the limit is {vehicles:,.0f}. "
                "Add vehicles, or use larger ones.",
                customers=_positions(large),
            )


def _on_round_trip(distance: Floats, starts: Mask, through: Mask) -> Mask:
    """The places that can be reached from a start, and can reach one, by way of `through` only."""
    possible = np.isfinite(distance)
    both_ways = np.ones_like(starts)
    for legs in (possible, possible.T):
        reached, frontier = starts.copy(), starts
        while frontier.any():
            frontier = legs[frontier].any(axis=0) & through & ~reached
            reached |= frontier
        both_ways &= reached
    return both_ways
