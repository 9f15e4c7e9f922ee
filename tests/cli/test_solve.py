import signal

import pytest
from pyogrio import read_dataframe

from itlp_desktop.cli.terminal import Monitor
from itlp_desktop.study import run
from tests.study.corridor import BY_RAIL, BY_ROAD, DEGREE, ROAD_ONLY

BEST = 1500 * BY_RAIL + 5 * BY_ROAD + 10_000
RATES = ["--road-rate", 0.08, "--drayage-rate", 0.1, "--rail-rate", 0.03, "--detour", 1]


def test_json_has_the_promised_fields(solve):
    outcome = solve("--json")
    answer = outcome.json
    assert (outcome.code, answer["status"], answer["open_sites"]) == (0, "optimal", ["01", "03"])
    assert answer["total_cost"] == pytest.approx(BEST)
    assert answer["lower_bound"] == pytest.approx(BEST, rel=1e-4)
    assert answer["road_only_cost"] == pytest.approx(ROAD_ONLY)
    assert answer["intermodal_share"] == pytest.approx(1500 / 1510)
    assert answer["terminals"][0]["capacity"] is None


def test_progress_does_not_report_rounding_noise_as_a_gap(solve):
    last = solve("--gap", 0).err.splitlines()[-1]
    assert last.endswith("proven best")


def test_the_text_gives_the_figures_and_keeps_names_as_text(solve):
    outcome = solve("--explain", "--currency", "CHF")
    assert "2 terminals. Proven best" in outcome.out
    assert f"{BEST:,.2f} CHF" in outcome.out
    assert "[bold]Westport" in outcome.out
    assert "\x1b" not in outcome.out + outcome.err


@pytest.mark.parametrize(
    ("options", "open_sites", "total"),
    [
        (["--close", "1,2"], [], ROAD_ONLY),
        (["--close", "eastport"], [], ROAD_ONLY),
        (["--existing", "01", "--existing", "03"], ["01", "03"], BEST - 10_000),
        (["--open", "02", "--terminals", "1"], ["02"], ROAD_ONLY + 5000),
        (["--terminals", ":1"], [], ROAD_ONLY),
        (["--budget", 9999], [], ROAD_ONLY),
        (["--budget", "inf", "--method", "grasp", "--alpha", 0.2], ["01", "03"], BEST),
        (["--max-drayage", 50], [], ROAD_ONLY),
        (["--fixed-cost", 6000], ["01", "03"], BEST + 2000),
        (["--site-filter", "name=Midway|Eastport"], [], ROAD_ONLY),
        (["--demand-filter", "group=a"], ["01", "03"], 1000 * BY_RAIL + 10_000),
        (["--suitable-share", 0.5], ["01", "03"], BEST / 2 + 5000),
        (
            ["--carbon-price", 100, "--road-co2", 0, "--rail-co2", 10],
            ["01", "03"],
            BEST + 13.5 * DEGREE,
        ),
    ],
)
def test_options_change_the_answer(solve, options, open_sites, total):
    answer = solve("--json", *options).json
    assert (answer["open_sites"], answer["total_cost"]) == (open_sites, pytest.approx(total))


def test_modelled_demand(itlp, solve, tmp_path):
    files = ["--zones", tmp_path / "zones.csv", "--sites", tmp_path / "sites.csv"]
    answer = itlp(
        "solve", *files, *RATES, "--gravity", "people", "--gravity-total", 80, "--json"
    ).json
    assert answer["modelled_demand"]
    assert answer["road_only_cost"] == pytest.approx(80 * BY_ROAD)


def test_explanations_in_json(solve):
    site, pair = solve("--json", "--explain-site", "03", "--explain-pair", "W,M").json[
        "explanations"
    ]
    assert (site["site"], site["cost_change"]) == ("03", pytest.approx(ROAD_ONLY + 5000 - BEST))
    assert pair["summary"].startswith("The road is cheaper")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--road-rate", -1], "--road-rate: Road rate must be"),
        (["--rail-rate", "nan"], "--rail-rate"),
        (["--handling", "cheap"], "--handling"),
        (["--method", "magic"], "auto, grasp, abhc"),
        (["--terminals", "3-4"], "such as 8, 5:12"),
        (["--terminals", "4:3"], "At least 4 terminals and at most 3"),
        (["--open", "0"], 'no site has the id or name "0"'),
        (["--open", "02", "--close", "2"], "in both --open and --close"),
        (["--fixed-cost", "50,000"], "without separators"),
        (["--explain-pair", "W"], "two different zones"),
        (["--answer", "zones.id"], "KEY=VALUE"),
        (["--quantity", "weight"], "weight"),
        (["--demand", "absent.csv"], "absent.csv"),
        (["--gravity", "people"], "There is demand already"),
        (["--example"], "either --example or your own"),
    ],
)
def test_bad_input_exits_with_2_and_a_cure(solve, options, message):
    outcome = solve("--json", *options)
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err


def test_no_data_at_all(itlp):
    outcome = itlp("solve", "--zones", "zones.shp")
    assert outcome.code == 2
    assert "Give --sites FILE, --demand FILE" in outcome.err


def test_rules_that_cannot_be_met_exit_with_3(solve):
    outcome = solve("--json", "--open", "01,03", "--budget", 7000)
    assert (outcome.code, outcome.json["status"]) == (3, "infeasible")
    assert "10,000 EUR" in outcome.err
    assert "the budget is 7,000 EUR" in outcome.json["reason"]


def test_an_unexpected_error_goes_to_the_log(solve, monkeypatch, tmp_path):
    monkeypatch.setattr(run, "solve", lambda *_: 1 / 0)
    outcome = solve()
    assert outcome.code == 1
    assert "Traceback" not in outcome.err
    assert "ZeroDivisionError" in (tmp_path / "logs" / "itlp.log").read_text()


@pytest.mark.parametrize(("searching", "code"), [(True, 0), (False, 130)])
def test_ctrl_c_gives_the_best_plan_so_far_if_there_is_one(itlp, monkeypatch, searching, code):
    show_run = Monitor.show_run

    def press(monitor, study, progress):
        show_run(monitor, study, progress)
        if (progress.search is not None) == searching and not monitor.cancel.is_set():
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(Monitor, "show_run", press)
    outcome = itlp("solve", "--example", "--json")
    assert outcome.code == code
    assert ("best plan so far" in outcome.err) == searching
    if searching:
        assert outcome.json["total_cost"] <= outcome.json["road_only_cost"] * (1 + 1e-9)


def test_belgium(itlp, shared_data):
    folder = shared_data / "cases" / "belgium"
    answer = itlp(
        *("solve", "--zones", folder / "centroids.shp", "--sites", folder / "terminals.shp"),
        *("--demand", folder / "od_road.dbf", "--crs", "EPSG:4326", *RATES, "--handling", 0.5),
        *("--fixed-cost", 50_000, "--capacity", 1_000_000, "--json"),
    ).json
    assert answer["road_only_cost"] == pytest.approx(162_114_628.34, abs=0.01)
    assert answer["total_cost"] == pytest.approx(158_218_946.17, abs=0.01)
    ids = [str(number) for number in read_dataframe(folder / "terminals.shp")["NUM"]]
    assert answer["open_sites"] == ids[:2] + ids[3:]


def test_europe_by_road_only(itlp, shared_data):
    folder = shared_data / "cases" / "europe"
    answer = itlp(
        *("solve", "--zones", folder / "centroidsl2.shp", "--sites", folder / "terminals.shp"),
        *("--demand", folder / "od_nuts2_road.dbf", "--site-filter", "rail=1,road=1", *RATES),
        *("--handling", 3, "--max-drayage", 150, "--fixed-cost", 2e7, "--capacity", 1e7),
        *("--time-limit", 1, "--json"),
    ).json
    assert answer["road_only_cost"] == pytest.approx(68_802_100_631, abs=1)
    assert 61.11e9 <= answer["total_cost"] <= 68_802_100_632
