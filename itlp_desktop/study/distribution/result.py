"""A distribution plan in the planner's terms. Every figure shown anywhere comes from here.

Customers are given by their position in `study.dataset.customers`, depots and satellites by theirs
in `study.sites`. Money, quantities, km and CO2 are per period.
"""

import math
from dataclasses import astuple, dataclass
from typing import TYPE_CHECKING

from itlp_desktop.data.dataset import Floats
from itlp_desktop.study.distances.report import NetworkReport
from itlp_desktop.study.distances.table import Positions
from itlp_desktop.study.distribution.study import DistributionStudy
from itlp_desktop.study.units import counted, listed

if TYPE_CHECKING:
    from itlp_desktop.study.distribution.distances import Courses
    from solver.distribution import Plan


@dataclass(frozen=True)
class DistributionCosts:
    opening: float
    handling: float
    vehicles: float
    """The fixed costs of the tours."""
    driving: float
    trucks: float | None
    """None, like `trunk_driving`, unless there are two echelons."""
    trunk_driving: float | None

    def labelled(self) -> list[tuple[str, float]]:
        """The parts that this kind of study has. Their `math.fsum` is the total cost."""
        labels = ("Opening", "Handling", "Vehicles", "Driving", "Trucks", "Trunk driving")
        parts = zip(labels, astuple(self), strict=True)
        return [(label, amount) for label, amount in parts if amount is not None]


@dataclass(frozen=True)
class Trip:
    """A round trip. As it stands, a trunk tour, whose stops are satellites."""

    label: str
    """Such as "Tour 3" or "Trunk tour 1": its position in the result, counted from 1."""
    stops: tuple[int, ...]
    """In driving order."""
    places: tuple[int, ...]
    """The start, the stops and the start again, as places of the study."""
    deliveries: tuple[float, ...]
    """What is left at each stop."""
    leg_km: tuple[float, ...]
    """To each stop, and then home."""
    km_so_far: tuple[float, ...]
    """On arriving at each stop."""
    load: float
    fill: float
    """The load as a share of the capacity, 0 to 1; 0 where the capacity is unlimited."""
    km: float
    cost: float
    """The fixed cost and the cost of the km."""
    co2_kg: float


@dataclass(frozen=True)
class Tour(Trip):
    """A vehicle's trip, whose stops are customers."""

    depot: int


@dataclass(frozen=True, eq=False)
class DepotFigures:
    """One row for each open depot or satellite, in the order of the sites."""

    site: Positions
    tours: Positions
    customers: Positions
    load: Floats
    capacity: Floats
    utilisation: Floats
    """0 to 1; 0 where the capacity is unlimited."""
    vehicle_limit: Floats
    km: Floats
    """Of its tours."""
    opening_cost: Floats
    handling_cost: Floats
    """On all of its load."""
    tour_cost: Floats

    @property
    def cost(self) -> Floats:
        """With the costs of the trunk tours, these add up to the total."""
        return self.opening_cost + self.handling_cost + self.tour_cost


@dataclass(frozen=True, eq=False)
class CustomerFigures:
    """One row for each customer, in the order of the data."""

    demand: Floats
    """With the scenario's growth."""
    depot: Positions
    tour: Positions
    """A position in `tours`."""
    stop: Positions
    """A position in that tour's `stops`, so 0 for the first."""
    km_so_far: Floats


@dataclass(frozen=True)
class Survey:
    """What a result keeps of the distances. The whole matrix would be too large."""

    tour_legs: tuple[tuple[float, ...], ...]
    """The km of each leg of each of the plan's tours."""
    trunk_legs: tuple[tuple[float, ...], ...]
    reports: tuple[NetworkReport, ...] = ()
    notes: tuple[str, ...] = ()
    """What the planner should know about the distances, the reports' messages included."""


@dataclass(frozen=True, eq=False)
class DistributionResult:
    study: DistributionStudy
    """The inputs as they were when the run began."""
    plan: "Plan"
    costs: DistributionCosts
    tours: tuple[Tour, ...]
    """In the order of `plan.tours`, which is by depot."""
    trunk_tours: tuple[Trip, ...]
    depots: DepotFigures
    customers: CustomerFigures
    survey: Survey
    courses: "Courses"
    """The line of each tour and trunk tour, along the roads where there is a network."""
    seconds: float

    @property
    def total_cost(self) -> float:
        return self.plan.total_cost

    @property
    def open_sites(self) -> tuple[int, ...]:
        return self.plan.open_depots

    @property
    def open_ids(self) -> tuple[str, ...]:
        return tuple(self.study.sites.ids[site] for site in self.open_sites)

    @property
    def delivered(self) -> float:
        return math.fsum(self.customers.demand)

    @property
    def unit_cost(self) -> float | None:
        """Per unit delivered; None where there is no demand."""
        return self.total_cost / self.delivered if self.delivered else None

    @property
    def tour_km(self) -> float:
        return math.fsum(tour.km for tour in self.tours)

    @property
    def trunk_km(self) -> float:
        return math.fsum(tour.km for tour in self.trunk_tours)

    @property
    def km(self) -> float:
        return self.tour_km + self.trunk_km

    @property
    def fill(self) -> float:
        """The mean over the tours, 0 to 1."""
        return _mean_fill(self.tours)

    @property
    def trunk_fill(self) -> float:
        return _mean_fill(self.trunk_tours)

    @property
    def co2_kg(self) -> float:
        return math.fsum(trip.co2_kg for trip in (*self.tours, *self.trunk_tours))

    @property
    def built(self) -> str:
        """3 depots and 12 tours, or 3 satellites, 12 tours and 2 trunk tours."""
        return what_is_used(self.study, self.plan)

    @property
    def standing(self) -> str:
        return "Best found"

    @property
    def proof(self) -> str:
        """How far from the best possible this plan can be."""
        return "Best plan found. The search cannot tell whether a cheaper one exists"

    def is_current(self, study: object) -> bool:
        """Whether the study's inputs are still the ones that gave this result."""
        return self.study.has_inputs_of(study)


def what_is_used(study: DistributionStudy, plan: "Plan") -> str:
    """As `DistributionResult.built`, for any plan, such as the best of a running search."""
    return plan_in_words(plan, study.two_echelons)


def plan_in_words(plan: "Plan", two_echelons: bool) -> str:
    parts = [
        counted(len(plan.open_depots), "satellite" if two_echelons else "depot"),
        counted(len(plan.tours), "tour"),
    ]
    if two_echelons:
        parts.append(counted(len(plan.trunk_tours), "trunk tour"))
    return listed(parts)


def _mean_fill(trips: tuple[Trip, ...]) -> float:
    return math.fsum(trip.fill for trip in trips) / len(trips) if trips else 0.0
