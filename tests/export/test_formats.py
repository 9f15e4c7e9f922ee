import zipfile
from dataclasses import replace

import geopandas
import numpy as np
import pyogrio
import pytest
import shapely

from itlp_desktop.export import gis, workbook
from itlp_desktop.export.formats import WRITERS
from itlp_desktop.export.subject import Subject
from itlp_desktop.export.table import Column, Table
from itlp_desktop.study.progress import Steps
from tests.export.reading import read_csv, read_workbook, summary_of
from tests.export.subjects import renamed, subject_of, with_other
from tests.study.corridor import (
    BY_RAIL,
    BY_ROAD,
    DEGREE,
    ROAD_ONLY,
    corridor,
    on_equator,
    with_data,
)

LAYERS = ("terminals", "links", "flows", "zones")
TOTAL = 1500 * BY_RAIL + 10 * BY_ROAD / 2 + 10_000
FORMULAS = ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1", "\t=1", "{=1+1}", "a;=1+1", "a\n=1+1"]
gis_formats = pytest.mark.parametrize("suffix", [".gpkg", ".shp"])


@pytest.fixture
def export(tmp_path):
    def write(subject, suffix):
        path = tmp_path / f"plan{suffix}"
        WRITERS[suffix](subject, path, Steps())
        return path

    return write


def layer(path, name):
    if path.suffix == ".gpkg":
        return geopandas.read_file(path, layer=name)
    return geopandas.read_file(path.with_stem(f"plan_{name}"))


@gis_formats
def test_the_layers_hold_the_plan_where_it_lies(export, suffix):
    path = export(subject_of(corridor()), suffix)
    terminals, links, flows, zones = found = [layer(path, name) for name in LAYERS]

    assert [each.crs.to_epsg() for each in found] == [4326] * 4
    assert list(terminals.id) == ["w", "e"]
    assert list(terminals.geometry.x) == [0.5, 9.5]
    assert list(terminals.throughput) == pytest.approx([1500, 1500])
    assert terminals.capacity.isna().all()
    assert (links.from_id[0], links.to_id[0], links.quantity[0]) == ("w", "e", pytest.approx(1500))
    assert links.km[0] == pytest.approx(9 * DEGREE)
    assert list(flows["mode"]) == ["intermodal", "intermodal", "road"]
    assert [[x for x, _ in line.coords] for line in flows.geometry] == [
        [0, 0.5, 9.5, 10],
        [10, 9.5, 0.5, 0],
        [0, 5],
    ]
    assert list(flows.entry.isna()) == [False, False, True]
    assert flows.quantity @ flows.unit_cost + terminals.fixed_cost.sum() == pytest.approx(TOTAL)
    assert list(zones.road) == pytest.approx([10, 10, 0])
    assert list(zones.intermodal) == pytest.approx([1500, 0, 1500])


@gis_formats
def test_ids_and_names_come_back_as_they_were_from_batch_to_batch(export, suffix, monkeypatch):
    monkeypatch.setattr(gis, "_ROWS_AT_ONCE", 1)
    ids, names = ("007", "-12", "1e3"), ("Łódź", "=1+1", "東京" * 30)
    zones = layer(export(subject_of(renamed(ids, names)), suffix), "zones")
    assert (tuple(zones.id), tuple(zones.name)) == (ids, names)


@pytest.mark.filterwarnings("error:Normalized", "ignore:Value .* has been truncated")
def test_shapefiles_have_short_names_of_their_own_and_cut_long_text_between_letters(export):
    path = export(subject_of(renamed(("a", "b", "c"), ("é" * 300, "b", "c"))), ".shp")
    assert {"orig_name", "dest", "dest_name", "road_cost"} < set(layer(path, "flows").columns)
    assert layer(path, "zones").name[0] == "é" * 127


@gis_formats
def test_zones_keep_their_outlines_even_if_some_have_none(export, suffix):
    study = corridor()
    islands = shapely.MultiPolygon([shapely.box(9, -1, 11, 1), shapely.box(12, 0, 13, 1)])
    shapes = np.array([shapely.box(-1, -1, 1, 1), None, islands])
    study = with_data(study, zones=replace(study.dataset.zones, shapes=shapes))
    zones = layer(export(subject_of(study), suffix), "zones")
    assert [shape and shape.area for shape in zones.geometry] == [4, None, 5]
    assert list(zones.lon) == [0, 5, 10]


def test_a_link_across_the_date_line_goes_the_short_way(export):
    study = corridor()
    study = with_data(
        study,
        zones=replace(study.dataset.zones, lonlat=on_equator(175, 180, -175)),
        sites=replace(study.dataset.sites, lonlat=on_equator(175.5, -179.5, -175.5)),
    )
    assert layer(export(subject_of(study), ".gpkg"), "links").geometry[0].length == 9


@gis_formats
def test_a_plan_without_terminals_has_empty_layers_with_their_fields(export, suffix):
    path = export(subject_of(corridor(fixed_cost=1e9)), suffix)
    assert [len(layer(path, name)) for name in LAYERS] == [0, 0, 3, 3]
    file, name = (path, "links") if suffix == ".gpkg" else (path.with_stem("plan_links"), None)
    info = pyogrio.read_info(file, layer=name)
    assert (info["geometry_type"], info["crs"]) == ("LineString", "EPSG:4326")
    assert dict(zip(info["fields"], info["dtypes"], strict=True))["quantity"] == "float64"


def test_the_workbook_holds_numbers_in_full_and_the_inputs(export):
    path = export(subject_of(corridor(budget=20_000, link_cost=2)), ".xlsx")
    summary, sheets = summary_of(path), read_workbook(path)
    assert summary["total_cost"] == pytest.approx(TOTAL + 18 * DEGREE, rel=1e-9)
    assert summary["road_only_cost"] == pytest.approx(ROAD_ONLY, rel=1e-9)
    assert summary["costs.links"] == pytest.approx(sheets["Links"][1][-1]) == 18 * DEGREE
    assert sheets["Terminals"][0][3] == "Throughput (t/year)"
    assert ["Rules", "Budget", 20_000, "EUR/year"] in sheets["Assumptions"]


@pytest.mark.parametrize("text", [*FORMULAS, "<r>a & b</r>", "https://example.org", "007"])
def test_no_text_becomes_a_formula_or_a_link_in_the_workbook(tmp_path, text):
    path = tmp_path / "plan.xlsx"
    workbook.write_workbook([Table("t", (Column("x", [text], text),))], path, Steps())
    assert read_workbook(path)["T"] == [[text], [text]]
    sheet = zipfile.ZipFile(path).read("xl/worksheets/sheet1.xml")
    assert b"<f>" not in sheet
    assert b"<f " not in sheet
    assert b"hyperlink" not in sheet


@pytest.mark.parametrize("delimiter", ",;\t")
def test_no_text_becomes_a_formula_in_csv_whatever_the_separator_is_taken_to_be(export, delimiter):
    for start in range(0, len(FORMULAS), 3):
        texts = tuple(FORMULAS[start : start + 3])
        path = export(subject_of(renamed(texts, texts)), ".csv")
        cells = [
            cell
            for file in path.parent.glob("*.csv")
            for row in read_csv(file, delimiter)
            for cell in row
        ]
        assert any("1" in cell for cell in cells)
        assert not [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@"))]


def test_csv_keeps_ordinary_ids_and_marks_the_rest(export):
    path = export(subject_of(renamed(("007", "-12", "=A1"), ("Łódź", "a-b, c", "x"))), ".csv")
    rows = read_csv(path.with_stem("plan_zones"))
    assert [row[:2] for row in rows] == [
        ["id", "name"],
        ["007", "Łódź"],
        ["-12", "a-b, c"],
        ["'=A1", "x"],
    ]


@pytest.mark.parametrize(("count", "sizes"), [(0, [0]), (4, [4]), (9, [4, 4, 1])])
def test_a_table_too_long_for_a_sheet_goes_on_in_the_next(tmp_path, monkeypatch, count, sizes):
    monkeypatch.setattr(workbook, "ROWS_PER_SHEET", 4)
    table = Table("flows", (Column("n", np.arange(count)),))
    workbook.write_workbook([table], tmp_path / "plan.xlsx", Steps())
    sheets = read_workbook(tmp_path / "plan.xlsx")
    assert list(sheets) == ["Flows", "Flows 2", "Flows 3"][: len(sizes)]
    assert [len(rows) - 1 for rows in sheets.values()] == sizes
    assert [n for rows in sheets.values() for (n,) in rows[1:]] == list(range(count))


def test_the_comparison_has_only_scenarios_that_are_up_to_date(export):
    base = subject_of(corridor())
    project = with_other(with_other(base.project, "Dear", fixed_cost=1e9), "Edited since")
    edited = project.named("Edited since")
    project = project.with_entry(edited.key, scenario=edited.scenario.with_values(handling=9))
    rows = read_workbook(export(Subject.of(project, base.result), ".xlsx"))["Comparison"]
    assert rows[0] == ["Figure", "Unit", "Base", "Dear"]
    assert ["Total cost", "EUR/year", pytest.approx(TOTAL), pytest.approx(ROAD_ONLY)] in rows


@gis_formats
def test_a_path_that_looks_like_an_address_is_still_a_path(tmp_path, monkeypatch, suffix):
    monkeypatch.chdir(tmp_path)
    folder = tmp_path / "Final!draft"
    folder.mkdir()
    WRITERS[suffix](subject_of(corridor()), folder / f"a;b!plan{suffix}", Steps())
    assert list(tmp_path.iterdir()) == [folder]
    for file in list(folder.iterdir()):
        file.rename(tmp_path / file.name.removeprefix("a;b!"))
    assert list(layer(tmp_path / f"plan{suffix}", "terminals").id) == ["w", "e"]
