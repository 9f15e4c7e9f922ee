"""Random problems by the recipe of Sörensen, Vanovermeire and Busschaert (2012)."""

from typing import Literal

import numpy as np

from solver.arrays import Floats
from solver.terminals.problem import Problem, check_size

_SIDE = 10_000.0
_MOST_DEMAND = 500.0


def generate(
    zones: int,
    sites: int,
    seed: int = 0,
    *,
    fixed_cost: tuple[float, float] = (0, 500_000),
    capacity: tuple[float, float] = (0, 10_000),
    halved: Literal["rail", "route"] = "rail",
) -> Problem:
    """Uniform points in a square, with the distance as the unit cost.

    The paper's text halves the cost of the whole intermodal route; its tables fit halving the rail
    leg alone, which is the default. `fixed_cost` and `capacity` are ranges to draw from.
    """
    if halved not in ("rail", "route"):
        raise ValueError(f'halved must be "rail" or "route", not {halved!r}')
    check_size(zones, sites)
    random = np.random.default_rng(seed)
    zone_points = random.uniform(0, _SIDE, (zones, 2))
    site_points = random.uniform(0, _SIDE, (sites, 2))
    demand = random.uniform(0, _MOST_DEMAND, (zones, zones))
    np.fill_diagonal(demand, 0)
    return Problem(
        demand=demand,
        road=_distances(zone_points, zone_points),
        access=_distances(zone_points, site_points) * (0.5 if halved == "route" else 1),
        rail=_distances(site_points, site_points) * 0.5,
        fixed_cost=random.uniform(*fixed_cost, sites),
        capacity=random.uniform(*capacity, sites),
    )


def _distances(here: Floats, there: Floats) -> Floats:
    return np.linalg.norm(here[:, None] - there[None], axis=2)
