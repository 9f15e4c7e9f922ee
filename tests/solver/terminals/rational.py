"""Every layout routed in exact fractions: the reference where a floating-point MIP is no judge."""

import itertools
import math
from fractions import Fraction

import numpy as np

_NO_ROAD = Fraction(10**400)


def transport_costs(problem):
    """By layout, with all terminals connected; inf where it cannot serve the demand."""
    sites = range(problem.site_count)
    layouts = (
        each for size in range(len(sites) + 1) for each in itertools.combinations(sites, size)
    )
    return {layout: _transport_cost(problem, layout) for layout in layouts}


def _transport_cost(problem, layout):
    rows = [
        {"most": Fraction(problem.capacity[k])} if problem.capacity[k] < math.inf else {}
        for k in layout
    ]
    limits, savings = dict(zip(layout, rows, strict=True)), {"most": Fraction(0)}
    for i, j in np.argwhere(problem.demand).tolist():
        road = Fraction(problem.road[i, j]) if problem.road[i, j] < math.inf else _NO_ROAD
        rows.append({"most": Fraction(problem.demand[i, j])})
        savings["most"] += road * rows[-1]["most"]
        for k, m in itertools.permutations(layout, 2):
            legs = problem.access[i, k], problem.rail[k, m], problem.egress[m, j]
            if max(legs) < math.inf and (saving := road - sum(map(Fraction, legs))) > 0:
                route = i, j, k, m
                savings[route] = saving
                rows[-1][route] = limits[k][route] = limits[m][route] = Fraction(1)
    cost = _simplex(savings, [row for row in rows if "most" in row])
    return float(cost) if cost < 10**300 else math.inf


def _simplex(savings, rows):
    """What is left of `savings["most"]` once no column saves any more."""
    for slack, row in enumerate(rows):
        row[slack] = Fraction(1)
    while gains := [column for column in savings if column != "most" and savings[column] > 0]:
        column = max(gains, key=savings.get)
        tightest = min(
            (row for row in rows if row.get(column, 0) > 0), key=lambda r: r["most"] / r[column]
        )
        tightest.update({key: value / tightest[column] for key, value in tightest.items()})
        for row in [savings, *rows]:
            if row is not tightest and (factor := row.get(column)):
                for key, value in tightest.items():
                    if value:
                        row[key] = row.get(key, 0) - factor * value
    return savings["most"]
