"""What a map shows, as frozen data that knows nothing of Qt, pixels or colours.

Coordinates are WGS 84 longitude and latitude. A scene is cheap to make: what is slow, such as
following flows along a network, is given as a function, which the drawing thread calls if needed.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
import shapely
from numpy.typing import NDArray

from itlp_desktop.data.dataset import Floats, Leg, Network, Zones
from itlp_desktop.study.distances.report import Mode, NetworkReport
from itlp_desktop.study.distances.table import LineLoads, Positions
from itlp_desktop.study.scenario import LinkRule
from itlp_desktop.study.sites import ScenarioSites
from itlp_desktop.study.units import Units

Shading = Literal["share", "terminal", "none"]
Change = Literal["gained", "lost", "kept"]
Trend = Literal["more", "less"]


@dataclass(frozen=True)
class Selection:
    """By the user's ids, so that it outlives a result.

    A site or zone has one id, a link those of two sites, and a flow its origin and destination.
    """

    kind: Literal["site", "zone", "link", "flow"]
    ids: tuple[str, ...]


@dataclass(frozen=True)
class Layers:
    """Which parts of a scene are drawn. Terminals and sites with a rule always are."""

    zones: bool = True
    shading: Shading = "share"
    candidates: bool = True
    rail: bool = True
    drayage: bool = False
    road: bool = False
    road_network: bool = True
    rail_network: bool = True
    labels: bool = True
    legend: bool = True


@dataclass(frozen=True)
class Details:
    """What the pointer reveals about a feature, as plain text."""

    title: str
    facts: tuple[tuple[str, str], ...] = ()
    selection: Selection | None = None
    """What a click selects."""
    hint: str = ""


@dataclass(frozen=True, eq=False)
class ZoneMarks:
    zones: Zones
    has_freight: NDArray[np.bool_]
    describe: Callable[[int], Details]
    share: Floats | None = None
    """Intermodal, 0 to 1; NaN without freight. None, like `terminal`, until there is a plan."""
    terminal: Positions | None = None
    """The position of each zone's main terminal among the scene's sites; negative for none."""
    share_change: Floats | None = None
    """From one plan to another, -1 to 1. It takes the place of `share`."""


@dataclass(frozen=True, eq=False)
class SiteMarks:
    sites: ScenarioSites
    is_open: NDArray[np.bool_]
    describe: Callable[[int], Details]
    throughput: Floats | None = None
    """None for a layout that has not been routed."""
    utilisation: Floats | None = None
    """0 to 1; NaN where the capacity is unlimited."""


@dataclass(frozen=True, eq=False)
class FlowMarks:
    """Freight between pairs of places."""

    leg: Leg
    start: Floats
    end: Floats
    quantity: Floats
    scope: str
    """Which freight the quantities count, such as "both ways"."""
    describe: Callable[[int], Details]
    trace: Callable[[], LineLoads | None]
    flows_on: Callable[[], Callable[[shapely.Geometry], Positions]] | None = None
    """Prepares, which is slow, a quick way to find the flows that run along a stretch."""
    trend: Trend | None = None
    """Set where the quantities are changes from one plan to another."""

    @cached_property
    def on_network(self) -> LineLoads | None:
        """The same freight summed on each link of the leg's network, if it has one."""
        return self.trace() if len(self.quantity) else None


@dataclass(frozen=True, eq=False)
class LinkMarks:
    """The links that a plan chose to build, and those with a rule."""

    ends: Positions
    """(links, 2) among the scene's sites, the lower first."""
    is_built: NDArray[np.bool_]
    is_idle: NDArray[np.bool_]
    """Built, but without freight."""
    rules: tuple[LinkRule, ...]
    describe: Callable[[int], Details]

    def rule_between(self, sites: Sequence[int]) -> LinkRule:
        rows = np.flatnonzero((self.ends == sorted(sites)).all(axis=1))
        return self.rules[rows[0]] if len(rows) else "free"


@dataclass(frozen=True, eq=False)
class ChangeMarks:
    """What one plan gains, loses and keeps against another. A terminal starts where it ends."""

    noun: Literal["Terminal", "Link"]
    start: Floats
    end: Floats
    changes: tuple[Change, ...]
    describe: Callable[[int], Details]


@dataclass(frozen=True, eq=False)
class NetworkMarks:
    mode: Mode
    network: Network
    report: NetworkReport | None = None


@dataclass(frozen=True, eq=False)
class Highlight:
    """What belongs to a selection, such as a terminal's catchment or a pair's route."""

    zones: tuple[int, ...] = ()
    sites: tuple[int, ...] = ()
    flows: tuple[FlowMarks, ...] = ()
    served: tuple[int, ...] = ()
    """The zones in the catchment of the sites, which are not selected themselves."""


@dataclass(frozen=True, eq=False)
class Scene:
    extent: Floats
    """(points, 2) that a fitted view holds. The projection is centred on them."""
    zones: ZoneMarks
    sites: SiteMarks
    highlight: Callable[[Selection], Highlight]
    flows: tuple[FlowMarks, ...] = ()
    """From the bottom layer to the top."""
    networks: tuple[NetworkMarks, ...] = ()
    units: Units = field(default_factory=Units)
    notice: str = ""
    """Shown across the top of the map."""
    notice_warns: bool = False
    out_of_date: bool = False
    """Greys whatever comes from the plan."""
    links: LinkMarks | None = None
    changes: tuple[ChangeMarks, ...] = ()
    """Given in a comparison of two plans, where they take the place of the sites."""
