"""The trade-off between investment and transport cost: what `pareto` returns and reports."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from solver.arrays import Floats
from solver.terminals.conflict import Conflict
from solver.terminals.plan import Layout, Plan


class Measures(NamedTuple):
    """The three measures of a front in Sörensen and Vanovermeire (2013)."""

    points: int
    hypervolume: float
    """The area that the front dominates, in money squared, up to a point fixed by the problem."""
    spacing: float
    """Schott's: the standard deviation of the Manhattan distances to each point's nearest."""


class FrontPoint(NamedTuple):
    investment: float
    transport_cost: float
    layout: Layout
    """Its `estimated` tells whether the transport cost is only the paper's estimate."""


@dataclass(frozen=True, eq=False)
class FrontProgress:
    phase: str
    elapsed: float
    points: tuple[FrontPoint, ...]
    """By rising investment."""
    measures: Measures
    bound_curve: Floats
    """As in `Front`."""


class Front(tuple[Plan, ...]):
    """Plans by rising investment (`fixed_cost`) and falling transport cost, each routed exactly."""

    bound_curve: Floats
    """(points, 2) investment and transport cost, to be joined by straight lines. No plan that
    invests at most so much has a transport cost below that curve. Empty for the paper's method."""
    measures: Measures
    complete: bool
    """Whether it is proven that no efficient plan is missing."""
    conflict: Conflict | None
    """Why the front is empty."""

    def __new__(
        cls,
        plans: Iterable[Plan] = (),
        bound_curve: Floats | None = None,
        measures: Measures | None = None,
        complete: bool = False,
        conflict: Conflict | None = None,
    ) -> Self:
        front = super().__new__(cls, plans)
        front.bound_curve = np.empty((0, 2)) if bound_curve is None else bound_curve
        front.measures = measures or Measures(len(front), 0.0, 0.0)
        front.complete, front.conflict = complete, conflict
        return front
