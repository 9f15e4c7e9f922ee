"""A scenario: the costs, rules and edits that a planner lays over a study's data.

Everything here is frozen. An edit makes a new value, so a running job keeps a true snapshot and a
result is out of date exactly when its scenario differs from the current one.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

SiteRule = Literal["free", "open", "closed", "existing"]
"""An existing terminal is locked open and costs nothing to build."""


@dataclass(frozen=True)
class Units:
    currency: str = "EUR"
    quantity: str = "t"
    period: str = "year"


@dataclass(frozen=True)
class Costs:
    """Rates are per unit of quantity and km. The defaults are illustrative."""

    road_rate: float = 0.08
    drayage_rate: float = 0.12
    rail_rate: float = 0.03
    handling: float = 2.5
    """Per unit, at each of the two terminals."""
    detour: float = 1.25
    """Multiplies direct distances, not network or imported ones."""
    fixed_cost: float = 5_000_000.0
    """Per period, for sites that have no figure of their own."""
    capacity: float = 2_000_000.0
    """Per period, for sites that have no figure of their own; may be inf."""
    road_co2: float = 112.0
    """Grams per unit and km; applies to drayage too."""
    rail_co2: float = 18.0
    carbon_price: float = 0.0
    """Per tonne of CO2."""


@dataclass(frozen=True)
class Rules:
    """None means no limit."""

    budget: float | None = None
    least_terminals: int | None = None
    most_terminals: int | None = None
    max_drayage_km: float | None = None


@dataclass(frozen=True)
class SiteEdit:
    """A scenario's changes to one site; None keeps the data's value.

    An edit whose id is not in the data adds a site, and must have a position.
    """

    rule: SiteRule = "free"
    name: str | None = None
    lonlat: tuple[float, float] | None = None
    fixed_cost: float | None = None
    capacity: float | None = None


@dataclass(frozen=True)
class Search:
    method: Literal["auto", "grasp", "abhc"] = "auto"
    time_limit: float | None = 60.0
    """Seconds."""
    gap: float = 1e-4
    seed: int = 0


@dataclass(frozen=True)
class Scenario:
    name: str = "Base"
    costs: Costs = Costs()
    rules: Rules = Rules()
    site_edits: Mapping[str, SiteEdit] = field(default_factory=dict)
    """By site id."""
    search: Search = Search()
