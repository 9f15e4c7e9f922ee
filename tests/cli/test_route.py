"""`itlp route` on layers and projects."""

import json
import signal

import pytest

from itlp_desktop.cli.terminal import Monitor
from itlp_desktop.study.project.file import load, save
from tests.export.reading import pdf_text
from tests.export.subjects import subject_of
from tests.study.corridor import DEGREE, corridor

STEP = DEGREE / 10
# On the equator, in steps: hub -2, depot 01 at 0, customers at 1, 2 and 9, depot 02 at 10.
TWO_DEPOTS = 2 * 20 + 2 * 7 + (4 + 2) * STEP
ONE_DEPOT = 20 + 7 + 18 * STEP


@pytest.fixture
def route(itlp, tmp_path):
    tables = {
        "customers": "id,name,lon,lat,kg\n"
        "007,[bold]Baker\x1b[2J,20.1,0,30\nb,Grocer,20.2,0,40\nc,Florist,20.9,0,20\n",
        "depots": "id,name,lon,lat,fixed_cost\n01,West,20,0,20\n02,East,21,0,20\n",
    }
    arguments = ["route", "--demand", "kg", "--detour", 1, "--time-limit", 0.1]
    arguments += ["--vehicle-fixed-cost", 7, "--vehicle-km-cost", 1]
    for role, text in tables.items():
        (tmp_path / f"{role}.csv").write_text(text)
        arguments += [f"--{role}", tmp_path / f"{role}.csv"]
    return lambda *more: itlp(*arguments, *more)


def served(answer):
    return sorted((tour["depot"], sorted(tour["customers"])) for tour in answer["routes"])


def test_layers_give_tours_in_the_users_ids(route):
    answer = route("--json").json
    assert answer["total_cost"] == pytest.approx(TWO_DEPOTS)
    assert served(answer) == [("01", ["007", "b"]), ("02", ["c"])]
    assert [(row["load"], row["capacity"]) for row in answer["depots"]] == [(70, None), (20, None)]
    assert "trunk_routes" not in answer


def test_depots_can_be_locked(route):
    assert route("--close", "East", "--json").json["total_cost"] == pytest.approx(ONE_DEPOT)
    locked = route("--fixed-cost", 1000, "--existing", "01", "--open", "02", "--json").json
    assert locked["total_cost"] == pytest.approx(TWO_DEPOTS - 40 + 1000)


def test_a_central_depot_adds_trunk_tours(route):
    trucks = ["--truck-capacity", 50, "--truck-fixed-cost", 3, "--truck-km-cost", 2]
    answer = route("--source", "19.8,0", *trucks, "--close", "02", "--json").json
    assert answer["total_cost"] == pytest.approx(ONE_DEPOT + 2 * (3 + 2 * 4 * STEP))
    assert [tour["satellites"] for tour in answer["trunk_routes"]] == [["01"], ["01"]]
    assert sum(tour["loads"][0] for tour in answer["trunk_routes"]) == 90


def test_the_summary_names_places_as_plain_text(route):
    outcome = route()
    assert outcome.out.startswith("Best plan found: 2 depots and 2 tours.")
    assert f"{TWO_DEPOTS:,.2f} EUR" in outcome.out
    assert "[bold]Baker" in outcome.out
    assert "\x1b" not in outcome.out + outcome.err


def test_an_impossible_case_is_explained(route):
    outcome = route("--vehicle-capacity", 35, "--json")
    assert (outcome.code, outcome.json["status"], outcome.json["proven"]) == (3, "infeasible", True)
    assert "35 kg" in outcome.err
    assert "Grocer" in outcome.err


def test_a_one_way_dead_end_is_the_reason_given(route, tmp_path):
    streets = [([[20, 0], [20.5, 0]], "no"), ([[20.5, 0], [21, 0]], "yes")]
    features = [
        {
            "type": "Feature",
            "properties": {"oneway": way},
            "geometry": {"type": "LineString", "coordinates": line},
        }
        for line, way in streets
    ]
    roads = tmp_path / "roads.geojson"
    roads.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    outcome = route("--road-network", roads, "--close", "02")
    assert outcome.code == 3
    assert "no way back from depot East and customer Florist" in outcome.err
    two_way = route("--road-network", roads, "--one-way", "none", "--json")
    assert two_way.json["total_cost"] == pytest.approx(TWO_DEPOTS)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--method", "multistart"], "--method auto or hgts"),
        (["--source", "19.8,0", "--method", "hgts"], "--method auto or multistart"),
        (["--truck-capacity", 5], "--truck-capacity is for two echelons"),
        (["--vehicle-capacity", 0], "--vehicle-capacity: "),
        (["--two-echelons"], "--source FILE"),
        (["--source", "650000,6860000"], "in degrees"),
        (["--example"], "either --example"),
        (["--open", "01", "--close", "West"], "Depot 01 (West) is in both --open and --close"),
        (["--open", "9"], 'no depot has the id or name "9"'),
        (["--scenario", "Base"], "needs a project"),
    ],
)
def test_bad_input_names_the_cure(route, options, words):
    outcome = route(*options)
    assert (outcome.code, outcome.out) == (2, "")
    assert words in outcome.err


def test_ctrl_c_keeps_the_best_plan(route, monkeypatch):
    show = Monitor.show_phase

    def interrupting(monitor, progress, *search):
        show(monitor, progress, *search)
        if search and not monitor.cancel.is_set():
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(Monitor, "show_phase", interrupting)
    outcome = route("--time-limit", "inf", "--json")
    assert (outcome.code, outcome.json["status"]) == (0, "feasible")
    assert "Stopped early" in outcome.err


def test_files_are_written_and_the_project_takes_overrides(route, itlp, tmp_path, qapp):
    project, report = tmp_path / "town.itlp", tmp_path / "town.pdf"
    assert route("--save", project, "--out", tmp_path / "out", "--report", report).code == 0
    assert {"result.gpkg", "result_tours.csv"} <= {f.name for f in (tmp_path / "out").iterdir()}
    assert "East" in pdf_text(report)
    assert load(project).current.result.total_cost == pytest.approx(TWO_DEPOTS)
    (tmp_path / "customers.csv").unlink()
    again = itlp("route", project, "--scenario", "base", "--handling", 2, "--json")
    assert again.json["total_cost"] == pytest.approx(TWO_DEPOTS + 2 * 90)


def test_a_project_of_the_other_kind_names_the_right_command(route, itlp, tmp_path):
    route("--save", tmp_path / "town.itlp")
    save(subject_of(corridor()).project, tmp_path / "rail.itlp")
    for arguments, words in (
        (["solve", tmp_path / "town.itlp"], "itlp route"),
        (["pareto", tmp_path / "town.itlp"], "itlp route"),
        (["sweep", tmp_path / "town.itlp", "--vary", "handling=1:2:2"], "itlp route"),
        (["route", tmp_path / "rail.itlp"], "itlp solve"),
    ):
        outcome = itlp(*arguments)
        assert (outcome.code, words in outcome.err) == (2, True)


def test_the_report_takes_letter_paper(route, tmp_path, qapp):
    report = tmp_path / "town.pdf"
    assert route("--report", report, "--paper", "letter").code == 0
    assert b"/MediaBox [0 0 612" in report.read_bytes()
    assert "A4 or Letter" in route("--report", report, "--paper", "A3").err
    assert "Give --report" in route("--paper", "A4").err


def test_notes_on_the_roads_come_before_the_search(route, tmp_path):
    assert "Give --road-network" in route("--one-way", "oneway").err
    roads = tmp_path / "roads.geojson"
    line = {"type": "LineString", "coordinates": [[20, 0.05], [21, 0.05]]}
    features = [{"type": "Feature", "properties": {}, "geometry": line}]
    roads.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    said = route("--road-network", roads).err
    assert said.count("customers far from the road network") == 1
    assert said.index("far from the road network") < said.index("Starting the search")
