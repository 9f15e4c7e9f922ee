import csv
import io

import pytest
from pytest import approx

from itlp_desktop.study.project import Project
from itlp_desktop.study.project.file import load, save
from tests.export.reading import pdf_text
from tests.study.corridor import BY_RAIL, BY_ROAD, with_site
from tests.study.tradeoff.cases import CO2, INVESTMENTS, SHARES, TRANSPORT_COSTS, three_plans


@pytest.fixture
def pareto(itlp, tmp_path):
    """`itlp pareto` on a project of tests.study.tradeoff.cases."""
    study = with_site(three_plans(), "w", name="=Westport\x1b[2J")
    save(Project.of(study), tmp_path / "corridor.itlp")
    return lambda *more: itlp("pareto", tmp_path / "corridor.itlp", *more)


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_json_has_the_front_with_the_users_ids(pareto):
    outcome = pareto("--json")
    found = outcome.json
    assert (outcome.code, found["status"], found["least_total_cost"]) == (0, "complete", 1)
    assert [point["open_sites"] for point in found["points"]] == [[], ["w", "e"], ["w", "m", "e"]]
    for name, expected in {
        "investment": INVESTMENTS,
        "transport_cost": TRANSPORT_COSTS,
        "intermodal_share": SHARES,
        "co2": CO2,
    }.items():
        assert [point[name] for point in found["points"]] == approx(expected)
    assert found["points"][1]["return_on_step"] == approx(1500 * (BY_ROAD - BY_RAIL) / 10_000)
    assert found["measures"]["count"] == 3
    midway = {"id": "m", "name": "Midway", "open_at": [[15_000, None]], "safe_from": None}
    assert found["sites"][-1] == midway


def test_options_override_the_project(pareto):
    found = pareto("--json", "--budget", 12_000, "--method", "grasp", "--iterations", 7).json
    assert [point["investment"] for point in found["points"]] == INVESTMENTS[:2]
    assert (found["status"], found["settings"]["iterations"]) == ("feasible", 7)


def test_data_files_serve_as_well_as_a_project(itlp):
    found = itlp("pareto", "--example", "--terminals", ":0", "--json").json
    assert [(point["investment"], point["open_sites"]) for point in found["points"]] == [(0, [])]


def test_the_text_marks_the_least_total_cost(pareto):
    text = pareto().out
    (marked,) = (line for line in text.splitlines() if line.startswith("*"))
    assert marked.split()[1:3] == ["10,000", f"{TRANSPORT_COSTS[1]:,.0f}"]
    assert "It is proven" in text and "\x1b" not in text


def test_csv_is_printed_or_written_and_holds_no_formula(pareto, tmp_path):
    printed = rows(pareto("--csv", "--out", tmp_path / "front").out)
    assert [float(row["transport_cost"]) for row in printed] == approx(TRANSPORT_COSTS)
    assert [row["least_total_cost"] for row in printed] == ["0", "1", "0"]
    assert printed[1]["open_sites"] == "w; e"
    files = {path.stem: rows(path.read_text("utf-8-sig")) for path in tmp_path.glob("front/*")}
    assert files["trade_off"] == printed
    assert float(files["trade_off_bound"][-1]["investment"]) == 15_000
    westport = files["site_budgets"][0]
    assert westport["name"].startswith("'=Westport")
    assert (float(westport["open_from"]), westport["open_below"]) == (10_000, "")


def test_the_front_is_saved_with_the_options_that_gave_it(pareto, tmp_path):
    assert pareto("--budget", 12_000, "--save", tmp_path / "kept.itlp").code == 0
    project = load(tmp_path / "kept.itlp")
    kept = project.current.trade_off
    assert [point.investment for point in kept.points] == INVESTMENTS[:2]
    assert kept.is_current(project.study()) and project.study().scenario.rules.budget == 12_000


def test_rules_that_cannot_be_met_exit_with_3_and_the_reason(pareto):
    outcome = pareto("--json", "--open", "m", "--budget", 100)
    assert (outcome.code, outcome.json["status"], outcome.json["points"]) == (3, "infeasible", [])
    assert "Midway" in outcome.err


@pytest.mark.parametrize(
    ("options", "cure"),
    [
        (["--method", "abhc"], "--method auto or grasp"),
        (["--iterations", 0], "Iterations must be a whole number from 1"),
        (["--json", "--csv"], "--out DIR"),
        (["--method", "grasp", "--links", 1], "Use the automatic method"),
    ],
)
def test_bad_input_exits_with_2_and_the_cure(pareto, options, cure):
    outcome = pareto(*options)
    assert (outcome.code, outcome.out) == (2, "")
    assert cure in outcome.err


def test_options_without_effect_on_the_front_are_not_offered(pareto):
    offered = pareto("--help").out
    assert "--iterations" in offered
    assert not [word for word in ("--gap", "--alpha", "--patience", "abhc") if word in offered]
    assert pareto("--alpha", 0.5).code == 2
    assert "--gap is for itlp solve" in pareto("--gap", 0.01).err


def test_the_report_shows_the_plan_of_least_total_cost(pareto, tmp_path, qapp):
    assert pareto("--report", tmp_path / "front.pdf").code == 0
    least = min(map(sum, zip(INVESTMENTS, TRANSPORT_COSTS, strict=True)))
    text = pdf_text(tmp_path / "front.pdf")
    assert f"{least:,.0f}" in text
    assert "Investment against transport cost" in text
