"""`itlp route` on benchmark files."""

import pytest

# Depots at (0, 0) and (100, 0); customers at (100, 3), (0, 4) and (3, 4); real costs.
LOCATION_ROUTING = "3\n2\n0 0\n100 0\n100 3\n0 4\n3 4\n10\n50\n50\n2\n3\n4\n20\n30\n7\n1\n"
# The source at (0, 0), satellites at (0, 90) and (0, 10); customers at (0, 13) and (4, 10).
TWO_ECHELONS = "2,70,1,0\n2,2,60,1,0\n0,0 0,90 0,10\n0,13,60 4,10,40\n"


@pytest.fixture
def route(itlp, tmp_path):
    def run(text, *options):
        (tmp_path / "case.dat").write_text(text)
        return itlp("route", tmp_path / "case.dat", "--time-limit", 0.2, *options)

    return run


@pytest.mark.parametrize("method", ["auto", "hgts"])
def test_places_are_numbered_from_0_in_file_order(route, method):
    answer = route(LOCATION_ROUTING, "--method", method, "--json").json
    assert answer["total_cost"] == pytest.approx(20 + 30 + 2 * 7 + 12 + 6)
    assert sorted(answer["routes"][0]["customers"]) == [1, 2]
    assert answer["routes"][1] == {"depot": 1, "customers": [0]}


@pytest.mark.parametrize("method", [["auto"], ["multistart", "--repair", "distance"]])
def test_two_echelons_have_trunk_routes(route, method):
    answer = route(TWO_ECHELONS, "--method", *method, "--json").json
    assert answer["total_cost"] == pytest.approx(2 * 20 + 6 + 8)
    assert [tour["depot"] for tour in answer["routes"]] == [1, 1]
    assert [tour["satellites"] for tour in answer["trunk_routes"]] == [[1], [1]]
    assert sum(tour["loads"][0] for tour in answer["trunk_routes"]) == 100


def test_locks_go_by_number(route):
    outcome = route(TWO_ECHELONS, "--close", 1)
    assert "1 satellite, 2 tours and 2 trunk tours" in outcome.out
    assert f"{2 * 180 + 2 * 77 + 2 * (4**2 + 80**2) ** 0.5:,.2f}" in outcome.out
    assert route(TWO_ECHELONS, "--close", "0,1").code == 3


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (LOCATION_ROUTING, ["--save", "case.itlp"], "--save needs places on a map"),
        (LOCATION_ROUTING, ["--vehicle-capacity", 5], "--vehicle-capacity does not apply"),
        (LOCATION_ROUTING, ["--method", "multistart"], "auto or hgts"),
        (LOCATION_ROUTING[:-10], [], "case.dat: line"),
        ("id,lon,lat\n", [], "--customers"),
    ],
)
def test_what_cannot_be_done_is_refused(route, monkeypatch, tmp_path, text, options, words):
    monkeypatch.chdir(tmp_path)
    outcome = route(text, *options)
    assert (outcome.code, outcome.out) == (2, "")
    assert words in outcome.err


def test_a_missing_file_is_named(itlp, tmp_path):
    outcome = itlp("route", tmp_path / "gone.dat")
    assert (outcome.code, "gone.dat" in outcome.err) == (2, True)


def test_a_public_case_reaches_its_published_cost(itlp, shared_data):
    file = shared_data / "benchmarks/clrp/prodhon/coord20-5-1.dat"
    assert itlp("route", file, "--time-limit", 2, "--json").json["total_cost"] == 54793


@pytest.mark.parametrize(
    "text",
    ['{"depots": [{"x": 1' + "0" * 400 + "}]}", '{"a":' * 100_000, "1 1 0 0 1e300 1 9 9 1 5 0 1"],
    ids=["whole number", "nesting", "coordinate"],
)
def test_a_file_beyond_all_arithmetic_is_bad_input(itlp, tmp_path, text):
    (tmp_path / "case.dat").write_text(text)
    outcome = itlp("route", tmp_path / "case.dat")
    assert (outcome.code, "is damaged" in outcome.err) == (2, True)
