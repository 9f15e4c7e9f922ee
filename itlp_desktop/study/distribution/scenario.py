"""A distribution scenario: the fleets, costs and edits that a planner lays over the data.

The defaults are illustrative, for demand in kg per day.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import ClassVar, Literal

from itlp_desktop.study.distribution.parameters import PARAMETERS
from itlp_desktop.study.parameters import check_fields
from itlp_desktop.study.scenario import BaseScenario, Forecast, Networks, SiteEdit


class _Settings:
    def __post_init__(self) -> None:
        check_fields(self, PARAMETERS)


@dataclass(frozen=True)
class Vehicles(_Settings):
    """They drive the tours to the customers, one each."""

    vehicle_capacity: float = 1_000.0
    vehicle_count: int | None = None
    """None for as many as are needed."""
    vehicle_fixed_cost: float = 120.0
    vehicle_km_cost: float = 0.6
    vehicle_co2: float = 250.0
    """Grams per km."""


@dataclass(frozen=True)
class Trucks(_Settings):
    """They supply the satellites, and so matter only with two echelons."""

    truck_capacity: float = 10_000.0
    truck_count: int | None = None
    truck_fixed_cost: float = 250.0
    truck_km_cost: float = 1.4
    truck_co2: float = 800.0


@dataclass(frozen=True)
class DepotDefaults(_Settings):
    """For depots or satellites that have no figure of their own."""

    fixed_cost: float = 300.0
    """The opening cost, per period."""
    capacity: float = math.inf
    handling_cost: float = 0.0
    """Per unit."""
    vehicle_limit: float = math.inf


@dataclass(frozen=True)
class Roads(_Settings):
    detour: float = 1.3
    """Multiplies direct distances, not network or imported ones."""


@dataclass(frozen=True)
class TourSearch(_Settings):
    method: Literal["auto", "hgts", "multistart"] = "auto"
    time_limit: float | None = 10.0
    """Seconds."""
    seed: int = 0
    perturbation: str = "prize"
    """This and the rest steer the multi-start method."""
    repair: str = "75d_25w"
    threshold: float = 0.25
    starts: int = 100


@dataclass(frozen=True)
class DepotEdit(SiteEdit):
    FIGURES: ClassVar = {
        "fixed_cost": PARAMETERS["fixed_cost"],
        "capacity": replace(PARAMETERS["capacity"], label="Capacity"),
        "handling_cost": PARAMETERS["handling_cost"],
        "vehicle_limit": replace(PARAMETERS["vehicle_limit"], label="Vehicle limit"),
    }

    handling_cost: float | None = None
    vehicle_limit: float | None = None
    """inf for unlimited."""


@dataclass(frozen=True)
class DistributionScenario(BaseScenario):
    GROUPS: ClassVar = ("vehicles", "trucks", "depots", "forecast", "roads", "networks", "search")
    NO_EDIT: ClassVar = DepotEdit()

    name: str = "Base"
    vehicles: Vehicles = Vehicles()
    trucks: Trucks = Trucks()
    depots: DepotDefaults = DepotDefaults()
    site_edits: Mapping[str, DepotEdit] = field(default_factory=dict)
    """By the id of the depot or satellite."""
    forecast: Forecast = field(default_factory=Forecast)
    roads: Roads = Roads()
    networks: Networks = field(default_factory=lambda: Networks(far_snap_km=1.0))
    search: TourSearch = TourSearch()
