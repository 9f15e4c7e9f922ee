from concurrent.futures import CancelledError
from dataclasses import asdict, replace
from threading import Event

import numpy as np
import pytest

from itlp_desktop.data.dataset import LegMatrix
from itlp_desktop.study import run
from itlp_desktop.study.result import NO_SITE
from solver import terminals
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

SAVING = 1500 * (BY_ROAD - BY_RAIL) - 10_000


def test_every_figure_of_a_small_plan():
    result = run.solve(corridor())
    assert (result.status, result.open_ids, result.why_empty) == ("optimal", ("w", "e"), None)
    assert result.proof.startswith("Proven best")
    assert asdict(result.costs) == pytest.approx(
        {
            "road": 10 * 5 * DEGREE * 0.08,
            "drayage": 1500 * DEGREE * 0.12,
            "handling": 1500 * 5,
            "rail": 1500 * 9 * DEGREE * 0.03,
            "carbon": 0,
            "terminals": 10_000,
            "links": 0,
        }
    )
    assert result.road_only_cost == pytest.approx(ROAD_ONLY)
    assert result.saving == pytest.approx(SAVING)
    assert result.split.intermodal_share == pytest.approx(1500 / 1510)
    assert result.split.rail_haulage_share == pytest.approx(13_500 / 15_050)
    assert result.co2 == pytest.approx((1550 * 112 + 13_500 * 18) * DEGREE / 1e6)
    assert result.road_only_co2 == pytest.approx(15_050 * 112 * DEGREE / 1e6)

    flows = result.flows
    assert np.column_stack([flows.origin, flows.destination, flows.entry, flows.exit]).tolist() == [
        [WEST, EAST, WESTPORT, EASTPORT],
        [EAST, WEST, EASTPORT, WESTPORT],
        [WEST, MIDDLE, NO_SITE, NO_SITE],
    ]
    assert flows.quantity == pytest.approx([1000, 500, 10])
    assert flows.unit_cost == pytest.approx([BY_RAIL, BY_RAIL, BY_ROAD / 2])
    assert result.links.quantity == pytest.approx([1500])
    assert result.links.km == pytest.approx([9 * DEGREE])
    assert result.terminals.throughput == pytest.approx([1500, 1500])
    assert result.terminals.zones_served.tolist() == [1, 1]
    assert result.zones.intermodal_share == pytest.approx([1500 / 1510, 0, 1])
    assert result.zones.terminal.tolist() == [WESTPORT, NO_SITE, EASTPORT]


def test_what_does_not_fit_goes_by_road():
    result = run.solve(with_site(corridor(), "e", capacity=1400.0, fixed_cost=0.0))
    assert result.split.road_quantity == pytest.approx(110)
    assert result.terminals.utilisation == pytest.approx([0, 1])
    assert result.terminals.capacity_worth == pytest.approx([0, BY_ROAD - BY_RAIL])


def test_a_carbon_price_enters_the_costs_and_can_tip_the_choice():
    study = corridor(fixed_cost=35_000.0)
    assert run.solve(study).open_ids == ()
    result = run.solve(with_values(study, carbon_price=200.0))
    assert result.open_ids == ("w", "e")
    assert result.costs.carbon == pytest.approx(200 * (1550 * 112 + 13_500 * 18) * DEGREE / 1e6)
    assert result.road_only_cost == pytest.approx(ROAD_ONLY + 200 * 15_050 * 112 * DEGREE / 1e6)


@pytest.mark.parametrize("method", ["auto", "grasp", "abhc"])
@pytest.mark.parametrize(
    ("settings", "site_rule", "open_ids", "terminal_cost"),
    [
        ({}, ("m", "open"), "wme", 15_000),
        ({"budget": 5000.0}, ("w", "existing"), "we", 5000),
        ({}, ("w", "closed"), "", 0),
        ({"budget": 9999.0}, None, "", 0),
        ({"least_terminals": 3}, None, "wme", 15_000),
        ({"most_terminals": 1}, None, "", 0),
        ({"max_drayage_km": 55.0}, None, "", 0),
        ({"max_drayage_km": 56.0}, None, "we", 10_000),
    ],
)
def test_rules_hold(method, settings, site_rule, open_ids, terminal_cost):
    study = corridor(method=method, **settings)
    if site_rule:
        study = with_site(study, site_rule[0], rule=site_rule[1])
    result = run.solve(study)
    assert ("".join(result.open_ids), result.costs.terminals) == (open_ids, terminal_cost)


def test_rules_that_cannot_be_met_are_explained_in_money():
    study = corridor(fixed_cost=20.5e6, budget=30e6)
    study = with_site(with_site(study, "w", rule="open"), "e", rule="open")
    with pytest.raises(run.NoPlanError, match=r"41 M EUR.*30 M EUR"):
        run.solve(study)


def test_freight_without_a_road_must_go_by_rail():
    result = run.solve(without_road_to_east(corridor(fixed_cost=1e6, road_rate=0.0)))
    assert result.total_cost == pytest.approx(2e6 + 1500 * BY_RAIL)
    assert (result.road_only_cost, result.saving, result.co2_saving) == (None, None, None)


def test_freight_with_neither_road_nor_room_is_named():
    with pytest.raises(run.NoPlanError, match=r"West to East|East to West"):
        run.solve(without_road_to_east(corridor(capacity=100.0)))


def test_imported_costs_replace_the_rate_but_not_the_distance():
    prices = np.array([[0, np.inf, 7], [np.inf, 0, np.inf], [9, np.inf, 0]])
    result = run.solve(with_data(corridor(), matrices={"rail": LegMatrix("cost", prices)}))
    assert result.costs.rail == pytest.approx(1000 * 7 + 500 * 9)
    assert result.split.rail_haulage == pytest.approx(1500 * 9 * DEGREE)


def test_a_what_if_starts_from_the_same_sites_though_positions_shift(monkeypatch):
    study = corridor().with_new_site((3.0, 3.0)).with_new_site((10.0, 0.0))
    first = run.solve(study)
    assert first.open_ids == ("w", "new-2")
    starts, solve = [], terminals.solve

    def spy(problem, **options):
        starts.append(options["start"])
        return solve(problem, **options)

    monkeypatch.setattr(terminals, "solve", spy)
    second = run.solve(study.with_scenario(study.scenario.without_site_edit("new-1")), first)
    assert [start.open_sites for start in starts] == [(0, 3)]
    assert second.total_cost == pytest.approx(first.total_cost)


def test_any_layout_can_be_costed_and_claims_no_proof():
    result = run.evaluate(corridor(budget=0.0), [MIDWAY, EASTPORT])
    assert result.total_cost == pytest.approx(ROAD_ONLY + 10_000)
    assert (result.status, result.lower_bound) == ("feasible", None)
    assert result.proof.startswith("No proof")


def test_a_gap_is_stated_in_money_and_never_called_a_proof():
    result = run.solve(corridor())
    loose = replace(result, lower_bound=result.total_cost - 1000)
    assert loose.proof == "At most 1,000 EUR (1.3 %) above the best possible"


def test_a_result_is_out_of_date_once_its_inputs_change():
    study = corridor()
    result = run.solve(study)
    assert result.is_current(study.with_scenario(replace(study.scenario, name="Renamed")))
    assert not result.is_current(with_values(study, rail_rate=0.031))
    assert not result.is_current(with_site(study, "m", rule="closed"))
    assert not result.is_current(with_data(study, notes=("imported again",)))


def test_a_run_cancelled_before_its_search_has_no_plan():
    cancel = Event()
    cancel.set()
    with pytest.raises(CancelledError):
        run.solve(corridor(), cancel=cancel)


def test_a_plan_that_fails_its_check_is_never_shown(monkeypatch):
    solve = terminals.solve
    monkeypatch.setattr(
        terminals, "solve", lambda *a, **k: replace(solve(*a, **k), transport_cost=1.0)
    )
    with pytest.raises(RuntimeError, match="failed its check"):
        run.solve(corridor())
