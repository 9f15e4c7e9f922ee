import pytest

from tests.study.corridor import BY_RAIL, BY_ROAD, DEGREE, ROAD_ONLY


def test_links_are_counted_priced_and_listed(solve):
    result = solve("--links", 1, "--link-cost", 2, "--link-fixed-cost", 100, "--json").json
    cost = pytest.approx(100 + 18 * DEGREE)
    assert result["links"] == [
        {
            "sites": ["01", "03"],
            "quantity": 1500,
            "km": pytest.approx(9 * DEGREE),
            "fixed_cost": cost,
        }
    ]
    assert (result["costs"]["links"], result["investment"] - 10_000) == (cost, cost)
    assert result["total_cost"] - 10_000 - 1500 * BY_RAIL - 5 * BY_ROAD == cost
    assert result["alternatives"][0]["links"] == [["01", "03"]]


def test_a_table_of_costs_has_the_links_chosen_and_rules_name_sites(solve, tmp_path):
    table = tmp_path / "links.csv"
    table.write_text("from,to,cost\n01,03,300\n03,01,400\n02,03,50\n")
    lines = solve("--link-costs", table, "--require-link", "Eastport,02").out.splitlines()
    assert lines[0].startswith("3 terminals and 2 links.")
    assert ["Links", "750.00", "EUR"] in [line.split() for line in lines]
    assert lines[-1].split() == ["Midway", "Eastport", "0", "445", "50"]


def test_a_forbidden_link_and_growth(solve):
    result = solve("--forbid-link", "03,01", "--demand-growth", -10, "--json").json
    assert (result["open_sites"], result["demand_growth"]) == ([], -10)
    assert result["total_cost"] == pytest.approx(0.9 * ROAD_ONLY)


@pytest.mark.parametrize(
    ("arguments", "code", "reason"),
    [
        (["--links", 4], 3, "3 terminals can have at most 3"),
        (["--links", -1], 2, "--links: Number of links must be"),
        (["--links", 1, "--method", "abhc"], 2, "cannot choose, count or pay for links"),
        (["--links", 1, "--link-choice", "all"], 2, "neither counted nor paid for"),
        (["--require-link", "01,01"], 2, "two different sites"),
        (["--require-link", "01,02", "--forbid-link", "02,01"], 2, "is in both"),
    ],
)
def test_what_cannot_be_done_is_explained(solve, arguments, code, reason):
    outcome = solve(*arguments)
    assert outcome.code == code
    assert reason in outcome.err
