"""Shapefiles, GeoPackage, GeoJSON, TopoJSON and KML."""

import json
import sqlite3
from contextlib import closing

import numpy as np
import pytest
import shapely

from itlp_desktop.errors import InputError
from tests.data.sample import (
    FLOWS,
    SITE_POINTS,
    ZONE_NAMES,
    ZONE_POINTS,
    flows,
    write_layer,
    write_zip,
    zone_points,
    zone_squares,
)


def assert_clean_zones(dataset):
    assert flows(dataset) == FLOWS
    assert dataset.zones.names == tuple(ZONE_NAMES)
    np.testing.assert_allclose(dataset.zones.lonlat, ZONE_POINTS)


@pytest.fixture
def shapefile(sample):
    (sample.folder / "shp").mkdir()
    return write_layer(sample.folder / "shp" / "zones.shp", zone_squares())


@pytest.mark.parametrize("suffix", [".shp", ".gpkg", ".geojson", ".kml"])
@pytest.mark.parametrize(
    "shapes",
    [zone_points(), zone_squares(), list(shapely.force_3d(zone_squares(), 12))],
    ids=["points", "polygons", "with z"],
)
def test_every_format_gives_the_same_zones(sample, suffix, shapes):
    path = write_layer(
        sample.folder / f"z{suffix}", shapes, code=[1001, 1002, 1003], name=ZONE_NAMES
    )
    assert_clean_zones(sample.load(zones=path))


@pytest.mark.parametrize("lost", [[".prj"], [".cpg"], [".shx"], [".prj", ".cpg", ".shx"]])
def test_an_incomplete_shapefile_is_read_and_left_untouched(sample, shapefile, lost):
    for suffix in lost:
        shapefile.with_suffix(suffix).unlink()
    before = {file: file.read_bytes() for file in shapefile.parent.iterdir()}
    assert_clean_zones(sample.load(zones=shapefile))
    assert {file: file.read_bytes() for file in shapefile.parent.iterdir()} == before


def test_a_shapefile_in_any_letter_case(sample, shapefile):
    for suffix, name in {".shp": "Zones.Shp", ".dbf": "ZONES.Dbf", ".shx": "zones.SHX"}.items():
        shapefile.with_suffix(suffix).rename(shapefile.with_name(name))
    assert_clean_zones(sample.load(zones=shapefile.with_name("Zones.Shp")))


def test_a_zip_of_several_shapefiles_in_a_subfolder(sample, shapefile):
    write_layer(shapefile.with_name("Terminals.shp"), shapely.points(SITE_POINTS), id=["A", "B"])
    members = {f"study/gis/{f.name.upper()}": f.read_bytes() for f in shapefile.parent.iterdir()}
    path = write_zip(sample.folder / "gis.zip", members | {"__MACOSX/._zones.shp": b"\0"})
    dataset = sample.load(zones=path, sites=path)
    assert_clean_zones(dataset)
    assert dataset.sites.ids == ("A", "B")


@pytest.mark.parametrize(("encoding", "cpg"), [("cp1250", "ANSI 1250"), ("iso-8859-2", "88592")])
def test_a_stated_code_page_is_used(sample, encoding, cpg):
    names = ["Plzeň", "Brno", "Děčín"]
    path = sample.folder / "z.shp"
    write_layer(path, zone_points(), encoding=encoding, id=[1001, 1002, 1003], name=names)
    path.with_suffix(".cpg").write_text(cpg)
    assert sample.load(zones=path).zones.names == tuple(names)


def test_a_character_cut_by_the_field_width_is_dropped(sample, shapefile):
    dbf = shapefile.with_suffix(".dbf")
    dbf.write_bytes(dbf.read_bytes().replace(b"Gent ", b"Gent\xc3"))
    assert_clean_zones(sample.load(zones=shapefile))


@pytest.mark.parametrize(
    ("suffix", "damage", "cause"),
    [
        (".dbf", None, r"\.dbf file, which holds the ids, is missing"),
        (".dbf", lambda data: data[:-100], r"\.dbf file is cut short"),
        (".shp", lambda data: data[:-100], r"\.shp file is cut short"),
        (".dbf", lambda data: data[:4] + b"\2" + data[5:], "3 shapes but its .dbf file has 2"),
    ],
)
def test_a_damaged_shapefile_is_refused(sample, shapefile, suffix, damage, cause):
    part = shapefile.with_suffix(suffix)
    if damage:
        part.write_bytes(damage(part.read_bytes()))
    else:
        part.unlink()
    with pytest.raises(InputError, match=cause):
        sample.load(zones=shapefile)


def test_geopackage_layers_are_chosen_by_name_or_asked_about(sample):
    path = sample.folder / "study.gpkg"
    write_layer(path, shapely.points(SITE_POINTS), layer="candidates", id=["A", "B"])
    write_layer(path, zone_squares(), layer="nuts_2016")
    write_layer(path, zone_points(), layer="nuts_2021")
    assert '"nuts_2016" or "nuts_2021"' in sample.question(zones=path, sites=path).text
    dataset = sample.load({"zones.layer": "nuts_2021"}, zones=path, sites=path)
    assert_clean_zones(dataset)
    assert dataset.sites.ids == ("A", "B")


def test_a_geopackage_that_is_still_being_edited(sample):
    path = write_layer(
        sample.folder / "z.gpkg", zone_points(), fid=[1001, 1002, 1003], name=ZONE_NAMES
    )
    with closing(sqlite3.connect(path)) as editor:
        editor.execute("PRAGMA journal_mode = WAL")
        for (trigger,) in editor.execute(
            "SELECT name FROM sqlite_master WHERE type='trigger'"
        ).fetchall():
            editor.execute(f"DROP TRIGGER {trigger}")
        editor.execute("UPDATE z SET name = 'Ghent' WHERE fid = 1002")
        editor.commit()
        zones = sample.load(zones=path).zones
    assert dict(zip(zones.ids, zones.names, strict=True))["1002"] == "Ghent"


def test_geojson_ids_may_be_those_of_the_features(sample):
    features = [
        {"type": "Feature", "id": 1001 + i, "properties": {"name": name}, "geometry": point}
        for i, name in enumerate(ZONE_NAMES)
        for point in [{"type": "Point", "coordinates": ZONE_POINTS[i]}]
    ]
    text = json.dumps({"type": "FeatureCollection", "features": features})
    assert_clean_zones(sample.load(zones=sample.write("z.json", text.encode("utf-16"))))


def test_topojson_shares_and_reverses_arcs(sample):
    # Two unit squares side by side, from (4, 50); arc 0 is their common edge.
    topology = {
        "type": "Topology",
        "transform": {"scale": [0.5, 0.25], "translate": [4, 50]},
        "arcs": [
            [[2, 0], [0, 4]],
            [[2, 4], [-2, 0], [0, -4], [2, 0]],
            [[2, 0], [2, 0], [0, 4], [-2, 0]],
        ],
        "objects": {
            "zones": {
                "type": "GeometryCollection",
                "geometries": [
                    {"type": "Polygon", "id": 1001, "arcs": [[0, 1]]},
                    {"type": "MultiPolygon", "id": 1002, "arcs": [[[2, -1]]]},
                    {"type": "Point", "id": 1003, "coordinates": [6, 5]},
                ],
            }
        },
    }
    zones = sample.load(zones=sample.write("z.topojson", json.dumps(topology))).zones
    assert zones.lonlat.tolist() == [[4.5, 50.5], [5.5, 50.5], [7, 51.25]]
    assert zones.shapes[1].equals(shapely.box(5, 50, 6, 51))


def test_kmz_with_folders_and_extended_data(sample):
    def placemark(name, capacity, lon):
        return (
            f"<Placemark><name>{name}</name><ExtendedData><Data name='capacity'>"
            f"<value>{capacity}</value></Data></ExtendedData>"
            f"<Point><coordinates> {lon}, 51,0 </coordinates></Point></Placemark>"
        )

    kml = (
        "<kml xmlns='http://www.opengis.net/kml/2.2'><Document>"
        f"<Folder><name>Built</name>{placemark('A', 10, 5)}</Folder>"
        f"<Folder><name>Planned</name>{placemark('B', 20, 4.5)}</Folder></Document></kml>"
    )
    path = write_zip(sample.folder / "sites.kmz", {"doc.kml": kml})
    assert sample.load(sites=path).sites.ids == ("A", "B")
    sites = sample.load(sites=path, filters={"sites": "folder=Planned"}).sites
    assert (sites.lonlat.tolist(), sites.capacity.tolist()) == ([[4.5, 51]], [20])
