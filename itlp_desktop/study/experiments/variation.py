"""How the inputs of one run differ from the study's."""

from dataclasses import dataclass, field, replace
from typing import get_args

import numpy as np

from itlp_desktop.data.dataset import Dataset, Floats, Leg
from itlp_desktop.errors import InputError
from itlp_desktop.study.experiments.design import FACTORS, SITE_FIGURES, Design, Sweep, Uncertainty
from itlp_desktop.study.scenario import SiteEdit
from itlp_desktop.study.study import Study
from itlp_desktop.study.units import counted

_LEGS: tuple[Leg, ...] = get_args(Leg)
_STREAMS = ("demand_spread", "zone_spread", "cost_spread", "fixed_cost_spread")
"""Saved draws are made again from their seed, so this order must stay."""


@dataclass(frozen=True, eq=False)
class Variation:
    settings: dict[str, float]
    """New values, by their names in `PARAMETERS`. The other fields are factors on top."""
    legs: dict[Leg, float] = field(default_factory=dict)
    fixed_cost: Floats | float = 1.0
    """One for all, or (sites,)."""
    capacity: float = 1.0
    zones: Floats | None = None
    """(zones,) A pair's demand changes by the mean of its two zones' factors."""

    def applied_to(self, study: Study) -> Study:
        """Raises InputError where the settings contradict each other."""
        scenario = study.scenario.with_values(**self.settings)
        rates = {f"{leg}_rate": scenario.value(f"{leg}_rate") * x for leg, x in self.legs.items()}
        study = study.with_scenario(scenario.with_values(**rates))
        return replace(self._with_sites(study), dataset=self._data(study.dataset))

    def leg_costs(self, leg: Leg, costs: Floats) -> Floats:
        return _scaled(costs, self.legs.get(leg, 1.0))

    def _with_sites(self, study: Study) -> Study:
        for_all = {name: self.settings[name] for name in SITE_FIGURES if name in self.settings}
        if not for_all and np.all(self.fixed_cost == 1) and self.capacity == 1:
            return study
        sites, own = study.sites, study.scenario.site_edits
        cost, capacity = (
            np.full(len(sites.ids), for_all.get(name, getattr(sites, name)), dtype=float)
            for name in SITE_FIGURES
        )
        costs, capacities = (
            (cost * self.fixed_cost).tolist(),
            _scaled(capacity, self.capacity).tolist(),
        )
        edits = {
            site_id: replace(own.get(site_id, SiteEdit()), fixed_cost=cost, capacity=capacity)
            for site_id, cost, capacity in zip(sites.ids, costs, capacities, strict=True)
        }
        return study.with_scenario(replace(study.scenario, site_edits=edits))

    def _data(self, data: Dataset) -> Dataset:
        priced = {
            leg: replace(matrix, values=self.leg_costs(leg, matrix.values))
            for leg, matrix in data.matrices.items()
            if matrix.kind == "cost" and leg in self.legs
        }
        if priced:
            data = replace(data, matrices=data.matrices | priced)
        if self.zones is not None:
            quantity = data.demand.quantity * np.add.outer(self.zones, self.zones) / 2
            data = replace(data, demand=replace(data.demand, quantity=quantity))
        return data


def variation(study: Study, design: Design, index: int) -> Variation:
    if not isinstance(design, Sweep):
        return _draw(study, design.uncertainty, index)
    values = dict(zip((axis.variable for axis in design.axes), design.points[index], strict=True))
    return Variation(
        {name: value for name, value in values.items() if name not in FACTORS},
        legs={leg: values[name] for leg in _LEGS if (name := f"{leg}_cost_factor") in values},
        fixed_cost=values.get("fixed_cost_factor", 1.0),
        capacity=values.get("capacity_factor", 1.0),
    )


def overall_factors(uncertainty: Uncertainty, index: int) -> dict[str, float]:
    """A draw's factors on all demand and on each kind of transport cost."""
    demand = _factors(uncertainty, index, "demand_spread", 1)
    costs = _factors(uncertainty, index, "cost_spread", len(_LEGS) + 1)
    return dict(zip(("demand", *_LEGS, "handling"), np.append(demand, costs).tolist(), strict=True))


def _draw(study: Study, uncertainty: Uncertainty, index: int) -> Variation:
    overall, zone_count = overall_factors(uncertainty, index), len(study.dataset.zones.ids)
    return Variation(
        {"handling": study.scenario.costs.handling * overall["handling"]},
        legs={leg: overall[leg] for leg in _LEGS},
        fixed_cost=_factors(uncertainty, index, "fixed_cost_spread", len(study.sites.ids)),
        zones=overall["demand"] * _factors(uncertainty, index, "zone_spread", zone_count),
    )


def _factors(uncertainty: Uncertainty, index: int, spread: str, count: int) -> Floats:
    # A stream for each draw and spread: neither the order of the runs nor an added site changes
    # the other numbers.
    random = np.random.default_rng([uncertainty.seed, index, _STREAMS.index(spread)])
    return 1 + getattr(uncertainty, spread) / 100 * (2 * random.random(count) - 1)


def check_effect(study: Study, sweep: Sweep) -> list[str]:
    """Notes on what the sweep overrides. Raises InputError if a variable can have no effect."""
    notes = []
    for axis in sweep.axes:
        name, label = axis.variable, axis.parameter.label
        if name.startswith("fixed_cost") and study.scenario.costs.terminal_costs == "ignored":
            raise InputError(f"{label} changes nothing while fixed costs are ignored. Count them.")
        if name in SITE_FIGURES:
            low, high = (study.scenario.with_values(**{name: value}) for value in (1, 2))
            figures = (getattr(study.with_scenario(x).sites, name) for x in (low, high))
            has_own = np.equal(*figures)
            if name == "fixed_cost":
                has_own[list(study.sites.with_rule("existing"))] = False
            if own := int(has_own.sum()):
                notes.append(
                    f"This replaces the own {label.lower()} of {counted(own, 'site')}. "
                    f"To keep the differences between sites, vary the {label.lower()} factor."
                )
        for leg, matrix in study.dataset.matrices.items():
            if name == f"{leg}_rate" and matrix.kind == "cost":
                raise InputError(
                    f"{label} does not change the imported {leg} costs. "
                    f"Vary the {FACTORS[f'{leg}_cost_factor'].label.lower()} instead."
                )
    return notes


def _scaled(values: Floats, factor: float) -> Floats:
    """Unlimited and unreachable stay so at a factor of zero."""
    return np.multiply(values, factor, out=values.copy(), where=np.isfinite(values))
