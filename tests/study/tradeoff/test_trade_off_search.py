from dataclasses import replace
from threading import Event

import pytest
from pytest import approx

from itlp_desktop.errors import InputError
from itlp_desktop.study import run
from itlp_desktop.study.example import load_example
from itlp_desktop.study.project import Project
from itlp_desktop.study.project.file import load, save
from itlp_desktop.study.tradeoff.outcome import Settings
from itlp_desktop.study.tradeoff.run import find_trade_off, result_of
from tests.study.corridor import (
    BY_RAIL,
    BY_ROAD,
    DEGREE,
    EASTPORT,
    MIDWAY,
    WESTPORT,
    with_site,
    without_road_to_east,
)
from tests.study.tradeoff.cases import CO2, INVESTMENTS, SHARES, TRANSPORT_COSTS, three_plans


def column(trade_off, name):
    return [getattr(point, name) for point in trade_off.points]


def test_the_front_of_the_corridor():
    found = find_trade_off(three_plans(), Settings())
    assert column(found, "open_sites") == [(), (WESTPORT, EASTPORT), (WESTPORT, MIDWAY, EASTPORT)]
    assert column(found, "investment") == INVESTMENTS
    assert column(found, "transport_cost") == approx(TRANSPORT_COSTS)
    assert column(found, "intermodal_share") == approx(SHARES)
    assert column(found, "co2") == approx(CO2)
    assert found.complete and found.cheapest == 1
    assert found.hypervolume == approx(5000 * 1500 * (BY_ROAD - BY_RAIL))
    assert all(found.bound_at(p.investment) <= p.transport_cost + 1e-6 for p in found.points)


def test_the_rules_and_the_growth_of_demand_hold():
    study = with_site(three_plans(budget=9000, demand_growth=100), "w", rule="existing")
    found = find_trade_off(study, Settings())
    assert column(found, "investment") == [0, 5000]
    assert column(found, "transport_cost") == approx([2 * cost for cost in TRANSPORT_COSTS[:2]])
    assert column(found, "co2") == approx([2 * tonnes for tonnes in CO2[:2]])


def test_freight_without_a_road_emits_only_on_its_own_route():
    found = find_trade_off(without_road_to_east(three_plans()), Settings())
    assert column(found, "co2")[-2:] == approx(CO2[1:])


def test_chosen_links_are_part_of_the_investment():
    study = three_plans(link_cost=1.0)
    found = find_trade_off(study, Settings())
    # The shorter link makes Westport with Midway the cheaper pair.
    investments = [0, 10_000 + 5 * DEGREE, 10_000 + 9 * DEGREE, 15_000 + 14 * DEGREE]
    assert column(found, "investment") == approx(investments)
    assert found.points[3].links == ((WESTPORT, MIDWAY), (WESTPORT, EASTPORT))
    assert result_of(found, found.points[3], study).investment == approx(investments[3])
    with pytest.raises(InputError, match="cannot choose, count or pay"):
        find_trade_off(study, Settings("grasp"))


def test_grasp_grows_on_estimates_and_ends_exact_but_unproven():
    growth = []
    found = find_trade_off(three_plans(), Settings("grasp"), on_growth=growth.append)
    assert all(column(growth[0], "estimated"))
    assert not any(column(found, "estimated")) and not found.complete
    assert column(found, "transport_cost") == approx(TRANSPORT_COSTS)


def test_a_conflict_is_put_in_the_planners_words():
    with pytest.raises(run.NoPlanError, match="Midway"):
        find_trade_off(with_site(three_plans(budget=100), "m", rule="open"), Settings())


def test_a_point_is_proven_best_only_with_a_proof():
    study = three_plans()
    found = find_trade_off(study, Settings())
    cheapest, dearer = found.points[1:]
    assert result_of(found, cheapest, study).proof == "Proven best"
    excess = 5000 - (TRANSPORT_COSTS[1] - TRANSPORT_COSTS[2])
    assert 4050 < excess < 4060
    assert result_of(found, dearer, study).proof.startswith("At most 4,060 EUR")

    unproven = replace(found, complete=False)
    assert result_of(unproven, cheapest, study).proof.startswith("No proof")
    lent = result_of(unproven, dearer, study, known=run.solve(study))
    assert (lent.status, lent.lower_bound) == ("feasible", approx(cheapest.total_cost, rel=1e-4))


def test_a_stopped_search_gives_its_front_so_far_and_it_agrees_with_full_results():
    study, cancel = load_example(), Event()

    def stop_at_three(so_far):
        if len(so_far.points) >= 3:
            cancel.set()

    found = find_trade_off(study, Settings(), cancel=cancel, on_growth=stop_at_three)
    assert len(found.points) >= 3 and not found.complete
    for point in found.points[-2:]:
        result = result_of(found, point, study)
        assert point.total_cost == approx(result.total_cost)
        assert point.intermodal_share == approx(result.split.intermodal_share, rel=1e-4)
        assert point.co2 == approx(result.co2, rel=1e-4)


def test_a_project_keeps_its_trade_off(tmp_path):
    study = three_plans(link_cost=1.0)
    found = find_trade_off(study, Settings())
    save(Project.of(study).with_entry(0, trade_off=found), tmp_path / "corridor.itlp")
    project = load(tmp_path / "corridor.itlp")
    kept = project.current.trade_off
    assert (kept.points, kept.bound_curve) == (found.points, found.bound_curve)
    assert kept.complete and kept.is_current(project.study())
