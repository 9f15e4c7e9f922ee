"""The options that say what to import, and the study they give."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, ClassVar

import typer

from itlp_desktop.cli.import_options import ImportOptions, column_or_number
from itlp_desktop.cli.import_options import data_option as _option
from itlp_desktop.cli.terminal import Monitor, say
from itlp_desktop.data.request import ROLE_TITLES, Gravity, ImportRequest, Role
from itlp_desktop.errors import InputError
from itlp_desktop.study.study import Study
from itlp_desktop.study.units import Units


@dataclass(frozen=True)
class DataOptions(ImportOptions):
    SITE_FIGURES: ClassVar = ("fixed_cost", "capacity")

    example: Annotated[
        bool, typer.Option("--example", help="Use the shipped example.", rich_help_panel="Data")
    ] = False
    zones: Annotated[Path | None, _option("FILE", "Zones, as polygons or points.")] = None
    sites: Annotated[Path | None, _option("FILE", "Candidate sites.")] = None
    demand: Annotated[Path | None, _option("FILE", "A long table or a square matrix.")] = None
    outlines: Annotated[Path | None, _option("FILE", "Polygons for zones given as points.")] = None
    road_network: Annotated[Path | None, _option("FILE", "Lines for road and drayage.")] = None
    rail_network: Annotated[Path | None, _option("FILE", "Lines for rail.")] = None
    road_matrix: Annotated[Path | None, _option("FILE", "Zone to zone km or costs.")] = None
    drayage_matrix: Annotated[Path | None, _option("FILE", "Zone to site km or costs.")] = None
    rail_matrix: Annotated[Path | None, _option("FILE", "Site to site km or costs.")] = None
    link_costs: Annotated[Path | None, _option("FILE", "The fixed cost of each link.")] = None
    zone_id: Annotated[str | None, _option("COLUMN", "The zones' id.")] = None
    site_id: Annotated[str | None, _option("COLUMN", "The sites' id.")] = None
    origin: Annotated[str | None, _option("COLUMN", "The demand's origin zone.")] = None
    destination: Annotated[str | None, _option("COLUMN", "The demand's destination zone.")] = None
    quantity: Annotated[str | None, _option("COLUMN", "The demand's quantity.")] = None
    fixed_cost: Annotated[
        str | None, _option("COLUMN|N", "A site column, or one cost for all sites.")
    ] = None
    capacity: Annotated[
        str | None, _option("COLUMN|N", "A site column, or one capacity for all; inf is no limit.")
    ] = None
    crs: Annotated[str | None, _option("EPSG:CODE", "For layers that state no CRS.")] = None
    site_filter: Annotated[str | None, _option("FILTER", "Sites to keep: rail=1,road=1.")] = None
    demand_filter: Annotated[str | None, _option("FILTER", "Demand rows to keep: GRP=0|1.")] = None
    suitable_share: Annotated[
        float, _option("0..1", "The share of demand that suits intermodal transport.")
    ] = 1.0
    gravity: Annotated[str | None, _option("COLUMN", "Model the demand from this zone column.")] = (
        None
    )
    gravity_total: Annotated[float | None, _option("N", "The total of modelled demand.")] = None
    gravity_decay: Annotated[
        float | None, _option("N", "The power of distance in the model. Default: 1.")
    ] = None
    answer: Annotated[
        list[str] | None, _option("KEY=VALUE", "Answer a question that the import asks.")
    ] = None
    currency: Annotated[str | None, _option("NAME", "The money unit. Default: EUR.")] = None
    unit: Annotated[str | None, _option("NAME", "The quantity unit. Default: t.")] = None
    period: Annotated[
        str | None, _option("NAME", "What both fixed costs and demand cover. Default: year.")
    ] = None

    def load(self, monitor: Monitor) -> Study:
        units, request = self.units(Units()), self.request()
        from itlp_desktop.data.importer import import_dataset
        from itlp_desktop.study.example import load_example

        if self.example:
            study = replace(load_example(request), units=units)
        else:
            imported = import_dataset(request, monitor.show, monitor.cancel)
            study = Study(imported.dataset, units)
            for line in imported.summary:
                say(line)
        if study.dataset.link_costs is not None:
            study = study.with_scenario(study.scenario.with_values(link_choice="chosen"))
        for note in study.dataset.notes:
            say(f"Note: {note}")
        return study

    def request(self) -> ImportRequest:
        paths = {role: getattr(self, role.replace("-", "_")) for role in ROLE_TITLES}
        files = {role: path for role, path in paths.items() if path is not None}
        gravity = self._gravity()
        required: list[Role] = ["zones", "sites"] if gravity else ["zones", "sites", "demand"]
        missing = [f"--{role} FILE" for role in required if role not in files]
        if self.example and len(missing) < len(required):
            raise InputError("Give either --example or your own --zones, --sites and --demand.")
        if missing and not self.example:
            raise InputError(f"Data is missing. Give {', '.join(missing)}, or try --example.")
        filters: dict[Role, str | None] = {"sites": self.site_filter, "demand": self.demand_filter}
        return ImportRequest(
            files=files,
            answers=self._answers(self._columns()),
            filters={role: text for role, text in filters.items() if text},
            crs=self.crs,
            fixed_cost=column_or_number(self.fixed_cost),
            capacity=column_or_number(self.capacity),
            suitable_share=self.suitable_share,
            gravity=gravity,
        )

    def _columns(self) -> dict[str, str | None]:
        return {
            "zones.id": self.zone_id,
            "sites.id": self.site_id,
            "demand.origin": self.origin,
            "demand.destination": self.destination,
            "demand.quantity": self.quantity,
        }

    def _gravity(self) -> Gravity | None:
        if self.gravity is None and self.gravity_total is None and self.gravity_decay is None:
            return None
        if self.demand is not None or self.example:
            raise InputError("There is demand already. Leave out either it or --gravity.")
        if self.gravity_total is None:
            raise InputError("Modelled demand needs its total. Give --gravity-total QUANTITY.")
        decay = Gravity.decay if self.gravity_decay is None else self.gravity_decay
        return Gravity(self.gravity_total, self.gravity, decay)
