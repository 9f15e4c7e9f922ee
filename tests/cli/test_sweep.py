import csv
import signal
import subprocess
import sys
from dataclasses import replace

import pytest
from pytest import approx

from itlp_desktop import locations
from itlp_desktop.study import run
from itlp_desktop.study.experiments.task import Task
from itlp_desktop.study.project import Project
from itlp_desktop.study.project.file import save
from tests.study.corridor import DEGREE, ROAD_ONLY, corridor, with_data, with_site
from tests.study.experiments.worked import with_rail

RATES = ("--vary", "rail-rate=0.03:0.07:3")
CALM = [f"--{name}-spread=0" for name in ("demand", "zone", "cost", "fixed-cost")]


@pytest.fixture
def project(tmp_path):
    path = tmp_path / "corridor.itlp"
    save(Project.of(corridor()), path)
    return path


@pytest.fixture
def sweep(itlp, project, tmp_path, monkeypatch):
    monkeypatch.setattr(locations, "unfinished_runs_dir", lambda: tmp_path / "unfinished")
    return lambda *more: itlp("sweep", project, "--workers", 1, *more)


@pytest.fixture
def ctrl_c_in_third_run(monkeypatch):
    """Gives the indices of the runs that were begun."""
    begun, solve = [], Task.solve

    def counted(task, index, cancel):
        begun.append(index)
        if len(begun) == 3:
            signal.raise_signal(signal.SIGINT)
        return solve(task, index, cancel)

    monkeypatch.setattr(Task, "solve", counted)
    return begun


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_json_and_csv_hold_the_worked_costs(sweep, tmp_path):
    found = sweep(*RATES, "--json", "--out", tmp_path / "out").json
    costs = [with_rail(0.03), with_rail(0.05), ROAD_ONLY]
    assert [run["total_cost"] for run in found["runs"]] == approx(costs)
    assert [run["values"]["rail_rate"] for run in found["runs"]] == [0.03, 0.05, 0.07]
    assert found["changes"] == [
        {"parameter": "rail_rate", "from_run": 2, "to_run": 3, "opened": [], "closed": ["w", "e"]}
    ]
    table = rows(tmp_path / "out" / "sweep-runs.csv")
    assert [float(row["total_cost"]) for row in table] == approx(costs)
    assert [row["layout"] for row in table] == ["1", "1", "2"]
    opened = [row["run"] + row["site_id"] for row in rows(tmp_path / "out" / "sweep-layouts.csv")]
    assert opened == ["1w", "1e", "2w", "2e"]


def test_users_text_is_neither_markup_nor_a_formula(sweep, project, tmp_path):
    sites = replace(corridor().dataset.sites, names=("=1+1", "Midway", "[bold]East\x1b[2J"))
    save(Project.of(with_data(corridor(), sites=sites)), project)
    printed = sweep(*RATES, "--out", tmp_path).out
    assert "Rail rate from 0.05 to 0.07 EUR/t-km: closes =1+1 and [bold]East [2J." in printed
    assert rows(tmp_path / "sweep-frequencies.csv")[0]["name"] == "'=1+1"


def test_robustness_keeps_the_best_layout_and_follows_the_seed(sweep):
    calm = sweep("--robustness", 2, *CALM, "--json").json
    assert calm["chosen"]["open_sites"] == ["w", "e"]
    assert [run["kept_cost"] for run in calm["runs"]] == approx([with_rail()] * 2)
    assert calm["site_frequency"] == {"w": 1, "e": 1, "m": 0}
    one, again, other = (sweep("--robustness", 3, "--seed", seed).out for seed in (1, 1, 2))
    assert one == again != other
    assert "The chosen layout stays best in 3 of 3 draws." in one


def test_a_draw_can_be_recomputed_from_its_factors(sweep):
    found = sweep("--robustness", 3, "--zone-spread=0", "--fixed-cost-spread=0", "--json").json
    assert len(found["runs"]) == 3
    for draw in found["runs"]:
        x = draw["factors"]
        by_rail = DEGREE * (0.12 * x["drayage"] + 9 * 0.03 * x["rail"]) + 5 * x["handling"]
        freight = 1500 * by_rail + 10 * 5 * DEGREE * 0.08 * x["road"]
        assert draw["kept_cost"] == approx(x["demand"] * freight + 10_000)


def test_robustness_tests_the_plan_saved_in_the_project(sweep, project):
    study = corridor()
    save(Project.of(study, run.evaluate(study, [0, 1, 2])), project)
    found = sweep("--robustness", 2, *CALM, "--seed", 5, "--json").json
    # Midway costs 5,000, and puts only the 10 t for Middle on rail.
    wasted = 5000 - 10 * (5 * DEGREE * (0.08 - 0.03) - DEGREE * 0.12 - 5)
    assert (found["regret"]["mean"], found["regret"]["still_best"]) == approx((wasted, 0))


def test_ctrl_c_keeps_the_finished_runs_for_the_same_command(sweep, ctrl_c_in_third_run, tmp_path):
    stopped = sweep(*RATES, "--json")
    assert (stopped.code, stopped.json["complete"], len(stopped.json["runs"])) == (130, False, 2)
    resumed = sweep(*RATES, "--json")
    assert (resumed.code, ctrl_c_in_third_run) == (0, [0, 1, 2, 2])
    assert resumed.json["runs"][:2] == stopped.json["runs"]
    assert not list((tmp_path / "unfinished").iterdir())


def test_other_inputs_do_not_resume(sweep, project, ctrl_c_in_third_run):
    sweep(*RATES)
    save(Project.of(with_site(corridor(), "w", fixed_cost=6000)), project)
    assert sweep(*RATES, "--json").json["runs"][0]["total_cost"] == approx(with_rail(fixed=11_000))


def test_a_killed_sweep_leaves_no_workers_and_resumes(sweep, project, tmp_path):
    options = ["--vary", "handling=0:10:150", "--out", tmp_path]
    command = [sys.executable, "-m", "itlp_desktop", "sweep", project, "--workers=2", *options]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        assert any(line.startswith("3 of 150") for line in process.stderr)
        process.kill()
        # The workers hold the pipe too, so it ends only once they have gone.
        process.communicate(timeout=60)
    resumed = sweep(*options, "--json")
    assert "Resuming: " in resumed.err and "\n3 of 150" not in resumed.err
    costs = [with_rail() + 3000 * (10 * step / 149 - 2.5) for step in range(150)]
    assert [run["total_cost"] for run in resumed.json["runs"]] == approx(costs)


def test_exit_3_only_where_no_run_has_a_plan(sweep):
    assert sweep("--vary", "budget=1,20000", "--open", "w").code == 0
    hopeless = sweep("--vary", "budget=1,2", "--open", "w")
    assert (hopeless.code, "No plan is possible in 2 runs" in hopeless.out) == (3, True)
    untestable = sweep("--robustness", 2, "--budget", 1, "--open", "w", "--json")
    assert (untestable.code, untestable.json["status"]) == (3, "infeasible")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ((), "Give either"),
        ((*RATES, "--robustness", 5), "Give either"),
        (("--vary", "rail-rat=1:2:3"), "Did you mean rail-rate?"),
        (("--vary", "rail-rate=1:2"), "NAME=FIRST:LAST:COUNT"),
        (("--vary", "rail-rate=-1:2:3"), "Rail rate must be a number from 0"),
        (("--vary", "rail-rate=nan,1"), "finite"),
        ((*RATES, *RATES), "varied twice"),
        ((*RATES, "--cost-spread", 5), "applies to --robustness"),
        (("--robustness", 5, "--zone-spread", 150), "from 0 to 100"),
        (("--robustness", 0), "Draws must be"),
        ((*RATES, "--workers", 0), "1 or more"),
    ],
)
def test_bad_options_name_the_cure(sweep, options, words):
    refused = sweep(*options)
    assert (refused.code, refused.out) == (2, "")
    assert words in refused.err
