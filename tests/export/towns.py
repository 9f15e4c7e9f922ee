"""Distribution plans to export, on customers scattered over a town."""

from dataclasses import replace

import numpy as np

from itlp_desktop.data.distribution.dataset import Customers, Depots, DistributionData, Source
from itlp_desktop.export.subject import subject_of
from itlp_desktop.study.distribution.scenario import DistributionScenario
from itlp_desktop.study.distribution.study import DistributionStudy
from itlp_desktop.study.project import Entry, project_of
from tests.study.distribution.street import solved

SETTINGS = {
    "vehicle_capacity": 100,
    "vehicle_fixed_cost": 21,
    "vehicle_km_cost": 0.7,
    "vehicle_co2": 230,
    "truck_capacity": 300,
    "truck_fixed_cost": 55,
    "truck_km_cost": 1.9,
    "truck_co2": 870,
    "detour": 1.2,
    "demand_growth": 10,
    "time_limit": None,
}


def town(two_echelons=False, customers=30, **settings):
    """No depot can serve all of it. Ids are not positions, and depots and customers share some."""
    random = np.random.default_rng(5)

    def places(noun, count):
        ids = tuple(f"{count - position:03}" for position in range(count))
        return (
            ids,
            tuple(f"{noun} {x}" for x in ids),
            random.uniform((4, 50), (4.3, 50.2), (count, 2)),
        )

    demand = random.uniform(5, 35, customers).round(1)
    dataset = DistributionData(
        Customers(*places("Café", customers), demand),
        Depots(
            *places("Yard", 4),
            fixed_cost=np.array([40.0, 35, 500, 45]),
            capacity=np.full(4, 0.7 * demand.sum()),
            handling_cost=np.array([0.01, 0.02, 0.03, 0.04]),
            vehicle_limit=np.full(4, np.inf),
        ),
        Source("hub", "Harbour", (3.9, 50.1)) if two_echelons else None,
    )
    scenario = DistributionScenario().with_values(**SETTINGS | settings)
    return DistributionStudy(dataset, scenario=scenario)


def planned(study):
    result = solved(study)
    return subject_of(project_of(study, result), result)


def beside(subject, name, scenario):
    """The subject, in a project that has one more scenario with a plan."""
    project = subject.project.with_added(
        Entry(len(subject.project.keys), replace(scenario, name=name))
    )
    project = project.with_result(solved(project.study()))
    return subject_of(project.showing(subject.project.current_key), subject.result)
