"""The world's land, borders and country names, which tools/make_basemap.py prepares."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from itlp_desktop.data.dataset import Floats
from itlp_desktop.locations import resource
from itlp_desktop.ui.map.polylines import Polylines
from itlp_desktop.ui.map.projection import WORLD_RADIUS, Projection

CREDIT = "Base map: Natural Earth"

_LONGEST_RIM_EDGE_KM = 500


@dataclass(frozen=True, eq=False)
class Basemap:
    """On the plane of one projection."""

    land: Polylines
    """Rings, to be filled by the even-odd rule."""
    borders: Polylines
    country_names: tuple[str, ...]
    country_xy: Floats
    country_radius: Floats
    """Of the largest circle inside each country, in km."""


@lru_cache(maxsize=2)
def basemap(projection: Projection) -> Basemap:
    with np.load(resource("basemap.npz")) as stored:

        def unpack(name: str) -> Polylines:
            lonlat = stored[f"{name}_steps"].cumsum(axis=1).T * stored["scale"] + stored["origin"]
            sizes = stored[f"{name}_sizes"]
            parts = np.arange(len(sizes))
            return _along_rim(Polylines(projection.to_plane(lonlat), parts.repeat(sizes), parts))

        places = stored["country_places"].astype(float)
        return Basemap(
            _right_side_out(unpack("land")),
            unpack("border"),
            tuple(stored["country_names"].tolist()),
            projection.to_plane(places[:, :2]),
            places[:, 2],
        )


def _along_rim(lines: Polylines) -> Polylines:
    """Bend edges near the far side of the Earth round the rim; straight, they cross the map."""
    xy, part = lines.xy, lines.part
    while True:
        long = np.hypot(*np.diff(xy, axis=0).T) > _LONGEST_RIM_EDGE_KM
        first = np.flatnonzero(long & (part[:-1] == part[1:]))
        first = first[np.hypot(*xy[first].T) > 0.98 * WORLD_RADIUS]
        if not len(first):
            return Polylines(xy, part, lines.owner)
        start, end = xy[first] @ (1, 1j), xy[first + 1] @ (1, 1j)
        middle = start * np.sqrt(end / start)
        xy = np.insert(xy, first + 1, np.column_stack([middle.real, middle.imag]), axis=0)
        part = np.insert(part, first + 1, part[first])


def _right_side_out(land: Polylines) -> Polylines:
    """Where the far side of the Earth is land, its coast encircles the map: add the rim.

    Coasts run clockwise round land, so that case shows as a total area of the other sign.
    """
    x, y = land.xy.T
    if (x[:-1] * y[1:] - x[1:] * y[:-1])[land.part[:-1] == land.part[1:]].sum() < 0:
        return land
    angle = np.linspace(0, 2 * np.pi, 361)
    rim = WORLD_RADIUS * np.column_stack([np.cos(angle), np.sin(angle)])
    part = np.append(land.part, np.full(len(rim), len(land.owner)))
    return Polylines(np.vstack([land.xy, rim]), part, np.arange(len(land.owner) + 1))
