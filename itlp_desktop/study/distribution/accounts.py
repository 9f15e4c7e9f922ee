"""From a checked plan to the figures of its result."""

from itertools import accumulate
from typing import TYPE_CHECKING, Any

import numpy as np

from itlp_desktop.data.dataset import Floats
from itlp_desktop.study.distribution.distances import Courses
from itlp_desktop.study.distribution.result import (
    CustomerFigures,
    DepotFigures,
    DistributionCosts,
    DistributionResult,
    Survey,
    Tour,
    Trip,
)
from itlp_desktop.study.distribution.study import DistributionStudy

if TYPE_CHECKING:
    from solver import distribution


def account_for(
    study: DistributionStudy,
    plan: "distribution.Plan",
    survey: Survey,
    courses: Courses,
    seconds: float,
) -> DistributionResult:
    vehicles, trucks, parts = study.scenario.vehicles, study.scenario.trucks, plan.costs
    tours = tuple(
        Tour(
            label=f"Tour {number}",
            depot=tour.depot,
            stops=tour.customers,
            places=study.tour_places(tour.depot, tour.customers),
            deliveries=tuple(study.demand[list(tour.customers)].tolist()),
            **_figures(tour, tour.load, legs, vehicles.vehicle_capacity, vehicles.vehicle_co2),
        )
        for number, (tour, legs) in enumerate(zip(plan.tours, survey.tour_legs, strict=True), 1)
    )
    trunk = zip(plan.trunk_tours, survey.trunk_legs, strict=True)
    trunk_tours = tuple(
        Trip(
            label=f"Trunk tour {number}",
            stops=tour.satellites,
            places=study.trunk_places(tour.satellites),
            deliveries=tour.loads,
            **_figures(tour, sum(tour.loads), legs, trucks.truck_capacity, trucks.truck_co2),
        )
        for number, (tour, legs) in enumerate(trunk, 1)
    )
    trunk_costs = (parts.trucks, parts.trunk_driving) if study.two_echelons else (None, None)
    return DistributionResult(
        study,
        plan,
        DistributionCosts(
            parts.opening, parts.handling, parts.vehicles, parts.driving, *trunk_costs
        ),
        tours,
        trunk_tours,
        _depots(study, plan.open_depots, tours),
        _customers(study, tours),
        survey,
        courses,
        seconds,
    )


def _figures(
    trip: "distribution.Tour | distribution.TrunkTour",
    load: float,
    legs: tuple[float, ...],
    capacity: float,
    grams_per_km: float,
) -> dict[str, Any]:
    return {
        "leg_km": legs,
        "km_so_far": tuple(accumulate(legs[:-1])),
        "load": load,
        # A sum of fractional demands may exceed the capacity by its rounding.
        "fill": min(1.0, load / capacity),
        "km": trip.length,
        "cost": trip.cost,
        "co2_kg": trip.length * grams_per_km / 1000,
    }


def _depots(
    study: DistributionStudy, open_sites: tuple[int, ...], tours: tuple[Tour, ...]
) -> DepotFigures:
    sites, rows = study.sites, np.array(open_sites, dtype=np.intp)
    homes = [tour.depot for tour in tours]

    def summed(values: list[float]) -> Floats:
        return np.bincount(homes, values, len(sites.ids))[rows].astype(float)

    load, capacity = summed([tour.load for tour in tours]), sites.capacity[rows]
    share = np.divide(load, capacity, out=np.zeros_like(load), where=capacity > 0)
    return DepotFigures(
        site=rows,
        tours=summed([1] * len(tours)).astype(np.intp),
        customers=summed([len(tour.stops) for tour in tours]).astype(np.intp),
        load=load,
        capacity=capacity,
        utilisation=np.minimum(share, 1.0),
        vehicle_limit=sites.vehicle_limit[rows],
        km=summed([tour.km for tour in tours]),
        opening_cost=sites.fixed_cost[rows],
        handling_cost=load * sites.handling_cost[rows],
        tour_cost=summed([tour.cost for tour in tours]),
    )


def _customers(study: DistributionStudy, tours: tuple[Tour, ...]) -> CustomerFigures:
    depot, on_tour, stop = np.zeros((3, len(study.demand)), dtype=np.intp)
    km_so_far = np.zeros(len(study.demand))
    for position, tour in enumerate(tours):
        stops = list(tour.stops)
        depot[stops], on_tour[stops], stop[stops] = tour.depot, position, range(len(stops))
        km_so_far[stops] = tour.km_so_far
    return CustomerFigures(study.demand, depot, on_tour, stop, km_so_far)
