"""The corridor with enough freight for Middle that each of its three sites has a use.

Road only invests 0, Westport with Eastport 10,000, and all three 15,000. One site serves nobody,
and the two other pairs cost as much as the first but save less.
"""

import numpy as np

from itlp_desktop.data.dataset import Demand
from tests.study.corridor import BY_RAIL, BY_ROAD, DEGREE, EAST, MIDDLE, WEST, corridor, with_data

TO_MIDDLE_BY_RAIL = DEGREE * 0.12 + 5 * DEGREE * 0.03 + 2 * 2.5
INVESTMENTS = [0, 10_000, 15_000]
TRANSPORT_COSTS = [
    1500 * BY_ROAD + 100 * BY_ROAD / 2,
    1500 * BY_RAIL + 100 * BY_ROAD / 2,
    1500 * BY_RAIL + 100 * TO_MIDDLE_BY_RAIL,
]
SHARES = [0, 1500 / 1600, 1]
CO2 = [
    DEGREE * (1500 * 10 * 112 + 100 * 5 * 112) / 1e6,
    DEGREE * (1500 * (112 + 9 * 18) + 100 * 5 * 112) / 1e6,
    DEGREE * (1500 * (112 + 9 * 18) + 100 * (112 + 5 * 18)) / 1e6,
]


def three_plans(**settings):
    demand = np.zeros((3, 3))
    demand[WEST, EAST], demand[EAST, WEST], demand[WEST, MIDDLE] = 1000, 500, 100
    return with_data(corridor(**settings), demand=Demand(demand))
