from math import inf

import pytest

from itlp_desktop.data.distribution.dataset import Source
from itlp_desktop.errors import InputError
from tests.data.sample import notes

DEPOT = "id,lon,lat\n1,4.3,50.9"
CUSTOMERS = "id,lon,lat,demand\n1,4.3,50.8,5\n2,4.4,50.8,5"
KM = [[0, 3, 4], [5, 0, 6], [7, 8, 0]]


@pytest.fixture
def layers(city):
    def with_matrix(text, name="km.csv", **others):
        path = city.write(name, text)
        return {"customers": CUSTOMERS, "depots": DEPOT, "distance_matrix": path} | others

    return with_matrix


def test_a_matrix_in_any_order_keeps_its_directions(city, layers):
    text = ",2,A,1\n1,6000,5000,0\n2,0,7000,8000\nA,4000,0,3000"
    settings = layers(text, "metres.csv", depots="id,lon,lat\nA,4.3,50.9")
    assert city.load(**settings).own_km.tolist() == KM


def test_a_shared_id_is_refused_with_a_cure_that_works(city, layers):
    with pytest.raises(InputError, match='"depot:1" and "customer:1"'):
        city.load(**layers("from,to,km\n1,2,4\n2,1,7"))
    text = (
        "from,to,km\ndepot:1,customer:1,3\nDepot 1,2,4\ncustomer:1,depot:1,5\n"
        "customer_1,2,6\n2,depot:1,7\ncustomer:2,customer:1,8"
    )
    assert city.load(**layers(text)).own_km.tolist() == KM


def test_a_matrix_may_list_one_layer_after_the_other(city, layers):
    settings = layers(",1,1,2\n1,0,3,4\n1,5,0,6\n2,7,8,0")
    assert city.question(**settings).decision.key == "distance-matrix.order"
    assert city.load({"distance-matrix.order": "depot,customer"}, **settings).own_km.tolist() == KM
    turned = city.load({"distance-matrix.order": "customer,depot"}, **settings).own_km
    assert turned.tolist() == [[0, 5, 6], [3, 0, 4], [8, 7, 0]]


def test_a_shop_that_is_also_a_depot_is_listed_once(city, layers):
    data = city.load(**layers("from,to,km\n1,2,6\n2,1,8", depots="id,lon,lat\n1,4.3,50.8"))
    assert data.own_km.tolist() == [[0, 0, 6], [0, 0, 6], [8, 8, 0]]
    assert "unreachable" not in notes(data)


def test_the_source_comes_last_and_needs_no_way_to_customers(city, layers):
    text = "from,to,km\nA,1,3\nA,2,4\n1,2,6\nH,A,20"
    settings = layers(text, depots="id,lon,lat\nA,4.3,50.9", source=Source("H", "Port", (4.5, 51)))
    assert 'in one direction only, such as "H" to "A"' in city.question(**settings).text
    data = city.load({"distance-matrix.one-way": "mirror"}, **settings)
    assert data.own_km.tolist() == [
        [0, 3, 4, 20],
        [3, 0, 6, inf],
        [4, 6, 0, inf],
        [20, inf, inf, 0],
    ]
    assert "unreachable" not in notes(data)


def test_a_place_without_any_distance_is_named(city, layers):
    settings = layers(",A,1,2\nA,0,3,4\n1,5,0,6\n2,7,8,0", depots="id,lon,lat\nA,4,51\nB,4.1,51")
    assert 'no value for "B"' in city.question(**settings).text


def test_zero_is_doubted_only_between_places_that_lie_apart(city, layers):
    text, depots = ",A,1,2\nA,0,3,4\n1,5,0,0\n2,7,0,0", "id,lon,lat\nA,4.3,50.9"
    assert city.question(**layers(text, depots=depots)).decision.key.endswith("placeholders")
    neighbours = CUSTOMERS.replace("4.4", "4.3001")
    assert city.load(**layers(text, depots=depots, customers=neighbours)).own_km[1, 2] == 0


def test_distances_from_depots_alone_are_not_enough(city, layers):
    with pytest.raises(InputError, match="from one customer to another"):
        city.load(**layers("from,to,km\nA,1,3\nA,2,4", depots="id,lon,lat\nA,4.3,50.9"))


def test_the_unit_is_asked_for_and_is_never_a_cost(city, layers):
    asked = city.question(**layers("from,to,cost\n1,2,6", "table.csv"))
    assert list(asked.decision.choices) == ["km", "m", "miles"]


def test_a_file_called_m_does_not_state_its_unit(city, layers):
    text, depot = ",A,1,2\nA,0,3,4\n1,5,0,6\n2,7,8,0", "id,lon,lat\nA,4.3,50.9"
    asked = city.question(**layers(text, "m.csv", depots=depot))
    assert asked.decision.key == "distance-matrix.unit"
    assert city.load(**layers(text, "roads_m.csv", depots=depot)).own_km[0, 1] == 0.003
