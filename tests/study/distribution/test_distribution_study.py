"""Scenarios laid over customers and depots, before any search."""

import math
import subprocess
import sys
from dataclasses import fields, replace

import pytest

from itlp_desktop.errors import InputError
from itlp_desktop.study.distribution.parameters import PARAMETERS
from itlp_desktop.study.distribution.scenario import DistributionScenario, TourSearch
from solver.distribution import PERTURBATIONS, REPAIRS, MultiStartSettings
from tests.study.corridor import corridor, with_site, with_values
from tests.study.distribution.street import street


def test_every_setting_has_a_parameter():
    scenario = DistributionScenario()
    names = [f.name for group in scenario.GROUPS for f in fields(getattr(scenario, group))]
    assert sorted(names) == sorted(PARAMETERS)


def test_the_multi_start_settings_are_the_solver_s():
    assert set(dict(PARAMETERS["perturbation"].choices)) == set(PERTURBATIONS)
    assert set(dict(PARAMETERS["repair"].choices)) == set(REPAIRS)
    assert vars(MultiStartSettings()).items() <= vars(TourSearch()).items()


def test_each_kind_offers_its_own_settings_in_its_own_words():
    one, two = street().parameters, street(True).parameters
    assert not {"truck_capacity", "repair"} & set(one)
    assert set(two) == set(PARAMETERS)
    assert list(dict(one["method"].choices)) == ["auto", "hgts"]
    assert list(dict(two["method"].choices)) == ["auto", "multistart"]
    assert (one["capacity"].label, two["capacity"].label) == (
        "Depot capacity",
        "Satellite capacity",
    )
    assert one["capacity"].unit(street().units) == "kg/day"


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("vehicle_capacity", 0),
        ("vehicle_count", 2.5),
        ("truck_km_cost", -1),
        ("fixed_cost", math.inf),
        ("handling_cost", math.nan),
        ("vehicle_limit", 0.5),
        ("method", "grasp"),
    ],
)
def test_a_value_out_of_range_is_refused_by_its_label(name, value):
    with pytest.raises(InputError, match=f"{PARAMETERS[name].label} must be"):
        street(**{name: value})


def test_an_edit_beats_the_data_which_beats_the_default():
    study = street(capacity=25, vehicle_limit=4)
    study = with_site(study, "e", capacity=math.inf, handling_cost=0, rule="existing")
    study = with_site(study, "w", fixed_cost=7, vehicle_limit=1).with_new_site((0.3, 0.0))
    sites = study.sites
    assert sites.names == ("Westyard", "Midyard", "Eastyard", "New depot 1")
    assert sites.fixed_cost.tolist() == [7, 30, 0, 30]
    assert sites.capacity.tolist() == [25, 25, math.inf, 25]
    assert sites.handling_cost.tolist() == [0.5, 1, 0, 1]
    assert sites.vehicle_limit.tolist() == [1, 2, 4, 4]
    assert study.notes == [
        "The default opening cost of 30 EUR per day applies to 2 depots.",
        "The default capacity of 25 kg per day applies to 3 depots.",
        "The default handling cost of 1 EUR/kg applies to 2 depots.",
        "The default vehicle limit of 4 applies to 2 depots.",
    ]


def test_a_default_without_effect_gets_no_note():
    assert street(fixed_cost=0, handling_cost=0).notes == []


def test_a_vehicle_far_larger_than_all_demand_is_pointed_out():
    assert (
        "24 kg, is a small part of one vehicle's 1,000 kg"
        in street(vehicle_capacity=1000).notes[-1]
    )
    assert street(vehicle_capacity=math.inf).notes == street().notes


def test_a_bad_edit_is_refused():
    with pytest.raises(InputError, match="Vehicle limit must be a whole number"):
        with_site(street(), "w", vehicle_limit=1.5)
    with pytest.raises(InputError, match="no satellite with the id 'x'"):
        with_site(street(True), "x", rule="open").sites  # noqa: B018


def test_only_the_name_and_undone_edits_leave_the_inputs_the_same():
    study = street()
    assert study.has_inputs_of(study.with_scenario(replace(study.scenario, name="Other")))
    assert study.has_inputs_of(with_site(with_site(study, "w", rule="open"), "w", rule="free"))
    assert not study.has_inputs_of(with_values(study, vehicle_count=9))
    assert not study.has_inputs_of(corridor())


def test_the_window_can_import_all_but_the_run_without_waiting():
    modules = ("distribution.accounts", "distribution.difference", "compare", "project")
    imports = "; ".join(f"import itlp_desktop.study.{module}" for module in modules)
    program = [sys.executable, "-c", f"import sys; {imports}; print(*sys.modules)"]
    loaded = subprocess.run(program, capture_output=True, text=True, check=True).stdout.split()
    assert not {"numba", "scipy", "highspy"} & set(loaded)
