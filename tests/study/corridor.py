"""A study small enough to work out directly.

Everything lies on the equator, where a degree is `DEGREE` km, and the detour is 1:

    zone   West 0             Middle 5              East 10
    site     Westport 0.5        Midway 5.5    Eastport 9.5
"""

import math
from dataclasses import replace

import numpy as np

from itlp_desktop.data.dataset import Dataset, Demand, LegMatrix, Sites, Zones
from itlp_desktop.study.scenario import Costs, Scenario
from itlp_desktop.study.study import Study

DEGREE = 6378.137 * math.pi / 180
WEST, MIDDLE, EAST = range(3)
WESTPORT, MIDWAY, EASTPORT = range(3)

# West to East, for one unit
BY_ROAD = 10 * DEGREE * 0.08
BY_RAIL = DEGREE * 0.12 + 9 * DEGREE * 0.03 + 2 * 2.5
ROAD_ONLY = 1500 * BY_ROAD + 10 * BY_ROAD / 2


def on_equator(*longitudes):
    return np.array([[lon, 0.0] for lon in longitudes])


def corridor(**settings):
    """1,000 t eastward, 500 t back and 10 t from West to Middle. A site costs 5,000."""
    demand = np.zeros((3, 3))
    demand[WEST, EAST], demand[EAST, WEST], demand[WEST, MIDDLE] = 1000, 500, 10
    dataset = Dataset(
        Zones(("W", "M", "E"), ("West", "Middle", "East"), on_equator(0, 5, 10)),
        Sites(
            ("w", "m", "e"),
            ("Westport", "Midway", "Eastport"),
            on_equator(0.5, 5.5, 9.5),
            fixed_cost=np.full(3, np.nan),
            capacity=np.full(3, np.nan),
        ),
        Demand(demand),
    )
    costs = Costs(detour=1.0, fixed_cost=5000.0, capacity=math.inf)
    return Study(dataset, scenario=Scenario(costs=costs).with_values(**settings))


def with_data(study, **changes):
    return replace(study, dataset=replace(study.dataset, **changes))


def with_site(study, site_id, **changes):
    return study.with_scenario(study.scenario.with_site(site_id, **changes))


def with_values(study, **settings):
    return study.with_scenario(study.scenario.with_values(**settings))


def without_road_to_east(study):
    km = DEGREE * np.array([[0, 5, np.inf], [5, 0, np.inf], [np.inf, np.inf, 0]])
    return with_data(study, matrices={"road": LegMatrix("distance", km)})
