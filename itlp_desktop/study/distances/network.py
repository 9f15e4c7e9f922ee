"""Distances over a road or rail network, and the freight on its lines."""

import numpy as np
import shapely

from itlp_desktop.data.dataset import Floats, Network
from itlp_desktop.study.distances.connections import Connections, Places
from itlp_desktop.study.distances.links import cut_into_links
from itlp_desktop.study.distances.memo import DistanceMemo
from itlp_desktop.study.distances.paths import Graph, PathTree
from itlp_desktop.study.distances.report import Mode
from itlp_desktop.study.distances.table import LineLoads, Positions
from itlp_desktop.study.progress import Steps
from itlp_desktop.study.scenario import Networks

__all__ = ["NetworkDistances", "Places"]


class NetworkDistances(Connections, DistanceMemo):
    """All lines run both ways, and the paths are kept, so that freight can be laid along them."""

    def __init__(self, network: Network, settings: Networks, mode: Mode, steps: Steps) -> None:
        links = cut_into_links(network.lines, settings.join_tolerance_m, mode, steps)
        steps.report(f"Indexing the {mode} network")
        self._graph = Graph(links)
        steps.report(f"Indexing the {mode} network")
        super().__init__(links, self._graph.parts(), settings, mode)
        self._trees: dict[int, PathTree] = {}

    def _measure(self, source: int, targets: Positions) -> Floats:
        tree = self._graph.search(self._link[source], self._place[source], self._link, self._place)
        self._trees[source] = tree
        return self._connector_km[source] + tree.km[targets] + self._connector_km[targets]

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
