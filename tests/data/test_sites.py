from math import inf, nan

import pytest
from numpy.testing import assert_array_equal

from itlp_desktop.errors import InputError
from tests.data.sample import SITES, notes


def sites_with(header, first, second):
    return f"id,lon,lat,{header}\nA,5,51,{first}\nB,4,51,{second}\n"


def test_costs_and_capacities_come_from_the_columns_of_those_names(sample):
    content = sites_with("Fixed cost (EUR),CAPACITY", "0,unlimited", '"€ 1,250,000",300')
    sites = sample.load(sites=content).sites
    assert sites.fixed_cost.tolist() == [0, 1_250_000]
    assert sites.capacity.tolist() == [inf, 300]


def test_a_named_column_or_one_number_overrules_them(sample):
    content = sites_with("fixed_cost,capacity,teu", "1,,5", "2,,6")
    sites = sample.load(sites=content, fixed_cost=70.0, capacity="teu").sites
    assert (sites.fixed_cost.tolist(), sites.capacity.tolist()) == ([70, 70], [5, 6])


def test_a_column_of_another_name_is_mentioned_but_not_used(sample):
    dataset = sample.load(sites=sites_with("capacity_teu", 5, 6))
    assert_array_equal(dataset.sites.capacity, [nan, nan])
    assert '"capacity_teu"' in notes(dataset)


@pytest.mark.parametrize("cell", ["", "0"])
@pytest.mark.parametrize(
    ("answer", "capacities"),
    [("default", [9, nan]), ("unlimited", [9, inf]), ("zero", [9, 0]), ("drop", [9])],
)
def test_a_blank_or_zero_capacity_is_asked_about(sample, cell, answer, capacities):
    content = sites_with("capacity", 9, cell)
    question = sample.question(sites=content)
    assert "row 3" in question.text
    sites = sample.load({question.decision.key: answer}, sites=content).sites
    assert_array_equal(sites.capacity, capacities)


@pytest.mark.parametrize("cell", ["-1", "tbd", "inf"])
def test_an_impossible_cost_is_named(sample, cell):
    content = sites_with("fixed_cost", cell, 4)
    question = sample.question(sites=content)
    assert f'"{cell}" in row 2' in question.text
    assert sample.load({question.decision.key: "drop"}, sites=content).sites.ids == ("B",)


def test_one_column_settles_the_thousands_of_the_next(sample):
    content = "id;lon;lat;fixed_cost;capacity\nA;5;51;1.250.000;300.000\n"
    assert sample.load(sites=content).sites.capacity.tolist() == [300_000]


def test_repeated_ids_are_named(sample):
    content = SITES + "A,Other,5,51\n"
    assert '"A" in row 4, as in row 2' in sample.question(sites=content).text
    sites = sample.load({"sites.duplicate-ids": "drop"}, sites=content).sites
    assert sites.names == ("Trilogiport", "Dock")


@pytest.mark.parametrize(
    ("content", "ids"),
    [
        (sites_with("zone_id,name", "1001,P", "1002,Q").replace("id,lon", "kind,lon"), ("P", "Q")),
        ("lon,lat\n5,51\n4,51", ("2", "3")),
        ("site_id,lon,lat\n7.0,5,51\n8.0,4,51", ("7", "8")),
    ],
)
def test_ids(sample, content, ids):
    assert sample.load(sites=content).sites.ids == ids


def test_rows_that_a_filter_removes_need_not_be_sound(sample):
    content = sites_with("rail,capacity", "yes,5", "no,?")
    assert sample.load(sites=content, filters={"sites": "rail=1"}).sites.ids == ("A",)


@pytest.mark.parametrize("setting", [{"fixed_cost": -1}, {"capacity": nan}, {"suitable_share": 40}])
def test_impossible_settings_are_refused(sample, setting):
    with pytest.raises(InputError, match="must be"):
        sample.request(**setting)
