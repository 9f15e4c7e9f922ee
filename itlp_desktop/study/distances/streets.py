"""Distances over a road network with one-way streets, and the courses that vehicles take on it."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse.csgraph import dijkstra

from itlp_desktop.data.dataset import Floats, Network
from itlp_desktop.study.distances.arcs import shrunk
from itlp_desktop.study.distances.connections import Connections, Places
from itlp_desktop.study.distances.geodesy import geodesic_km
from itlp_desktop.study.distances.links import cut_into_links
from itlp_desktop.study.distances.paths import Graph
from itlp_desktop.study.distances.report import NetworkReport
from itlp_desktop.study.distances.street_graph import StreetGraph
from itlp_desktop.study.distances.table import Positions
from itlp_desktop.study.progress import Steps
from itlp_desktop.study.scenario import Networks

_WORTH_SHRINKING = 100
"""For fewer searches, shrinking the graph takes longer than it saves."""
_NODES_AT_ONCE = 100_000
"""scipy holds the GIL for a whole batch of searches, and the window must stay alive."""


class StreetDistances(Connections):
    """No paths are kept, as a plan drives few of them: `course` finds those again."""

    def __init__(self, network: Network, settings: Networks, steps: Steps) -> None:
        links = cut_into_links(
            network.lines, settings.join_tolerance_m, "road", steps, network.direction
        )
        steps.report("Indexing the road network")
        self._graph = StreetGraph(links, np.empty(0, dtype=np.intp), np.empty(0))
        self._circuit = self._graph.circuits()[links.nodes]
        steps.report("Indexing the road network")
        super().__init__(links, Graph(links).parts(), settings, "road")
        self._legs: dict[tuple[int, int], Floats] = {}

    def between(self, starts: Positions, ends: Positions, steps: Steps, phase: str) -> Floats:
        """(starts, ends) km; inf where there is no way."""
        missing = np.isnan(self._km[np.ix_(starts, ends)])
        # One search fills a row or a column. Take whichever lacks more: a new depot needs just two.
        by_row = missing.sum(axis=1)[:, None] >= missing.sum(axis=0)
        self._search(np.unique(starts[(missing & by_row).any(axis=1)]), False, steps, phase)
        self._search(np.unique(ends[(missing & ~by_row).any(axis=0)]), True, steps, phase)
        return self._km[np.ix_(starts, ends)]

    def course(self, stops: Positions) -> Floats:
        """(points, 2) the way past these points; straight where the network has none."""
        legs = list(pairwise(stops.tolist()))
        self._trace([leg for leg in dict.fromkeys(legs) if leg not in self._legs])
        return np.vstack([self.lonlat[stops[:1]], *(self._legs[leg] for leg in legs)])

    def report(self, far_km: float, *groups: Places) -> NetworkReport:
        hub = self._links.nodes[self._main().argmax(), 0]
        reached, left = self._current_graph().reach(hub)
        attached = ~self._detached[self._link]
        return replace(
            super().report(far_km, *groups),
            no_way_in=self._snaps(groups, attached & ~reached),
            no_way_out=self._snaps(groups, attached & ~left),
        )

    def _main(self) -> NDArray[np.bool_]:
        """The longest set of links of the main part that vehicles can both reach and leave."""
        links, circuit = self._links, self._circuit[:, 0]
        inside = ~self._detached & (circuit == self._circuit[:, 1])
        if not inside.any():
            return ~self._detached
        return inside & (circuit == np.bincount(circuit[inside], links.km[inside]).argmax())

    def _current_graph(self) -> StreetGraph:
        if len(self._graph.point_nodes) != len(self._link):
            self._graph = StreetGraph(self._links, self._link, self._place)
        return self._graph

    def _search(self, points: Positions, backwards: bool, steps: Steps, phase: str) -> None:
        """Measure from these points to all, or from all to these."""
        if not len(points):
            return
        graph = self._current_graph()
        arcs, nodes = graph.arcs, graph.point_nodes
        if len(points) >= _WORTH_SHRINKING:
            arcs, nodes = shrunk(arcs, nodes, steps, "Indexing the road network")
        matrix, km = (arcs.matrix.T.tocsr(), self._km.T) if backwards else (arcs.matrix, self._km)
        at_once = max(1, _NODES_AT_ONCE // arcs.size)
        for done in range(0, len(points), at_once):
            steps.report(phase, done / len(points))
            batch = points[done : done + at_once]
            on_lines = dijkstra(matrix, indices=nodes[batch])[:, nodes]
            km[batch] = self._connector_km[batch, None] + on_lines + self._connector_km
            km[batch, batch] = 0.0

    def _trace(self, legs: list[tuple[int, int]]) -> None:
        """Find the points of each leg after its start."""
        paths = {}
        for start, end in legs:
            if (path := self._path(start, end)) is None:
                self._legs[start, end] = self.lonlat[[end]]
            else:
                paths[start, end] = path[path[:, 0] != path[:, 1]]
        if not paths:
            return
        stretches = np.vstack(list(paths.values()))
        lines = self._links.lines(np.sort(stretches, axis=1))
        lines = np.where(stretches[:, 0] < stretches[:, 1], lines, shapely.reverse(lines))
        ends = np.cumsum([len(path) for path in paths.values()])
        for (start, end), own in zip(paths, np.split(lines, ends[:-1]), strict=True):
            points, line = shapely.get_coordinates(own, return_index=True)
            # Each line begins where the one before it ended.
            onward = points[np.diff(line, prepend=-1) == 0]
            self._legs[start, end] = np.vstack([self._on_line[start], onward, self.lonlat[end]])

    def _path(self, start: int, end: int) -> Floats | None:
        km = self._km[start, end]
        if start == end or np.isinf(km):
            return None
        if np.isnan(km):
            km = 2 * geodesic_km(self._on_line[[start]], self._on_line[[end]])[0] + 0.5
        return self._current_graph().path(start, end, km)
