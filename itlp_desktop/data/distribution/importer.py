"""Turns a request into the data of a distribution study."""

import threading
from dataclasses import dataclass

import numpy as np

from itlp_desktop.data.crs import nearest_km, outlying
from itlp_desktop.data.distribution.customers import read_customers
from itlp_desktop.data.distribution.dataset import Customers, DistributionData, Source
from itlp_desktop.data.distribution.depots import read_depots, read_source
from itlp_desktop.data.distribution.matrix import read_own_km
from itlp_desktop.data.distribution.roads import read_roads, road_credits
from itlp_desktop.data.distribution.stops import Stops
from itlp_desktop.data.reading import amount, counted, quoted
from itlp_desktop.data.request import ImportRequest
from itlp_desktop.data.steps import ImportSteps, OnProgress, extent
from itlp_desktop.errors import InputError


@dataclass(frozen=True)
class ImportedDistribution:
    dataset: DistributionData
    summary: tuple[str, ...]
    """What came in. What was assumed, merged or left out is in `dataset.notes`."""


def import_distribution(
    request: ImportRequest,
    on_progress: OnProgress | None = None,
    cancel: threading.Event | None = None,
) -> ImportedDistribution:
    """Raises `InputError`, which may be a `QuestionError`, or `CancelledError` once cancelled."""
    return DistributionImporter(request, on_progress, cancel).run()


class DistributionImporter(ImportSteps):
    """Reads the places first, so that too many are refused before any large file is read."""

    def run(self) -> ImportedDistribution:
        self._check_request()
        customers = read_customers(*self._turn_to("customers"))
        source = self._request.source
        if "source" in self.readings:
            source = read_source(*self._turn_to("source"), customers.lonlat)
        depots = read_depots(*self._turn_to("depots"), customers.lonlat, source)
        roads = own_km = None
        if "road-network" in self.readings:
            roads = read_roads(*self._turn_to("road-network"), customers.lonlat)
        if "distance-matrix" in self.readings:
            reading, table = self._turn_to("distance-matrix")
            own_km = read_own_km(reading, table, Stops(depots, customers, source))
        dataset = DistributionData(
            customers,
            depots,
            source,
            roads,
            own_km,
            sources=self._sources(),
            notes=self._notes() + self._notes_on_given_source(customers),
            credits=road_credits(self.tables["road-network"]) if roads else (),
        )
        return ImportedDistribution(dataset, _summary(dataset))

    def _check_request(self) -> None:
        request = self._request
        if request.kind == "terminals":
            raise InputError('Set the kind of the request to "location-routing" or "two-echelon".')
        if request.kind != "two-echelon" and (request.source or "source" in request.files):
            raise InputError(
                "Only two echelons have a central depot. Leave it out, or choose those."
            )
        if request.missing:
            role = request.missing[0]
            title = request.roles[role].lower()
            raise InputError(f"The study needs a file with its {title}. Give one with --{role}.")

    def _notes_on_given_source(self, customers: Customers) -> tuple[str, ...]:
        """A source from a file has been checked along with its coordinate system."""
        source = None if "source" in self.readings else self._request.source
        if source is None or not outlying(np.array([source.lonlat]), customers.lonlat)[0]:
            return ()
        cure = "Check the customers' layer, and that its own longitude comes before its latitude."
        return (f"Central depot: it lies {_way(source, customers)}. {cure}",)


def _way(source: Source, customers: Customers) -> str:
    km = nearest_km(np.array(source.lonlat), customers.lonlat)
    return f"about {km:,.{1 if km < 10 else 0}f} km from the nearest customer"


def _summary(dataset: DistributionData) -> tuple[str, ...]:
    customers, demand, source = dataset.customers, dataset.customers.demand, dataset.source
    lines = [
        counted(len(customers.ids), "customer"),
        extent(customers.lonlat),
        f"Total demand {amount(demand.sum())}, at most {amount(demand.max())} each",
        counted(len(dataset.depots.ids), "satellite" if source else "candidate depot"),
    ]
    if source:
        lines.append(f"Central depot {quoted(source.name)}, {_way(source, customers)}")
    if roads := dataset.road_network:
        one_way = 0 if roads.direction is None else np.count_nonzero(roads.direction)
        share = f"{one_way:,} of them one-way" if one_way else "all two-way"
        lines.append(f"Road network of {counted(len(roads.lines), 'line')}, {share}")
    if dataset.own_km is not None:
        lines.append("Own distances, which replace measured ones")
    return tuple(lines)
