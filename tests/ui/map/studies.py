"""Studies with plans written out directly, so that the map's tests need no search.

zone   West (0, 0)            Middle (5, 3)            East (10, 0)
site     Westport (1, -1)       Midway (5, -3)      Eastport (9, -1)

West and East are squares four degrees wide; Middle is a point.
"""

from dataclasses import replace

import numpy as np
import shapely

from itlp_desktop.data.dataset import Dataset, Demand, Network, Sites, Zones
from itlp_desktop.study.accounts import account_for
from itlp_desktop.study.distances.measure import measure
from itlp_desktop.study.model import Model
from itlp_desktop.study.study import Study
from solver.terminals.plan import FLOW, Plan

WEST, MIDDLE, EAST = (0, 0), (5, 3), (10, 0)
WESTPORT, MIDWAY, EASTPORT = (1, -1), (5, -3), (9, -1)


def small_study():
    """1,000 t eastward, 500 t back, 300 t from West to Middle and 200 t from Middle to East."""
    shapes = np.array([shapely.box(-2, -2, 2, 2), None, shapely.box(8, -2, 12, 2)])
    points = np.array([WEST, MIDDLE, EAST], float)
    sites = Sites(
        ("w", "m", "e"),
        ("Westport", "Midway", "Eastport"),
        np.array([WESTPORT, MIDWAY, EASTPORT], float),
        fixed_cost=np.full(3, 5000.0),
        capacity=np.array([1600.0, 1600.0, 6400.0]),
    )
    demand = np.array([[0, 300, 1000], [0, 0, 200], [500, 0, 0]], float)
    zones = Zones(("W", "M", "E"), ("West", "Middle", "East"), points, shapes)
    return Study(Dataset(zones, sites, Demand(demand)))


def planned(
    study, open_sites=(0, 2), flows=((0, 2, 0, 2, 900), (2, 0, 2, 0, 500), (1, 2, 0, 2, 200))
):
    """By default 1,600 t go between Westport, which is then full, and Eastport."""
    prices = np.zeros(len(study.sites.ids))
    plan = Plan("feasible", 0.0, 0.0, None, open_sites, (), np.array(list(flows), FLOW), prices)
    return account_for(Model(study, measure(study)), plan, 0.0)


def with_rail_network(study):
    """A line that dips south between the ports, ending a degree short of Midway, and a stray."""
    lines = [[WESTPORT, (3, -2), (7, -2), EASTPORT], [(4, 1), (6, 1)]]
    network = Network(np.array([shapely.LineString(line) for line in lines]))
    return replace(study, dataset=replace(study.dataset, rail_network=network))


def crowded_result(count=60):
    """Every zone has a terminal beside it, and every pair goes by rail."""
    random = np.random.default_rng(0)
    ids = tuple(f"Place number {position}" for position in range(count))
    lonlat = random.uniform((0, 44), (15, 54), (count, 2))
    demand = np.triu(random.pareto(1.5, (count, count)) + 1, 1)
    sites = Sites(ids, ids, lonlat + 0.2, np.ones(count), np.full(count, 1e4))
    study = Study(Dataset(Zones(ids, ids, lonlat), sites, Demand(demand)))
    flows = [(i, j, i, j, demand[i, j]) for i, j in zip(*demand.nonzero(), strict=True)]
    return planned(study, tuple(range(count)), flows)
