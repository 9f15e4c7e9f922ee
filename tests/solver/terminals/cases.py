"""Problems for tests and benchmarks."""

import csv
import itertools
from dataclasses import replace

import numpy as np

from solver.terminals import Problem


def figure_one(**rules):
    """The 2012 paper's Figure 1. It gives no costs; these make its routing the only best one.

    Through terminals 0 and 1, a unit from zone 0 to zone 2 saves 6 and one from zone 1 saves 4.
    """
    return Problem(
        demand=[[0, 20, 60], [0, 0, 50], [0, 0, 0]],
        road=[[0, 2, 10], [2, 0, 9], [10, 9, 0]],
        access=[[1, 9, 5], [2, 8, 5], [9, 1, 5]],
        rail=[[0, 2, 3], [2, 0, 3], [3, 3, 0]],
        fixed_cost=[50, 50, 50],
        capacity=[100, 100, 100],
        **rules,
    )


def awkward(seed, *, rules=False, links=False, most_zones=6, most_sites=7):
    """A small problem with a random mix of everything that trips up a solver."""
    random = np.random.default_rng(seed)

    def chance(probability):
        return random.random() < probability

    def sprinkle(array, value, probability, share=0.3):
        if chance(probability):
            array[random.random(array.shape) < share] = value

    zones, sites = random.integers(2, most_zones + 1), random.integers(1, most_sites + 1)
    points = random.uniform(0, 100, (zones + sites, 2))
    duplicate = sites > 1 and chance(0.3)
    if duplicate:
        points[-1] = points[-2]
    distance = np.linalg.norm(points[:, None] - points[None], axis=2)
    if chance(0.4):
        distance *= random.uniform(0.6, 1.5, distance.shape)
    if chance(0.3):
        distance = 20 * np.round(distance / 20)
    zone, site = slice(zones), slice(zones, None)
    drayage, rail_rate = (
        random.choice([0, 0.2, 0.4, 1], p=[0.1, 0.4, 0.4, 0.1]),
        random.choice([0, 0.3]),
    )
    road, rail = distance[zone, zone].copy(), rail_rate * distance[site, site]
    access, egress = drayage * distance[zone, site], drayage * distance[site, zone]
    demand = np.round(10 ** random.uniform(0, random.choice([1, 4]), (zones, zones)))
    if chance(0.9):
        np.fill_diagonal(demand, 0)
    sprinkle(demand, 0, 0.4, random.choice([0.3, 0.8, 1], p=[0.7, 0.25, 0.05]))
    total = max(demand.sum(), 1)
    capacity = np.round(random.uniform(0, 1, sites) * total * random.choice([0.1, 0.5, 2]))
    fixed_cost = np.round(random.uniform(0.3, 1, sites) * total * random.choice([0.1, 2, 8]))
    sprinkle(capacity, np.inf, 0.3, random.choice([0.3, 1]))
    sprinkle(capacity, 0, 0.2)
    sprinkle(fixed_cost, 0, 0.2)
    sprinkle(road, np.inf, 0.3, 0.2)
    for leg in (rail, access, egress):
        sprinkle(leg, np.inf, 0.12)
    if duplicate:
        capacity[-1], fixed_cost[-1] = capacity[-2], fixed_cost[-2]

    def some(items, probability):
        return [item for item in items if chance(0.2)] if chance(probability) else []

    extra = {}
    if rules:
        extra["must_open"], extra["must_close"] = some(range(sites), 0.3), some(range(sites), 0.3)
        if chance(0.4):
            extra["budget"] = fixed_cost[random.random(sites) < 0.6].sum()
        if chance(0.4):
            least = int(random.integers(0, sites + 1))
            extra["terminal_count"] = least if chance(0.5) else (least // 2, least)
    if links:
        pairs = list(itertools.combinations(range(sites), 2))
        extra["must_link"], extra["must_not_link"] = some(pairs, 0.15)[:2], some(pairs, 0.3)
        if counted := chance(0.6):
            extra["link_count"] = int(random.integers(0, sites + 1))
        if not counted or chance(0.4):
            length = distance[site, site] + distance[site, site].T
            extra["link_cost"] = np.round(length * total * random.choice([0.001, 0.01]))
    return Problem(demand, road, access, rail, fixed_cost, capacity, egress, **extra)


def rescaled(problem, money, quantity):
    """The same problem in other units, in which every total is `money` times as large."""
    per_unit = money / quantity
    return replace(
        problem,
        demand=problem.demand * quantity,
        capacity=problem.capacity * quantity,
        **{leg: getattr(problem, leg) * per_unit for leg in ("road", "access", "rail", "egress")},
        fixed_cost=problem.fixed_cost * money,
        link_cost=None if problem.link_cost is None else problem.link_cost * money,
        budget=None if problem.budget is None else problem.budget * money,
    )


def facility_cases(shared_data):
    """OR-Library's capacitated facility location cases: name, file, capacity and optimum."""
    folder = shared_data / "benchmarks" / "cflp"
    with (folder / "best_known.csv").open(encoding="utf-8") as table:
        return [
            (
                f"{(folder / row['file']).stem} {row['capacity']}".strip(),
                folder / row["file"],
                row["capacity"],
                float(row["value"]),
            )
            for row in csv.DictReader(table)
        ]


def facility_problem(path, capacity):
    """Every customer sends to one extra zone, beside one free site, and there is no road."""
    numbers = np.array(path.read_text().replace("capacity", capacity).split(), float)
    facilities, customers = numbers[:2].astype(int)
    capacities, fixed_cost = numbers[2 : 2 + 2 * facilities].reshape(-1, 2).T
    rows = numbers[2 + 2 * facilities :].reshape(customers, -1)
    demand = np.zeros((customers + 1, customers + 1))
    demand[:-1, -1] = rows[:, 0]
    access = np.full((customers + 1, facilities + 1), np.inf)
    access[:-1, :-1], access[-1, -1] = rows[:, 1:] / rows[:, :1], 0
    rail = np.full((facilities + 1, facilities + 1), np.inf)
    rail[:-1, -1] = 0
    road = np.full(demand.shape, np.inf)
    return Problem(demand, road, access, rail, [*fixed_cost, 0], [*capacities, np.inf])


EXTREMES = ["huge flow", "tiny flow", "tiny capacity", "dear road", "dear leg", "dear site", "all"]


def lopsided(seed, extreme):
    """A small problem in which a few numbers are many orders of magnitude from the rest."""
    problem = awkward(seed, most_zones=4, most_sites=4)
    random = np.random.default_rng([seed, 1])
    names = "demand", "road", "access", "rail", "fixed_cost", "capacity", "egress"
    arrays = {name: np.array(getattr(problem, name)) for name in names}
    changes = {
        "huge flow": (["demand"], [1e7, 1e9, 1e12]),
        "tiny flow": (["demand"], [1e-3, 1e-6, 1e-9]),
        "tiny capacity": (["capacity"], [1e-3, 1e-6, 1e-9]),
        "dear road": (["road"], [1e9, 1e12, 1e15, 1e30]),
        "dear leg": (["access", "rail", "egress"], [1e9, 1e12, 1e30]),
        "dear site": (["fixed_cost"], [1e12, 1e15, 1e30]),
    }
    for kind, (changed, values) in changes.items():
        if extreme == kind or (extreme == "all" and random.random() < 0.5):
            value = random.choice(values)
            for name in changed:
                arrays[name][random.random(arrays[name].shape) < 0.25] = value
    return Problem(**arrays)
