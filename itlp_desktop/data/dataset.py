"""What an import yields: checked data, with every coordinate as WGS 84 longitude and latitude."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Geometries = NDArray[np.object_]
Leg = Literal["road", "drayage", "rail"]


@dataclass(frozen=True, eq=False)
class Zones:
    ids: tuple[str, ...]
    names: tuple[str, ...]
    lonlat: Floats
    """(zones, 2): the centroid, or an inner point where the centroid falls outside."""
    shapes: Geometries | None = None
    """(zones,) valid shapely polygons, None for a zone without one."""


@dataclass(frozen=True, eq=False)
class Sites:
    ids: tuple[str, ...]
    names: tuple[str, ...]
    lonlat: Floats
    """(sites, 2)"""
    fixed_cost: Floats
    """(sites,) money per period; NaN where the scenario's default applies."""
    capacity: Floats
    """(sites,) quantity per period; inf for unlimited, NaN where the scenario's default applies."""


@dataclass(frozen=True, eq=False)
class Demand:
    quantity: Floats
    """(zones, zones) per period, origin by destination, with a zero diagonal."""
    modelled: bool = False


@dataclass(frozen=True, eq=False)
class Network:
    lines: Geometries
    """Single-part, two-dimensional shapely lines."""
    direction: NDArray[np.int8] | None = None
    """(lines,) 1 for one-way as drawn, -1 for one-way against that, 0 for both ways. None if all
    run both ways. Only distribution studies heed it."""


@dataclass(frozen=True, eq=False)
class LegMatrix:
    """The user's own figures for a leg, which replace measured distances."""

    kind: Literal["distance", "cost"]
    """Kilometres, or money per unit of quantity."""
    values: Floats
    """Road (zones, zones), drayage (zones, sites) or rail (sites, sites); inf if unreachable."""


@dataclass(frozen=True, eq=False)
class Dataset:
    zones: Zones
    sites: Sites
    demand: Demand
    road_network: Network | None = None
    rail_network: Network | None = None
    matrices: dict[Leg, LegMatrix] = field(default_factory=dict)
    sources: dict[str, str] = field(default_factory=dict)
    """The file name behind each part, such as {"zones": "provinces.shp"}."""
    notes: tuple[str, ...] = ()
    """What the import assumed, merged or left out."""
    credits: tuple[str, ...] = ()
    link_costs: Floats | None = None
    """(sites, sites), symmetric, money per period for having a link; NaN where none is given."""
