"""What each level of investment buys, in the planner's terms.

Sites are given by their position in `study.sites`. Money is per period and CO2 in tonnes.
"""

from bisect import bisect_right
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from itlp_desktop.study.parameters import PARAMETERS, Parameter
from itlp_desktop.study.study import Study

SETTINGS = {
    "method": Parameter(
        "Method",
        "Automatic routes every plan exactly and gives a lower bound. GRASP is the method of "
        "Sörensen and Vanovermeire (2013): it searches on estimates and proves nothing.",
        choices=(("auto", "Automatic"), ("grasp", "GRASP (2013)")),
    ),
    "time_limit": replace(
        PARAMETERS["time_limit"],
        tooltip="The search stops after this long, with the front so far. Left empty, it runs to "
        "its end on up to 12 sites and with GRASP, and otherwise for a minute.",
        blank="automatic",
    ),
    "iterations": Parameter(
        "Iterations",
        "How many times GRASP builds up layouts, each time choosing the sites more at random.",
        least=1,
        most=1_000_000,
        whole=True,
    ),
}


@dataclass(frozen=True)
class Settings:
    """The seed is the scenario's."""

    method: Literal["auto", "grasp"] = "auto"
    time_limit: float | None = 30.0
    """Seconds."""
    iterations: int = 100

    def __post_init__(self) -> None:
        for name, parameter in SETTINGS.items():
            parameter.check(getattr(self, name))


@dataclass(frozen=True)
class Point:
    investment: float
    """The fixed costs of terminals and links."""
    transport_cost: float
    open_sites: tuple[int, ...]
    links: tuple[tuple[int, int], ...] | None = None
    """None where all terminals are connected."""
    intermodal_share: float | None = None
    """By quantity, 0 to 1. None, like `co2`, only while the search runs."""
    co2: float | None = None
    estimated: bool = False
    """Whether the transport cost may be overstated, as it is only while GRASP runs."""

    @property
    def total_cost(self) -> float:
        return self.investment + self.transport_cost


class Stage(NamedTuple):
    """Steps taken together, from one point to a later one, both given by their position."""

    start: int
    end: int
    rate: float
    """The transport cost saved by each unit of money invested."""


class SiteBudgets(NamedTuple):
    """The budgets at which the best plan found opens a site."""

    site: int
    ranges: tuple[tuple[float, float], ...]
    """From a budget up to, but not including, another; the last may end at inf."""
    safe_from: float | None
    """The site is open at this budget and at every larger one, up to that of the plan with the
    least total cost. None if that plan does not have it."""


@dataclass(frozen=True, eq=False)
class TradeOff:
    study: Study
    """The inputs as they were when the search began."""
    settings: Settings
    points: tuple[Point, ...]
    """At least one, by rising investment and falling transport cost."""
    bound_curve: tuple[tuple[float, float], ...] = ()
    """Investment and transport cost, joined by straight lines: no plan lies below it."""
    hypervolume: float = 0.0
    """In money squared. With the number of points and `spacing`, the paper's three measures."""
    spacing: float = 0.0
    complete: bool = False
    """Whether it is proven that no efficient plan is missing."""
    seconds: float = 0.0

    @cached_property
    def cheapest(self) -> int:
        """The position of the point with the least total cost."""
        return min(range(len(self.points)), key=lambda index: self.points[index].total_cost)

    @cached_property
    def returns(self) -> tuple[float | None, ...]:
        """For each point, the transport cost saved by each unit of money invested beyond the
        point before it. Above 1, the step pays for itself. None for the first point."""
        return (None, *(return_between(*step) for step in pairwise(self.points)))

    @cached_property
    def stages(self) -> tuple[Stage, ...]:
        """Single steps swing wildly: a cheap swap of sites can unlock what the step before built.
        So each stage goes on to the point with the best return from where it starts. Returns then
        fall from stage to stage, and pass 1 at the least total cost.
        """
        stages: list[Stage] = []
        for end, point in enumerate(self.points[1:], start=1):
            start = end - 1
            while stages and stages[-1].rate < return_between(self.points[start], point):
                start = stages.pop().start
            stages.append(Stage(start, end, return_between(self.points[start], point)))
        return tuple(stages)

    @cached_property
    def site_budgets(self) -> tuple[SiteBudgets, ...]:
        """For each site that some point opens, the safest to build first."""
        budgets = np.array([*(point.investment for point in self.points), np.inf])
        is_open = np.zeros((len(self.study.sites.ids), len(self.points)), bool)
        for index, point in enumerate(self.points):
            is_open[list(point.open_sites), index] = True
        rows = [
            _site_budgets(site, is_open[site], budgets, self.cheapest)
            for site in np.flatnonzero(is_open.any(axis=1)).tolist()
        ]
        plans_with = is_open.sum(axis=1)
        rows.sort(key=lambda row: (row.safe_from is None, row.safe_from, -plans_with[row.site]))
        return tuple(rows)

    def within(self, budget: float) -> int | None:
        """The position of the point with the least transport cost that this budget pays for."""
        count = bisect_right(self.points, budget, key=lambda point: point.investment)
        return count - 1 if count else None

    def bound_at(self, investment: float) -> float | None:
        """No plan that invests at most this much has a lower transport cost."""
        if not self.bound_curve or investment > self.bound_curve[-1][0]:
            return None
        return float(np.interp(investment, *np.transpose(self.bound_curve)))

    def stage_of(self, index: int) -> Stage | None:
        """The stage that has the step to this point."""
        return next((stage for stage in self.stages if stage.start < index <= stage.end), None)

    def is_current(self, study: Study) -> bool:
        """Whether the study still has these costs and rules, however it is to be searched."""
        searched_alike = replace(study.scenario, search=self.study.scenario.search)
        return self.study.has_inputs_of(study.with_scenario(searched_alike))


def return_between(before: Point, after: Point) -> float:
    return (before.transport_cost - after.transport_cost) / (after.investment - before.investment)


def _site_budgets(
    site: int, is_open: NDArray[np.bool_], budgets: NDArray[np.float64], cheapest: int
) -> SiteBudgets:
    runs = np.flatnonzero(np.diff(is_open, prepend=False, append=False)).reshape(-1, 2)
    safe = (float(budgets[first]) for first, after in runs if first <= cheapest < after)
    return SiteBudgets(site, tuple(map(tuple, budgets[runs].tolist())), next(safe, None))
