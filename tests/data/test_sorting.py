import shapely

from itlp_desktop.data.importer import import_dataset
from itlp_desktop.data.request import ImportRequest
from itlp_desktop.data.sorting import data_files, with_files_sorted
from tests.data.sample import (
    DEMAND,
    DEMAND_ROWS,
    FLOWS,
    SITES,
    ZONES,
    flows,
    write_layer,
    write_xlsx,
    zone_squares,
)


def names(request):
    return {role: path.name for role, path in request.files.items()}


def test_a_folder_is_sorted_by_names_and_content(sample):
    sample.write("centroids.csv", ZONES)
    sample.write("b.csv", SITES)
    sample.write("c.csv", DEMAND)
    sample.write("rail_km.csv", ",A,B\nA,0,1\nB,1,0")
    sample.write("letter.docx", "Dear planner")
    write_layer(sample.folder / "d.shp", zone_squares())
    write_layer(sample.folder / "railways.gpkg", [shapely.LineString([(4, 51), (5, 51)])], id=[1])
    assert names(with_files_sorted(ImportRequest(), data_files([sample.folder]))) == {
        "zones": "centroids.csv",
        "sites": "b.csv",
        "demand": "c.csv",
        "outlines": "d.shp",
        "rail-network": "railways.gpkg",
        "rail-matrix": "rail_km.csv",
    }


def test_the_parts_of_a_shapefile_count_once(sample):
    path = write_layer(sample.folder / "zones.shp", zone_squares())
    assert data_files(sorted(sample.folder.iterdir())) == [path]


def test_each_sheet_finds_its_role(sample):
    zones, sites = ([row.split(",") for row in text.splitlines()] for text in (ZONES, SITES))
    path = write_xlsx(sample.folder / "all.xlsx", Data=DEMAND_ROWS, Sites=sites, Towns=zones)
    request = with_files_sorted(ImportRequest(), [path])
    assert flows(import_dataset(request).dataset) == FLOWS


def test_polygons_and_points_pair_up_in_either_order(sample):
    files = [
        write_layer(sample.folder / "nuts.shp", zone_squares()),
        sample.write("zones.csv", ZONES),
    ]
    for first, second in (files, files[::-1]):
        request = with_files_sorted(with_files_sorted(ImportRequest(), [first]), [second])
        assert names(request) == {"zones": "zones.csv", "outlines": "nuts.shp"}


def test_an_unnamed_file_replaces_nothing(sample):
    request = sample.request()
    assert with_files_sorted(request, [sample.write("x.csv", DEMAND)]) == request
