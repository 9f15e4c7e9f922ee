"""`itlp solve` with projects, exports and the report."""

import os
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from PySide6.QtGui import QImage

from itlp_desktop.errors import InputError
from itlp_desktop.study import run
from itlp_desktop.study.project.file import load, save
from tests.export.reading import pdf_text, read_csv, summary_of
from tests.export.subjects import subject_of, with_other
from tests.study.corridor import BY_RAIL, BY_ROAD, ROAD_ONLY, corridor, with_site

TRANSPORT = 1500 * BY_RAIL + 10 * BY_ROAD / 2


@pytest.fixture
def project(tmp_path):
    """Base, in which Eastport has a fixed cost of its own, and Dear, in which nothing pays."""
    base = subject_of(with_site(corridor(), "e", fixed_cost=7000)).project
    save(with_other(base, "Dear", fixed_cost=1e9), tmp_path / "corridor.itlp")
    return tmp_path / "corridor.itlp"


def test_a_saved_project_solves_alike_with_its_source_files_gone(solve, itlp, tmp_path):
    first = solve("--handling", 3, "--json", "--save", tmp_path / "p.itlp").json
    for file in tmp_path.glob("*.csv"):
        file.unlink()
    again = itlp("solve", tmp_path / "p.itlp", "--json").json
    assert again["open_sites"] == first["open_sites"] == ["01", "03"]
    assert again["total_cost"] == pytest.approx(TRANSPORT + 1500 + 10_000)
    saved = load(tmp_path / "p.itlp")
    assert saved.current.result.total_cost == first["total_cost"]
    assert saved.request.files["zones"] == tmp_path / "zones.csv"


@pytest.mark.parametrize(
    ("options", "total"),
    [
        ([], TRANSPORT + 12_000),
        (["--scenario", "dear"], ROAD_ONLY),
        (["--scenario", "Dear", "--fixed-cost", 100], TRANSPORT + 200),
        (["--handling", 3.5], TRANSPORT + 3000 + 12_000),
        (["--capacity", 0], ROAD_ONLY),
    ],
)
def test_options_override_the_chosen_scenario_but_not_the_file(itlp, project, options, total):
    before = project.read_bytes()
    assert itlp("solve", project, "--json", *options).json["total_cost"] == pytest.approx(total)
    assert project.read_bytes() == before


def test_one_fixed_cost_overrides_the_sites_own_in_a_project(solve, itlp, tmp_path):
    solve("--save", tmp_path / "p.itlp", "--currency", "CHF")
    answer = itlp("solve", tmp_path / "p.itlp", "--fixed-cost", 100, "--json").json
    assert answer["total_cost"] == pytest.approx(TRANSPORT + 200)
    assert answer["units"]["currency"] == "CHF"


def test_saving_over_a_project_keeps_its_other_scenarios(itlp, project):
    itlp("solve", project, "--scenario", "Dear", "--fixed-cost", 100, "--save", project)
    saved = load(project)
    costs = {entry.name: entry.result.total_cost for entry in saved.entries}
    assert costs == pytest.approx({"Base": TRANSPORT + 12_000, "Dear": TRANSPORT + 200})
    assert not any(map(saved.is_out_of_date, saved.keys))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--scenario", "Cheap"], 'The project has "Base" and "Dear"'),
        (["--zones", "zones.csv"], "--zones is for importing data"),
        (["--suitable-share", 0.5], "--suitable-share is for importing data"),
        (["--fixed-cost", "cost"], "--fixed-cost takes one number"),
        (["--out", "corridor.itlp"], "corridor.itlp is a file"),
        (["--out", "corridor.itlp/inside"], "corridor.itlp is a file"),
        (["--report", "corridor.itlp"], "must end in .pdf"),
        (["--report", "nowhere/r.pdf"], "there is no folder nowhere"),
        (["--save", "."], "it is a folder"),
        (["--save", "x" * 300 + ".itlp"], "Choose a shorter name"),
    ],
)
def test_what_cannot_work_is_refused_before_the_search(itlp, project, monkeypatch, options, words):
    monkeypatch.chdir(project.parent)
    monkeypatch.setattr(run, "solve", lambda *_: pytest.fail("The search began"))
    outcome = itlp("solve", project.name, *options)
    assert (outcome.code, outcome.out) == (2, "")
    assert words in outcome.err


def test_a_scenario_needs_a_project(solve):
    outcome = solve("--scenario", "Base")
    assert outcome.code == 2
    assert "--scenario needs a project" in outcome.err


def test_exports_go_beside_the_users_files_without_touching_them(solve, qapp, tmp_path):
    zones = (tmp_path / "zones.csv").read_bytes()
    answer = solve("--out", tmp_path, "--json").json

    assert (tmp_path / "zones.csv").read_bytes() == zones
    assert [row[0] for row in read_csv(tmp_path / "result_terminals.csv")] == ["id", "01", "03"]
    summary = summary_of(tmp_path / "result.xlsx")
    for group in ("costs", "split"):
        assert {key: summary[f"{group}.{key}"] for key in answer[group]} == pytest.approx(
            answer[group]
        )
    assert QImage(str(tmp_path / "result_map.png")).width() == 3000
    drawing = ElementTree.parse(tmp_path / "result_map.svg")
    assert "Eastport" in [element.text for element in drawing.findall(".//{*}text")]


def test_the_tables_are_exported_even_where_nothing_can_be_drawn(solve, monkeypatch, tmp_path):
    def no_fonts():
        raise InputError("There are no fonts.")

    monkeypatch.setattr("itlp_desktop.cli.file_options.start_drawing", no_fonts)
    outcome = solve("--out", tmp_path / "out")
    assert outcome.code == 0
    assert "the export has no map. There are no fonts." in outcome.err
    assert (tmp_path / "out" / "result.gpkg").exists()
    assert solve("--report", tmp_path / "r.pdf").code == 2


def test_the_report_needs_no_display(project, tmp_path):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    files = ["--out", tmp_path / "new", "--report", tmp_path / "new" / "r.pdf"]
    command = [sys.executable, "-m", "itlp_desktop", "solve", project, *files]
    subprocess.run(command, env=environment, check=True, capture_output=True, timeout=300)
    assert f"Total cost {TRANSPORT + 12_000:,.0f}" in pdf_text(tmp_path / "new" / "r.pdf")
