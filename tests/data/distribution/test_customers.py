import threading
from concurrent.futures import CancelledError

import numpy as np
import pytest
import shapely
from pyproj import Transformer

from itlp_desktop.data import limits
from itlp_desktop.data.distribution.importer import import_distribution
from itlp_desktop.errors import InputError
from solver.distribution import problem
from tests.data.distribution.city import CUSTOMER_IDS, CUSTOMER_POINTS, CUSTOMERS, DEMANDS, demands
from tests.data.sample import notes, write_layer, write_xlsx, write_zip


def test_a_clean_study_is_summed_up(city):
    imported = import_distribution(city.request())
    data = imported.dataset
    assert demands(data) == DEMANDS
    assert data.customers.names == ("Café Liège", "Bakery", "Florist")
    assert data.customers.lonlat.tolist() == CUSTOMER_POINTS
    assert data.source is data.road_network is data.own_km is None
    assert data.sources == {"customers": "customers.csv", "depots": "depots.csv"}
    assert imported.summary == (
        "3 customers",
        "From 50.8°N 4.2°E to 50.9°N 4.5°E",
        "Total demand 1,660, at most 1,500 each",
        "2 candidate depots",
    )


@pytest.mark.parametrize("suffix", [".shp", ".gpkg", ".geojson", ".kml"])
def test_polygons_in_each_layer_format(city, suffix):
    shapes = [shapely.box(x - 0.01, y - 0.01, x + 0.01, y + 0.01) for x, y in CUSTOMER_POINTS]
    path = city.folder / f"shops{suffix}"
    data = city.load(
        customers=write_layer(path, shapes, code=CUSTOMER_IDS, demand=[120.5, 40, 1500])
    )
    assert demands(data) == DEMANDS
    assert data.customers.lonlat == pytest.approx(np.array(CUSTOMER_POINTS))


def test_sheets_and_zip_members_are_found_by_name(city):
    depots = [["id", "lon", "lat"], ["A", 4.4, 50.9]]
    shops = [row.split(",") for row in CUSTOMERS.splitlines()]
    book = write_xlsx(city.folder / "all.xlsx", Warehouses=depots, Shops=shops)
    data = city.load(customers=book, depots=book)
    assert (demands(data), data.depots.ids) == (DEMANDS, ("A",))
    members = {"customers.csv": CUSTOMERS, "streets.geojson": "{}"}
    assert demands(city.load(customers=write_zip(city.folder / "all.zip", members))) == DEMANDS


def test_projected_coordinates_ask_for_their_system(city):
    x, y = Transformer.from_crs(4326, 31370, always_xy=True).transform(4.25, 50.75)
    text = f"id,x,y,demand\n1,{x:.2f},{y:.2f},5"
    assert city.question(customers=text).decision.key == "customers.crs"
    lonlat = city.load(customers=text, crs="EPSG:31370").customers.lonlat
    assert lonlat[0] == pytest.approx([4.25, 50.75])


def test_the_demand_column_is_asked_for_where_two_could_be_it(city):
    text = "id,lon,lat,kg,pallets\n1,4.3,50.8,700,2"
    asked = city.question(customers=text)
    assert '"kg" or "pallets"' in asked.text
    assert "--demand kg" in str(asked)
    assert demands(city.load(customers=text, customer_demand="Pallets")) == {"1": 2}


def test_an_unnamed_number_is_never_taken_for_the_demand(city):
    text = "id,lon,lat,floor\n1,4.3,50.8,7\n2,4.4,50.8,9"
    assert city.question(customers=text).decision.key == "customers.demand"
    assert demands(city.load(customers=text, customer_demand=3)) == {"1": 3, "2": 3}
    assert demands(city.load({"customers.demand": "2,5"}, customers=text)) == {"1": 2.5, "2": 2.5}
    assert "not a possible answer" in city.question({"customers.demand": "-1"}).text


def test_blank_and_bad_demands_are_asked_about(city):
    text = CUSTOMERS + "14,Closed,4.3,50.8,\n15,Typo,4.3,50.9,lots\n"
    assert '"lots" in row 6' in city.question(customers=text).text
    answers = {"customers.bad-demand": "drop"}
    assert "row 5" in city.question(answers, customers=text).text
    for answer, extra in (("drop", {}), ("zero", {"14": 0})):
        data = city.load(answers | {"customers.blank-demand": answer}, customers=text)
        assert demands(data) == DEMANDS | extra


def test_orders_of_one_customer_can_be_added_up(city):
    text = CUSTOMERS + "11,Café Liège,4.25,50.75,9.5\n"
    assert list(city.question(customers=text).decision.choices) == ["merge", "drop"]
    data = city.load({"customers.duplicate-ids": "merge"}, customers=text)
    assert demands(data) == DEMANDS | {"11": 130}
    assert data.customers.lonlat.tolist() == CUSTOMER_POINTS
    assert demands(city.load({"customers.duplicate-ids": "drop"}, customers=text)) == DEMANDS


def test_different_places_with_one_id_are_not_added_up(city):
    asked = city.question(customers=CUSTOMERS + "11,Other,4.3,50.8,9\n")
    assert list(asked.decision.choices) == ["drop"]


def test_a_postcode_or_a_depot_is_not_the_id(city):
    text = "postal_code,depot_id,name,lon,lat,kg\n1000,A,Ann,4.3,50.8,1\n1050,B,Bob,4.4,50.8,2"
    assert demands(city.load(customers=text)) == {"Ann": 1, "Bob": 2}


def test_a_badly_geocoded_customer_is_pointed_out(city):
    data = city.load(customers=CUSTOMERS + "14,Lost,7,50.9,1\n")
    assert '1 far-off customer: "Lost" in row 5' in notes(data)
    assert "far-off" not in notes(city.load())


def test_too_many_customers_are_refused_before_other_files_are_read(city):
    assert (limits.CUSTOMERS, limits.DEPOTS) == (problem.MOST_CUSTOMERS, problem.MOST_DEPOTS)
    text = "id,lon,lat,demand\n" + "".join(f"{n},4.3,50.8,1\n" for n in range(3001))
    with pytest.raises(InputError, match="more than 3,000 customers"):
        city.load(customers=text, road_network=city.folder / "absent.shp")
    assert len(city.load(customers=text, filters={"customers": "id>0"}).customers.ids) == 3000


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"depots": None}, "--depots"),
        ({"kind": "two-echelon"}, "central depot"),
        ({"central": "name,lon,lat\nPort,n/a,51"}, "no row has a readable position"),
        ({"kind": "terminals"}, "kind of the request"),
        ({"customer_demand": 0}, "above 0"),
        ({"vehicle_limit": 1.5}, "whole number"),
        ({"handling_cost": -1}, "0 or more"),
        ({"customers": "name,street,demand\nAnn,High Street,4"}, "columns of coordinates"),
    ],
)
def test_an_impossible_request_is_explained(city, settings, message):
    with pytest.raises(InputError, match=message):
        city.load(**settings)


def test_an_import_can_be_cancelled(city):
    cancel = threading.Event()
    with pytest.raises(CancelledError):
        import_distribution(city.request(), lambda *_: cancel.set(), cancel)
