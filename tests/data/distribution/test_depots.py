import math

import numpy as np
import pytest
import shapely

from itlp_desktop.data.distribution.dataset import Source
from itlp_desktop.errors import InputError
from tests.data.distribution.city import CUSTOMER_POINTS, DEPOTS, SOURCE
from tests.data.sample import notes, write_layer

PORT = Source("H", "Port", (4.5, 51.0))
WITH_PORT = DEPOTS + "H,Port,4.5,51\n"


def figures(depots):
    return [
        values.tolist()
        for values in (
            depots.fixed_cost,
            depots.capacity,
            depots.handling_cost,
            depots.vehicle_limit,
        )
    ]


def test_without_figures_the_defaults_apply(city):
    assert np.isnan(figures(city.load().depots)).all()


def test_figures_come_from_columns_that_a_shapefile_has_cut_short(city):
    columns = {
        "opening_co": [9, 8],
        "capacity": [7, 6],
        "handling_c": [0.5, 0],
        "vehicle_li": [3, 2],
    }
    points = list(shapely.points(CUSTOMER_POINTS[:2]))
    path = write_layer(city.folder / "depots.shp", points, id=["A", "B"], **columns)
    assert figures(city.load(depots=path).depots) == list(columns.values())


def test_each_figure_is_a_column_or_one_number(city):
    data = city.load(
        {"depots.capacity": "unlimited"},
        depots="id,lon,lat,rent,vans\nA,4.3,50.8,70,4",
        fixed_cost="rent",
        handling_cost=0.25,
    )
    assert figures(data.depots)[:3] == [[70], [math.inf], [0.25]]
    assert 'the vehicle limit is the study\'s default; choose "vans"' in notes(data)


def test_doubtful_vehicle_limits_are_asked_about(city):
    text = "id,lon,lat,vehicle_limit\nA,4.3,50.8,2.5\nB,4.4,50.8,0\nC,4.4,50.9,3"
    assert 'fractional or unreadable vehicle limit: "2.5"' in city.question(depots=text).text
    answers = {"depots.bad-vehicle-limit": "drop", "depots.blank-vehicle-limit": "unlimited"}
    depots = city.load(answers, depots=text).depots
    assert (depots.ids, depots.vehicle_limit.tolist()) == (("B", "C"), [math.inf, 3])


def test_too_many_satellites_are_refused(city):
    text = "id,lon,lat\n" + "".join(f"{n},4.3,50.8\n" for n in range(301))
    with pytest.raises(InputError, match="more than 300 satellites"):
        city.load(depots=text, source=PORT)


def test_a_layer_far_from_the_customers_is_asked_about_or_noted(city):
    in_lyon = "id,lon,lat\nA,4.85,45.75"
    assert "km from the customers" in city.question(depots=in_lyon).text
    assert city.load({"depots.far": "keep"}, depots=in_lyon).depots.ids == ("A",)
    # One degree of latitude is 111 km.
    assert "about 111 km from the customers" in notes(
        city.load(depots="id,lon,lat\nA,4.375,51.875")
    )
    given = Source("T", "Far", (4.375, 51.875))
    assert "about 111 km from the nearest customer" in notes(city.load(source=given))


def test_swapped_axes_are_found_in_either_layer(city):
    swapped = "id,lon,lat,demand\n1,50.75,4.25,5"
    assert "swap-customers" in city.question(customers=swapped).decision.choices
    data = city.load({"depots.axes": "swap-customers"}, customers=swapped)
    assert data.customers.lonlat.tolist() == [[4.25, 50.75]]


def test_the_source_is_given_or_the_only_feature(city):
    assert city.load(source=PORT).source == city.load(central=SOURCE).source == PORT
    assert city.load(central="lon,lat\n4.5,51").source.name == "Central depot"
    assert city.load(source=Source("T", "Other", (4.0, 51.0)), central=SOURCE).source == PORT


def test_one_of_many_is_chosen_by_id_or_filter(city):
    many = SOURCE + "".join(f"X{n},Yard {n},{10 + n},45\n" for n in range(4))
    assert city.question(central=many).decision.choices["H"] == "Port (H)"
    assert city.load({"source.feature": "h"}, central=many).source == PORT
    assert city.load(central=many, filters={"source": "name=Port"}).source == PORT
    assert city.question({"source.feature": "X1"}, central=many).decision.key == "source.far"


def test_a_source_among_the_satellites_is_asked_about(city):
    assert city.question(depots=WITH_PORT, source=PORT).decision.key == "depots.central-depot"
    for answer, ids in (("drop", ("A", "B")), ("keep", ("A", "B", "H"))):
        data = city.load({"depots.central-depot": answer}, depots=WITH_PORT, source=PORT)
        assert data.depots.ids == ids


def test_a_source_is_not_silently_ignored(city):
    with pytest.raises(InputError, match="Only two echelons"):
        city.load(source=PORT, kind="location-routing")
