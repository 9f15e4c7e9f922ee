"""A study's distances and rates as unit costs, and those with its rules as a solver problem."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from itlp_desktop.data.dataset import Floats, Leg
from itlp_desktop.study.distances.table import Distances
from itlp_desktop.study.links import link_costs, ruled_links
from itlp_desktop.study.study import Study
from solver import terminals

_GRAMS_PER_TONNE = 1e6


@dataclass(frozen=True, eq=False)
class Model:
    """Matrices have the shapes of `Distances.km`, with inf where a leg cannot be used."""

    study: Study
    distances: Distances

    def co2(self, leg: Leg, haulage: ArrayLike) -> Floats:
        """Tonnes emitted by quantity times km."""
        costs = self.study.scenario.costs
        grams = costs.rail_co2 if leg == "rail" else costs.road_co2
        return np.asarray(haulage) * grams / _GRAMS_PER_TONNE

    def rate(self, leg: Leg) -> float:
        """Money per unit and km, without carbon."""
        return self.study.scenario.value(f"{leg}_rate")

    def carbon_rate(self, leg: Leg) -> float:
        return float(self.co2(leg, 1.0)) * self.study.scenario.costs.carbon_price

    @cached_property
    def carriage(self) -> dict[Leg, Floats]:
        """What the carrier charges for a unit, without handling and carbon."""
        carriage = {leg: _times(km, self.rate(leg)) for leg, km in self.distances.km.items()}
        for leg, imported in self.distances.imported_costs.items():
            carriage[leg] = np.where(np.isnan(imported), carriage[leg], imported)
        longest = self.study.scenario.rules.max_drayage_km
        if longest is not None:
            carriage["drayage"][self.distances.km["drayage"] > longest] = np.inf
        return carriage

    @cached_property
    def unit_costs(self) -> dict[Leg, Floats]:
        """Carriage and carbon, and on the drayage leg the handling."""
        costs = {
            leg: self.carriage[leg] + _times(km, self.carbon_rate(leg))
            for leg, km in self.distances.km.items()
        }
        costs["drayage"] += self.study.scenario.costs.handling
        return costs

    @cached_property
    def link_costs(self) -> Floats:
        """Per period: zero where all terminals are connected, inf where there can be no link."""
        return link_costs(self.study, self.distances)

    @cached_property
    def allowed_links(self) -> NDArray[np.bool_]:
        """(sites, sites) the links that can be built and are not forbidden."""
        allowed = np.isfinite(self.link_costs)
        np.fill_diagonal(allowed, False)
        for one, other in ruled_links(self.study, "forbidden"):
            allowed[one, other] = allowed[other, one] = False
        return allowed

    def problem(self) -> terminals.Problem:
        sites, rules = self.study.sites, self.study.scenario.rules
        links = self.study.scenario.links
        return terminals.Problem(
            demand=self.study.demand,
            road=self.unit_costs["road"],
            access=self.unit_costs["drayage"],
            rail=self.unit_costs["rail"],
            fixed_cost=sites.fixed_cost,
            capacity=sites.capacity,
            must_open=sites.with_rule("open", "existing"),
            must_close=sites.with_rule("closed"),
            budget=rules.budget,
            terminal_count=(rules.least_terminals, rules.most_terminals),
            link_count=links.link_count if links.chosen else None,
            link_cost=self.link_costs if links.chosen else None,
            must_link=ruled_links(self.study, "required"),
            must_not_link=ruled_links(self.study, "forbidden"),
        )


def _times(km: Floats, rate: float) -> Floats:
    """Unreachable stays unreachable at a rate of zero."""
    return np.multiply(km, rate, out=np.full_like(km, np.inf), where=np.isfinite(km))
