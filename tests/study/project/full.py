"""The corridor as a project that uses every part of the file format."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely

from itlp_desktop.data.dataset import LegMatrix, Network
from itlp_desktop.data.request import Gravity, ImportRequest
from itlp_desktop.study import run
from itlp_desktop.study.experiments.design import Axis, Robustness, Sweep, Uncertainty
from itlp_desktop.study.experiments.outcome import Outcome, Run, layout_ids
from itlp_desktop.study.project import Answer, Entry, Project, Sample
from itlp_desktop.study.tradeoff.outcome import Settings
from itlp_desktop.study.tradeoff.run import find_trade_off
from itlp_desktop.study.units import Units
from tests.study.corridor import DEGREE, corridor, with_data, with_values

NOTE = "Für den Vorstand:\n<b>=1+1</b>"


def full_study():
    """The networks and matrices repeat the direct distances, so the corridor's sums still hold."""
    study = corridor()
    zones = study.dataset.zones
    islands = shapely.MultiPolygon([shapely.box(9, -1, 11, 1), shapely.box(12, 0, 13, 1)])
    outlines = np.array([shapely.box(-1, -1, 1, 1), None, islands])
    track = [[(0.5, 0), (5.5, 0)], [(5.5, 0), (9.5, 0)], [(3, 2), (4, 2)]]
    stops = [0, 0.5, 5, 5.5, 9.5, 10]
    road_km = DEGREE * abs(zones.lonlat[:, :1] - zones.lonlat[:, 0])
    drayage_km = DEGREE * abs(zones.lonlat[:, :1] - study.sites.lonlat[:, 0])
    study = with_data(
        study,
        zones=replace(zones, shapes=outlines, names=("West", "Liège", "East")),
        road_network=Network(shapely.linestrings([[(x, 0) for x in stops]])),
        rail_network=Network(shapely.linestrings(track)),
        matrices={
            "road": LegMatrix("distance", road_km),
            "drayage": LegMatrix("cost", 0.12 * drayage_km),
        },
        link_costs=np.array([[np.nan, np.inf, 700], [np.inf, np.nan, 50], [700, 50, np.nan]]),
        sources={"zones": "zones.gpkg"},
        notes=("Nothing was left out.",),
        credits=("Made up for the tests.",),
    )
    return replace(study, units=Units("CHF", "TEU", "month"))


def full_project():
    study = full_study()
    base = run.solve(study)

    def named(name, scenario):
        return study.with_scenario(replace(scenario, name=name))

    grown = study.scenario.with_values(demand_growth=100, link_choice="chosen", seed=7)
    grown = grown.with_link(("w", "e"), "required").with_link(("m", "e"), "forbidden")
    grown = grown.with_site("w", rule="existing").with_site("m", lonlat=(5.0, 0.0), capacity=9.0)
    grown = named("Growth", grown.with_site("new-1", name="Quay", lonlat=(2.0, 0.0), rule="closed"))
    edited = named("Edited since", study.scenario.with_values(handling=9))
    impossible = named("Impossible", study.scenario.with_values(least_terminals=2, budget=1))

    def kept(index, result, **more):
        sites, links = layout_ids(result)
        return Run(index, "optimal", "", result.total_cost, open_sites=sites, links=links, **more)

    sweep = Sweep((Axis("rail_rate", (0.03, 0.09)),))
    swept = kept(0, base), kept(1, run.solve(with_values(study, rail_rate=0.09)))
    draws = Robustness(Uncertainty(draws=2, seed=3), base.open_ids)
    entries = (
        Entry(
            0,
            study.scenario,
            NOTE,
            Answer(study, base, history=(Sample(0.1, None, False, None), Sample(1, 5e4, True, 9))),
            find_trade_off(study, Settings(time_limit=30)),
            Outcome(study, sweep, swept),
            Outcome(study, draws, (kept(1, base, kept_cost=base.total_cost),)),
        ),
        Entry(1, grown.scenario, answer=Answer(grown, run.solve(grown))),
        Entry(2, edited.scenario, answer=Answer(study, base, version="0.0.1")),
        Entry(3, impossible.scenario, answer=Answer(impossible, refusal="The budget is too low.")),
        Entry(4, named("Not run", study.scenario).scenario),
    )
    request = ImportRequest(
        {"zones": Path("/gone/zones.gpkg").absolute()},
        {"zones.id": "code"},
        {"sites": "rail=1"},
        "EPSG:4326",
        fixed_cost="cost",
        capacity=np.inf,
        gravity=Gravity(1510.0),
    )
    return Project(study.dataset, study.units, entries, current_key=1, request=request)
