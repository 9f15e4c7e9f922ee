"""The terminal location problem: checked, read-only arrays and the planner's rules."""

import operator
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from solver.arrays import Floats
from solver.refusals import TooLargeError
from solver.terminals.plan import Link

MOST_ZONES = 3_000
MOST_SITES = 2_000
MOST_ZONES_SQUARED_BY_SITES = 2_000_000_000
"""One pass over all pairs takes this many steps, and must fit between two looks at the clock."""
_AS_GOOD_AS_INFINITE = 1e100
"""Such as the largest float, which `np.nan_to_num` puts for inf. Sums of these would overflow."""


def check_size(zones: int, sites: int) -> None:
    """Refuse a problem that is too large. Call it before building the matrices."""
    if zones > MOST_ZONES:
        raise TooLargeError(
            f"{zones:,} zones are more than the limit of {MOST_ZONES:,}. "
            "Merge them into larger regions, or leave out those with little freight."
        )
    most_sites = min(MOST_SITES, MOST_ZONES_SQUARED_BY_SITES // max(zones, 1) ** 2)
    if sites > most_sites:
        raise TooLargeError(
            f"{sites:,} sites are more than the limit of {most_sites:,} for {zones:,} zones. "
            "Filter the sites, keep one of each close group, or merge zones into larger regions."
        )


@dataclass(frozen=True, eq=False, init=False)
class Problem:
    """Each pair's demand goes by road or through two different terminals, and may be split.

    All costs but the fixed ones are per unit of quantity, and inf where a move is impossible.
    No matrix need be symmetric, except `link_cost`. The arrays are copied.
    """

    demand: Floats
    """(zones, zones)"""
    road: Floats
    """(zones, zones)"""
    access: Floats
    """(zones, sites), handling included."""
    rail: Floats
    """(sites, sites); the diagonal is ignored."""
    fixed_cost: Floats
    """(sites,)"""
    capacity: Floats
    """(sites,) arriving plus departing quantity; may be inf."""
    egress: Floats
    """(sites, zones); by default `access.T`."""
    must_open: tuple[int, ...]
    must_close: tuple[int, ...]
    budget: float | None
    """The most to spend on terminals and links."""
    terminal_count: int | tuple[int | None, int | None] | None
    """A number, or (least, most), where None leaves that end open."""
    link_count: int | None
    """The exact number of links. A link joins two terminals, in both directions."""
    link_cost: Floats | None
    """(sites, sites), symmetric, paid once per link; inf where none can be built."""
    must_link: tuple[Link, ...]
    must_not_link: tuple[Link, ...]

    def __init__(
        self,
        demand: ArrayLike,
        road: ArrayLike,
        access: ArrayLike,
        rail: ArrayLike,
        fixed_cost: ArrayLike,
        capacity: ArrayLike,
        egress: ArrayLike | None = None,
        must_open: Iterable[int] = (),
        must_close: Iterable[int] = (),
        budget: float | None = None,
        terminal_count: int | tuple[int | None, int | None] | None = None,
        link_count: int | None = None,
        link_cost: ArrayLike | None = None,
        must_link: Iterable[Link] = (),
        must_not_link: Iterable[Link] = (),
    ) -> None:
        if np.ndim(access) != 2:
            raise ValueError(f"access must have the shape (zones, sites), not {np.shape(access)}")
        zones, sites = np.shape(access)
        check_size(zones, sites)
        if budget is not None and not budget >= 0:
            raise ValueError(f"budget must be 0 or more, or None; got {budget}")
        values = {
            "demand": _array("demand", demand, (zones, zones), finite=True),
            "road": _array("road", road, (zones, zones)),
            "access": _array("access", access, (zones, sites)),
            "rail": _array("rail", rail, (sites, sites), diagonal=np.inf),
            "fixed_cost": _array("fixed_cost", fixed_cost, (sites,), finite=True),
            "capacity": _array("capacity", capacity, (sites,)),
            "egress": _array(
                "egress", np.transpose(access) if egress is None else egress, (sites, zones)
            ),
            "must_open": site_positions("must_open", must_open, sites),
            "must_close": site_positions("must_close", must_close, sites),
            "budget": None if budget is None else float(budget),
            "terminal_count": _terminal_count(terminal_count),
            "link_count": _count("link_count", link_count),
            "link_cost": None if link_cost is None else _link_cost(link_cost, sites),
            "must_link": link_positions("must_link", must_link, sites),
            "must_not_link": link_positions("must_not_link", must_not_link, sites),
        }
        self.__dict__.update(values)

    @property
    def zone_count(self) -> int:
        return len(self.demand)

    @property
    def site_count(self) -> int:
        return len(self.fixed_cost)

    @property
    def terminal_range(self) -> tuple[int, int]:
        """The least and the most terminals that `terminal_count` allows."""
        count = self.terminal_count
        least, most = count if isinstance(count, tuple) else (count, count)
        return least or 0, max(self.site_count, least or 0) if most is None else most

    @property
    def chooses_links(self) -> bool:
        """False where all terminals are connected, at no cost."""
        return self.link_count is not None or self.link_cost is not None

    @property
    def road_only_cost(self) -> float:
        """Inf where some demand has no road."""
        moved = self.demand > 0
        return float(np.sum(self.demand[moved] * self.road[moved]))


def site_positions(name: str, sites: Iterable[Any], site_count: int) -> tuple[int, ...]:
    """Sorted, distinct and in range."""
    positions = set()
    for site in sites:
        whole = isinstance(site, int | np.integer) and not isinstance(site, bool)
        if not whole or not 0 <= site < site_count:
            raise ValueError(
                f"{name} holds {site!r}; give site positions from 0 to {site_count - 1}"
            )
        positions.add(int(site))
    return tuple(sorted(positions))


def link_positions(name: str, links: Iterable[Iterable[int]], site_count: int) -> tuple[Link, ...]:
    """Sorted and distinct, with the lower position first in each."""
    pairs = set()
    for link in links:
        ends = site_positions(name, link, site_count)
        if len(ends) != 2:
            raise ValueError(f"{name} holds {link!r}; a link joins two different sites")
        pairs.add((ends[0], ends[1]))
    return tuple(sorted(pairs))


def _array(
    name: str,
    values: ArrayLike,
    shape: tuple[int, ...],
    *,
    finite: bool = False,
    diagonal: float | None = None,
) -> Floats:
    array = np.array(values, dtype=np.float64, order="C")
    if array.shape != shape:
        raise ValueError(f"{name} must have the shape {shape} to match access, not {array.shape}")
    if diagonal is not None:
        np.fill_diagonal(array, diagonal)
    if not finite:
        array[array > _AS_GOOD_AS_INFINITE] = np.inf
    valid = (array >= 0) & np.isfinite(array) if finite else array >= 0
    if not valid.all():
        place = np.argwhere(~valid)[0].tolist()
        allowed = "a finite number, 0 or more" if finite else "0 or more, or inf"
        raise ValueError(f"{name}{place} is {array[tuple(place)]}; it must be {allowed}")
    array.flags.writeable = False
    return array


def _link_cost(values: ArrayLike, sites: int) -> Floats:
    cost = _array("link_cost", values, (sites, sites), diagonal=0.0)
    differs = ~np.isclose(cost, cost.T, rtol=1e-9, atol=0)
    if differs.any():
        k, m = np.argwhere(differs)[0]
        raise ValueError(
            f"link_cost[{k}, {m}] differs from link_cost[{m}, {k}]; a link is paid once, "
            "so give both the same value, such as the sum of the two directions"
        )
    return cost


def _count(name: str, value: Any) -> int | None:
    if value is None:
        return None
    if not isinstance(value, int | np.integer) or value < 0:
        raise ValueError(f"{name} must be a whole number, 0 or more; got {value!r}")
    return operator.index(value)


def _terminal_count(value: Any) -> int | tuple[int | None, int | None] | None:
    if np.ndim(value) == 0:
        return _count("terminal_count", value)
    if len(value) != 2:
        raise ValueError(f"terminal_count must be a number or (least, most); got {value!r}")
    least, most = (_count("terminal_count", end) for end in value)
    if least is not None and most is not None and least > most:
        raise ValueError(f"terminal_count is {value!r}; the least must not exceed the most")
    return least, most
