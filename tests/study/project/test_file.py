"""What goes into a project file comes out again, and what is not one is refused."""

import io
import json
import pickle
import zipfile
from dataclasses import fields, is_dataclass
from pathlib import Path

import numpy as np
import pytest

from itlp_desktop.errors import InputError
from itlp_desktop.study.compare import compare
from itlp_desktop.study.project import container, file
from itlp_desktop.study.project.file import load, save
from tests.study.corridor import BY_RAIL, BY_ROAD, DEGREE
from tests.study.project.full import NOTE, full_project

VERSION_1 = Path(__file__).with_name("version-1.itlp")
"""Stands for the files that users hold, so it must never be written anew."""
STATES = ("Proven best", "Proven best", "Out of date", "No plan", "Not run")


@pytest.fixture(scope="module")
def project():
    return full_project()


@pytest.fixture
def saved(project, tmp_path):
    save(project, tmp_path / "plan.itlp")
    return tmp_path / "plan.itlp"


def assert_same(one, other, where="project"):
    if is_dataclass(one):
        for field in fields(one):
            assert_same(getattr(one, field.name), getattr(other, field.name), field.name)
    elif isinstance(one, dict):
        assert list(one) == list(other), where
        for key in one if where != "tracers" else ():
            assert_same(one[key], other[key], key)
    elif isinstance(one, tuple):
        assert isinstance(other, tuple), where
        for pair in zip(one, other, strict=True):
            assert_same(*pair, where)
    else:
        np.testing.assert_array_equal(one, other, err_msg=where)


def members(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def rewrite(path, change=lambda document: None, replaced=()):
    parts = members(path)
    document = json.loads(parts["project.json"])
    change(document)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in (
            parts | {"project.json": json.dumps(document)} | dict(replaced)
        ).items():
            archive.writestr(name, content)


def refusal(path):
    before = path.read_bytes()
    with pytest.raises(InputError, match=path.name) as error:
        load(path)
    assert path.read_bytes() == before
    return str(error.value)


def test_every_field_and_figure_comes_back_to_the_last_bit(project, saved):
    reopened = load(saved)
    assert_same(project, reopened)
    assert compare(reopened).states == STATES
    assert reopened.entries[0].trade_off.is_current(reopened.study(0))
    assert reopened.entries[0].sweep.is_current(reopened.study(0))


def test_a_reopened_plan_still_follows_the_track(saved):
    loads = load(saved).entries[0].result.distances.trace("rail", [0], [2], [1500])
    assert sum(line.length for line in loads.lines) == pytest.approx(9)
    assert set(loads.quantity) == {1500}


def test_the_version_1_file_opens_with_the_figures_worked_out_directly():
    project = load(VERSION_1)
    base, growth, edited = project.entries[:3]
    haulage = 1500 * BY_RAIL + 10 * BY_ROAD / 2
    assert base.result.total_cost == pytest.approx(haulage + 2 * 5000)
    assert base.result.split.rail_haulage == pytest.approx(1500 * 9 * DEGREE)
    assert growth.result.total_cost == pytest.approx(2 * haulage + 5000 + 700)
    assert compare(project).states == STATES
    assert (project.current, base.note, project.units.quantity) == (growth, NOTE, "TEU")
    assert (edited.answer.version, growth.result.study.scenario.search.seed) == ("0.0.1", 7)
    assert growth.scenario.link_rule(("e", "m")) == "forbidden"
    assert growth.result.study.sites.names[3] == "Quay"
    assert [point.investment for point in base.trade_off.points] == [0, 10_000, 15_000]
    assert [run.open_sites for run in base.sweep.runs] == [("w", "e"), ()]
    assert (base.robustness.is_complete, base.robustness.runs[0].regret) == (False, 0)
    assert project.dataset.zones.shapes[2].area == 5
    assert project.request.gravity.total == 1510


def test_other_programs_can_read_it_and_shared_arrays_are_stored_once(saved):
    parts = members(saved)
    assert {Path(name).suffix for name in parts} == {".json", ".npy", ".wkb"}
    assert len(set(parts.values())) == len(parts)
    document = json.loads(parts["project.json"], parse_constant=pytest.fail)
    demand = parts[document["terminal_study"]["data"]["demand"]["quantity"]]
    assert np.load(io.BytesIO(demand), allow_pickle=False).sum() == 1510


def test_a_newer_file_is_refused(saved):
    newer = file.VERSION + 1
    rewrite(saved, lambda document: document.update(version=newer, terminal_study="anything"))
    assert "a newer ITLP Desktop saved it" in refusal(saved)


def test_an_older_file_is_migrated_step_by_step(saved, monkeypatch):
    def adding(text):
        def migrate(document):
            document["terminal_study"]["scenarios"][4]["note"] += text
            return document

        return migrate

    rewrite(saved, lambda document: document.update(version=1))
    monkeypatch.setattr(file, "VERSION", 3)
    monkeypatch.setattr(file, "MIGRATIONS", {2: adding("then 2"), 1: adding("1, ")})
    assert load(saved).entries[4].note == "1, then 2"


@pytest.mark.parametrize("content", [b"", b"id,lon,lat\n", pickle.dumps({})])
def test_a_file_of_another_kind_is_refused(tmp_path, content):
    (tmp_path / "x.itlp").write_bytes(content)
    assert "not an ITLP project" in refusal(tmp_path / "x.itlp")


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"gone\.itlp: no such file|cannot find"):
        load(tmp_path / "gone.itlp")


def test_a_file_cut_short_is_refused(saved):
    content = saved.read_bytes()
    for length in (10, len(content) // 2, len(content) - 30):
        saved.write_bytes(content[:length])
        assert "damaged" in refusal(saved)


def test_a_flipped_byte_is_refused_or_changes_nothing(project, saved):
    content, refused = saved.read_bytes(), 0
    for position in range(0, len(content), 61):
        damaged = bytearray(content)
        damaged[position] ^= 0x55
        saved.write_bytes(damaged)
        try:
            assert_same(project, load(saved))
        except InputError:
            refused += 1
    assert refused > len(content) / 61 / 2


@pytest.mark.parametrize(
    ("place", "value"),
    [
        ("current", 9),
        ("scenarios", []),
        ("data zones ids", ["W", "W", "E"]),
        ("data zones lonlat", "../elsewhere.npy"),
        ("data sites names", ["One"]),
        ("scenarios 0 note", 5),
        ("scenarios 0 scenario name", "growth"),
        ("scenarios 0 scenario costs road_rate", -1),
        ("scenarios 0 scenario costs toll", 1),
        ("scenarios 0 scenario site_edits nowhere", {"rule": "open"}),
        ("scenarios 0 run result plan open_sites", [0, -1]),
        ("scenarios 0 run result plan transport_cost", 1.0),
        ("scenarios 0 trade_off found points", []),
        ("scenarios 0 sweep found runs 0 open_sites", ["nowhere"]),
    ],
)
def test_content_that_does_not_fit_is_refused(saved, place, value):
    def change(document):
        *steps, last = (int(step) if step.isdigit() else step for step in place.split())
        content = document["terminal_study"]
        for step in steps:
            content = content[step]
        content[last] = value

    rewrite(saved, change)
    assert "damaged" in refusal(saved)


@pytest.mark.parametrize(("kind", "shape"), [("|O", (3, 3)), ("<f8", (10**6, 10**6))])
def test_an_array_of_objects_or_of_a_false_size_is_refused_unread(saved, kind, shape):
    name = json.loads(members(saved)["project.json"])["terminal_study"]["data"]["link_costs"]
    header = io.BytesIO()
    np.lib.format.write_array_header_1_0(
        header, {"descr": kind, "fortran_order": False, "shape": shape}
    )
    rewrite(saved, replaced={name: header.getvalue() + bytes(72)})
    assert "not the array it should be" in refusal(saved)


def test_nothing_is_unpacked_to_disk(saved, tmp_path, monkeypatch):
    (tmp_path / "inner").mkdir()
    monkeypatch.chdir(tmp_path / "inner")
    rewrite(saved, replaced={"../escaped.txt": "x"})
    assert len(load(saved).entries) == 5
    assert {path.name for path in tmp_path.rglob("*")} == {"inner", "plan.itlp"}


@pytest.mark.parametrize("limit", ["TOTAL_BYTES", "DOCUMENT_BYTES", "MEMBERS"])
def test_what_is_too_large_is_neither_opened_nor_saved(project, saved, monkeypatch, limit):
    before = saved.read_bytes()
    monkeypatch.setattr(container, limit, 5)
    assert "which is the limit" in refusal(saved)
    with pytest.raises(InputError, match="which is the limit"):
        save(project, saved)
    assert saved.read_bytes() == before
