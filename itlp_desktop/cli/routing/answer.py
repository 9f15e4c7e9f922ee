"""A plan with the words in which to print it, whether it comes from a study or a benchmark file."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from itlp_desktop.data.dataset import Floats
from itlp_desktop.study.units import Units

if TYPE_CHECKING:
    from itlp_desktop.study.distribution.result import DistributionResult
    from solver.distribution import Plan


@dataclass(frozen=True, eq=False)
class RouteAnswer:
    plan: "Plan"
    two_echelons: bool
    depot_ids: Sequence[str] | range
    customer_ids: Sequence[str] | range
    depot_capacity: Floats
    opening_cost: Floats
    seconds: float
    details: dict[str, Any] = field(default_factory=dict)
    """More for the JSON object."""
    result: "DistributionResult | None" = None
    """None for a benchmark file, which has neither names nor units."""

    @classmethod
    def of(cls, result: "DistributionResult") -> "RouteAnswer":
        study, sites = result.study, result.study.sites
        details = {
            "scenario": study.scenario.name,
            "km": result.km,
            "co2_kg": result.co2_kg,
            "units": vars(study.units),
            "notes": [*study.dataset.notes, *study.notes, *result.survey.notes],
        }
        return cls(
            result.plan,
            study.two_echelons,
            sites.ids,
            study.dataset.customers.ids,
            sites.capacity,
            sites.fixed_cost,
            result.seconds,
            details,
            result,
        )

    @property
    def units(self) -> Units | None:
        return self.result.study.units if self.result else None

    def depot_name(self, depot: int) -> str:
        return self.result.study.sites.names[depot] if self.result else str(depot)

    def customer_name(self, customer: int) -> str:
        return self.result.study.dataset.customers.names[customer] if self.result else str(customer)

    def depot_rows(self) -> list[dict[str, Any]]:
        """The figures of each open depot."""
        rows = []
        for depot in self.plan.open_depots:
            tours = [tour for tour in self.plan.tours if tour.depot == depot]
            rows.append(
                {
                    "id": self.depot_ids[depot],
                    "name": self.depot_name(depot),
                    "tours": len(tours),
                    "customers": sum(len(tour.customers) for tour in tours),
                    "load": sum(tour.load for tour in tours),
                    "capacity": float(self.depot_capacity[depot]),
                    "opening_cost": float(self.opening_cost[depot]),
                }
            )
        return rows
