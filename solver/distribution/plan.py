"""What a search returns, and what it reports on the way."""

import math
from dataclasses import dataclass
from typing import Literal

from solver.distribution.conflict import Conflict


@dataclass(frozen=True)
class Tour:
    """One vehicle's round trip. Depots and customers are each numbered from 0."""

    depot: int
    """For two echelons, the satellite."""
    customers: tuple[int, ...]
    """In driving order."""
    load: float
    length: float
    cost: float
    """The vehicle's fixed cost and the cost of its distance."""


@dataclass(frozen=True)
class TrunkTour:
    """One truck's round trip from the source."""

    satellites: tuple[int, ...]
    """In driving order."""
    loads: tuple[float, ...]
    """What it leaves at each of them."""
    length: float
    cost: float
    """The truck's fixed cost and the cost of its distance."""


@dataclass(frozen=True)
class Costs:
    """The parts of a plan's total cost."""

    opening: float = 0.0
    handling: float = 0.0
    vehicles: float = 0.0
    """The fixed costs of the tours."""
    driving: float = 0.0
    trucks: float = 0.0
    """The fixed costs of the trunk tours."""
    trunk_driving: float = 0.0


@dataclass(frozen=True)
class Plan:
    """Open depots and their tours. The searches prove no bound, so no plan is "optimal"."""

    status: Literal["feasible", "infeasible"]
    open_depots: tuple[int, ...] = ()
    """Those with a tour, and those locked open."""
    tours: tuple[Tour, ...] = ()
    trunk_tours: tuple[TrunkTour, ...] = ()
    costs: Costs = Costs()
    conflict: Conflict | None = None
    """Why the status is "infeasible"."""

    @property
    def total_cost(self) -> float:
        return math.fsum(vars(self.costs).values()) if self.status == "feasible" else math.inf


@dataclass(frozen=True)
class Progress:
    """A snapshot of a running search."""

    phase: str
    """What the search is doing, in words fit for a status bar."""
    elapsed: float
    """Seconds since the start."""
    incumbent: Plan | None
    """The best feasible plan so far: the same object until a better one is found."""
