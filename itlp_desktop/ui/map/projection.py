"""From longitude and latitude to the map's plane in km, and from there to pixels."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pyproj
from numpy.typing import ArrayLike

from itlp_desktop.data.dataset import Floats

WORLD_RADIUS = 12_742.0
"""The whole world is a disc of this radius in km, whose rim is the point opposite the centre."""

SMALLEST_FIT_KM = 5.0

_GEOD = pyproj.Geod(ellps="WGS84")
_CLOSEST_KM_PER_PIXEL = 0.002


@dataclass(frozen=True)
class Projection:
    """Lambert's azimuthal equal-area projection about a centre, in km.

    Centred on the study, it keeps shaded areas true and suits the poles and the date line too.
    """

    lon: float
    lat: float

    @classmethod
    def around(cls, lonlat: Floats) -> "Projection":
        """Centred on the points' mean direction from the middle of the Earth."""
        lon, lat = np.radians(lonlat).T
        x, y = (np.cos(lat) * np.cos(lon)).sum(), (np.cos(lat) * np.sin(lon)).sum()
        centre = np.degrees([math.atan2(y, x), math.atan2(np.sin(lat).sum(), math.hypot(x, y))])
        return cls(*centre.round(1).tolist())

    @cached_property
    def _proj(self) -> pyproj.Proj:
        return pyproj.Proj(proj="laea", lon_0=self.lon, lat_0=self.lat, ellps="WGS84", units="km")

    def to_plane(self, lonlat: ArrayLike) -> Floats:
        """(points, 2) to (points, 2)."""
        lon, lat = np.asarray(lonlat, dtype=float).reshape(-1, 2).T
        xy = np.column_stack(self._proj(lon, lat))
        xy[~np.isfinite(xy[:, 0])] = (WORLD_RADIUS, 0.0)
        return xy

    def to_lonlat(self, x: float, y: float) -> tuple[float, float] | None:
        """None off the edge of the world."""
        lon, lat = self._proj(x, y, inverse=True)
        return (lon, lat) if math.isfinite(lon) and math.isfinite(lat) else None


@dataclass(frozen=True)
class Viewport:
    """The part of the plane in view. Pixels are device-independent, from the top left."""

    projection: Projection
    x: float
    y: float
    km_per_pixel: float
    width: float
    height: float

    @classmethod
    def fitting(
        cls,
        projection: Projection,
        lonlat: Floats,
        width: float,
        height: float,
        left: float = 0,
        least_km: float = SMALLEST_FIT_KM,
    ) -> "Viewport":
        """The closest view of all the points that leaves `left` pixels free for the legend."""
        xy = projection.to_plane(lonlat)
        low, high = xy.min(axis=0), xy.max(axis=0)
        room = np.maximum([width - left, height], 1.0) * 0.91
        scale = float((np.maximum(high - low, least_km) / room).max())
        x, y = ((low + high) / 2).tolist()
        return cls(projection, x - scale * left / 2, y, scale, width, height)

    def plane_to_pixels(self, xy: Floats) -> Floats:
        scale = np.array([1.0, -1.0]) / self.km_per_pixel
        return (xy - (self.x, self.y)) * scale + (self.width / 2, self.height / 2)

    def to_pixels(self, lonlat: ArrayLike) -> Floats:
        return self.plane_to_pixels(self.projection.to_plane(lonlat))

    def to_plane(self, column: float, row: float) -> tuple[float, float]:
        return (
            self.x + (column - self.width / 2) * self.km_per_pixel,
            self.y - (row - self.height / 2) * self.km_per_pixel,
        )

    def to_lonlat(self, column: float, row: float) -> tuple[float, float] | None:
        return self.projection.to_lonlat(*self.to_plane(column, row))

    def panned(self, right: float, down: float) -> "Viewport":
        """With the map dragged by so many pixels. The middle of the view stays on the world."""
        x, y = self.x - right * self.km_per_pixel, self.y + down * self.km_per_pixel
        overshoot = max(1.0, math.hypot(x, y) / (0.95 * WORLD_RADIUS))
        return replace(self, x=x / overshoot, y=y / overshoot)

    def zoomed(self, factor: float, column: float, row: float) -> "Viewport":
        """Magnified about a pixel, which keeps its place."""
        farthest = 2.2 * WORLD_RADIUS / max(1.0, min(self.width, self.height))
        scale = min(max(self.km_per_pixel / factor, _CLOSEST_KM_PER_PIXEL), farthest)
        x, y = self.to_plane(column, row)
        centred = replace(self, x=x, y=y, km_per_pixel=scale)
        return centred.panned(column - self.width / 2, row - self.height / 2)

    def revealing(
        self, lonlat: Floats, left: float, top: float, least_km: float = SMALLEST_FIT_KM
    ) -> "Viewport":
        """This view if it shows the points; else one centred on them, and no closer.

        The corner up to the pixel (`left`, `top`) is hidden by the legend.
        """
        pixels = self.to_pixels(lonlat)
        hidden = (pixels < (left, top)).all(axis=1).any()
        if not hidden and ((pixels > 0) & (pixels < (self.width, self.height))).all():
            return self
        view = self.fitting(self.projection, lonlat, self.width, self.height, left, least_km)
        factor = view.km_per_pixel / max(1.2 * view.km_per_pixel, self.km_per_pixel)
        return view.zoomed(factor, (left + self.width) / 2, self.height / 2)

    def parting(self, lonlat: Floats, pixels: float, left: float, least_km: float) -> "Viewport":
        """This view if most of the points lie so far from the next; else one that they fill."""
        steps = np.hypot(*np.diff(self.to_pixels(lonlat), axis=0).T)
        if not len(steps) or np.median(steps) >= pixels:
            return self
        view = self.fitting(self.projection, lonlat, self.width, self.height, left, least_km)
        view = view.zoomed(0.7, (left + self.width) / 2, self.height / 2)
        return view if view.km_per_pixel < self.km_per_pixel else self

    def ground_km_per_pixel(self) -> float | None:
        """The true distance from left to right across the middle pixel; None off the world."""
        left = self.to_lonlat(self.width / 2 - 0.5, self.height / 2)
        right = self.to_lonlat(self.width / 2 + 0.5, self.height / 2)
        return _GEOD.inv(*left, *right)[2] / 1000 if left and right else None
