"""Tiny studies in the formats that need native libraries, with answers that need no solver.

All places are on the equator, where the geodesic is an arc of a circle.
"""

import json
import math
from pathlib import Path

import h5py
import xlsxwriter

_RADIUS_KM = 6378.137
_DEGREE = math.radians(_RADIUS_KM)
"""In km."""

TERMINAL_DATA = "--zones zones.geojson --sites sites.xlsx --demand demand.omx"
TERMINAL_COSTS = "--detour 1 --road-rate 0.1 --drayage-rate 0.2 --rail-rate 0.02 --handling 1"
DEPOT_DATA = "--customers customers.csv --depots depots.csv"
TOUR_COSTS = (
    "--detour 1 --fixed-cost 30 --vehicle-capacity 10 --vehicle-fixed-cost 5 --vehicle-km-cost 1"
)
TRUNK = "--source 9.5,0 --truck-capacity 100 --truck-fixed-cost 7 --truck-km-cost 2"

LOCATION_ROUTING_COST = 2 * 30 + 2 * 5 + 2 * (0.2 + 0.1) * _DEGREE
"""Both depots open, and each sends one tour."""
TWO_ECHELON_COST = 30 + 2 * 5 + 2 * (0.1 + 0.9) * _DEGREE + 7 + 2 * 2 * 0.5 * _DEGREE
"""The far satellite is not worth the truck's journey, so the near one sends two tours."""


def terminal_cost(rail_rate: float) -> float:
    by_rail = 1000 * (0.2 * 0.2 * _DEGREE + rail_rate * 9.8 * _DEGREE + 2 * 1) + 2 * 500
    return min(by_rail, 1000 * 0.1 * 10 * _DEGREE)


def write(folder: Path) -> None:
    zones = [
        {
            "type": "Feature",
            "properties": {"id": number},
            "geometry": {"type": "Point", "coordinates": [1000 * _DEGREE * longitude, 0]},
        }
        for number, longitude in ((1, 10), (2, 20))
    ]
    mercator = {"type": "name", "properties": {"name": "EPSG:3857"}}
    layer = {"type": "FeatureCollection", "crs": mercator, "features": zones}
    (folder / "zones.geojson").write_text(json.dumps(layer), encoding="utf-8")

    with xlsxwriter.Workbook(folder / "sites.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row(0, 0, ["id", "lon", "lat", "fixed_cost", "capacity"])
        for row, site in enumerate([("west", 10.1), ("middle", 15), ("east", 19.9)], start=1):
            sheet.write_row(row, 0, [*site, 0, 500, 5000])

    with h5py.File(folder / "demand.omx", "w") as matrices:
        matrices.create_dataset("data/tonnes", data=[[0.0, 1000], [0, 0]], compression="gzip")
        matrices["lookup/zone"] = [1, 2]

    customers = "id,lon,lat,demand\nCafé,10.1,0,4\nCrèmerie,10.2,0,4\nÉpicerie,10.9,0,4\n"
    (folder / "customers.csv").write_text(customers, encoding="cp1252")
    (folder / "depots.csv").write_text("id,lon,lat\nnear,10,0\nfar,11,0\n", encoding="utf-8")
