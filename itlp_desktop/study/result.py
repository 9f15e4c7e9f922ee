"""A plan in the planner's terms. Every figure shown anywhere comes from here.

Zones are given by their position in `study.dataset.zones`, sites by theirs in `study.sites`.
Money and quantities are per period, distances in km and CO2 in tonnes.
"""

from collections.abc import Iterable
from dataclasses import astuple, dataclass, replace
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import NDArray

from itlp_desktop.data.dataset import Floats
from itlp_desktop.study.distances.table import Distances, Positions
from itlp_desktop.study.links import Link, what_is_built
from itlp_desktop.study.scenario import LinkIds
from itlp_desktop.study.study import Study
from itlp_desktop.study.units import ROUNDING_GAP, percent, rounded_up

if TYPE_CHECKING:
    from solver.terminals.plan import Layout, Plan

NO_SITE = -1


@dataclass(frozen=True)
class CostParts:
    road: float
    """Freight that goes all the way by road."""
    drayage: float
    handling: float
    rail: float
    carbon: float
    terminals: float
    links: float

    def labelled(self) -> list[tuple[str, float]]:
        labels = ("Road", "Drayage", "Handling", "Rail", "Carbon", "Terminals", "Links")
        return list(zip(labels, astuple(self), strict=True))


@dataclass(frozen=True)
class Split:
    """Quantity by the way it travels, and haulage (quantity times km) by leg."""

    road_quantity: float
    intermodal_quantity: float
    road_haulage: float
    drayage_haulage: float
    rail_haulage: float

    @property
    def intermodal_share(self) -> float:
        """By quantity, 0 to 1."""
        total = self.road_quantity + self.intermodal_quantity
        return self.intermodal_quantity / total if total else 0.0

    @property
    def rail_haulage_share(self) -> float:
        total = self.road_haulage + self.drayage_haulage + self.rail_haulage
        return self.rail_haulage / total if total else 0.0


@dataclass(frozen=True, eq=False)
class Terminals:
    """One row for each open site, in the order of the sites."""

    site: Positions
    throughput: Floats
    """Arriving plus departing."""
    capacity: Floats
    utilisation: Floats
    """0 to 1; 0 where the capacity is unlimited."""
    fixed_cost: Floats
    capacity_worth: Floats
    """What one more unit of capacity would save, at most."""
    zones_served: Positions
    """How many zones send or receive freight through it."""


@dataclass(frozen=True, eq=False)
class Flows:
    """All freight, largest first: one row for each route of each pair of zones."""

    origin: Positions
    destination: Positions
    entry: Positions
    """NO_SITE, like `exit`, for freight that goes all the way by road."""
    exit: Positions
    quantity: Floats
    road_km: Floats
    """The whole trip, or the two drayage legs together."""
    rail_km: Floats
    unit_cost: Floats
    road_unit_cost: Floats
    """What a unit would cost all the way by road; inf where there is no road."""

    @property
    def intermodal(self) -> NDArray[np.bool_]:
        return self.entry != NO_SITE


@dataclass(frozen=True, eq=False)
class Connections:
    """Freight between two places, both directions together, largest first."""

    start: Positions
    end: Positions
    quantity: Floats
    km: Floats


@dataclass(frozen=True, eq=False)
class RailLinks(Connections):
    """The links built, whether or not they carry freight. `start` is the lower site position.

    Where all terminals are connected: those that carry freight or are required, at no cost.
    """

    cost: Floats


@dataclass(frozen=True, eq=False)
class ZoneFigures:
    """One row for each zone, counting what it sends and what it receives."""

    quantity: Floats
    intermodal_quantity: Floats
    intermodal_share: Floats
    """0 to 1; NaN for a zone without freight."""
    terminal: Positions
    """The site that handles most of its intermodal freight, or NO_SITE."""


@dataclass(frozen=True, eq=False)
class Result:
    study: Study
    """The inputs as they were when the run began."""
    plan: "Plan"
    status: Literal["optimal", "feasible"]
    lower_bound: float | None
    """On the cost of any plan within the rules; None from a heuristic or for a given layout."""
    costs: CostParts
    split: Split
    co2: float
    road_only_cost: float | None
    """None, like `road_only_co2`, where some freight has no road."""
    road_only_co2: float | None
    terminals: Terminals
    flows: Flows
    links: RailLinks
    drayage: Connections
    """From zone (`start`) to site (`end`)."""
    road: Connections
    """Freight that goes all the way by road: from zone to zone."""
    zones: ZoneFigures
    distances: Distances
    why_empty: str | None
    """Where no freight goes by rail, the reason."""
    seconds: float

    @property
    def total_cost(self) -> float:
        return self.plan.total_cost

    @property
    def open_sites(self) -> tuple[int, ...]:
        return self.plan.open_sites

    @property
    def open_ids(self) -> tuple[str, ...]:
        return tuple(self.study.sites.ids[site] for site in self.open_sites)

    @property
    def chosen_links(self) -> tuple[Link, ...] | None:
        """None where all terminals are connected."""
        return self.plan.links if self.study.scenario.links.chosen else None

    @property
    def link_ids(self) -> tuple[LinkIds, ...]:
        """For each row of `links`."""
        ids, links = self.study.sites.ids, self.links
        return tuple((ids[a], ids[b]) for a, b in zip(links.start, links.end, strict=True))

    @property
    def investment(self) -> float:
        """The fixed costs of terminals and links, which is what a budget limits."""
        return self.costs.terminals + self.costs.links

    @property
    def built(self) -> str:
        """8 terminals or, where links are chosen, 8 terminals and 5 links."""
        return what_is_built(self.open_sites, self.chosen_links)

    def has_layout(self, open_sites: Iterable[int], links: Iterable[Link] | None) -> bool:
        if set(open_sites) != set(self.open_sites):
            return False
        own = self.chosen_links
        return own is None or (links is not None and set(links) == set(own))

    @property
    def alternatives(self) -> "tuple[Layout, ...]":
        """The best distinct layouts found, this one first. `run.evaluate` routes one."""
        return self.plan.alternatives

    @property
    def saving(self) -> float | None:
        """Against road only, after paying for what is built. Rules can make it negative."""
        return None if self.road_only_cost is None else self.road_only_cost - self.total_cost

    @property
    def saving_share(self) -> float | None:
        if self.saving is None:
            return None
        return self.saving / self.road_only_cost if self.road_only_cost else 0.0

    @property
    def co2_saving(self) -> float | None:
        return None if self.road_only_co2 is None else self.road_only_co2 - self.co2

    @property
    def gap(self) -> float | None:
        """The share of the total cost that a better plan could save at most."""
        if self.lower_bound is None:
            return None
        return max(0.0, 1 - self.lower_bound / self.total_cost) if self.total_cost else 0.0

    @property
    def proof(self) -> str:
        """How far from the best possible this plan can be."""
        if self.lower_bound is None or self.gap is None:
            return "No proof of how close this is to the best possible"
        # A loose accepted gap ends the search as "optimal", but proves less than the word says.
        if self.status == "optimal" and self.gap <= _PROVEN_GAP:
            exact = self.gap <= ROUNDING_GAP
            return "Proven best" if exact else f"Proven best, to within {percent(_PROVEN_GAP)}"
        excess = self.study.units.money(rounded_up(max(0.0, self.total_cost - self.lower_bound), 3))
        return f"At most {excess} ({percent(rounded_up(self.gap, 2))}) above the best possible"

    @property
    def standing(self) -> str:
        """`proof` in two words."""
        return "Proven best" if self.proof.startswith("Proven") else "Not proven"

    def is_current(self, study: Study) -> bool:
        """Whether the study's inputs are still the ones that gave this result."""
        renamed = replace(study.scenario, name=self.study.scenario.name)
        return study.with_scenario(renamed) == self.study


_PROVEN_GAP = 1e-4
