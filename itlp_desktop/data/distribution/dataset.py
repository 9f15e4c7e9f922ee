"""What the import of a distribution study yields. Coordinates are WGS 84 longitude and latitude."""

from dataclasses import dataclass, field

from itlp_desktop.data.dataset import Floats, Network, Sites


@dataclass(frozen=True, eq=False)
class Customers:
    ids: tuple[str, ...]
    names: tuple[str, ...]
    lonlat: Floats
    """(customers, 2)"""
    demand: Floats
    """(customers,) quantity per period, delivered in one visit."""


@dataclass(frozen=True, eq=False)
class Depots(Sites):
    """Candidate depots or, where there is a source, satellites."""

    handling_cost: Floats
    """(depots,) money per unit; NaN where the scenario's default applies."""
    vehicle_limit: Floats
    """(depots,) the most tours; inf for unlimited, NaN where the scenario's default applies."""


@dataclass(frozen=True)
class Source:
    """The central depot, from which trucks supply the satellites."""

    id: str
    name: str
    lonlat: tuple[float, float]


@dataclass(frozen=True, eq=False)
class DistributionData:
    customers: Customers
    depots: Depots
    source: Source | None = None
    """With one the study has two echelons; without, it is location-routing."""
    road_network: Network | None = None
    own_km: Floats | None = None
    """The user's own distances, from row to column, which replace measured ones: the depots, the
    customers, then the source if there is one. inf where there is no way."""
    sources: dict[str, str] = field(default_factory=dict)
    """The file name behind each part, such as {"customers": "shops.shp"}."""
    notes: tuple[str, ...] = ()
    """What the import assumed, merged or left out."""
    credits: tuple[str, ...] = ()
