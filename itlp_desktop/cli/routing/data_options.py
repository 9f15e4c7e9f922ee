"""The options that say which layers to import, and the distribution study they give."""

import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, ClassVar

from itlp_desktop.cli.import_options import ImportOptions, column_or_number
from itlp_desktop.cli.import_options import data_option as _option
from itlp_desktop.cli.terminal import Monitor, say
from itlp_desktop.data.distribution.dataset import Source
from itlp_desktop.data.request import ImportRequest, Role
from itlp_desktop.errors import InputError
from itlp_desktop.study.distribution.study import DAILY_UNITS, DistributionStudy

_DEGREES = r"\s*([-+]?(?:\d+\.?\d*|\.\d+))\s*"
_POSITION = re.compile(f"{_DEGREES},{_DEGREES}")
_Figure = str | None


@dataclass(frozen=True)
class LayerOptions(ImportOptions):
    SITE_FIGURES: ClassVar = ("fixed_cost", "capacity", "handling_cost", "vehicle_limit")

    example: Annotated[bool, _option(None, "Use the shipped city example.", "--example")] = False
    two_echelons: Annotated[
        bool, _option(None, "Supply the example from its central depot.", "--two-echelons")
    ] = False
    customers: Annotated[Path | None, _option("FILE", "Customers with their demand.")] = None
    depots: Annotated[Path | None, _option("FILE", "Candidate depots.")] = None
    satellites: Annotated[Path | None, _option("FILE", "Satellites, for two echelons.")] = None
    source: Annotated[
        str | None,
        _option("FILE|LON,LAT", "The central depot.", "--source", "--central-depot"),
    ] = None
    road_network: Annotated[Path | None, _option("FILE", "Lines to drive on.")] = None
    distance_matrix: Annotated[Path | None, _option("FILE", "Your own km between places.")] = None
    customer_id: Annotated[str | None, _option("COLUMN", "The customers' id.")] = None
    depot_id: Annotated[str | None, _option("COLUMN", "The depots' or satellites' id.")] = None
    one_way: Annotated[str | None, _option("COLUMN|none", "The roads' direction.")] = None
    demand: Annotated[_Figure, _option("COLUMN|N", "A customer's demand.")] = None
    fixed_cost: Annotated[_Figure, _option("COLUMN|N", "The cost of opening a depot.")] = None
    capacity: Annotated[_Figure, _option("COLUMN|N", "A depot's capacity; inf is no limit.")] = None
    handling_cost: Annotated[
        _Figure, _option("COLUMN|N", "A depot's cost per unit.", "--handling-cost", "--handling")
    ] = None
    vehicle_limit: Annotated[_Figure, _option("COLUMN|N", "The most tours from a depot.")] = None
    crs: Annotated[str | None, _option("EPSG:CODE", "For layers that state no CRS.")] = None
    customer_filter: Annotated[str | None, _option("FILTER", "Customers to keep: day=Mon.")] = None
    depot_filter: Annotated[str | None, _option("FILTER", "Depots to keep: cold=1.")] = None
    answer: Annotated[
        list[str] | None, _option("KEY=VALUE", "Answer a question that the import asks.")
    ] = None
    currency: Annotated[str | None, _option("NAME", "The money unit. Default: EUR.")] = None
    unit: Annotated[str | None, _option("NAME", "The quantity unit. Default: kg.")] = None
    period: Annotated[
        str | None, _option("NAME", "What both fixed costs and demand cover. Default: day.")
    ] = None

    def load(self, monitor: Monitor) -> DistributionStudy:
        units, request = self.units(DAILY_UNITS), self.request()
        from itlp_desktop.data.distribution.importer import import_distribution
        from itlp_desktop.study.distribution.example import load_city_example

        if self.example:
            study = replace(load_city_example(request.kind == "two-echelon", request), units=units)
        else:
            imported = import_distribution(request, monitor.show, monitor.cancel)
            study = DistributionStudy(imported.dataset, units)
            for line in imported.summary:
                say(line)
        for note in study.dataset.notes:
            say(f"Note: {note}")
        return study

    def request(self) -> ImportRequest:
        self._check_layers()
        source = self._source_at_position()
        paths: dict[Role, Path | None] = {
            "customers": self.customers,
            "depots": self.depots or self.satellites,
            "source": Path(self.source) if self.source and not source else None,
            "road-network": self.road_network,
            "distance-matrix": self.distance_matrix,
        }
        filters: dict[Role, str | None] = {
            "customers": self.customer_filter,
            "depots": self.depot_filter,
        }
        columns = {
            "customers.id": self.customer_id,
            "depots.id": self.depot_id,
            "road-network.one-way": self.one_way,
        }
        return ImportRequest(
            kind="two-echelon" if self.source or self.two_echelons else "location-routing",
            files={role: path for role, path in paths.items() if path is not None},
            source=source,
            answers=self._answers(columns),
            filters={role: text for role, text in filters.items() if text},
            crs=self.crs,
            customer_demand=column_or_number(self.demand),
            fixed_cost=column_or_number(self.fixed_cost),
            capacity=column_or_number(self.capacity),
            handling_cost=column_or_number(self.handling_cost),
            vehicle_limit=column_or_number(self.vehicle_limit),
        )

    def _check_layers(self) -> None:
        depots = self.depots or self.satellites
        if self.depots and self.satellites:
            raise InputError("Give either --depots or, for two echelons, --satellites.")
        if self.one_way and not self.road_network:
            raise InputError("--one-way names a column of the roads. Give --road-network FILE too.")
        if self.example:
            if self.customers or depots:
                raise InputError("Give either --example or your own --customers and --depots.")
            return
        if not (self.customers or depots):
            raise InputError(
                "Data is missing. Give a project, a benchmark file, or --customers FILE and "
                "--depots FILE, or try --example."
            )
        if not self.customers:
            raise InputError("The customers are missing. Give --customers FILE.")
        if not depots:
            flag = "--satellites" if self.source else "--depots"
            raise InputError(f"The tours have nowhere to start. Give {flag} FILE.")
        if (self.satellites or self.two_echelons) and not self.source:
            raise InputError(
                "Satellites are supplied from a central depot. Give --source FILE or "
                "--source LON,LAT, or plan one echelon with --depots."
            )

    def _source_at_position(self) -> Source | None:
        if not (position := _POSITION.fullmatch(self.source or "")):
            return None
        lon, lat = map(float, position.groups())
        if abs(lon) > 180 or abs(lat) > 90:
            raise InputError(
                "--source takes a file, or a longitude and a latitude in degrees, such as "
                f'2.46,48.75, not "{self.source}".'
            )
        return Source("source", "Central depot", (lon, lat))
