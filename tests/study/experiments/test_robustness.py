from dataclasses import replace

import numpy as np
from pytest import approx

from itlp_desktop.study import run
from itlp_desktop.study.experiments import findings
from itlp_desktop.study.experiments.design import Robustness, Uncertainty
from itlp_desktop.study.experiments.task import result_of
from itlp_desktop.study.experiments.variation import variation
from tests.study.corridor import DEGREE, ROAD_ONLY, corridor, with_site, without_road_to_east
from tests.study.experiments.worked import BOTH, conducted, with_rail

CALM = Uncertainty(2, demand_spread=0, zone_spread=0, cost_spread=0, fixed_cost_spread=0)


def drawn(study, test, index):
    return variation(study, test, index).applied_to(study)


def directly(study):
    """The cost by road only, and through Westport and Eastport."""
    costs, demand = study.scenario.costs, study.dataset.demand.quantity
    far, road = demand[0, 2] + demand[2, 0], 10 * DEGREE * costs.road_rate
    rail = DEGREE * (costs.drayage_rate + 9 * costs.rail_rate) + 2 * costs.handling
    near, fixed = demand[0, 1] * road / 2, study.sites.fixed_cost[[0, 2]].sum()
    return far * road + near, far * min(rail, road) + near + fixed


def test_regret_and_frequency_match_the_draws_worked_directly():
    study, test = corridor(fixed_cost=30_000), Robustness(Uncertainty(12, seed=3), BOTH)
    outcome = conducted(study, test)
    road, kept = np.transpose([directly(drawn(study, test, i)) for i in range(12)])
    regrets, wins = np.maximum(kept - road, 0), int((kept < road).sum())
    assert 0 < wins < 12
    assert [run.kept_cost for run in outcome.runs] == approx(kept)
    assert [run.regret for run in outcome.runs] == approx(regrets)
    found = findings.regret(outcome)
    assert (found.still_best, found.mean, found.worst) == approx(
        (wins, regrets.mean(), regrets.max())
    )
    assert [(x.name, x.count, x.chosen) for x in findings.site_frequencies(outcome)] == [
        ("Westport", wins, True),
        ("Eastport", wins, True),
        ("Midway", 0, False),
    ]
    shown = [result_of(outcome, run).total_cost for run in outcome.runs]
    assert shown == approx(np.minimum(road, kept))


def test_draws_fill_their_spreads_and_follow_the_seed():
    study = corridor()
    test = Robustness(replace(CALM, demand_spread=30, cost_spread=5, fixed_cost_spread=50), BOTH)
    draws = [drawn(study, test, index) for index in range(300)]
    for values, middle, spread in (
        ([x.dataset.demand.quantity.sum() for x in draws], 1510, 0.3),
        ([x.scenario.costs.rail_rate for x in draws], 0.03, 0.05),
        ([x.sites.fixed_cost[1] for x in draws], 5000, 0.5),
    ):
        changes = (np.array(values) / middle - 1) / spread
        assert -1 <= changes.min() < -0.95 and 0.95 < changes.max() <= 1
    other = replace(test, uncertainty=replace(test.uncertainty, seed=1))
    assert drawn(study, test, 7).scenario == draws[7].scenario != drawn(study, other, 7).scenario


def test_keeping_a_needless_link_and_terminal_is_regretted_in_full():
    test = Robustness(CALM, ("w", "m", "e"), (("w", "e"), ("m", "e")))
    outcome = conducted(corridor(link_fixed_cost=700), test)
    assert [run.regret for run in outcome.runs] == approx([5700, 5700])
    links = [(x.name, x.share, x.chosen) for x in findings.link_frequencies(outcome)]
    assert links == [("Westport - Eastport", 1, True), ("Midway - Eastport", 0, True)]


def test_dearer_sites_do_not_push_the_chosen_layout_out_of_the_budget():
    study, test = corridor(budget=10_000), Robustness(Uncertainty(6), BOTH)
    assert any(drawn(study, test, i).sites.fixed_cost[[0, 2]].sum() > 10_000 for i in range(6))
    runs = conducted(study, test).runs
    assert {(run.status, run.open_sites, run.regret) for run in runs} == {("optimal", BOTH, 0)}


def test_a_search_that_misses_the_chosen_layout_gives_no_negative_regret(monkeypatch):
    search = run.search

    def poor(problem, settings, **_):
        plan = search(replace(problem, must_close=(0,)), settings)
        assert plan.total_cost > with_rail()
        return replace(plan, status="feasible", lower_bound=with_rail() - 400)

    monkeypatch.setattr(run, "search", poor)
    outcome = conducted(corridor(), Robustness(CALM, BOTH))
    assert [(run.regret, run.status) for run in outcome.runs] == [(0, "feasible")] * 2
    assert "The true regret is at most 400 EUR." in findings.summary(outcome)


def test_a_layout_that_cannot_carry_the_freight_has_no_regret_figure():
    study = with_site(without_road_to_east(corridor()), "w", capacity=1000)
    outcome = conducted(study, Robustness(CALM, BOTH))
    assert [(run.has_plan, run.regret) for run in outcome.runs] == [(True, None)] * 2
    assert "In 2 draws the chosen layout cannot carry" in findings.summary(outcome)[0]


def test_building_nothing_is_a_layout_too():
    outcome = conducted(corridor(), Robustness(CALM, ()))
    assert outcome.runs[0].regret == approx(ROAD_ONLY - with_rail())
