"""Each figure is worked out again from the study's inputs and the order of stops in the file."""

import re
import threading
import zipfile
from collections import Counter
from concurrent.futures import CancelledError
from dataclasses import replace
from itertools import groupby

import geopandas
import numpy as np
import pytest
import shapely
from pyproj import Geod
from pytest import approx

from itlp_desktop.data.dataset import Network
from itlp_desktop.errors import InputError
from itlp_desktop.export.destination import replacing_in
from itlp_desktop.export.formats import WRITERS
from itlp_desktop.export.subject import subject_of
from itlp_desktop.study.progress import Steps
from tests.export.reading import contents_of, read_csv, read_geopackage, read_workbook, summary_of
from tests.export.towns import beside, planned, town
from tests.study.corridor import DEGREE
from tests.study.distribution.street import LAST_LEG, street, with_customers

both_kinds = pytest.mark.parametrize("two_echelons", [False, True])


@pytest.fixture
def export(tmp_path):
    def write(subject, suffix):
        WRITERS[suffix](subject, tmp_path / f"plan{suffix}", Steps())
        return tmp_path / f"plan{suffix}"

    return write


def km_along(points):
    return Geod(ellps="WGS84").line_length(*np.transpose(points)) / 1000


def by_id(places, figure):
    return dict(zip(places.ids, getattr(places, figure), strict=True))


def records(path, table):
    names, *rows = read_csv(path.with_stem(f"plan_{table}"))
    return [dict(zip(names, row, strict=True)) for row in rows]


@both_kinds
def test_the_layers_add_up_to_the_total_cost(export, two_echelons):
    subject = planned(town(two_echelons))
    data, layers = subject.result.study.dataset, read_geopackage(export(subject, ".gpkg"))
    at, home = by_id(data.customers, "lonlat"), by_id(data.depots, "lonlat")
    demand = by_id(data.customers, "demand")
    assert sorted(row["id"] for row in layers["customers"]) == sorted(at)
    assert all((row["points"] == at[row["id"]]).all() for row in layers["customers"])

    total, loads = 0, Counter()
    for tour in layers["tours"]:
        stops = [row for row in layers["customers"] if row["tour"] == tour["tour"]]
        stops.sort(key=lambda row: row["stop"])
        course = [home[tour["depot"]], *(at[row["id"]] for row in stops), home[tour["depot"]]]
        load, km = 1.1 * sum(demand[row["id"]] for row in stops), 1.2 * km_along(course)
        assert [row["stop"] for row in stops] == list(range(1, tour["stops"] + 1))
        assert {row["depot"] for row in stops} == {tour["depot"]}
        assert tour["points"] == approx(np.array(course))
        assert stops[-1]["km_so_far"] == approx(1.2 * km_along(course[:-1]))
        figures = [tour[name] for name in ("load", "fill", "km", "cost", "co2_kg")]
        assert figures == approx([load, load / 100, km, 21 + 0.7 * km, 0.23 * km])
        total += 21 + 0.7 * km
        loads[tour["depot"]] += load

    assert len(loads) > 1
    assert {row["id"]: row["load"] for row in layers["depots"]} == approx(dict(loads))
    opening, handling = by_id(data.depots, "fixed_cost"), by_id(data.depots, "handling_cost")
    total += sum(opening[depot] + handling[depot] * load for depot, load in loads.items())
    parts = ("opening_cost", "handling_cost", "tour_cost")
    assert sum(row[part] for row in layers["depots"] for part in parts) == approx(total)

    assert ("trunk_tours" in layers, "central_depot" in layers) == (two_echelons, two_echelons)
    for trunk in layers.get("trunk_tours", ()):
        assert (trunk["points"][[0, -1]] == layers["central_depot"][0]["points"]).all()
        assert trunk["cost"] == approx(55 + 1.9 * 1.2 * km_along(trunk["points"]))
        total += trunk["cost"]
    summary = summary_of(export(subject, ".xlsx"))
    assert summary["total_cost"] == approx(total)
    assert sum(x for key, x in summary.items() if key.startswith("costs.")) == approx(total)
    assert summary["status"] == "feasible"


@pytest.mark.filterwarnings("error:Normalized")
def test_the_shapefiles_hold_what_the_geopackage_holds(export):
    subject = planned(town(two_echelons=True))
    layers, path = read_geopackage(export(subject, ".gpkg")), export(subject, ".shp")
    assert set(layers) == {"depots", "customers", "tours", "central_depot", "trunk_tours"}
    for name, rows in layers.items():
        frame = geopandas.read_file(path.with_stem(f"plan_{name}"))
        assert frame.crs.to_epsg() == 4326
        for row, (*cells, shape) in zip(rows, frame.itertuples(index=False), strict=True):
            _fid, _blob, *expected, points = row.values()
            assert [None if cell != cell else cell for cell in cells] == approx(expected)
            assert shapely.get_coordinates(shape) == approx(points)


def test_a_driver_can_follow_the_stops_and_the_trucks_bring_what_the_vehicles_take(export):
    study = town(two_echelons=True)
    path, demand = export(planned(study), ".csv"), by_id(study.dataset.customers, "demand")
    taken, brought, visited = Counter(), Counter(), []
    for table, tour, capacity in (("stops", "tour", 100), ("trunk_stops", "trunk_tour", 300)):
        for _, group in groupby(records(path, table), lambda row, tour=tour: row[tour]):
            start, *stops, end = rows = list(group)
            assert [row["action"] for row in rows] == ["load", *["deliver"] * len(stops), "return"]
            assert (start["id"], float(end["on_board"])) == (end["id"], 0)
            points = [(float(row["lon"]), float(row["lat"])) for row in rows]
            left = float(start["on_board"])
            assert left <= capacity + 1e-6
            for n, row in enumerate(rows[1:], 1):
                left -= float(row["delivery"] or 0)
                assert (int(row["stop"]), float(row["on_board"])) == (n, approx(left, abs=1e-9))
                assert float(row["leg_km"]) == approx(1.2 * km_along(points[n - 1 : n + 1]))
                assert float(row["km_so_far"]) == approx(1.2 * km_along(points[: n + 1]))
            for row in stops:
                if table == "stops":
                    assert float(row["delivery"]) == approx(1.1 * demand[row["id"]])
                    taken[start["name"]] += float(row["delivery"])
                    visited.append(row["id"])
                else:
                    brought[row["name"]] += float(row["delivery"])
    assert sorted(visited) == sorted(demand)
    assert dict(brought) == approx(dict(taken))


def test_each_tour_prints_on_a_page_of_its_own(export):
    path = export(planned(town()), ".xlsx")
    sheets = read_workbook(path)
    starts = [line for line, row in enumerate(sheets["Stops"]) if row[2] == "load"]
    xml = zipfile.ZipFile(path).read(f"xl/worksheets/sheet{list(sheets).index('Stops') + 1}.xml")
    assert len(starts) > 5
    assert list(map(int, re.findall(rb'<brk id="(\d+)"', xml))) == starts[1:]


def test_the_workbook_names_its_units_and_states_what_had_an_effect(export):
    study = street(two_echelons=True, truck_count=4)
    edited = study.scenario.with_site("m", rule="closed", handling_cost=0.25, capacity=np.inf)
    sheets = read_workbook(export(planned(study.with_scenario(edited)), ".xlsx"))
    assert list(sheets) == [
        *("Summary", "Satellites", "Customers", "Tours", "Central depot", "Trunk tours"),
        *("Stops", "Trunk stops", "Assumptions", "Notes"),
    ]
    assert {"Load (kg)", "Length (km)", "Cost (EUR/day)"} < set(sheets["Tours"][0])
    assert {row[-1] for row in sheets["Trunk tours"][1:]} == {"Westyard (9 kg)", "Eastyard (15 kg)"}
    changes = "must stay closed; capacity unlimited; handling cost 0.25 EUR/kg"
    for row in (
        ["Data", "Central depot", "Harbour", ""],
        ["Vehicles", "Number of vehicles", "as needed", ""],
        ["Trucks", "Number of trucks", 4, ""],
        ["Satellites", "Opening cost", "30 to 40", "EUR/day"],
        ["Satellites", "Vehicles per satellite", "from 2 to unlimited", ""],
        ["Distances", "Detour factor", 1, ""],
        ["Edited satellites", "Midyard (m)", changes, ""],
    ):
        assert row in sheets["Assumptions"]
    stated = read_workbook(export(planned(street()), ".xlsx"))["Assumptions"]
    assert not re.search("Truck|Multi-start|tolerance", str(stated))


def test_a_tour_follows_the_roads(export):
    bends = [(0, 0), (0.1, 0), (0.15, 0.05), (0.2, 0), (0.5, 0), (0.85, 0), (0.9, 0), (1, 0)]
    study, roads = street(), Network(np.array([shapely.LineString(bends)]))
    study = replace(study, dataset=replace(study.dataset, road_network=roads))
    tours = read_geopackage(export(planned(study), ".gpkg"))["tours"]
    assert tours[0]["km"] == approx(2 * km_along(bends[:4]), rel=1e-4)
    assert [km_along(t["points"]) for t in tours] == approx([t["km"] for t in tours], rel=1e-4)


def test_a_tour_across_the_date_line_goes_the_short_way(export):
    study = with_customers(street(vehicle_capacity=30), lonlat=np.tile((-179.9, 0), (4, 1)))
    study = study.with_scenario(study.scenario.with_site("w", lonlat=(179.9, 0.0)))
    (tour,) = read_geopackage(export(planned(study), ".gpkg"))["tours"]
    assert (np.ptp(tour["points"][:, 0]), tour["km"]) == approx((0.2, 0.4 * DEGREE))


def test_what_is_unlimited_is_empty_and_a_locked_depot_is_listed_though_idle(export):
    study = street(vehicle_capacity=np.inf)
    study = study.with_scenario(
        study.with_new_site((50.0, 0.0)).scenario.with_site("new-1", rule="open")
    )
    subject = planned(study)
    layers = read_geopackage(export(subject, ".gpkg"))
    idle = layers["depots"][-1]
    assert [idle[x] for x in ("id", "tours", "load", "opening_cost")] == ["new-1", 0, 0, 30]
    assert [idle[x] for x in ("capacity", "utilisation", "vehicle_limit")] == [None] * 3
    assert {tour["fill"] for tour in layers["tours"]} == {None}
    stated = read_workbook(export(subject, ".xlsx"))["Assumptions"]
    assert ["Vehicles", "Vehicle capacity", "unlimited", ""] in stated


@pytest.mark.parametrize("suffix", WRITERS)
def test_without_demand_no_truck_drives(export, suffix):
    path = export(planned(with_customers(street(two_echelons=True), demand=np.zeros(4))), suffix)
    read = {
        ".gpkg": lambda: read_geopackage(path)["trunk_tours"],
        ".shp": lambda: geopandas.read_file(path.with_stem("plan_trunk_tours")),
        ".xlsx": lambda: read_workbook(path)["Trunk stops"][1:],
        ".csv": lambda: records(path, "trunk_stops"),
    }
    assert len(read[suffix]()) == 0


def test_a_name_never_becomes_a_formula_in_csv(export):
    study = with_customers(street(two_echelons=True), names=("=A1", "+A1", "@A1", "a;=A1"))
    path = export(planned(study.with_scenario(study.scenario.with_site("w", name="=A1"))), ".csv")
    cells = [cell for file in path.parent.iterdir() for row in read_csv(file) for cell in row]
    assert {"'=A1", "'=A1 (9 kg)", "a;'=A1"} < set(cells)
    assert not [cell for cell in cells if cell.startswith(("=", "+", "@"))]


def test_scenarios_are_compared_and_a_plan_that_is_out_of_date_is_refused(export):
    base = planned(street())
    dearer = base.result.study.scenario.with_values(vehicle_fixed_cost=21)
    rows = read_workbook(export(beside(base, "Dear", dearer), ".xlsx"))["Comparison"]
    assert rows[:2] == [["Figure", "Unit", "Base", "Dear"], ["Result", "", *["Best found"] * 2]]
    assert ["Total cost", "EUR/day", approx(LAST_LEG), approx(LAST_LEG + 3)] in rows
    with pytest.raises(InputError, match="Run the scenario again"):
        subject_of(base.project.with_entry(0, scenario=dearer), base.result)


@pytest.mark.parametrize("suffix", WRITERS)
def test_an_export_that_is_stopped_half_way_leaves_nothing(tmp_path, suffix):
    subject, cancel = planned(street()), threading.Event()
    steps = Steps(lambda _: cancel.set(), cancel)
    with pytest.raises(CancelledError), replacing_in(tmp_path) as drafts:
        WRITERS[suffix](subject, drafts / f"plan{suffix}", steps)
    assert contents_of(tmp_path) == {}
