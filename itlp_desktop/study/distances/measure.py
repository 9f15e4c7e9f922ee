"""A study's distances, from whichever source each leg has. Nothing is measured twice."""

import numpy as np

from itlp_desktop.data.dataset import Floats, Leg, Network
from itlp_desktop.errors import InputError
from itlp_desktop.study.distances.cache import Cache, cache_of
from itlp_desktop.study.distances.memo import DistanceMemo
from itlp_desktop.study.distances.network import NetworkDistances, Places
from itlp_desktop.study.distances.report import Mode, NetworkReport
from itlp_desktop.study.distances.table import Distances, Positions, Tracer
from itlp_desktop.study.progress import Steps
from itlp_desktop.study.study import Study
from itlp_desktop.study.units import listed
from solver import terminals

_LEGS: dict[Leg, tuple[Mode, str, str]] = {
    "road": ("road", "zone", "zone"),
    "drayage": ("road", "zone", "site"),
    "rail": ("rail", "site", "site"),
}
"""Each leg's network, and what it runs from and to."""


def measure(study: Study, steps: Steps | None = None) -> Distances:
    steps = steps or Steps()
    try:
        terminals.check_size(len(study.dataset.zones.ids), len(study.sites.ids))
    except terminals.TooLargeError as error:
        raise InputError(str(error)) from error
    with cache_of(study.dataset, steps) as cache:
        survey = _Survey(study, cache, steps)
        km = {leg: survey.km(leg) for leg in _LEGS}
        imported_costs = {}
        for leg, matrix in study.dataset.matrices.items():
            values = _on_scenario_sites(matrix.values, leg, study)
            if matrix.kind == "distance":
                km[leg] = np.where(np.isnan(values), km[leg], values)
                continue
            imported_costs[leg] = values
            # The user's price says the trip can be made, and its haulage and CO2 need a length.
            priced = np.isfinite(values) & np.isinf(km[leg])
            if priced.any():
                km[leg][priced] = survey.direct_km(leg)[priced]
            km[leg][np.isinf(values)] = np.inf
        np.fill_diagonal(km["road"], 0.0)
        np.fill_diagonal(km["rail"], 0.0)
        reports = survey.reports()
    notes = [message for report in reports for message in report.messages]
    return Distances(km, imported_costs, reports, (*notes, *_matrix_notes(study)), survey.tracers)


class _Survey:
    """One scenario's questions to the cache."""

    def __init__(self, study: Study, cache: Cache, steps: Steps) -> None:
        self._study, self._cache, self._steps = study, cache, steps
        self._lonlat = {"zone": study.dataset.zones.lonlat, "site": study.sites.lonlat}
        self._networks: dict[Mode, NetworkDistances] = {}
        self.tracers: dict[Leg, Tracer] = {}
        if study.dataset.road_network is not None:
            network = self._open("road", study.dataset.road_network)
            # Known from the start, the sites are reached by the searches from the zones.
            network.register(np.vstack(list(self._lonlat.values())), steps)
        if study.dataset.rail_network is not None:
            self._open("rail", study.dataset.rail_network)

    def km(self, leg: Leg) -> Floats:
        network = self._networks.get(_LEGS[leg][0])
        if network is None:
            return self.direct_km(leg)
        starts, ends = self._points(network, leg)
        self.tracers[leg] = lambda start, end, load: network.trace(starts[start], ends[end], load)
        return network.between(starts, ends, self._steps, f"Finding {leg} routes")

    def direct_km(self, leg: Leg) -> Floats:
        direct = self._cache.direct
        km = direct.between(*self._points(direct, leg), self._steps, f"Measuring {leg} distances")
        return km * self._study.scenario.costs.detour

    def reports(self) -> tuple[NetworkReport, ...]:
        reports = []
        for mode, network in self._networks.items():
            zones, sites = self._study.dataset.zones, self._study.sites
            groups: list[Places] = [
                ("site", sites.names, network.register(sites.lonlat, self._steps))
            ]
            if mode == "road":
                groups.insert(0, ("zone", zones.names, network.register(zones.lonlat, self._steps)))
            reports.append(network.report(self._study.scenario.networks.far_snap_km, *groups))
        return tuple(reports)

    def _open(self, mode: Mode, lines: Network) -> NetworkDistances:
        settings = self._study.scenario.networks
        network = self._cache.networks.get(mode)
        if network is None or not network.suits(settings):
            network = NetworkDistances(lines, settings, mode, self._steps)
        self._networks[mode] = self._cache.networks[mode] = network
        return network

    def _points(self, memo: DistanceMemo, leg: Leg) -> tuple[Positions, Positions]:
        _, start, end = _LEGS[leg]
        return (
            memo.register(self._lonlat[start], self._steps),
            memo.register(self._lonlat[end], self._steps),
        )


def _on_scenario_sites(values: Floats, leg: Leg, study: Study) -> Floats:
    """An imported matrix, with NaN for the sites that are not where it took them to be."""
    if leg == "road":
        return values
    added = int(study.sites.added.sum())
    changed = study.sites.added | study.sites.moved
    values = np.pad(values, [(0, added if leg == "rail" else 0), (0, added)])
    values[:, changed] = np.nan
    if leg == "rail":
        values[changed] = np.nan
    return values


def _matrix_notes(study: Study) -> list[str]:
    changed = np.flatnonzero(study.sites.added | study.sites.moved)
    legs = [leg for leg in study.dataset.matrices if leg != "road"]
    if not (legs and len(changed)):
        return []
    return [
        f"The imported {' and '.join(legs)} figures do not cover added or moved sites "
        f"({listed([study.sites.names[site] for site in changed])}). "
        "These use measured distances and the rates."
    ]
