"""The best distinct designs that have been routed exactly."""

import math

from solver.arrays import Mask
from solver.terminals.model import Model, Routing
from solver.terminals.plan import Layout


class Shortlist:
    def __init__(self, model: Model, size: int, investment_weight: float = 1.0) -> None:
        self._assets, self.size = model.assets, size
        self.investment_weight = investment_weight
        self.routings: list[Routing] = []
        """Cheapest first."""

    def charge(self, design: Mask) -> float:
        return self.investment_weight * self._assets.spent(design)

    def cost(self, routing: Routing) -> float:
        return routing.transport_cost + self.charge(routing.design)

    @property
    def best(self) -> Routing | None:
        return self.routings[0] if self.routings else None

    @property
    def entry_cost(self) -> float:
        """What a design must beat to get on the list."""
        return self.cost(self.routings[-1]) if len(self.routings) == self.size else math.inf

    @property
    def best_cost(self) -> float:
        return self.cost(self.routings[0]) if self.routings else math.inf

    def add(self, routing: Routing | None) -> None:
        if routing is None:
            return
        # Of equally good designs, the one that builds less comes first.
        ranked = sorted([*self.routings, routing], key=lambda r: (self.cost(r), r.design.sum()))
        distinct: dict[bytes, Routing] = {}
        for entry in ranked:
            distinct.setdefault(entry.design.tobytes(), entry)
        self.routings = list(distinct.values())[: self.size]

    def layouts(self) -> list[Layout]:
        return [self._assets.layout(entry.design, self.cost(entry)) for entry in self.routings]
