"""A distribution study small enough to work out directly.

Everything lies on the equator, where a degree is `DEGREE` km, and the detour is 1:

    depot     (Harbour -0.1)  Westyard 0              Midyard 0.5                 Eastyard 1
    customer                     Baker 0.1  Cafe 0.2              Deli 0.85  Florist 0.9
    demand                       6          3                     8          7

Vehicles carry 10, so the best plan serves Baker and Cafe together from Westyard, and Deli and
Florist each from Eastyard. Trucks carry 15, so each of the two yards gets its own.
"""

from dataclasses import replace

import numpy as np

from itlp_desktop.data.distribution.dataset import Customers, Depots, DistributionData, Source
from itlp_desktop.study.distribution import run
from itlp_desktop.study.distribution.scenario import DistributionScenario
from itlp_desktop.study.distribution.study import DistributionStudy
from tests.study.corridor import DEGREE, on_equator

WESTYARD, MIDYARD, EASTYARD = range(3)
BAKER, CAFE, DELI, FLORIST = range(4)

OPENING = 30 + 40
HANDLING = 9 * 0.5 + 15 * 1
TOUR_KM = (0.4 + 0.3 + 0.2) * DEGREE
LAST_LEG = OPENING + HANDLING + 3 * 20 + 2 * TOUR_KM
TRUNK_KM = (0.2 + 2.2) * DEGREE
TRUNK = 2 * 50 + 0.25 * TRUNK_KM


def street(two_echelons=False, **settings):
    nan = np.nan
    dataset = DistributionData(
        Customers(
            ("b", "c", "d", "f"),
            ("Baker", "Cafe", "Deli", "Florist"),
            on_equator(0.1, 0.2, 0.85, 0.9),
            np.array([6.0, 3, 8, 7]),
        ),
        Depots(
            ("w", "m", "e"),
            ("Westyard", "Midyard", "Eastyard"),
            on_equator(0, 0.5, 1),
            fixed_cost=np.array([nan, nan, 40]),
            capacity=np.array([nan, nan, 60]),
            handling_cost=np.array([0.5, nan, nan]),
            vehicle_limit=np.array([nan, 2, nan]),
        ),
        Source("h", "Harbour", (-0.1, 0.0)) if two_echelons else None,
    )
    scenario = DistributionScenario().with_values(
        vehicle_capacity=10,
        vehicle_fixed_cost=20,
        vehicle_km_cost=2,
        vehicle_co2=200,
        truck_capacity=15,
        truck_fixed_cost=50,
        truck_km_cost=0.25,
        truck_co2=900,
        fixed_cost=30,
        handling_cost=1,
        detour=1,
        time_limit=None,
    )
    return DistributionStudy(dataset, scenario=scenario.with_values(**settings))


def solved(study, *arguments, **keywords):
    return run.solve(study, *arguments, **{"threads": 1, "iterations": 2000} | keywords)


def with_customers(study, **changes):
    customers = replace(study.dataset.customers, **changes)
    return replace(study, dataset=replace(study.dataset, customers=customers))
