"""Many lines or rings in two flat arrays, so that half a million need no Python loop."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from weakref import WeakKeyDictionary

import numpy as np
import shapely
from numpy.typing import NDArray
from pyqtgraph import arrayToQPath
from PySide6.QtGui import QPainterPath

from itlp_desktop.data.dataset import Floats, Geometries
from itlp_desktop.ui.map.projection import Projection, Viewport

Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

_DETAIL_PIXELS = 0.8
_GEOMETRIES_PER_CALL = 20_000


@dataclass(frozen=True, eq=False)
class Polylines:
    xy: Floats
    """(vertices, 2), in km on the plane or in pixels."""
    part: Indices
    """(vertices,) ascending: the line or ring that each vertex is on."""
    owner: Indices
    """(parts,) the zone, flow or other feature that each part belongs to."""

    @classmethod
    def of_rows(cls, points: Floats) -> "Polylines":
        """One line for each row of a (lines, vertices, 2) array."""
        lines = np.arange(len(points))
        return cls(points.reshape(-1, 2), lines.repeat(points.shape[1]), lines)

    @classmethod
    def of_shapes(cls, shapes: Geometries, projection: Projection) -> "Polylines":
        """The rings of polygons, or the lines of a network. None has no parts."""
        owner = np.arange(len(shapes))
        if (shapely.get_dimensions(shapes) == 2).any():
            polygons, owner = shapely.get_parts(shapely.orient_polygons(shapes), return_index=True)
            shapes, polygon = shapely.get_rings(polygons, return_index=True)
            owner = owner[polygon]
        # In batches, because shapely keeps the window's thread waiting while it copies.
        batches = np.array_split(shapes, 1 + len(shapes) // _GEOMETRIES_PER_CALL)
        lonlat = np.concatenate([shapely.get_coordinates(batch) for batch in batches])
        part = np.arange(len(shapes)).repeat(shapely.get_num_coordinates(shapes))
        return cls(projection.to_plane(lonlat), part, owner)

    def of_owners(self, chosen: Mask) -> "Polylines":
        return self._keeping(chosen[self.owner][self.part])

    def owners(self) -> Indices:
        """Those that have a vertex here, ascending."""
        return np.flatnonzero(np.bincount(self.owner[self.part]))

    def in_view(self, viewport: Viewport, margin: float) -> "Polylines":
        """In pixels, without the parts out of view and the vertices too close to tell apart."""
        if not len(self.xy):
            return self
        starts, low, high = self._boxes
        left, top = viewport.to_plane(-margin, -margin)
        right, bottom = viewport.to_plane(viewport.width + margin, viewport.height + margin)
        seen = (low[0] <= right) & (high[0] >= left) & (low[1] <= top) & (high[1] >= bottom)
        lines = self._keeping(seen.repeat(np.diff(starts, append=len(self.xy))))

        x, y = lines.xy.T
        step = _DETAIL_PIXELS * viewport.km_per_pixel
        cell = np.floor(x / step).astype(np.int64) * 2**31 + np.floor(y / step).astype(np.int64)
        # A run of vertices beyond the same edges of the view can be cut short: the short cut
        # stays beyond those edges, so neither a stroke nor a fill changes within the view.
        beyond = (x < left) + 2 * (x > right) + 4 * (y < bottom) + 8 * (y > top)
        keep = np.ones(len(x), dtype=bool)
        unseen = (beyond[1:-1] > 0) & (beyond[1:-1] == beyond[:-2]) & (beyond[1:-1] == beyond[2:])
        # The ends of such a run hold the short cut in place, so only what is in view is thinned.
        close = (cell[1:-1] == cell[:-2]) & (beyond[1:-1] == 0) & (beyond[:-2] == 0)
        keep[1:-1] = ~(unseen | close) | (lines.part[:-2] != lines.part[2:])
        lines = lines._keeping(keep)
        return Polylines(viewport.plane_to_pixels(lines.xy), lines.part, self.owner)

    def path(self) -> QPainterPath:
        joined = np.diff(self.part, append=-1) == 0
        return arrayToQPath(self.xy[:, 0], self.xy[:, 1], connect=joined, finiteCheck=False)

    def batches(self, length: float) -> Iterator["Polylines"]:
        """Whole parts, in batches of about this length. Each vertex counts as one more unit."""
        if not len(self.xy):
            return
        joined = np.diff(self.part, prepend=-1) == 0
        steps = np.hypot(*np.diff(self.xy, axis=0, prepend=0).T)
        starts = np.flatnonzero(~joined)
        batch = np.cumsum(steps * joined + 1)[starts] // length
        cuts = starts[np.flatnonzero(np.diff(batch, prepend=-1))].tolist()
        for start, end in pairwise([*cuts, len(self.xy)]):
            yield Polylines(self.xy[start:end], self.part[start:end], self.owner)

    def distances(self, x: float, y: float, within: float) -> tuple[Indices, Floats]:
        """The owner and the distance of each segment that passes within reach of a point."""
        xs, ys = self.xy.T
        apart = self.part[:-1] != self.part[1:]
        for beyond in (xs < x - within, xs > x + within, ys < y - within, ys > y + within):
            apart |= beyond[:-1] & beyond[1:]
        first = np.flatnonzero(~apart)
        to_point, along = (x, y) - self.xy[first], self.xy[first + 1] - self.xy[first]
        share = (to_point * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-12)
        distance = np.hypot(*(to_point - share.clip(0, 1)[:, None] * along).T)
        near = distance <= within
        return self.owner[self.part[first[near]]], distance[near]

    @cached_property
    def _boxes(self) -> tuple[Indices, Floats, Floats]:
        """Each part's first vertex, and its lower and upper corners as (2, parts)."""
        starts = np.flatnonzero(np.diff(self.part, prepend=-1))
        columns = np.ascontiguousarray(self.xy.T)
        low = np.minimum.reduceat(columns, starts, axis=1)
        return starts, low, np.maximum.reduceat(columns, starts, axis=1)

    def _keeping(self, vertices: Mask) -> "Polylines":
        return Polylines(self.xy.compress(vertices, axis=0), self.part[vertices], self.owner)


_projected: WeakKeyDictionary[object, tuple[Projection, Polylines]] = WeakKeyDictionary()


def projected(source: object, shapes: Geometries, projection: Projection) -> Polylines:
    """The shapes on the plane, remembered for as long as their frozen `source` lives."""
    known = _projected.get(source)
    if known is None or known[0] != projection:
        known = _projected[source] = projection, Polylines.of_shapes(shapes, projection)
    return known[1]
