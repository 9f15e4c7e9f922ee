"""Links as a directed graph, in which each point on them is a node of its own."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import breadth_first_order, connected_components, dijkstra

from itlp_desktop.data.dataset import Floats
from itlp_desktop.study.distances.arcs import Arcs
from itlp_desktop.study.distances.links import Links
from itlp_desktop.study.distances.table import Positions

_AT_THE_JUNCTION_KM = 1e-6
"""Rounding must not put a point that lies on a junction just inside a one-way street."""
_MARGIN_KM = 0.01


class StreetGraph:
    def __init__(self, links: Links, point_link: Positions, point_place: Floats) -> None:
        junctions, own = int(links.nodes.max()) + 1, np.arange(len(links.nodes))
        self.point_nodes = junctions + np.arange(len(point_link))
        link = np.concatenate([own, point_link, own])
        place = np.concatenate([links.span[:, 0], point_place, links.span[:, 1]])
        node = np.concatenate([links.nodes[:, 0], self.point_nodes, links.nodes[:, 1]])
        order = np.lexsort((place, link))
        pieces = np.column_stack([order[:-1], order[1:]])[np.diff(link[order]) == 0]
        way = np.zeros(len(pieces)) if links.way is None else links.way[link[pieces[:, 0]]]
        way[np.diff(place[pieces]).ravel() <= _AT_THE_JUNCTION_KM] = 0
        moves = np.vstack([pieces[way >= 0], pieces[way <= 0, ::-1]])
        km = np.abs(np.diff(place[moves])).ravel()
        tail, head = node[moves].T
        self.arcs, kept = Arcs.shortest(junctions + len(point_link), tail, head, km)
        self._stretches = place[moves[kept]]
        self._total_km = self.arcs.km.sum()

    def circuits(self) -> Positions:
        """(nodes,) a number shared by those between which one can drive there and back."""
        return connected_components(self.arcs.matrix, connection="strong")[1]

    def reach(self, node: int) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        """(points,) those that can be reached from the node, and those that can reach it."""
        there, back = (
            np.isin(self.point_nodes, breadth_first_order(way, node, return_predecessors=False))
            for way in (self.arcs.matrix, self.arcs.matrix.T.tocsr())
        )
        return there, back

    def path(self, start: int, end: int, likely_km: float) -> Floats | None:
        """(stretches, 2) the places between which the way from one point to another runs."""
        first, last = self.point_nodes[[start, end]]
        # Most stops are near the one before, so look no farther than it takes.
        limit = likely_km + _MARGIN_KM
        while True:
            km, before = dijkstra(
                self.arcs.matrix, indices=first, return_predecessors=True, limit=limit
            )
            if np.isfinite(km[last]):
                break
            if limit > self._total_km:
                return None
            limit *= 4
        backwards = [last]
        while backwards[-1] != first:
            backwards.append(before[backwards[-1]])
        nodes = np.array(backwards[::-1], dtype=np.intp)
        return self._stretches[self.arcs.find(nodes[:-1], nodes[1:])]
