"""A distribution study's distances and the courses of its tours. Nothing is measured twice.

Places are numbered as in `DistributionData.own_km`: the scenario's depots, the customers, then the
central depot if there is one.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from itlp_desktop.data.dataset import Floats
from itlp_desktop.study.distances.cache import Cache, cache_of
from itlp_desktop.study.distances.report import NetworkReport, PlaceKind
from itlp_desktop.study.distribution.study import DistributionStudy
from itlp_desktop.study.progress import Steps
from itlp_desktop.study.units import listed

if TYPE_CHECKING:
    from itlp_desktop.study.distances.streets import StreetDistances
    from solver.distribution import Plan


@dataclass(frozen=True, eq=False)
class Courses:
    """A plan's round trips as (points, 2) longitudes and latitudes, in the order of its tours."""

    tours: tuple[Floats, ...]
    trunk_tours: tuple[Floats, ...]


@dataclass(frozen=True, eq=False)
class DistributionDistances:
    km: Floats
    """(depots + customers,) squared, from row to column; inf where there is no way."""
    trunk_km: Floats | None
    """(1 + satellites,) squared, the central depot first; None for location-routing."""
    reports: tuple[NetworkReport, ...]
    notes: tuple[str, ...]
    """What the planner should know about these distances, the reports' messages included."""


def measure(study: DistributionStudy, steps: Steps | None = None) -> DistributionDistances:
    steps = steps or Steps()
    with cache_of(study.dataset, steps) as cache:
        km = _km(study, cache, steps)
        reports = _reports(study, cache, steps)
    depots = len(study.sites.ids)
    served = depots + len(study.dataset.customers.ids)
    trunk = [served, *range(depots)]
    return DistributionDistances(
        km[:served, :served],
        None if study.dataset.source is None else km[np.ix_(trunk, trunk)],
        reports,
        _notes(study, reports),
    )


def network_reports(
    study: DistributionStudy, steps: Steps | None = None
) -> tuple[NetworkReport, ...]:
    """What `measure` would report, without the wait for the distances."""
    steps = steps or Steps()
    with cache_of(study.dataset, steps) as cache:
        return _reports(study, cache, steps)


def distance_notes(study: DistributionStudy, steps: Steps | None = None) -> tuple[str, ...]:
    """Likewise its notes."""
    return _notes(study, network_reports(study, steps))


def courses(study: DistributionStudy, plan: "Plan", steps: Steps | None = None) -> Courses:
    """Along the road network where there is one, otherwise straight from stop to stop.

    This needs no `measure` before it, and may be called from any thread.
    """
    if study.dataset.road_network is None:
        return straight_courses(study, plan)
    steps = steps or Steps()
    trips = _trips(study, plan)
    with cache_of(study.dataset, steps) as cache:
        streets = _streets(study, cache, steps)
        points = streets.register(study.place_lonlat, steps)
        lines = []
        for done, stops in enumerate(trips):
            steps.report("Following the roads", done / len(trips))
            lines.append(streets.course(points[stops]))
    return _by_echelon(lines, plan)


def straight_courses(study: DistributionStudy, plan: "Plan") -> Courses:
    """One point per stop, the start at both ends. This never waits."""
    return _by_echelon([study.place_lonlat[stops] for stops in _trips(study, plan)], plan)


def _trips(study: DistributionStudy, plan: "Plan") -> list[list[int]]:
    tours = [study.tour_places(tour.depot, tour.customers) for tour in plan.tours]
    trunk_tours = [study.trunk_places(tour.satellites) for tour in plan.trunk_tours]
    return [list(places) for places in tours + trunk_tours]


def _by_echelon(lines: list[Floats], plan: "Plan") -> Courses:
    return Courses(tuple(lines[: len(plan.tours)]), tuple(lines[len(plan.tours) :]))


def _places(study: DistributionStudy) -> list[tuple[PlaceKind, Sequence[str], Floats]]:
    sites, customers, source = study.sites, study.dataset.customers, study.dataset.source
    places: list[tuple[PlaceKind, Sequence[str], Floats]] = [
        ("depot" if source is None else "satellite", sites.names, sites.lonlat),
        ("customer", customers.names, customers.lonlat),
    ]
    if source is not None:
        places.append(("central depot", [source.name], np.array([source.lonlat])))
    return places


def _km(study: DistributionStudy, cache: Cache, steps: Steps) -> Floats:
    if study.dataset.own_km is None:
        return _measured(study, cache, steps, slice(None), slice(None))
    after = np.full(study.sites.added.sum(), len(study.dataset.depots.ids))
    km = np.insert(np.insert(study.dataset.own_km, after, np.nan, axis=0), after, np.nan, axis=1)
    if changed := _changed_depots(study):
        km[changed, :] = _measured(study, cache, steps, changed, slice(None))
        km[:, changed] = _measured(study, cache, steps, slice(None), changed)
    np.fill_diagonal(km, 0.0)
    return km


def _measured(
    study: DistributionStudy,
    cache: Cache,
    steps: Steps,
    starts: slice | list[int],
    ends: slice | list[int],
) -> Floats:
    if study.dataset.road_network is not None:
        streets = _streets(study, cache, steps)
        points = streets.register(study.place_lonlat, steps)
        return streets.between(points[starts], points[ends], steps, "Finding road routes")
    points = cache.direct.register(study.place_lonlat, steps)
    km = cache.direct.between(points[starts], points[ends], steps, "Measuring distances")
    return km * study.scenario.value("detour")


def _streets(study: DistributionStudy, cache: Cache, steps: Steps) -> "StreetDistances":
    # This loads scipy, which the window must not wait for.
    from itlp_desktop.study.distances.streets import StreetDistances

    network, settings = study.dataset.road_network, study.scenario.networks
    assert network is not None
    if cache.streets is None or not cache.streets.suits(settings):
        cache.streets = StreetDistances(network, settings, steps)
    return cache.streets


def _reports(study: DistributionStudy, cache: Cache, steps: Steps) -> tuple[NetworkReport, ...]:
    if study.dataset.road_network is None:
        return ()
    streets = _streets(study, cache, steps)
    groups = [
        (kind, names, streets.register(lonlat, steps)) for kind, names, lonlat in _places(study)
    ]
    return (streets.report(study.scenario.networks.far_snap_km, *groups),)


def _changed_depots(study: DistributionStudy) -> list[int]:
    return np.flatnonzero(study.sites.added | study.sites.moved).tolist()


def _notes(study: DistributionStudy, reports: tuple[NetworkReport, ...]) -> tuple[str, ...]:
    notes = [message for report in reports for message in report.messages]
    if study.dataset.own_km is not None and (changed := _changed_depots(study)):
        names = listed([study.sites.names[depot] for depot in changed])
        notes.append(
            f"The imported distances do not cover added or moved {study.site_noun}s ({names}). "
            "These use measured distances."
        )
    return tuple(notes)
