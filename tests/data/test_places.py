"""Geometry, coordinate systems and zone outlines."""

import numpy as np
import pytest
import shapely

from itlp_desktop.errors import InputError
from tests.data.sample import (
    SITE_POINTS,
    ZONE_POINTS,
    ZONES,
    notes,
    write_layer,
    zone_points,
    zone_squares,
)

# Web Mercator, from its defining formula.
_LON, _LAT = np.radians(SITE_POINTS).T
MERCATOR = 6378137 * np.column_stack([_LON, np.log(np.tan(np.pi / 4 + _LAT / 2))])


def sites_csv(points):
    return "id,x,y\n" + "".join(f"{i},{x},{y}\n" for i, (x, y) in enumerate(points))


def first_zone(sample, shape):
    return sample.load(zones=write_layer(sample.folder / "z.gpkg", [shape, *zone_squares()[1:]]))


def test_a_multipart_zone_whose_centroid_is_outside_gets_an_inner_point(sample):
    islands = shapely.MultiPolygon([shapely.box(4, 50, 4.5, 51), shapely.box(6, 50, 6.5, 51)])
    assert islands.contains(shapely.Point(first_zone(sample, islands).zones.lonlat[0]))


def test_an_invalid_polygon_is_repaired_with_all_its_area(sample):
    dataset = first_zone(sample, shapely.Polygon([(5, 50), (6, 51), (6, 50), (5, 51)]))
    assert dataset.zones.shapes[0].is_valid
    assert dataset.zones.shapes[0].area == pytest.approx(0.5)
    assert "repaired 1 invalid polygon: feature 1" in notes(dataset)


def test_a_collection_is_reduced_to_its_area(sample):
    mixed = shapely.GeometryCollection([shapely.box(5, 50, 6, 51), shapely.Point(9, 55)])
    zones = first_zone(sample, mixed).zones
    assert (zones.shapes[0].geom_type, zones.lonlat[0].tolist()) == ("Polygon", [5.5, 50.5])


def test_a_zone_across_the_date_line_stays_there(sample):
    halves = shapely.MultiPolygon([shapely.box(179, 0, 180, 1), shapely.box(-180, 0, -177, 1)])
    assert first_zone(sample, halves).zones.lonlat[0].tolist() == [-179, 0.5]


def test_polygons_as_sites(sample):
    sites = sample.load(sites=write_layer(sample.folder / "s.shp", zone_squares())).sites
    np.testing.assert_allclose(sites.lonlat, ZONE_POINTS)


def test_lines_are_no_zones(sample):
    path = write_layer(
        sample.folder / "z.shp", [shapely.LineString([p, (6, 51)]) for p in ZONE_POINTS]
    )
    with pytest.raises(InputError, match="holds lines"):
        sample.load(zones=path)


@pytest.mark.parametrize(
    "content",
    [
        "Site;Latitude;Longitude\nA;50,750;5,625\nB;51,125;4,250",
        "Site;X;Y\nA;5.625;50.750\nB;4.250;51.125",
        "id,long name,x,y\nA,Trilogiport,5.625,50.75\nB,Dock,4.25,51.125",
        "id,wkt\nA,POINT (5.625 50.75)\nB,POINT Z (4.25 51.125 3)",
        "id,lon,lat\nA,5.625,50.75\nB,4.25,51.125\nTotal,9.875,101.875",
        "id,lon,lat\nA,5.625,50.75\nB,4.25,51.125\nTotal,,",
    ],
)
def test_coordinate_columns(sample, content):
    np.testing.assert_array_equal(sample.load(sites=content).sites.lonlat, SITE_POINTS)


@pytest.mark.parametrize("position", [",", "0,0", "5,unknown"])
def test_a_row_without_a_position_is_named(sample, position):
    sites = sites_csv(SITE_POINTS) + f"C,{position}"
    assert "row 4" in sample.question(sites=sites).text
    assert sample.load({"sites.no-position": "drop"}, sites=sites).sites.ids == ("0", "1")


def test_one_mistyped_coordinate_is_named(sample):
    with pytest.raises(InputError, match="outside the world: row 4"):
        sample.load(sites=sites_csv([*SITE_POINTS, (5.5, 5075)]))


@pytest.mark.parametrize("suffix", [".shp", ".gpkg", ".geojson"])
def test_layers_may_have_different_systems(sample, suffix):
    path = write_layer(
        sample.folder / f"s{suffix}", shapely.points(MERCATOR), "EPSG:3857", id=[1, 2]
    )
    np.testing.assert_allclose(sample.load(sites=path).sites.lonlat, SITE_POINTS)


def test_degrees_are_assumed_aloud(sample):
    assert "zones.csv, sites.csv: no coordinate system is stated" in notes(sample.load())


def test_metres_without_a_system_are_asked_about(sample):
    assert "--crs" in str(sample.question(sites=sites_csv(MERCATOR)))
    dataset = sample.load(sites=sites_csv(MERCATOR), crs="EPSG:3857")
    np.testing.assert_allclose(dataset.sites.lonlat, SITE_POINTS)
    np.testing.assert_array_equal(dataset.zones.lonlat, ZONE_POINTS)


@pytest.mark.parametrize(
    ("points", "stated", "true"),
    [(MERCATOR, "EPSG:4326", "EPSG:3857"), (SITE_POINTS, "EPSG:31370", "EPSG:4326")],
)
def test_a_stated_system_that_cannot_be_right_is_asked_about(sample, points, stated, true):
    path = write_layer(sample.folder / "s.shp", shapely.points(points), stated, id=[1, 2])
    assert "do not fit the stated" in sample.question(sites=path).text
    np.testing.assert_allclose(
        sample.load({"sites.crs": true}, sites=path).sites.lonlat, SITE_POINTS
    )


def test_an_unknown_system_is_refused(sample):
    with pytest.raises(InputError, match="not a known coordinate system"):
        sample.load(crs="EPSG:1")


def test_a_wrong_system_shows_as_a_layer_far_away(sample):
    question = sample.question(sites=sites_csv(MERCATOR), crs="EPSG:3035")
    assert question.decision.key == "sites.far"
    assert "sites.crs=" in str(question)


@pytest.mark.parametrize(("points", "crs"), [(SITE_POINTS, None), (MERCATOR, "EPSG:3857")])
def test_swapped_sites_are_caught(sample, points, crs):
    sites = sites_csv(np.fliplr(points))
    assert sample.question(sites=sites, crs=crs).decision.key == "sites.axes"
    dataset = sample.load({"sites.axes": "swap"}, sites=sites, crs=crs)
    np.testing.assert_allclose(dataset.sites.lonlat, SITE_POINTS)


def test_swapped_zones_are_caught(sample):
    zones = ZONES.replace("lon,lat", "lat,lon")
    key = sample.question(zones=zones).decision.key
    dataset = sample.load({key: "swap-zones"}, zones=zones)
    np.testing.assert_array_equal(dataset.zones.lonlat, ZONE_POINTS)
    np.testing.assert_array_equal(dataset.sites.lonlat, SITE_POINTS)


def test_impossible_latitudes_suggest_swapped_axes(sample):
    files = {
        "zones": "id,x,y\n1001,35,139\n1002,34,135\n1003,36,137",
        "sites": "id,x,y\nA,137,35",
    }
    assert sample.question(**files).decision.key == "zones.axes"
    assert sample.load({"zones.axes": "swap"}, **files).zones.lonlat[0].tolist() == [139, 35]


def test_a_single_far_site_is_pointed_out(sample):
    dataset = sample.load(sites=sites_csv([*SITE_POINTS, (51, 5)]))
    assert '1 far-off site: "2" in row 4' in notes(dataset)


@pytest.mark.parametrize(("answer", "lon"), [("merge", 5.75), ("drop", 5.5)])
def test_repeated_zone_ids(sample, answer, lon):
    shapes = [*zone_squares(), shapely.box(5.75, 50.25, 6.25, 50.75)]
    path = write_layer(sample.folder / "z.shp", shapes, id=[1001, 1002, 1003, 1001])
    assert '"1001" in feature 4, as in feature 1' in sample.question(zones=path).text
    zones = sample.load({"zones.duplicate-ids": answer}, zones=path).zones
    assert zones.lonlat[:, 0].tolist() == [lon, 3.75, 7]


def test_outlines_join_on_a_shared_column_and_leave_the_points(sample):
    liege, _, cologne = (shapely.box(x - 0.1, y - 0.1, x + 0.3, y + 0.3) for x, y in ZONE_POINTS)
    path = write_layer(
        sample.folder / "o.gpkg", [cologne, liege], nr=[1, 2], label=["Köln", "Liège"]
    )
    dataset = sample.load(outlines=path)
    assert dataset.zones.shapes.tolist() == [liege, None, cologne]
    np.testing.assert_array_equal(dataset.zones.lonlat, ZONE_POINTS)
    assert '2 of 3 zones found an outline, where "label" equals' in notes(dataset)


def test_outlines_without_a_shared_column_join_by_position(sample):
    path = write_layer(sample.folder / "o.gpkg", zone_squares()[::-1], nr=[1, 2, 3])
    assert sample.load(outlines=path).zones.shapes.tolist() == zone_squares()


def test_points_are_no_outlines(sample):
    with pytest.raises(InputError, match="no polygons"):
        sample.load(outlines=write_layer(sample.folder / "o.gpkg", zone_points()))
