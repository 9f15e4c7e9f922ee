from dataclasses import replace

import numpy as np
import pytest
import shapely

from itlp_desktop.ui.map import Selection, build_distribution_scene, distribution_difference_scene
from itlp_desktop.ui.map import shown_plan as shown_plan_module
from tests.ui.map import districts
from tests.ui.map.districts import at, plan_of, toured, town, with_streets


def edited(study, site_id, **changes):
    return study.with_scenario(study.scenario.with_site(site_id, **changes))


def scene_of(study):
    return build_distribution_scene(study, toured(study))


def steps(legs):
    return [(shapely.get_coordinates(leg) * 100).round().tolist() for leg in legs]


def test_depots_carry_their_loads_and_customers_their_grown_demand():
    study = town()
    scene = scene_of(study.with_scenario(study.scenario.with_values(demand_growth=50)))
    assert scene.sites.is_open.tolist() == [True, False, True]
    assert scene.sites.throughput.tolist() == [1200, 0, 300]
    assert scene.sites.utilisation[0] == 0.75
    assert np.isnan(scene.sites.utilisation[2])
    assert scene.deliveries.demand.tolist() == [600, 150, 150, 300, 75, 225]
    assert (scene.notice, scene.deliveries.source, scene.deliveries.trunk_tours) == ("", None, None)


def test_legs_run_in_driving_order():
    deliveries = scene_of(town(two_echelons=True)).deliveries
    assert steps(deliveries.tours.legs[-3:]) == [
        [[9, 0], [9, 3]],
        [[9, 3], [9, 1]],
        [[9, 1], [9, 0]],
    ]
    assert deliveries.tours.tour_of_leg.tolist() == [0] * 5 + [1] * 3
    assert steps(deliveries.trunk_tours.legs) == [
        [[5, -3], [1, 0]],
        [[1, 0], [9, 0]],
        [[9, 0], [5, -3]],
    ]


def test_legs_follow_the_streets_from_stop_to_stop():
    legs = scene_of(with_streets(town())).deliveries.tours.legs
    assert (shapely.length(legs) * 100).round(3).tolist() == [2, 2, 2, 2, 2, 3, 2, 1]
    assert [leg[-1] for leg in steps(legs)[:5]] == [[0, 1], [0, 3], [2, 3], [2, 1], [1, 0]]


def test_a_search_follows_the_streets_only_where_that_is_quick(monkeypatch):
    study = with_streets(town())

    def first_leg():
        scene = build_distribution_scene(study, incumbent=plan_of(study))
        return 100 * scene.deliveries.tours.legs[0].length

    assert first_leg() == pytest.approx(2, abs=1e-3)
    monkeypatch.setattr(shown_plan_module, "_MOST_LIVE_TRACING", 100)
    assert first_leg() == pytest.approx(2**0.5)


def test_details_name_their_figures_and_what_a_click_selects():
    scene = scene_of(town(two_echelons=True))
    customer, tour = scene.zones.describe(2), scene.deliveries.tours.describe(0)
    assert (customer.title, customer.selection) == ("Chemist", Selection("customer", ("c",)))
    assert dict(customer.facts) == {
        "Demand": "100 kg",
        "Satellite": "Westgate",
        "Tour 1": "stop 3 of 4",
    }
    assert (tour.title, tour.selection) == ("Tour 1", Selection("tour", ("1",)))
    assert dict(tour.facts) == {
        "Satellite": "Westgate",
        "Customers": "4",
        "Load": "800 kg",
        "Capacity used": "80 %",
        "Length": "12 km",
        "Cost": "130 EUR",
    }
    assert dict(scene.sites.describe(0).facts) == {
        "Load": "800 kg",
        "Capacity used": "50 %",
        "Tours": "1",
        "Customers": "4",
        "Capacity": "1,600 kg",
        "Opening cost": "70 EUR",
    }
    assert dict(scene.sites.describe(1).facts)["In the plan"] == "not opened"
    trunk = dict(scene.deliveries.trunk_tours.describe(0).facts)
    assert (trunk["Load"], trunk["Stop 2, 200 kg"]) == ("1,000 kg", "Eastgate")


@pytest.mark.parametrize(
    ("kind", "name", "tours", "trunk_tours", "numbered"),
    [
        ("site", "e", (1,), (0,), None),
        ("site", "m", (), (), None),
        ("customer", "g", (1,), (), "tour"),
        ("tour", "1", (0,), (), "tour"),
        ("trunk", "1", (), (0,), "trunk"),
        ("source", "h", (), (0,), None),
        ("tour", "3", (), (), None),
        ("customer", "gone", (), (), None),
    ],
)
def test_a_selection_brings_its_tours(kind, name, tours, trunk_tours, numbered):
    found = scene_of(town(two_echelons=True)).highlight(Selection(kind, (name,)))
    assert (found.tours, found.trunk_tours, found.numbered) == (tours, trunk_tours, numbered)


def test_an_incumbent_replaces_an_old_plan_and_its_tours_cannot_be_selected():
    base = town()
    study = edited(base, "w", rule="closed")
    incumbent = plan_of(study, [(1, (0, 1, 2, 3, 4, 5))])
    scene = build_distribution_scene(study, toured(base), incumbent, searching=True)
    assert scene.notice == "Searching. Best so far: 1 depot and 1 tour"
    assert (scene.out_of_date, scene.sites.throughput.tolist()) == (False, [0, 1000, 0])
    assert scene.deliveries.tours.describe(0).selection is None
    assert scene.highlight(Selection.of_tour(0)).tours == ()


def test_an_old_plan_stays_where_it_was_made_when_its_depot_is_removed():
    base = town()
    planned = base.with_new_site(at(4, 2))
    result = toured(planned, [(3, (0, 1, 2, 3)), (2, (4, 5))])
    scene = build_distribution_scene(base, result)
    assert (scene.out_of_date, scene.notice_warns) == (True, True)
    assert scene.sites.is_open.tolist() == [False, False, True]
    assert steps(scene.deliveries.tours.legs)[0] == [[4, 2], [0, 1]]
    assert dict(scene.zones.describe(0).facts)["Depot"] == planned.sites.names[3]


def test_a_plan_for_other_customers_is_not_shown():
    assert build_distribution_scene(town(), toured(town())).deliveries.tours is None


@pytest.mark.parametrize(("south", "fitted"), [(-15, True), (-80, False)])
def test_a_remote_central_depot_does_not_shrink_the_town(south, fitted):
    study = town(two_echelons=True)
    source = replace(study.dataset.source, lonlat=at(5, south))
    scene = build_distribution_scene(replace(study, dataset=replace(study.dataset, source=source)))
    assert scene.extent[:, 1].min() == (south / 100 if fitted else 0)


def test_a_difference_marks_depots_customers_and_legs():
    study = town()
    after = toured(study, [(0, (3, 2, 1, 0)), (1, (4, 5))])
    scene = distribution_difference_scene(toured(study), after, ["Now", "Later"])
    assert scene.notice == "From Now to Later"
    (depots,) = scene.changes
    assert depots.changes == ("kept", "lost", "gained")
    assert depots.start.tolist() == [
        [*districts.WESTGATE],
        [*districts.EASTGATE],
        [*districts.MIDTOWN],
    ]
    assert dict(depots.describe(1).facts) == {
        "Depot": "lost",
        "Load before": "200 kg",
        "After": "not open",
    }
    assert scene.deliveries.reassigned.tolist() == [False] * 4 + [True] * 2
    legs = {marks.change: steps(marks.legs) for marks in scene.deliveries.changed_legs}
    assert len(legs["kept"]) == 6
    assert legs["lost"] == [[[9, 0], [9, 3]], [[9, 1], [9, 0]]]
    assert legs["gained"] == [[[5, 0], [9, 3]], [[9, 1], [5, 0]]]
