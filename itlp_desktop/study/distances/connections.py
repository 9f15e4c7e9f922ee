"""Points joined to a network, and what a planner should know about how they meet it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from itlp_desktop.data.dataset import Floats
from itlp_desktop.study.distances.geodesy import geodesic_km
from itlp_desktop.study.distances.links import Links
from itlp_desktop.study.distances.memo import PointMemo
from itlp_desktop.study.distances.report import Mode, NetworkReport, PlaceKind, Snap
from itlp_desktop.study.distances.snapping import Snapper
from itlp_desktop.study.distances.table import Positions
from itlp_desktop.study.progress import Steps
from itlp_desktop.study.scenario import Networks

Places = tuple[PlaceKind, Sequence[str], Positions]
"""Places of one kind, with their names and point numbers."""


class Connections(PointMemo):
    """Each point joins its nearest line by a straight connector, which counts in the distance."""

    def __init__(self, links: Links, part: Positions, settings: Networks, mode: Mode) -> None:
        """`part` numbers the connected part of each link."""
        super().__init__()
        self._links, self._settings, self._mode = links, settings, mode
        self._part_count = len(np.unique(part))
        self._detached = part != np.bincount(part, links.km).argmax()
        self._detached_lines = links.lines(links.span[self._detached])
        anywhere = np.ones(len(part), dtype=bool)
        self._snapper = Snapper(links, anywhere if settings.snap_to == "nearest" else self._main())
        self._link = np.empty(0, dtype=np.intp)
        self._place = np.empty(0)
        self._on_line = np.empty((0, 2))
        self._connector_km = np.empty(0)

    def suits(self, settings: Networks) -> bool:
        """Whether these settings would give the same distances."""
        return replace(settings, far_snap_km=self._settings.far_snap_km) == self._settings

    def report(self, far_km: float, *groups: Places) -> NetworkReport:
        far = self._snaps(groups, self._connector_km > far_km)
        return NetworkReport(
            self._mode,
            self._part_count,
            self._detached_lines,
            float(self._links.km[self._detached].sum()),
            tuple(sorted(far, key=lambda snap: -snap.connector_km)),
            self._snaps(groups, self._detached[self._link]),
        )

    def _main(self) -> NDArray[np.bool_]:
        """(links,) those that count as the main network."""
        return ~self._detached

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

    def _snaps(self, groups: Sequence[Places], chosen: NDArray[np.bool_]) -> tuple[Snap, ...]:
        return tuple(
            Snap(
                kind,
                position,
                names[position],
                tuple(self.lonlat[point].tolist()),
                tuple(self._on_line[point].tolist()),
                float(self._connector_km[point]),
            )
            for kind, names, points in groups
            for position, point in enumerate(points.tolist())
            if chosen[point]
        )
