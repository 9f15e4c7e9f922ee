"""Distances over a road or rail network, and the freight on its lines."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np
import shapely

from itlp_desktop.data.dataset import Floats, Network
from itlp_desktop.study.distances.geodesy import geodesic_km
from itlp_desktop.study.distances.links import cut_into_links
from itlp_desktop.study.distances.memo import DistanceMemo
from itlp_desktop.study.distances.paths import Graph, PathTree
from itlp_desktop.study.distances.report import Mode, NetworkReport, Snap
from itlp_desktop.study.distances.snapping import Snapper
from itlp_desktop.study.distances.table import LineLoads, Positions
from itlp_desktop.study.progress import Steps
from itlp_desktop.study.scenario import Networks

Places = tuple[Literal["zone", "site"], Sequence[str], Positions]
"""Zones or sites: their kind, names and point numbers."""


class NetworkDistances(DistanceMemo):
    """Each point joins its nearest line by a straight connector, which counts in the distance."""

    def __init__(self, network: Network, settings: Networks, mode: Mode, steps: Steps) -> None:
        super().__init__()
        self._settings = settings
        self._mode = mode
        self._links = cut_into_links(network.lines, settings.join_tolerance_m, mode, steps)
        steps.report(f"Indexing the {mode} network")
        self._graph = Graph(self._links)
        steps.report(f"Indexing the {mode} network")
        part = self._graph.parts()
        self._part_count = len(np.unique(part))
        self._detached = part != np.bincount(part, self._links.km).argmax()
        self._detached_lines = self._links.lines(self._links.span[self._detached])
        self._snapper = Snapper(self._links, ~self._detached | (settings.snap_to == "nearest"))
        self._link = np.empty(0, dtype=np.intp)
        self._place = np.empty(0)
        self._on_line = np.empty((0, 2))
        self._connector_km = np.empty(0)
        self._trees: dict[int, PathTree] = {}

    def suits(self, settings: Networks) -> bool:
        """Whether these settings would give the same distances."""
        return replace(settings, far_snap_km=self._settings.far_snap_km) == self._settings

    def _prepare(self, points: Floats, steps: Steps) -> None:
        link, place = np.empty(len(points), dtype=np.intp), np.empty(len(points))
        for done, point in enumerate(points):
            steps.report(f"Connecting to the {self._mode} network", done / len(points))
            link[done], place[done] = self._snapper.snap(point)
        on_line = self._links.point_at(place)
        self._link = np.append(self._link, link)
        self._place = np.append(self._place, place)
        self._on_line = np.vstack([self._on_line, on_line])
        self._connector_km = np.append(self._connector_km, geodesic_km(points, on_line))

    def _measure(self, source: int, targets: Positions) -> Floats:
        tree = self._graph.search(self._link[source], self._place[source], self._link, self._place)
        self._trees[source] = tree
        return self._connector_km[source] + tree.km[targets] + self._connector_km[targets]

    def report(self, far_km: float, *groups: Places) -> NetworkReport:
        far, cut_off = [], []
        for kind, names, points in groups:
            for position, point in enumerate(points.tolist()):
                lonlat, on_line = self.lonlat[point].tolist(), self._on_line[point].tolist()
                connector_km = float(self._connector_km[point])
                snap = Snap(
                    kind, position, names[position], tuple(lonlat), tuple(on_line), connector_km
                )
                if connector_km > far_km:
                    far.append(snap)
                if self._detached[self._link[point]]:
                    cut_off.append(snap)
        return NetworkReport(
            self._mode,
            self._part_count,
            self._detached_lines,
            float(self._links.km[self._detached].sum()),
            tuple(sorted(far, key=lambda snap: -snap.connector_km)),
            tuple(cut_off),
        )

    def trace(self, starts: Positions, ends: Positions, quantity: Floats) -> LineLoads:
        """Lay freight between measured points along its paths; unreachable pairs are left out.

        This only reads, and measuring only appends, so the two may run side by side.
        """
        reachable = np.isfinite(self._km[starts, ends])
        starts, ends, quantity = starts[reachable], ends[reachable], quantity[reachable]
        stretches, loads = _add_up(*self._stretches(starts, ends, quantity))
        connected = np.bincount(np.append(starts, ends), np.tile(quantity, 2))
        used = np.flatnonzero((connected > 0) & (self._connector_km[: len(connected)] > 0))
        connectors = shapely.linestrings(np.stack([self.lonlat[used], self._on_line[used]], axis=1))
        return LineLoads(
            np.append(self._links.lines(stretches), connectors), np.append(loads, connected[used])
        )

    def _stretches(
        self, starts: Positions, ends: Positions, quantity: Floats
    ) -> tuple[Floats, Floats]:
        """Stretches, which may overlap, and the load on each."""
        trees = self._trees.copy()
        covered = np.zeros(len(self.lonlat), dtype=np.intp)
        covered[list(trees)] = [len(tree.km) for tree in trees.values()]
        forward = ends < covered[starts]
        sources, targets = np.where(forward, starts, ends), np.where(forward, ends, starts)
        link_loads = np.zeros(len(self._links.span))
        stretches, loads = [self._links.span], [link_loads]
        for source in np.unique(sources).tolist():
            own = sources == source
            to_targets = np.bincount(targets[own], quantity[own], covered[source])
            links, on_links, partial, on_partial = trees[source].carry(to_targets.astype(float))
            link_loads[links] += on_links
            stretches.append(partial)
            loads.append(on_partial)
        return np.vstack(stretches), np.concatenate(loads)


def _add_up(stretches: Floats, loads: Floats) -> tuple[Floats, Floats]:
    """Overlapping stretches cut where any begins or ends, with the total load on each piece."""
    stretches, loads = np.sort(stretches[loads > 0], axis=1), loads[loads > 0]
    cuts, cut = np.unique(stretches.ravel(), return_inverse=True)
    sign = np.tile([1.0, -1.0], len(loads))
    # Counting is exact, whereas the summed load of an empty piece is rounding noise.
    carrying = np.flatnonzero(np.cumsum(np.bincount(cut, sign)) > 0)
    total = np.cumsum(np.bincount(cut, sign * np.repeat(loads, 2)), dtype=np.float64)
    return np.column_stack([cuts[carrying], cuts[carrying + 1]]), total[carrying]
