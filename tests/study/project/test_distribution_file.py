"""Distribution projects reopen whole, and content that does not fit is refused."""

import io
import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from itlp_desktop.study.compare import compare
from itlp_desktop.study.project.file import load, save
from solver import distribution
from tests.study.corridor import DEGREE
from tests.study.distribution import street as known
from tests.study.project.full import NOTE
from tests.study.project.full_distribution import STATES, full_distribution_project
from tests.study.project.test_file import VERSION_1, assert_same, members, refusal, rewrite

KINDS = ("location-routing", "two-echelon")
RESULT = "scenarios 0 run result"


def frozen(kind):
    """Stands for the files that users hold, so it must never be written anew."""
    return Path(__file__).with_name(f"version-2-{kind}.itlp")


@pytest.fixture
def copy(tmp_path):
    return Path(shutil.copy(frozen("two-echelon"), tmp_path))


def holder(document, place):
    *steps, last = (int(step) if step.isdigit() else step for step in place.split())
    content = document["distribution_study"]
    for step in steps:
        content = content[step]
    return content, last


@pytest.mark.parametrize("kind", KINDS)
def test_every_field_and_figure_comes_back_without_a_search(kind, tmp_path, monkeypatch):
    project = full_distribution_project(kind == "two-echelon")
    save(project, tmp_path / "tours.itlp")
    monkeypatch.delattr(distribution, "solve")
    reopened = load(tmp_path / "tours.itlp")
    assert_same(project, reopened)
    assert reopened.dataset.road_network.direction.dtype == np.int8
    assert compare(reopened).states == STATES


@pytest.mark.parametrize("kind", KINDS)
def test_the_version_2_files_open_with_the_figures_worked_out_directly(kind):
    project, has_trunk = load(frozen(kind)), kind == "two-echelon"
    base, quay, edited = project.entries[:3]
    assert (project.kind, project.request.kind, project.current) == (kind, kind, quay)
    assert base.result.total_cost == approx(known.LAST_LEG + has_trunk * known.TRUNK)
    saved = 30 + 10 - 15 + 2 * 0.4 * DEGREE + has_trunk * 0.25 * 0.2 * DEGREE
    assert quay.result.total_cost == approx(base.result.total_cost - saved)
    assert (quay.result.open_ids, quay.result.study.sites.names[3]) == (("w", "new-1"), "Quai")
    assert base.result.tours[1].km_so_far == approx([0.15 * DEGREE])
    assert 0.15 in base.result.courses.tours[0][:, 0]
    assert "2 unconnected parts" in base.result.survey.notes[0]
    assert compare(project).states == STATES
    assert (base.note, project.units.quantity, edited.answer.version) == (NOTE, "pallets", "0.0.1")
    assert project.dataset.road_network.direction.tolist() == [0, 0, -1]
    assert project.request.source == project.dataset.source


def test_a_version_1_file_is_saved_as_version_2_and_loses_nothing(tmp_path):
    project = load(VERSION_1)
    assert (project.request.kind, project.dataset.road_network.direction) == ("terminals", None)
    save(project, tmp_path / "new.itlp")
    assert json.loads(members(tmp_path / "new.itlp")["project.json"])["version"] == 2
    assert_same(project, load(tmp_path / "new.itlp"))


@pytest.mark.parametrize("holds", ["terminal_study", "os", None, []])
def test_a_false_kind_is_refused(copy, holds):
    rewrite(copy, lambda document: document.update(holds=holds))
    assert "damaged" in refusal(copy)


@pytest.mark.parametrize(
    ("place", "value"),
    [
        ("data customers ids", ["b", "b", "d", "f"]),
        ("data depots names", ["One"]),
        ("data source", None),
        ("data source lonlat 0", {"number": "nan"}),
        ("scenarios 0 scenario vehicles vehicle_capacity", 0),
        ("scenarios 0 scenario GROUPS", []),
        ("scenarios 0 scenario site_edits nowhere", {"rule": "open"}),
        ("scenarios 0 run scenario vehicles vehicle_capacity", 8),
        ("scenarios 0 run scenario site_edits w", {"rule": "closed"}),
        (f"{RESULT} plan status", "infeasible"),
        (f"{RESULT} plan conflict", {"template": "{kind.__class__}"}),
        (f"{RESULT} plan open_depots", [0, 0, 2]),
        (f"{RESULT} plan costs driving", 1.0),
        (f"{RESULT} plan tours", []),
        (f"{RESULT} plan tours 1 customers", [3]),
        (f"{RESULT} plan tours 1 customers", [-2]),
        (f"{RESULT} plan tours 1 depot", 10**30),
        (f"{RESULT} plan tours 1 load", 1),
        (f"{RESULT} plan trunk_tours 0 loads", [1]),
        (f"{RESULT} survey tour_legs 1", [0.15 * DEGREE]),
        (f"{RESULT} survey tour_legs 1 0", 1),
        (f"{RESULT} survey trunk_legs", []),
        (f"{RESULT} course_sizes", [2]),
        (f"{RESULT} course_sizes 0", 10**9),
    ],
)
def test_content_that_does_not_fit_is_refused(copy, place, value):
    def change(document):
        content, key = holder(document, place)
        content[key] = value

    rewrite(copy, change)
    assert "damaged" in refusal(copy)


@pytest.mark.parametrize(
    ("place", "values"),
    [
        ("data customers demand", [6, 3, 8]),
        ("data customers demand", [6, 3, 8, np.nan]),
        ("data depots fixed_cost", [np.nan, np.inf, 40]),
        ("data depots handling_cost", [0.5, -1, 1]),
        ("data depots vehicle_limit", [9, 1.5, 9]),
        ("data own_km", np.ones((7, 7))),
        ("data own_km", np.full((8, 8), np.nan)),
        ("data road_network direction", [0, 0]),
        ("data road_network direction", [0, 0, 2]),
        (f"{RESULT} course_points", [[0, 0]]),
    ],
)
def test_an_array_that_does_not_fit_is_refused(copy, place, values):
    def change(document):
        content, key = holder(document, place)
        content[key] = "other.npy"

    array = io.BytesIO()
    np.save(array, np.array(values, dtype=float))
    rewrite(copy, change, {"other.npy": array.getvalue()})
    assert "damaged" in refusal(copy)


def test_an_import_of_another_kind_is_forgotten(copy):
    rewrite(copy, lambda document: document["distribution_study"].update({"import": {}}))
    assert load(copy).request is None
