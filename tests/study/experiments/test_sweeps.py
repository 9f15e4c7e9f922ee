import json
import pickle

import numpy as np
import pytest
import shapely
from pytest import approx

from itlp_desktop.data.dataset import LegMatrix, Network
from itlp_desktop.errors import InputError
from itlp_desktop.study import run
from itlp_desktop.study.experiments import findings
from itlp_desktop.study.experiments.design import Axis, Sweep
from itlp_desktop.study.experiments.outcome import restored, stored
from itlp_desktop.study.experiments.task import Task, result_of
from itlp_desktop.study.experiments.variation import check_effect
from itlp_desktop.study.progress import Steps
from tests.study.corridor import DEGREE, ROAD_ONLY, corridor, with_data, with_site, with_values
from tests.study.experiments.worked import BOTH, conducted, grid, with_rail


def costs(outcome):
    return [run.total_cost for run in outcome.runs]


def with_own_figures(**figures):
    study = corridor()
    for site in "wme":
        study = with_site(study, site, **figures)
    return study


def test_a_range_includes_its_ends_and_reads_as_typed():
    rates = Axis.between("rail_rate", 0.02, 0.05, 7).values
    assert rates == (0.02, 0.025, 0.03, 0.035, 0.04, 0.045, 0.05)
    assert Axis.between("most_terminals", 3, 1, 9).values == (1, 2, 3)
    assert Axis.between("demand_growth", -0.1, 0.2, 4).values == (-0.1, 0, 0.1, 0.2)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Axis("time_limit", (1,)), "cannot vary"),
        (lambda: Axis.between("detour", 0.5, 2, 3), "from 1 to 10"),
        (lambda: Axis.between("detour", 1, 2, 1), "from 2 to"),
        (lambda: Axis("capacity", (np.inf,)), "finite"),
        (lambda: Sweep((Axis("budget", (1,)),) * 2), "twice"),
        (lambda: grid(budget=range(101), handling=range(100)), "10,100 runs"),
    ],
)
def test_a_senseless_sweep_is_refused(make, words):
    with pytest.raises(InputError, match=words):
        make()


def test_the_terminals_close_once_rail_is_too_dear():
    # They break even at a rate of 0.0639.
    outcome = conducted(corridor(), grid(rail_rate=[0.03, 0.06, 0.07, 0.08]))
    assert costs(outcome) == approx([with_rail(0.03), with_rail(0.06), ROAD_ONLY, ROAD_ONLY])
    assert [run.intermodal_share for run in outcome.runs] == approx([150 / 151] * 2 + [0, 0])
    assert [run.open_sites for run in outcome.runs] == [BOTH, BOTH, (), ()]
    assert [findings.describe_change(outcome, x) for x in findings.layout_changes(outcome)] == [
        "Rail rate from 0.06 to 0.07 EUR/t-km: closes Westport and Eastport."
    ]
    shares = {x.name: x.share for x in findings.site_frequencies(outcome)}
    assert shares == {"Westport": 0.5, "Eastport": 0.5, "Midway": 0}


def test_a_grid_has_changes_along_both_axes_but_not_across_its_edge():
    outcome = conducted(corridor(), grid(rail_rate=[0.03, 0.07], fixed_cost=[5e3, 2e4, 1e5]))
    assert costs(outcome) == approx([with_rail(), with_rail(fixed=4e4), *[ROAD_ONLY] * 4])
    changes = {(x.axis, x.before.index, x.after.index) for x in findings.layout_changes(outcome)}
    assert changes == {(0, 0, 3), (0, 1, 4), (1, 1, 2)}


def test_growth_scales_the_freight_but_not_the_terminals():
    outcome = conducted(corridor(), grid(demand_growth=[-90, 100]))
    assert costs(outcome) == approx([ROAD_ONLY / 10, 2 * with_rail(fixed=0) + 10_000])


def test_factors_move_sites_that_have_their_own_figures():
    study = with_own_figures(fixed_cost=1000, capacity=2000)
    outcome = conducted(study, grid(fixed_cost_factor=[1, 3], capacity_factor=[0.5, 1]))
    expected = [with_rail(fixed=x, by_rail=t) for x in (2000, 6000) for t in (1000, 1500)]
    assert costs(outcome) == approx(expected)


def test_a_figure_for_all_sites_replaces_their_own_but_an_existing_terminal_stays_free():
    study = with_site(with_own_figures(fixed_cost=1000, capacity=2000), "w", rule="existing")
    sweep = grid(fixed_cost=[7000], capacity=[1200])
    assert costs(conducted(study, sweep)) == approx([with_rail(fixed=7000, by_rail=1200)])
    assert [note.split(".")[0] for note in check_effect(study, sweep)] == [
        "This replaces the own fixed cost of 2 sites",
        "This replaces the own capacity of 3 sites",
    ]


def test_a_leg_factor_moves_imported_costs():
    study = with_data(corridor(), matrices={"rail": LegMatrix("cost", np.full((3, 3), 20.0))})
    with pytest.raises(InputError, match="rail cost factor"):
        check_effect(study, grid(rail_rate=[1, 2]))
    outcome = conducted(study, grid(rail_cost_factor=[0.5, 2]))
    assert costs(outcome) == approx([with_rail(0) + 1500 * price for price in (10, 40)])
    assert result_of(outcome, outcome.runs[1]).costs.rail == approx(1500 * 40)


def test_the_detour_spares_network_distances_and_the_network_stays_behind():
    line = shapely.linestrings([[[0.5, 0], [5.5, 0], [9.5, 0]]])
    study = with_data(corridor(), rail_network=Network(line))
    outcome = conducted(study, grid(detour=[1.5]))
    on_roads = with_rail(0, fixed=0) - 1500 * 5
    assert costs(outcome) == approx([1.5 * on_roads + 1500 * (5 + 9 * DEGREE * 0.03) + 10_000])
    assert costs(outcome) == approx([run.solve(with_values(study, detour=1.5)).total_cost])
    assert b"shapely" not in pickle.dumps(Task.prepare(study, outcome.design, Steps()))


def test_runs_without_a_plan_are_marked_and_the_rest_go_on():
    study = corridor(least_terminals=2)
    outcome = conducted(study, grid(most_terminals=[1, 2], budget=[9_999, 10_000]))
    assert [run.status for run in outcome.runs] == ["infeasible"] * 3 + ["optimal"]
    assert "cannot both hold" in outcome.runs[0].reason
    assert "budget" in outcome.runs[2].reason
    assert findings.layout_changes(outcome) == []
    assert "No plan is possible in 3 runs." in findings.summary(outcome)


def test_a_heuristic_is_marked_as_unproven():
    outcome = conducted(corridor(method="abhc"), grid(rail_rate=[0.03]))
    assert "Not proven best in 1 run." in findings.summary(outcome)


def test_an_outcome_with_links_survives_storage():
    study = corridor()
    outcome = conducted(study, grid(link_fixed_cost=[700, 1e6]))
    assert costs(outcome) == approx([with_rail(fixed=10_700), ROAD_ONLY])
    assert [run.links for run in outcome.runs] == [(BOTH,), ()]
    assert result_of(outcome, outcome.runs[0]).total_cost == approx(with_rail(fixed=10_700))
    content = json.loads(json.dumps(stored(outcome), allow_nan=False))
    assert restored(content, study) == outcome
    content["runs"][0]["open_sites"] = ["elsewhere"]
    with pytest.raises(ValueError, match="lacks"):
        restored(content, study)
