"""The street as projects that use every part of the file format."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely

from itlp_desktop.data.dataset import Network
from itlp_desktop.data.request import ImportRequest
from itlp_desktop.study.project import Answer, DistributionProject, Entry, Sample
from itlp_desktop.study.units import Units
from tests.study.corridor import DEGREE, with_data
from tests.study.distribution.street import solved, street
from tests.study.project.full import NOTE

STATES = ("Best found", "Best found", "Out of date", "No plan", "Not run")


def full_distribution_study(two_echelons):
    """The network and the matrix repeat the direct distances, so the street's sums still hold."""
    study = street(two_echelons)
    lines = [[(-0.1, 0), (0.15, 0)], [(0.15, 0), (1, 0)], [(0.3, 1), (0.4, 1)]]
    longitudes = study.place_lonlat[:, 0]
    study = with_data(
        study,
        road_network=Network(shapely.linestrings(lines), np.array([0, 0, -1], np.int8)),
        own_km=DEGREE * abs(longitudes[:, None] - longitudes) if two_echelons else None,
        sources={"customers": "shops.gpkg"},
        notes=("Nothing was left out.",),
        credits=("Made up for the tests.",),
    )
    return replace(study, units=Units("CHF", "pallets", "week"))


def full_distribution_project(two_echelons):
    study = full_distribution_study(two_echelons)
    base = solved(study)

    def named(name, scenario):
        return study.with_scenario(replace(scenario, name=name))

    moved = study.scenario.with_values(seed=7, vehicle_count=3, repair="distance")
    moved = moved.with_site("w", rule="existing").with_site(
        "m", rule="closed", vehicle_limit=np.inf
    )
    moved = named("Quay", moved.with_site("new-1", name="Quai", lonlat=(0.9, 0.0), handling_cost=2))
    edited = named("Edited since", study.scenario.with_values(vehicle_km_cost=9))
    impossible = named("Impossible", study.scenario.with_values(vehicle_count=1))
    history = (Sample(0.1, None, False, None), Sample(1, 500.0, False, None))
    entries = (
        Entry(0, study.scenario, NOTE, Answer(study, base, history=history)),
        Entry(1, moved.scenario, answer=Answer(moved, solved(moved))),
        Entry(2, edited.scenario, answer=Answer(study, base, version="0.0.1")),
        Entry(3, impossible.scenario, answer=Answer(impossible, refusal="Too few vehicles.")),
        Entry(4, named("Not run", study.scenario).scenario),
    )
    request = ImportRequest(
        {"customers": Path("/gone/shops.gpkg").absolute()},
        {"customers.id": "code"},
        kind=study.kind,
        source=study.dataset.source,
        customer_demand="pallets",
        handling_cost=0.5,
        vehicle_limit=np.inf,
    )
    return DistributionProject(study.dataset, study.units, entries, current_key=1, request=request)
