"""What a search returns, and what it reports on the way."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from solver.arrays import Floats
from solver.terminals.conflict import Conflict

Link = tuple[int, int]
Status = Literal["optimal", "feasible", "infeasible"]

FLOW = np.dtype(
    [
        ("origin", np.int32),
        ("destination", np.int32),
        ("entry", np.int32),
        ("exit", np.int32),
        ("quantity", np.float64),
    ]
)


@dataclass(frozen=True)
class Layout:
    """A choice of terminals and links with its cost. `evaluate` turns it into a plan."""

    open_sites: tuple[int, ...]
    total_cost: float
    links: tuple[Link, ...] | None = None
    """None where all terminals are connected."""
    estimated: bool = False
    """Whether the cost is the 2012 paper's estimate, which may overstate the true cost."""


@dataclass(frozen=True)
class Progress:
    """A snapshot of a running search."""

    phase: str
    """What the search is doing, in words fit for a status bar."""
    elapsed: float
    """Seconds since the start."""
    incumbent: Layout | None
    archive: tuple[Layout, ...]
    """The best distinct layouts so far, cheapest first."""
    lower_bound: float | None = None


@dataclass(frozen=True, eq=False)
class Plan:
    """A layout with its exact routing. Demand that is not in `flows` goes by road."""

    status: Status
    """It is "optimal" only where `lower_bound` proves the plan to be within the gap asked for."""
    transport_cost: float
    fixed_cost: float
    """Terminals and links."""
    lower_bound: float | None
    open_sites: tuple[int, ...]
    links: tuple[Link, ...]
    """The links built or, where all terminals are connected, the links that carry freight."""
    flows: NDArray[np.void]
    """The intermodal flows, of dtype `FLOW`."""
    capacity_prices: Floats
    """(sites,) what one more unit of capacity at a terminal would save, at most."""
    alternatives: tuple[Layout, ...] = ()
    """The best distinct layouts found, this one first, each costed exactly."""
    conflict: Conflict | None = None
    """Why the status is "infeasible"."""

    def __post_init__(self) -> None:
        self.flows.flags.writeable = False
        self.capacity_prices.flags.writeable = False

    @classmethod
    def impossible(cls, conflict: Conflict, site_count: int) -> "Plan":
        flows, prices = np.empty(0, FLOW), np.zeros(site_count)
        return cls("infeasible", np.inf, 0.0, None, (), (), flows, prices, conflict=conflict)

    @property
    def total_cost(self) -> float:
        return self.transport_cost + self.fixed_cost

    @property
    def gap(self) -> float | None:
        """The share of the total cost that a better plan could save at most."""
        if self.lower_bound is None:
            return None
        return (self.total_cost - self.lower_bound) / self.total_cost if self.total_cost else 0.0

    @property
    def throughput(self) -> Floats:
        """(sites,) arriving plus departing quantity."""
        load = np.zeros(len(self.capacity_prices))
        np.add.at(load, self.flows["entry"], self.flows["quantity"])
        np.add.at(load, self.flows["exit"], self.flows["quantity"])
        return load
