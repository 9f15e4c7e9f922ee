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

from itlp_desktop.data.dataset import Floats, Geometries, Leg, Network, Zones
from itlp_desktop.study.distances.report import Mode, NetworkReport
from itlp_desktop.study.distances.table import LineLoads, Positions
from itlp_desktop.study.scenario import LinkRule
from itlp_desktop.study.sites import ScenarioSites
from itlp_desktop.study.units import Units
from itlp_desktop.ui.map.wording import TERMINAL_WORDS, SiteWords

Shading = Literal["share", "terminal", "none"]
Change = Literal["gained", "lost", "kept"]
Trend = Literal["more", "less"]
Colouring = Literal["depot", "tour"]


@dataclass(frozen=True)
class Selection:
    """By the user's ids, so that it outlives a result.

    A site or zone has one id, a link those of two sites, and a flow its origin and destination.
    A depot or satellite is a site. A tour or trunk tour has no id but its number, from 1.
    """

    kind: Literal["site", "zone", "link", "flow", "customer", "source", "tour", "trunk"]
    ids: tuple[str, ...]

    @classmethod
    def of_tour(cls, position: int, trunk: bool = False) -> "Selection":
        return cls("trunk" if trunk else "tour", (str(position + 1),))

    @property
    def tour_position(self) -> int:
        """Among the plan's tours or trunk tours."""
        return int(self.ids[0]) - 1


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
    customers: bool = True
    tours: bool = True
    trunk_tours: bool = True
    colouring: Colouring = "depot"
    """What the hue of a tour shows."""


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

    noun: str
    """The study's word for an open site, or "Link"."""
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
class TourMarks:
    """The tours of vehicles, or those of trucks. A leg is the way from one stop to the next."""

    depot: Positions
    """(tours,) among the scene's sites; negative for the central depot or a site that is gone."""
    visits: tuple[tuple[int, ...], ...]
    """Each tour's customers, or a truck's satellites, in driving order."""
    places: Floats
    """(customers or satellites, 2), where they stood when the plan was made."""
    describe: Callable[[int], Details]
    trace: Callable[[], Geometries]
    on_network: bool = False

    @cached_property
    def legs(self) -> Geometries:
        """A line for each leg, tour after tour, in the direction of driving."""
        return self.trace()

    @cached_property
    def tour_of_leg(self) -> Positions:
        return np.arange(len(self.visits)).repeat([len(stops) + 1 for stops in self.visits])

    @cached_property
    def tour_of_place(self) -> Positions:
        tour = np.full(len(self.places), -1)
        for position, stops in enumerate(self.visits):
            tour[list(stops)] = position
        return tour


@dataclass(frozen=True, eq=False)
class ChangedLegs:
    """The legs that one plan gains, loses or keeps against another."""

    change: Change
    is_trunk: bool
    describe: Callable[[int], Details]
    trace: Callable[[], Geometries]

    @cached_property
    def legs(self) -> Geometries:
        return self.trace()


@dataclass(frozen=True, eq=False)
class SourceMark:
    lonlat: tuple[float, float]
    details: Details


@dataclass(frozen=True, eq=False)
class DeliveryMarks:
    """What a distribution study adds to a scene, whose zones are then its customers."""

    demand: Floats
    source: SourceMark | None = None
    tours: TourMarks | None = None
    trunk_tours: TourMarks | None = None
    changed_legs: tuple[ChangedLegs, ...] = ()
    reassigned: NDArray[np.bool_] | None = None
    """In a comparison, the customers that another depot serves."""
    is_live: bool = False
    """The tours are those of a running search, and the next may follow at once."""


@dataclass(frozen=True, eq=False)
class Highlight:
    """What belongs to a selection, such as a terminal's catchment or a pair's route."""

    zones: tuple[int, ...] = ()
    sites: tuple[int, ...] = ()
    flows: tuple[FlowMarks, ...] = ()
    served: tuple[int, ...] = ()
    """The zones in the catchment of the sites, which are not selected themselves."""
    tours: tuple[int, ...] = ()
    trunk_tours: tuple[int, ...] = ()
    numbered: Literal["tour", "trunk"] | None = None
    """Set where one tour or trunk tour is selected, whose stops are then numbered."""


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
    words: SiteWords = TERMINAL_WORDS
    deliveries: DeliveryMarks | None = None

    def is_planned_terminal(self, site: int) -> bool:
        """Whether a terminal study's plan, and not just a running search, opens the site."""
        is_plan = self.deliveries is None and self.sites.throughput is not None
        return is_plan and bool(self.sites.is_open[site])

    def places_of(self, selection: Selection) -> Floats:
        """(points, 2) of what is selected; none if the scene lacks it."""
        deliveries, nowhere = self.deliveries, np.empty((0, 2))
        if selection.kind == "source":
            source = deliveries.source if deliveries else None
            return np.array([source.lonlat]) if source else nowhere
        if selection.kind in ("tour", "trunk"):
            tours = None
            if deliveries:
                tours = deliveries.tours if selection.kind == "tour" else deliveries.trunk_tours
            if tours is None or not 0 <= selection.tour_position < len(tours.visits):
                return nowhere
            return tours.places[list(tours.visits[selection.tour_position])]
        places = self.sites.sites if selection.kind in ("site", "link") else self.zones.zones
        return places.lonlat[[places.ids.index(i) for i in selection.ids if i in places.ids]]
