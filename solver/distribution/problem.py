"""The two routing problems: checked, read-only arrays and the planner's rules."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from solver.arrays import Floats
from solver.refusals import TooLargeError

MOST_CUSTOMERS = 3_000
MOST_DEPOTS = 300
TOLERANCE = 1e-9
"""The share by which a sum of fractional demands may exceed a capacity."""
_LARGEST = 1e50
"""Sums and products of numbers up to this cannot overflow in the search."""


def check_size(customers: int, depots: int) -> None:
    """Refuse a problem that is too large. Call it before measuring the distances."""
    if customers > MOST_CUSTOMERS:
        raise TooLargeError(
            f"{customers:,} customers are more than the limit of {MOST_CUSTOMERS:,}. "
            "Merge close customers, or plan one district at a time."
        )
    if depots > MOST_DEPOTS:
        raise TooLargeError(
            f"{depots:,} depots or satellites are more than the limit of {MOST_DEPOTS:,}. "
            "Filter them, or keep one of each close group."
        )


@dataclass(frozen=True)
class Fleet:
    """Identical vehicles, each of which drives one tour."""

    capacity: float
    count: int | None = None
    """None for as many as are needed."""
    fixed_cost: float = 0.0
    """Per tour."""
    distance_cost: float = 1.0
    """Per unit of distance."""

    def __post_init__(self) -> None:
        if not self.capacity > 0:
            raise ValueError(f"a vehicle's capacity must be more than 0; got {self.capacity}")
        whole = isinstance(self.count, int | np.integer) and self.count >= 0
        if self.count is not None and not whole:
            raise ValueError(f"count must be a whole number, 0 or more, or None; got {self.count}")
        for name in ("fixed_cost", "distance_cost"):
            if not 0 <= (cost := getattr(self, name)) <= _LARGEST:
                raise ValueError(f"{name} must be from 0 to {_LARGEST:g}; got {cost}")


@dataclass(frozen=True, eq=False, init=False)
class Problem:
    """What both problems share: tours that leave a depot, serve customers and return to it.

    Each customer is visited once, even if its demand is 0. One number may stand for a whole
    (depots,) array. The arrays are copied.
    """

    distance: Floats
    """(depots + customers, depots + customers), depots first, from row to column; inf where
    there is no way. The diagonal and the distances between depots are ignored."""
    demand: Floats
    """(customers,)"""
    vehicles: Fleet
    depot_capacity: Floats
    """(depots,) the most that a depot's tours deliver; may be inf."""
    opening_cost: Floats
    """(depots,) paid for a depot that has a tour or is locked open."""
    handling_cost: Floats
    """(depots,) per unit of demand."""
    vehicle_limit: Floats
    """(depots,) the most tours from a depot: a whole number, or inf."""
    must_open: tuple[int, ...]
    """Depots that are open and paid for, whether or not a tour uses them."""
    must_close: tuple[int, ...]

    def __init__(
        self,
        *,
        distance: ArrayLike,
        demand: ArrayLike,
        vehicles: Fleet,
        depot_capacity: ArrayLike = math.inf,
        opening_cost: ArrayLike = 0.0,
        handling_cost: ArrayLike = 0.0,
        vehicle_limit: ArrayLike = math.inf,
        must_open: Iterable[int] = (),
        must_close: Iterable[int] = (),
    ) -> None:
        if np.ndim(demand) != 1 or not np.size(demand):
            raise ValueError("demand must list one quantity per customer, for 1 customer or more")
        customers, places = np.size(demand), (np.shape(distance) or (0,))[0]
        depots = places - customers
        if depots < 1:
            raise ValueError(
                f"distance must have a row for each depot, then for each of the {customers:,} "
                f"customers; it has {places:,} rows"
            )
        check_size(customers, depots)
        self.__dict__.update(
            distance=_checked("distance", distance, (places, places)),
            demand=_checked("demand", demand, (customers,), finite=True),
            vehicles=vehicles,
            depot_capacity=_checked("depot_capacity", depot_capacity, (depots,)),
            opening_cost=_checked("opening_cost", opening_cost, (depots,), finite=True),
            handling_cost=_checked("handling_cost", handling_cost, (depots,), finite=True),
            vehicle_limit=_checked("vehicle_limit", vehicle_limit, (depots,)),
            must_open=_positions("must_open", must_open, depots),
            must_close=_positions("must_close", must_close, depots),
        )
        if (self.vehicle_limit != np.floor(self.vehicle_limit)).any():
            raise ValueError("vehicle_limit must hold whole numbers, or inf")

    @property
    def customer_count(self) -> int:
        return len(self.demand)

    @property
    def depot_count(self) -> int:
        return len(self.depot_capacity)


class LocationRoutingProblem(Problem):
    """Which depots to open, and which tours to drive from them."""


@dataclass(frozen=True, eq=False, init=False)
class TwoEchelonProblem(Problem):
    """Trucks supply satellites from one source; the satellites are the depots of the tours.

    Several trucks may supply one satellite.
    """

    trunk_distance: Floats
    """(1 + satellites, 1 + satellites), the source first; inf where there is no way."""
    trucks: Fleet

    def __init__(self, *, trunk_distance: ArrayLike, trucks: Fleet, **second_level: Any) -> None:
        super().__init__(**second_level)
        stops = 1 + self.depot_count
        self.__dict__.update(
            trunk_distance=_checked("trunk_distance", trunk_distance, (stops, stops)), trucks=trucks
        )


def _checked(name: str, values: ArrayLike, shape: tuple[int, ...], finite: bool = False) -> Floats:
    array = np.array(values, dtype=np.float64, order="C")
    if array.ndim == 0 and len(shape) == 1:
        array = np.full(shape, array)
    if array.shape != shape:
        raise ValueError(f"{name} must have the shape {shape}, not {array.shape}")
    if array.ndim == 2:
        np.fill_diagonal(array, 0.0)
    wrong = ~((array >= 0) & (array <= _LARGEST))
    if not finite:
        wrong &= array != np.inf
    if wrong.any():
        place = np.unravel_index(wrong.argmax(), shape)
        expected = f"from 0 to {_LARGEST:g}" + ("" if finite else ", or inf")
        raise ValueError(f"{name}{list(map(int, place))} is {array[place]}; it must be {expected}")
    array.flags.writeable = False
    return array


def _positions(name: str, depots: Iterable[int], count: int) -> tuple[int, ...]:
    given = list(depots)
    for depot in given:
        if not np.issubdtype(type(depot), np.integer) or depot not in range(count):
            raise ValueError(f"{name} holds {depot!r}; give depot positions from 0 to {count - 1}")
    return tuple(sorted({int(depot) for depot in given}))
