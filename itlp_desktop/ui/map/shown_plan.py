"""A distribution plan as the map needs it: a result, or the best of a running search."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np
import shapely

from itlp_desktop.data.dataset import Floats, Geometries
from itlp_desktop.study.distances.table import Positions
from itlp_desktop.study.distribution.distances import Courses, courses, straight_courses
from itlp_desktop.study.distribution.result import DistributionResult
from itlp_desktop.study.distribution.study import DistributionStudy

if TYPE_CHECKING:
    from solver.distribution import Plan

_MOST_LIVE_TRACING = 5_000_000
"""Customers times road lines. Beyond it, following the roads would make the map lag a search."""
_SAME_PLACE_DEGREES = 1e-7


@dataclass(frozen=True, eq=False)
class ShownPlan:
    """A plan with the study that it was made for, which may since have been edited."""

    study: DistributionStudy
    plan: "Plan"
    known_courses: Courses | None = None

    @classmethod
    def of(cls, result: DistributionResult) -> "ShownPlan":
        return cls(result.study, result.plan, result.courses)

    @property
    def is_final(self) -> bool:
        """A search's incumbent is not: its tours are in no table, so they cannot be selected."""
        return self.known_courses is not None

    @property
    def on_network(self) -> bool:
        network = self.study.dataset.road_network
        if network is None:
            return False
        return self.is_final or len(self.study.demand) * len(network.lines) <= _MOST_LIVE_TRACING

    @cached_property
    def tour_places(self) -> list[tuple[int, ...]]:
        return [self.study.tour_places(tour.depot, tour.customers) for tour in self.plan.tours]

    @cached_property
    def trunk_places(self) -> list[tuple[int, ...]]:
        return [self.study.trunk_places(tour.satellites) for tour in self.plan.trunk_tours]

    @cached_property
    def calls(self) -> dict[int, tuple[int, int]]:
        """For each customer, the position of its tour and its own position on it."""
        return {
            customer: (position, stop)
            for position, tour in enumerate(self.plan.tours)
            for stop, customer in enumerate(tour.customers)
        }

    @cached_property
    def loads(self) -> Floats:
        """(sites,) what leaves each depot."""
        tours, count = self.plan.tours, len(self.study.sites.ids)
        depots = np.array([tour.depot for tour in tours], dtype=np.intp)
        return np.bincount(depots, [tour.load for tour in tours], count).astype(float)

    def legs(self, trunk: bool) -> Geometries:
        """A line for each leg, tour after tour. On a network this is slow."""
        lines = self._courses.trunk_tours if trunk else self._courses.tours
        places = self.trunk_places if trunk else self.tour_places
        return _cut(lines, [self.study.place_lonlat[list(stops)] for stops in places])

    def positions_in(self, study: DistributionStudy) -> Positions:
        """For each of the plan's sites, its position in another study, or -1."""
        position = {site_id: site for site, site_id in enumerate(study.sites.ids)}
        return np.array([position.get(i, -1) for i in self.study.sites.ids], dtype=np.intp)

    @cached_property
    def _courses(self) -> Courses:
        trace = courses if self.on_network else straight_courses
        return self.known_courses or trace(self.study, self.plan)


def _cut(lines: Sequence[Floats], stops: Sequence[Floats]) -> Geometries:
    """Each course passes through its stops, and is cut there."""
    legs: list[Floats] = []
    for line, places in zip(lines, stops, strict=True):
        cuts = range(len(line)) if len(line) == len(places) else _passages(line, places)
        legs += [line[start : end + 1] for start, end in pairwise(cuts)]
    if not legs:
        return np.empty(0, dtype=object)
    leg = np.arange(len(legs)).repeat([len(points) for points in legs])
    return shapely.linestrings(np.concatenate(legs), indices=leg)


def _passages(line: Floats, places: Floats) -> list[int]:
    """The vertices at which a course calls at each place in turn."""
    cuts = [0]
    for still_to_come, place in zip(range(len(places) - 2, 0, -1), places[1:-1], strict=True):
        onward = line[cuts[-1] + 1 : len(line) - still_to_come]
        distance = np.abs(onward - place).max(axis=1)
        cuts.append(cuts[-1] + 1 + int(distance.clip(min=_SAME_PLACE_DEGREES).argmin()))
    return [*cuts, len(line) - 1]
