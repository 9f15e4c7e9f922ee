"""Lengths and positions on the WGS 84 ellipsoid. Points are (..., 2) longitudes and latitudes."""

import numpy as np
from pyproj import Geod

from itlp_desktop.data.dataset import Floats

_WGS84 = Geod(ellps="WGS84")


def geodesic_km(starts: Floats, ends: Floats) -> Floats:
    """From each start to its end; either may be a single point."""
    return _bearing_and_metres(starts, ends)[1] / 1000


def part_way(starts: Floats, ends: Floats, share: Floats) -> Floats:
    """The point at a share of the geodesic from each start to its end."""
    bearing, metres = _bearing_and_metres(starts, ends)
    lon, lat, _ = _WGS84.fwd(starts[:, 0], starts[:, 1], bearing, metres * share)
    return np.column_stack([lon, lat])


def in_space(points: Floats) -> Floats:
    """(points, 3) km from the earth's centre, where nearness is the same in every direction."""
    lon, lat = np.radians(points).T
    radius = _WGS84.a / 1000 / np.sqrt(1 - _WGS84.es * np.sin(lat) ** 2)
    ring = radius * np.cos(lat)
    return np.column_stack(
        [ring * np.cos(lon), ring * np.sin(lon), radius * (1 - _WGS84.es) * np.sin(lat)]
    )


def _bearing_and_metres(starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
    starts, ends = np.broadcast_arrays(starts, ends)
    bearing, _, metres = _WGS84.inv(starts[:, 0], starts[:, 1], ends[:, 0], ends[:, 1])
    return np.asarray(bearing), np.asarray(metres)
