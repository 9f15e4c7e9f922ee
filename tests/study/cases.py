"""The two real cases as import requests."""

from itlp_desktop.data.importer import import_dataset
from itlp_desktop.data.request import ImportRequest
from itlp_desktop.study.distances.measure import measure
from itlp_desktop.study.model import Model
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


def _europe(shared_data, **networks):
    folder = shared_data / "cases" / "europe"
    names = {"zones": "centroidsl2.shp", "sites": "terminals.shp", "demand": "od_nuts2_road.dbf"}
    files = {role: folder / name for role, name in {**names, **networks}.items()}
    request = ImportRequest(files, filters={"sites": "rail=1,road=1"}, fixed_cost=2e7, capacity=1e7)
    return Study(import_dataset(request).dataset)


def europe_on_rail_links(shared_data):
    return _europe(shared_data, **{"rail-network": "rail_links_straight.gpkg"})


def europe_problem(shared_data):
    """The solver's benchmark case, on direct distances."""
    study = _europe(shared_data)
    settings = {"drayage_rate": 0.10, "handling": 3, "detour": 1, "max_drayage_km": 150}
    study = study.with_scenario(study.scenario.with_values(**settings))
    return Model(study, measure(study)).problem()
