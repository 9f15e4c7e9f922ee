"""A scenario's distances, and the way back from a pair of places to the lines between them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from itlp_desktop.data.dataset import Floats, Geometries, Leg
from itlp_desktop.study.distances.report import NetworkReport

Positions = NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class LineLoads:
    """Freight summed on each stretch of a network that carries any, connectors included."""

    lines: Geometries
    """Shapely lines in longitude and latitude."""
    quantity: Floats


Tracer = Callable[[Positions, Positions, Floats], LineLoads]


@dataclass(frozen=True, eq=False)
class Distances:
    km: dict[Leg, Floats]
    """Road (zones, zones), drayage (zones, sites) and rail (sites, sites); inf if unreachable."""
    imported_costs: dict[Leg, Floats]
    """The user's unit costs, in the same shapes; NaN for a site that was added or moved."""
    reports: tuple[NetworkReport, ...]
    notes: tuple[str, ...]
    """What the planner should know about these distances, the reports' messages included."""
    tracers: dict[Leg, Tracer]

    def trace(
        self, leg: Leg, starts: ArrayLike, ends: ArrayLike, quantities: ArrayLike
    ) -> LineLoads | None:
        """Freight laid along its shortest paths, or None where the leg has no network.

        Starts and ends are positions on the axes of `km[leg]`. Safe to call from any thread.
        """
        if leg not in self.tracers:
            return None
        return self.tracers[leg](
            np.asarray(starts, dtype=np.intp),
            np.asarray(ends, dtype=np.intp),
            np.asarray(quantities, dtype=np.float64),
        )
