"""The points that no other beats on both investment and transport cost, and their measures."""

import bisect
import math
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from solver.terminals.front import Measures
from solver.terminals.model import Model

TOLERANCE = 1e-9
"""Relative: sums that differ by less are equal."""

_Item = TypeVar("_Item")


class Entry(NamedTuple, Generic[_Item]):
    investment: float
    transport_cost: float
    item: _Item


class Archive(Generic[_Item]):
    def __init__(self, entries: list[Entry[_Item]] | None = None) -> None:
        self.entries = list(entries or ())
        """By rising investment, and so by falling transport cost."""

    def within(self, budget: float) -> Entry[_Item] | None:
        """The best that a budget buys."""
        place = bisect.bisect(self.entries, budget * (1 + TOLERANCE / 10), key=_investment)
        return self.entries[place - 1] if place else None

    def to_beat(self, investment: float) -> float:
        """The transport cost under which a point of this investment is efficient."""
        rival = self.within(investment)
        return rival.transport_cost * (1 - TOLERANCE) if rival else math.inf

    def offer(self, entry: Entry[_Item]) -> bool:
        if not entry.transport_cost < self.to_beat(entry.investment):
            return False
        entries = self.entries
        first = last = bisect.bisect_left(
            entries, entry.investment * (1 - TOLERANCE / 10), key=_investment
        )
        beaten = entry.transport_cost * (1 - TOLERANCE)
        while last < len(entries) and entries[last].transport_cost >= beaten:
            last += 1
        entries[first:last] = [entry]
        return True

    def measures(self, model: Model) -> Measures:
        points = np.array([entry[:2] for entry in self.entries]).reshape(-1, 2)
        most_investment, most_transport = reference_point(model)
        widths = np.diff(points[:, 0], append=most_investment).clip(0)
        hypervolume = np.sum(widths * (most_transport - points[:, 1]).clip(0))
        # Along a front, a point's nearest is one of its two neighbours.
        apart = np.abs(np.diff(points, axis=0)).sum(axis=1)
        nearest = np.minimum(np.append(apart, np.inf), np.append(np.inf, apart))
        spacing = np.std(nearest) if len(points) > 1 else 0.0
        return Measures(len(points), float(hypervolume), float(spacing))


def reference_point(model: Model) -> tuple[float, float]:
    """The most that can be invested, and the cost of road only, missing roads at the dearest route.

    The paper takes the front's own extremes, by which a better front can measure less.
    """
    assets, network = model.assets, model.network
    unit_cost = np.where(model.roadless, model.dearest_route, network.road)
    return (
        min(assets.budget, assets.spent(assets.allowed)),
        model.base_cost + float(np.sum(network.quantity * unit_cost)),
    )


def _investment(entry: Entry[_Item]) -> float:
    return entry.investment
