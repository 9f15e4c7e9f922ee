import numpy as np
import pytest

from itlp_desktop.data.dataset import Demand
from itlp_desktop.study import run
from itlp_desktop.study.explain import explain_link, explain_pair, explain_site, explain_zone
from tests.study.corridor import (
    BY_RAIL,
    BY_ROAD,
    DEGREE,
    EAST,
    EASTPORT,
    MIDDLE,
    MIDWAY,
    WEST,
    WESTPORT,
    corridor,
    with_data,
    with_site,
    without_road_to_east,
)

GAIN = BY_ROAD - BY_RAIL  # 40.64 a tonne


def test_a_terminal():
    result = run.solve(with_site(corridor(), "e", capacity=1400.0))
    about = explain_site(result, EASTPORT)
    assert about.cost_change == pytest.approx(1400 * GAIN - 5000)
    facts = dict(about.facts)
    assert (about.title, facts["Utilisation"], facts["Catchment"]) == (
        "Eastport",
        "100 %",
        "1 zone: East",
    )
    assert facts["One more t of capacity"] == "saves 40.64 EUR"
    assert facts["Intermodal freight then"] == "1,400 t less"
    assert dict(explain_site(result, WESTPORT).facts)["One more t of capacity"] == "saves nothing"


def test_more_capacity_is_worth_nothing_while_the_other_end_is_full_too():
    result = run.solve(corridor(capacity=1400.0))
    assert result.terminals.capacity_worth.sum() == pytest.approx(GAIN)
    for site in (WESTPORT, EASTPORT):
        assert dict(explain_site(result, site).facts)["One more t of capacity"] == "saves nothing"


def test_a_terminal_that_freight_depends_on():
    result = run.solve(without_road_to_east(corridor()))
    about = explain_site(result, EASTPORT)
    assert about.cost_change == np.inf
    assert about.summary.startswith("It cannot be lost")


def test_a_site_that_does_not_pay():
    about = explain_site(run.solve(corridor()), MIDWAY)
    assert about.cost_change == pytest.approx(
        5000 - 10 * (BY_ROAD / 2 - (BY_RAIL - 4 * DEGREE * 0.03))
    )
    assert "raise the total cost by 4,905 EUR" in about.summary
    assert dict(about.facts)["Would handle"] == "10 t"


@pytest.mark.parametrize(
    ("settings", "rule", "reason"),
    [
        ({}, "closed", "It is locked closed."),
        ({"budget": 6000.0}, "free", "It does not fit the budget of 6,000 EUR."),
        ({"most_terminals": 1}, "free", "The rules allow at most 1 terminal."),
    ],
)
def test_a_site_that_would_pay_names_the_rule_against_it(settings, rule, reason):
    study = with_site(with_site(corridor(**settings), "w", rule="open"), "e", rule=rule)
    about = explain_site(run.solve(with_site(study, "m", rule="closed")), EASTPORT)
    assert about.cost_change == pytest.approx(5000 - 1500 * GAIN)
    assert about.summary.endswith(f"lower the total cost by 55,961 EUR. {reason}")


def test_a_pair_on_rail():
    about = explain_pair(run.solve(corridor()), WEST, EAST)
    assert about.title == "West to East"
    assert about.summary == (
        "All of it goes by rail, which costs 40.64 EUR/t less than the road and saves 40,641 EUR."
    )
    assert dict(about.facts)["Via Westport and Eastport"] == (
        "1,000 t: 56 km drayage, 1,002 km rail, 56 km drayage, 48.41 EUR/t"
    )


def test_a_pair_on_the_road():
    assert (
        "The road is cheaper by 57.32 EUR/t"
        in explain_pair(run.solve(corridor()), WEST, MIDDLE).summary
    )
    assert explain_pair(run.evaluate(corridor(), []), WEST, EAST).summary.startswith("No two open")


def test_a_pair_crowded_out_of_a_full_terminal():
    result = run.evaluate(with_site(corridor(), "w", capacity=1000.0), range(3))
    assert "cheaper by 9.472 EUR/t, but it goes by road: Westport is full" in (
        explain_pair(result, WEST, MIDDLE).summary
    )


def test_zones():
    result = run.solve(corridor(max_drayage_km=100.0))
    west = explain_zone(result, WEST)
    assert west.summary.startswith("99.3 % of its freight goes by rail, which saves 60,961 EUR")
    assert dict(west.facts) == {
        "Sends": "1,010 t",
        "Receives": "500 t",
        "Through Westport": "1,500 t, 56 km away",
    }
    assert explain_zone(result, MIDDLE).summary.endswith("501 km away, beyond the longest drayage.")


def test_links():
    result = run.solve(without_road_to_east(corridor()))
    about = explain_link(result, EASTPORT, WESTPORT)
    assert about.summary == "It carries 1,500 t, including freight that has no road."
    assert dict(about.facts) == {
        "Length": "1,002 km",
        "Towards Westport": "500 t",
        "Towards Eastport": "1,000 t",
        "Flows, largest first": "West to East and East to West",
    }
    assert explain_link(result, MIDWAY, WESTPORT).summary.startswith("No freight")


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        (
            {"handling": 30.0},
            "No terminal pays off: even without drayage, rail beats road only beyond 1,200 km, "
            "and 0 % of the freight travels that far.",
        ),
        (
            {"fixed_cost": 1e6},
            "save at most 61,056 EUR, while the two cheapest terminals cost 2 M EUR",
        ),
        ({"rail_rate": 0.08}, "rail costs no less per km than road"),
        ({"budget": 9000.0}, "the two cheapest cost 10,000 EUR; the budget is 9,000 EUR"),
        ({"most_terminals": 1}, "needs two terminals, and the rules allow 1"),
        ({"max_drayage_km": 20.0}, "within the longest drayage of 20 km"),
        ({"capacity": 0.0}, "the study has 0 sites to use"),
        ({"capacity": 10.0}, "The sites' capacity"),
    ],
)
def test_an_empty_answer_explains_itself(settings, reason):
    assert reason in run.solve(corridor(**settings)).why_empty


def test_no_demand_is_an_answer_too():
    result = run.solve(with_data(corridor(), demand=Demand(np.zeros((3, 3)))))
    assert (result.total_cost, result.saving_share) == (0, 0)
    assert result.why_empty == "There is no demand to carry."
