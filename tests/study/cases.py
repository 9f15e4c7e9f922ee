"""The two real cases as import requests."""

from itlp_desktop.data.importer import import_dataset
from itlp_desktop.data.request import ImportRequest
from itlp_desktop.study.study import Study


def belgium_on_networks(shared_data):
    folder = shared_data / "cases" / "belgium"
    files = {
        "zones": folder / "centroids.shp",
        "sites": folder / "terminals.shp",
        "demand": folder / "od_road.dbf",
        "road-network": folder / "road_polylines.shp",
        "rail-network": folder / "rail_polylines.shp",
    }
    return Study(import_dataset(ImportRequest(files, fixed_cost=5e4, capacity=1e6)).dataset)


def europe_on_rail_links(shared_data):
    folder = shared_data / "cases" / "europe"
    files = {
        "zones": folder / "centroidsl2.shp",
        "sites": folder / "terminals.shp",
        "demand": folder / "od_nuts2_road.dbf",
        "rail-network": folder / "rail_links_straight.gpkg",
    }
    request = ImportRequest(files, filters={"sites": "rail=1,road=1"}, fixed_cost=2e7, capacity=1e7)
    return Study(import_dataset(request).dataset)
