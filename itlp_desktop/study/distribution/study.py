"""A distribution study: data, the names of its units, and the scenario laid over them."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from itlp_desktop.data.dataset import Floats
from itlp_desktop.data.distribution.dataset import Depots, DistributionData
from itlp_desktop.data.request import StudyKind
from itlp_desktop.study.distribution.parameters import parameters_for
from itlp_desktop.study.distribution.scenario import DistributionScenario
from itlp_desktop.study.parameters import Parameter
from itlp_desktop.study.sites import ScenarioSites, edited_figure, edited_sites
from itlp_desktop.study.study import BaseStudy
from itlp_desktop.study.units import Units, counted, number

DAILY_UNITS = Units(quantity="kg", period="day")
_SUSPECT_FILL = 0.1


@dataclass(frozen=True, eq=False)
class ScenarioDepots(ScenarioSites):
    """The depots or satellites. `fixed_cost` is the opening cost."""

    handling_cost: Floats
    vehicle_limit: Floats
    """Whole numbers, or inf."""


@dataclass(frozen=True)
class DistributionStudy(BaseStudy[DistributionScenario]):
    """All that a run needs.

    Its places are the depots of `sites`, then the customers, then the source if there is one.
    """

    dataset: DistributionData
    units: Units = DAILY_UNITS
    scenario: DistributionScenario = field(default_factory=DistributionScenario)

    @property
    def two_echelons(self) -> bool:
        return self.dataset.source is not None

    @property
    def kind(self) -> StudyKind:
        return "two-echelon" if self.two_echelons else "location-routing"

    @property
    def site_noun(self) -> str:
        return "satellite" if self.two_echelons else "depot"

    @property
    def parameters(self) -> dict[str, Parameter]:
        return parameters_for(self.two_echelons)

    @property
    def data_sites(self) -> Depots:
        return self.dataset.depots

    @cached_property
    def sites(self) -> ScenarioDepots:
        data, scenario = self.dataset.depots, self.scenario
        sites = edited_sites(data, scenario, self.site_noun)
        return ScenarioDepots(
            **vars(sites),
            handling_cost=edited_figure("handling_cost", data, scenario, sites.ids),
            vehicle_limit=edited_figure("vehicle_limit", data, scenario, sites.ids),
        )

    @cached_property
    def demand(self) -> Floats:
        """(customers,) the data's demand with the scenario's growth."""
        return self.dataset.customers.demand * self.scenario.forecast.factor

    @cached_property
    def place_lonlat(self) -> Floats:
        """(places, 2)"""
        source = [self.dataset.source.lonlat] if self.dataset.source else []
        return np.vstack([self.sites.lonlat, self.dataset.customers.lonlat, *source])

    @cached_property
    def place_ids(self) -> tuple[str, ...]:
        """Each is unique only among the places of its own kind."""
        source = [self.dataset.source.id] if self.dataset.source else []
        return (*self.sites.ids, *self.dataset.customers.ids, *source)

    @cached_property
    def place_names(self) -> tuple[str, ...]:
        source = [self.dataset.source.name] if self.dataset.source else []
        return (*self.sites.names, *self.dataset.customers.names, *source)

    @property
    def source_place(self) -> int:
        """Only for two echelons."""
        return len(self.sites.ids) + len(self.demand)

    def tour_places(self, depot: int, customers: tuple[int, ...]) -> tuple[int, ...]:
        """From the depot to the customers and back."""
        first = len(self.sites.ids)
        return (depot, *(first + customer for customer in customers), depot)

    def trunk_places(self, satellites: tuple[int, ...]) -> tuple[int, ...]:
        """From the source to the satellites and back."""
        return (self.source_place, *satellites, self.source_place)

    @property
    def notes(self) -> list[str]:
        """Where the scenario fills in a cost or a limit that the data lacks, or looks amiss."""
        units, defaults, sites = self.units, self.scenario.depots, self.sites
        per_period = f" per {units.period}"
        notes = []
        for name, no_effect, text in (
            ("fixed_cost", 0, f"opening cost of {units.money(defaults.fixed_cost)}{per_period}"),
            ("capacity", np.inf, f"capacity of {units.amount(defaults.capacity)}{per_period}"),
            ("handling_cost", 0, f"handling cost of {units.unit_cost(defaults.handling_cost)}"),
            ("vehicle_limit", np.inf, f"vehicle limit of {number(defaults.vehicle_limit)}"),
        ):
            lacking = np.isnan(
                edited_figure(name, self.data_sites, self.scenario, sites.ids, np.nan)
            )
            if name == "fixed_cost":
                lacking[list(sites.with_rule("existing"))] = False
            if lacking.any() and getattr(defaults, name) != no_effect:
                notes.append(
                    f"The default {text} applies to {counted(lacking.sum(), self.site_noun)}."
                )
        total, vehicle = float(self.demand.sum()), self.scenario.vehicles.vehicle_capacity
        if 0 < total / vehicle < _SUSPECT_FILL:
            notes.append(
                f"All the demand together, {units.amount(total)}, is a small part of one "
                f"vehicle's {units.amount(vehicle)}. Check that both are in the same unit."
            )
        return notes
