"""Shortest paths from one place on a network to many."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from itlp_desktop.data.dataset import Floats
from itlp_desktop.study.distances.links import Links
from itlp_desktop.study.distances.table import Positions

_NONE = -1


@dataclass(frozen=True, eq=False)
class PathTree:
    """The junctions on the paths from a place to its targets. Keeping all would fill memory."""

    start: float
    parent: NDArray[np.int32]
    """(junctions,) the one before; _NONE for a root, which is an end of the start's own link."""
    link: NDArray[np.int32]
    """(junctions,) the link from the parent."""
    root_places: Floats
    last_junction: NDArray[np.int32]
    """(targets,) _NONE where the path stays on the start's link, or there is none."""
    last_stretch: Floats
    """(targets, 2) the places between which the path runs on the target's link."""
    km: Floats
    """(targets,) inf where there is no path."""

    def carry(self, quantity: Floats) -> tuple[NDArray[np.int32], Floats, Floats, Floats]:
        """For a quantity to each target: whole links and their loads, stretches and theirs."""
        size = len(self.parent)
        load = np.bincount(self.last_junction + 1, quantity, size + 1)[1:]
        # Each round hands the loads twice as far up the tree, so a deep tree takes few rounds.
        above = self.parent
        while (above != _NONE).any():
            load = load + np.bincount(above + 1, load, size + 1)[1:]
            above = np.where(above == _NONE, _NONE, above[above])
        root = self.parent == _NONE
        first_stretch = np.column_stack([np.full(root.sum(), self.start), self.root_places])
        stretches = np.vstack([first_stretch, self.last_stretch])
        return self.link[~root], load[~root], stretches, np.append(load[root], quantity)


class Graph:
    """Links as a two-way graph, with one spare node that stands for the start of a search."""

    def __init__(self, links: Links) -> None:
        self._links = links
        self._spare = int(links.nodes.max()) + 1
        link = np.tile(np.arange(len(links.nodes)), 2)
        key = self._key(*np.vstack([links.nodes, links.nodes[:, ::-1]]).T)
        # Of parallel links only the shortest counts; a sparse matrix would add them up.
        order = np.lexsort((links.km[link], key))
        self._keys, first = np.unique(key[order], return_index=True)
        self._edge_link = link[order[first]].astype(np.int32)
        tail, head = np.divmod(self._keys, self._spare)
        self._km = links.km[self._edge_link]
        self._head = head.astype(np.int32)
        self._row_start = np.searchsorted(tail, np.arange(self._spare + 1)).astype(np.int32)

    def parts(self) -> Positions:
        """(links,) the number of the connected part that each belongs to."""
        labels = connected_components(self._matrix({}), directed=False)[1]
        return labels[self._links.nodes[:, 0]].astype(np.intp)

    def search(self, link: int, place: float, to_links: Positions, to_places: Floats) -> PathTree:
        links = self._links
        # On a loop both ends are one junction, and the nearer end, coming last, stays.
        farther_first = np.argsort(-np.abs(links.span[link] - place))
        roots = {int(links.nodes[link, end]): links.span[link, end] for end in farther_first}
        matrix = self._matrix({node: abs(end - place) for node, end in roots.items()})
        reach, before = dijkstra(matrix, indices=self._spare, return_predecessors=True)

        # A target is reached from either end of its link, or straight along a shared link.
        entries = np.column_stack([links.span[to_links], np.full(len(to_links), place)])
        junctions = np.column_stack([links.nodes[to_links], np.full(len(to_links), self._spare)])
        options = reach[junctions] + np.abs(entries - to_places[:, None])
        options[to_links != link, 2] = np.inf
        best = np.arange(len(to_links)), options.argmin(axis=1)
        km = options[best]
        last = np.where(np.isfinite(km), junctions[best], self._spare)

        kept = self._on_paths(last, before)
        renumbered = np.full(self._spare + 1, _NONE, dtype=np.int32)
        renumbered[kept] = np.arange(len(kept))
        is_root = before[kept] == self._spare
        edge = np.searchsorted(self._keys, self._key(kept, np.where(is_root, 0, before[kept])))
        return PathTree(
            start=place,
            parent=renumbered[before[kept]],
            link=np.where(is_root, _NONE, self._edge_link.take(edge, mode="clip")),
            root_places=np.array([roots[node] for node in kept[is_root].tolist()]),
            last_junction=renumbered[last],
            last_stretch=np.column_stack([entries[best], to_places]),
            km=km,
        )

    def _key(self, tail: Positions, head: Positions) -> Positions:
        return tail * self._spare + head

    def _matrix(self, km_from_spare: dict[int, float]) -> csr_array:
        km = np.append(self._km, list(km_from_spare.values()))
        head = np.append(self._head, np.array(list(km_from_spare), dtype=np.int32))
        row_start = np.append(self._row_start, np.int32(len(km)))
        return csr_array((km, head, row_start), shape=(self._spare + 1, self._spare + 1))

    def _on_paths(self, last: Positions, before: Positions) -> Positions:
        seen = np.zeros(self._spare + 1, dtype=bool)
        seen[self._spare] = True
        while len(last := last[~seen[last]]):
            seen[last] = True
            last = before[last]
        return np.flatnonzero(seen[:-1])
