"""A town with plans written out directly, so that the map's tests need no search.

One step is 0.01 degrees, and the whole town lies in what the base map takes for open sea.

    y=3      Baker     Chemist               Florist
    y=1      Anna      Dairy                 Grocer
    y=0           Westgate       Midtown     Eastgate
    y=-3                         Hub
         x=  0    1    2         5           9
"""

from dataclasses import replace

import numpy as np
import shapely

from itlp_desktop.data.dataset import Network
from itlp_desktop.data.distribution.dataset import Customers, Depots, DistributionData, Source
from itlp_desktop.study.distribution.accounts import account_for
from itlp_desktop.study.distribution.distances import courses
from itlp_desktop.study.distribution.result import Survey
from itlp_desktop.study.distribution.study import DistributionStudy
from solver.distribution.plan import Plan, Tour, TrunkTour


def at(x, y):
    return (x / 100, y / 100)


ANNA, BAKER, CHEMIST, DAIRY = at(0, 1), at(0, 3), at(2, 3), at(2, 1)
FLORIST, GROCER = at(9, 3), at(9, 1)
WESTGATE, MIDTOWN, EASTGATE, HUB = at(1, 0), at(5, 0), at(9, 0), at(5, -3)
TOURS = ((0, (0, 1, 2, 3)), (2, (4, 5)))


def town(two_echelons=False):
    names = ("Anna", "Baker", "Chemist", "Dairy", "Florist", "Grocer")
    lonlat = np.array([ANNA, BAKER, CHEMIST, DAIRY, FLORIST, GROCER])
    customers = Customers(tuple("abcdfg"), names, lonlat, np.array([400.0, 100, 100, 200, 50, 150]))
    depots = Depots(
        ("w", "m", "e"),
        ("Westgate", "Midtown", "Eastgate"),
        np.array([WESTGATE, MIDTOWN, EASTGATE]),
        fixed_cost=np.full(3, 70.0),
        capacity=np.array([1600.0, 1600.0, np.inf]),
        handling_cost=np.zeros(3),
        vehicle_limit=np.full(3, np.inf),
    )
    source = Source("h", "Hub", HUB) if two_echelons else None
    return DistributionStudy(DistributionData(customers, depots, source))


def with_streets(study):
    """A grid with a street at every step."""
    lines = [[at(x, y), at(x + 1, y)] for x in range(9) for y in range(-3, 4)]
    lines += [[at(x, y), at(x, y + 1)] for x in range(10) for y in range(-3, 3)]
    network = Network(shapely.linestrings(lines))
    return replace(study, dataset=replace(study.dataset, road_network=network))


def plan_of(study, tours=TOURS):
    """Each tour is said to be 12 km long and to cost 130. One truck calls at all satellites."""
    trips = tuple(
        Tour(depot, stops, float(study.demand[list(stops)].sum()), 12.0, 130.0)
        for depot, stops in tours
    )
    depots = tuple(sorted({trip.depot for trip in trips}))
    loads = tuple(sum(trip.load for trip in trips if trip.depot == depot) for depot in depots)
    trunk = (TrunkTour(depots, loads, 20.0, 280.0),) if study.two_echelons else ()
    return Plan("feasible", depots, trips, trunk)


def toured(study, tours=TOURS):
    plan = plan_of(study, tours)
    survey = Survey(
        tuple((1.0,) * (len(trip.customers) + 1) for trip in plan.tours),
        tuple((1.0,) * (len(trip.satellites) + 1) for trip in plan.trunk_tours),
    )
    return account_for(study, plan, survey, courses(study, plan), 0.0)


def city(customers, depots=8, stops=12, two_echelons=False):
    """A study and its tours, which sweep round each depot among the customers nearest to it."""
    random = np.random.default_rng(0)
    lonlat, sites = (random.normal((4.85, 45.75), 0.05, (n, 2)) for n in (customers, depots))
    ids, site_ids = (
        tuple(f"{kind} {row}" for row in range(n))
        for kind, n in (("Shop", customers), ("Yard", depots))
    )
    figures = (np.full(depots, value) for value in (100.0, 30.0 * customers, 0.0, np.inf))
    data = DistributionData(
        Customers(ids, ids, lonlat, random.uniform(10, 120, customers).round()),
        Depots(site_ids, site_ids, sites, *figures),
        Source("hub", "Hub", (5.0, 45.65)) if two_echelons else None,
    )
    offsets = (lonlat[:, None] - sites) @ (1, 1j)
    nearest, tours = np.abs(offsets).argmin(axis=1), []
    for depot in range(depots):
        own = np.flatnonzero(nearest == depot)
        own = own[np.argsort(np.angle(offsets[own, depot]))].tolist()
        tours += [(depot, tuple(own[row : row + stops])) for row in range(0, len(own), stops)]
    return DistributionStudy(data), tours
