"""A study: data, the names of its units, and the scenario laid over them."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count
from typing import Any, Generic, Self, TypeVar

import numpy as np

from itlp_desktop.data.dataset import Dataset, Floats, Sites
from itlp_desktop.data.request import StudyKind
from itlp_desktop.study.parameters import PARAMETERS, Parameter
from itlp_desktop.study.scenario import BaseScenario, Scenario
from itlp_desktop.study.sites import ScenarioSites, scenario_sites
from itlp_desktop.study.units import Units, counted

ScenarioT = TypeVar("ScenarioT", bound=BaseScenario)


@dataclass(frozen=True)
class BaseStudy(ABC, Generic[ScenarioT]):
    """What all kinds of study share."""

    dataset: Any
    units: Units
    scenario: ScenarioT

    @property
    @abstractmethod
    def kind(self) -> StudyKind: ...

    @property
    @abstractmethod
    def site_noun(self) -> str:
        """What a candidate is called: site, depot or satellite."""

    @property
    @abstractmethod
    def parameters(self) -> dict[str, Parameter]:
        """The settings that have an effect, by their names in `scenario.value`."""

    @property
    @abstractmethod
    def data_sites(self) -> Sites:
        """The candidates as they were imported."""

    @property
    @abstractmethod
    def sites(self) -> ScenarioSites:
        """The candidates as the scenario has them."""

    @property
    @abstractmethod
    def notes(self) -> list[str]:
        """What the scenario assumes."""

    def has_inputs_of(self, other: object) -> bool:
        """Whether the two differ in nothing but their scenario's name."""
        if not isinstance(other, type(self)):
            return False
        return self.with_scenario(replace(self.scenario, name=other.scenario.name)) == other

    def with_scenario(self, scenario: ScenarioT) -> Self:
        return replace(self, scenario=scenario)

    def with_new_site(self, lonlat: tuple[float, float]) -> Self:
        """A copy with one more site, which comes last in `sites`."""
        taken = set(self.sites.ids)
        serial = next(serial for serial in count(1) if f"new-{serial}" not in taken)
        name = f"New {self.site_noun} {serial}"
        return self.with_scenario(
            self.scenario.with_site(f"new-{serial}", name=name, lonlat=lonlat)
        )


@dataclass(frozen=True)
class Study(BaseStudy[Scenario]):
    """All that a run needs. Studies of several scenarios share one dataset and its distances."""

    dataset: Dataset
    units: Units = field(default_factory=Units)
    scenario: Scenario = field(default_factory=Scenario)

    @property
    def kind(self) -> StudyKind:
        return "terminals"

    @property
    def site_noun(self) -> str:
        return "site"

    @property
    def parameters(self) -> dict[str, Parameter]:
        return PARAMETERS

    @property
    def data_sites(self) -> Sites:
        return self.dataset.sites

    @cached_property
    def sites(self) -> ScenarioSites:
        return scenario_sites(self.dataset.sites, self.scenario)

    @cached_property
    def demand(self) -> Floats:
        """(zones, zones) the data's demand with the scenario's growth."""
        return self.dataset.demand.quantity * self.scenario.forecast.factor

    @property
    def notes(self) -> list[str]:
        """Where the scenario fills in figures that the data lacks, or passes over some."""
        data, costs, edits = self.dataset.sites, self.scenario.costs, self.scenario.site_edits
        notes = []
        for name, own, default in (
            ("fixed_cost", data.fixed_cost, self.units.money(costs.fixed_cost)),
            ("capacity", data.capacity, self.units.amount(costs.capacity)),
        ):
            blank = (edits.get(data.ids[site]) for site in np.flatnonzero(np.isnan(own)))
            lacking = sum(edit is None or getattr(edit, name) is None for edit in blank)
            if lacking and not (name == "fixed_cost" and costs.terminal_costs == "ignored"):
                notes.append(
                    f"The default {name.replace('_', ' ')} of {default} per {self.units.period} "
                    f"applies to {counted(lacking, 'site')}."
                )
        if costs.terminal_costs == "ignored":
            notes.append("The terminals' fixed costs are ignored.")
        if self.dataset.link_costs is not None and not self.scenario.links.chosen:
            notes.append("The imported link costs are not paid, as all terminals are connected.")
        return notes
