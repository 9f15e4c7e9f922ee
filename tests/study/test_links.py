"""Chosen links, link rules and demand growth, on the corridor with freight between all zones."""

import math
from itertools import combinations, permutations

import numpy as np
import pytest

from itlp_desktop.data.dataset import Demand, LegMatrix
from itlp_desktop.errors import InputError
from itlp_desktop.study import explain, run
from itlp_desktop.study.scenario import Scenario
from tests.study.corridor import (
    BY_RAIL,
    BY_ROAD,
    DEGREE,
    EAST,
    EASTPORT,
    MIDDLE,
    MIDWAY,
    ROAD_ONLY,
    WEST,
    WESTPORT,
    corridor,
    with_data,
    with_site,
    with_values,
    without_road_to_east,
)

ZONES, SITES = (0, 5, 10), (0.5, 5.5, 9.5)
TONNES = {(WEST, EAST): 1500, (WEST, MIDDLE): 800, (MIDDLE, EAST): 700}
WM, WE, ME = combinations(range(3), 2)
OWN_COSTS = {WM: 9000.0, WE: 70_000.0, ME: 100.0}


def busy(**settings):
    demand = np.zeros((3, 3))
    for pair, tonnes in TONNES.items():
        demand[pair] = tonnes
    return with_data(corridor(**settings), demand=Demand(demand))


def with_rule(study, link, rule):
    return study.with_scenario(study.scenario.with_link(link, rule))


def with_link_costs(study, costs):
    table = np.full((3, 3), np.nan)
    for link, cost in costs.items():
        table[link] = table[link[::-1]] = cost
    return with_data(study, link_costs=table)


def length(link):
    return DEGREE * (SITES[link[1]] - SITES[link[0]])


def transport(links):
    total = 0.0
    for (origin, destination), tonnes in TONNES.items():
        start, end = ZONES[origin], ZONES[destination]
        routes = [0.08 * DEGREE * abs(end - start)]
        for link in links:
            for entry, exit_ in permutations(link):
                drayage = abs(SITES[entry] - start) + abs(SITES[exit_] - end)
                routes.append(0.12 * DEGREE * drayage + 0.03 * length(link) + 5)
        total += tonnes * min(routes)
    return total


def by_enumeration(terminal_cost, link_cost, terminals=None, links=None, budget=math.inf):
    plans = []
    for count in range(4) if terminals is None else [terminals]:
        for sites in combinations(range(3), count):
            for number in range(4) if links is None else [links]:
                for built in combinations(combinations(sites, 2), number):
                    outlay = count * terminal_cost + sum(map(link_cost, built))
                    if outlay <= budget:
                        plans.append((outlay + transport(built), built))
    return min(plans)


def exactly(terminals):
    return {"least_terminals": terminals, "most_terminals": terminals, "terminal_costs": "ignored"}


@pytest.mark.parametrize(
    ("study", "expected"),
    [
        (busy(link_count=2), by_enumeration(5000, lambda _: 0, links=2)),
        (
            busy(link_cost=15, **exactly(3)),
            by_enumeration(0, lambda link: 15 * length(link), terminals=3),
        ),
        (
            with_link_costs(busy(link_count=2), OWN_COSTS),
            by_enumeration(5000, OWN_COSTS.get, links=2),
        ),
        (busy(link_count=1, **exactly(2)), by_enumeration(0, lambda _: 0, terminals=2, links=1)),
        (
            busy(link_fixed_cost=1000, budget=17_500),
            by_enumeration(5000, lambda _: 1000, budget=17_500),
        ),
    ],
    ids=["links given", "terminals given", "own costs", "both given", "budget"],
)
def test_each_variant_finds_what_trying_every_layout_finds(study, expected):
    result = run.solve(study)
    assert (result.total_cost, result.chosen_links) == (pytest.approx(expected[0]), expected[1])
    assert result.investment == pytest.approx(expected[0] - transport(expected[1]))


def test_links_are_a_part_of_the_cost_and_are_listed_even_without_freight():
    result = run.solve(corridor(link_count=3, link_cost=2, link_fixed_cost=100))
    assert result.link_ids == (("w", "e"), ("w", "m"), ("m", "e"))
    assert result.links.quantity == pytest.approx([1500, 10, 0])
    assert result.links.km == pytest.approx(DEGREE * np.array([9, 5, 4]))
    assert result.links.cost == pytest.approx(100 + 2 * DEGREE * np.array([9, 5, 4]))
    assert (result.costs.terminals, result.costs.links) == pytest.approx(
        (15_000, 300 + 36 * DEGREE)
    )
    assert result.built == "3 terminals and 3 links"


def test_link_settings_are_kept_but_idle_while_all_terminals_are_connected():
    study = with_link_costs(busy(link_choice="all", link_count=1, link_cost=1e6), OWN_COSTS)
    result = run.solve(study)
    assert result.total_cost == pytest.approx(15_000 + transport([WM, WE, ME]))
    assert (result.chosen_links, result.costs.links) == (None, 0)


def test_a_link_left_out_of_the_table_takes_the_rates_but_is_never_free():
    study = with_link_costs(busy(link_choice="chosen"), {WM: 10, ME: 20})
    assert run.solve(study).chosen_links == (WM, ME)
    result = run.solve(with_values(study, link_cost=1))
    assert result.chosen_links == (WM, WE, ME)
    assert result.costs.links == pytest.approx(30 + length(WE))


def test_a_link_is_as_long_as_the_mean_of_the_directions_that_can_be_run():
    km = np.array([[0, 500, 1000], [np.inf, 0, 400], [1200, 400, 0]])
    study = with_data(busy(link_count=3, link_cost=1), matrices={"rail": LegMatrix("distance", km)})
    assert run.solve(study).costs.links == pytest.approx(500 + 1100 + 400)


@pytest.mark.parametrize("method", ["auto", "grasp", "abhc"])
def test_link_rules_hold_where_all_terminals_are_connected(method):
    forbidden = run.solve(with_rule(busy(method=method), ("e", "w"), "forbidden"))
    assert forbidden.total_cost == pytest.approx(15_000 + transport([WM, ME]))
    required = run.solve(with_rule(corridor(method=method), ("m", "e"), "required"))
    assert required.open_ids == ("w", "m", "e")
    assert (required.link_ids[-1], required.links.quantity[-1]) == (("m", "e"), 0)


def test_a_what_if_starts_from_links_that_are_now_forbidden_or_gone():
    study = with_site(busy(link_count=2), "extra", lonlat=(5.0, 0.0), fixed_cost=0.0)
    before = run.solve(with_rule(study, ("extra", "w"), "required"))
    assert ("w", "extra") in before.link_ids
    after = run.solve(with_rule(busy(link_count=2), ("w", "e"), "forbidden"), previous=before)
    assert after.total_cost == pytest.approx(15_000 + transport([WM, ME]))


def test_a_link_has_one_rule_whichever_way_it_is_named():
    scenario = Scenario().with_link(("b", "a"), "required").with_link(("a", "b"), "forbidden")
    assert (scenario.required_links, scenario.link_rule(("b", "a"))) == ((), "forbidden")
    assert scenario.with_link(("b", "a"), "free") == scenario.with_links_among(["a"]) == Scenario()
    with pytest.raises(InputError, match="two different sites"):
        scenario.with_link(("a", "a"), "required")


@pytest.mark.parametrize(
    ("study", "reason"),
    [
        (busy(link_count=2, most_terminals=2), "2 links, but 2 terminals can have at most 1"),
        (with_link_costs(busy(link_count=2), {WM: 1}), "only 1 can be built.* table of link costs"),
        (with_rule(busy(link_count=3), ("w", "m"), "forbidden"), "only 2 can be built"),
        (with_site(with_rule(busy(), ("w", "m"), "required"), "m", rule="closed"), "Midway"),
        (
            with_rule(busy(link_fixed_cost=600, budget=10_500), ("w", "e"), "required"),
            "cost 10,600 EUR; the budget is 10,500 EUR",
        ),
    ],
)
def test_impossible_rules_are_explained(study, reason):
    with pytest.raises(run.NoPlanError, match=reason):
        run.solve(study)


def test_a_heuristic_says_that_it_cannot_choose_links():
    with pytest.raises(InputError, match=r"GRASP .* cannot choose, count or pay for links"):
        run.solve(busy(link_count=1, method="grasp"))


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        ({"link_count": 0}, "the rules allow no links"),
        ({"link_fixed_cost": 600, "budget": 10_500}, "with their link cost 10,600 EUR; the budget"),
        ({"link_fixed_cost": 90_000}, "with their link cost 100,000 EUR"),
    ],
)
def test_an_empty_answer_counts_the_links_in(settings, reason):
    assert reason in run.solve(busy(**settings)).why_empty


def test_any_links_can_be_evaluated_whatever_the_rules_say():
    study = with_rule(busy(link_count=1, link_fixed_cost=50), ("w", "m"), "forbidden")
    near = run.solve(study)
    assert run.evaluate(study, near.open_sites, near, links=near.chosen_links) is near
    given = run.evaluate(study, range(3), near, links=[(1, 0), ME])
    assert given.total_cost == pytest.approx(15_100 + transport([WM, ME]))
    assert run.evaluate(study, near.open_sites, near, links=[]).costs.rail == 0
    assert run.evaluate(study, range(3)).chosen_links == (WE, ME)


def test_a_terminal_is_lost_with_its_links():
    result = run.solve(busy(link_fixed_cost=100))
    about = explain.explain_site(result, MIDWAY)
    assert about.cost_change == pytest.approx(transport([WE]) - transport([WM, WE, ME]) - 5200)
    assert about.summary.startswith("Losing it and its 2 links")
    assert dict(about.facts)["Linked to"] == "Westport and Eastport"


def test_a_closed_site_is_opened_with_the_links_that_pay():
    study = with_link_costs(busy(link_count=1), {WE: 0, ME: 100, WM: 50_000})
    about = explain.explain_site(run.solve(study), MIDWAY)
    assert about.cost_change == pytest.approx(5100 + transport([WE, ME]) - transport([WE]))
    assert "linked to Eastport, would lower" in about.summary
    assert about.summary.endswith("The rules ask for exactly 1 link.")


def test_spare_capacity_is_valued_on_the_links_built():
    result = run.solve(with_site(busy(link_count=1), "w", capacity=1000.0))
    assert run.capacity_worth(result, WESTPORT) == pytest.approx(BY_ROAD - BY_RAIL)


def test_a_link_is_explained_by_losing_or_adding_it():
    result = run.solve(busy(link_count=1, link_fixed_cost=100))
    built = explain.explain_link(result, EASTPORT, WESTPORT)
    assert built.cost_change == pytest.approx(1500 * (BY_ROAD - BY_RAIL) - 100)
    other = explain.explain_link(result, MIDWAY, EASTPORT)
    assert other.cost_change == pytest.approx(5100 + transport([WE, ME]) - transport([WE]))
    assert "and opening Midway for it" in other.summary
    assert dict(other.facts)["Would carry"] == "700 t"


def test_a_link_that_cannot_be_lost_or_built_says_so():
    study = with_link_costs(without_road_to_east(corridor(link_choice="chosen")), {WE: 1})
    result = run.solve(study)
    assert explain.explain_link(result, *WE).cost_change == math.inf
    assert explain.explain_link(result, *WM).summary.startswith("It cannot be built")


def test_a_pair_is_offered_no_link_that_is_not_built():
    result = run.evaluate(busy(link_choice="chosen"), range(3), links=[WE])
    about = explain.explain_pair(result, WEST, MIDDLE)
    assert about.summary.startswith("The road is cheaper")
    assert about.facts[-1][0] == "Best rail route, via Westport and Eastport"


def test_growth_is_in_every_figure():
    result = run.solve(corridor(demand_growth=20))
    assert result.road_only_cost == pytest.approx(1.2 * ROAD_ONLY)
    assert result.total_cost == pytest.approx(10_000 + 1800 * BY_RAIL + 12 * BY_ROAD / 2)
    assert (result.split.intermodal_quantity, result.split.road_quantity) == pytest.approx(
        (1800, 12)
    )
    assert result.zones.quantity == pytest.approx([1812, 12, 1800])
    assert dict(explain.explain_pair(result, WEST, EAST).facts)["Demand"] == "1,200 t"
    assert dict(explain.explain_zone(result, WEST).facts)["Sends"] == "1,212 t"
    assert run.solve(corridor(demand_growth=-100)).why_empty == "There is no demand to carry."
