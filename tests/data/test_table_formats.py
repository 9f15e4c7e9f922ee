"""Workbooks, DBF, OMX and text encodings."""

import h5py
import numpy as np
import pytest

from itlp_desktop.errors import InputError
from tests.data.sample import (
    DEMAND,
    DEMAND_ROWS,
    FLOWS,
    MATRIX_ROWS,
    ZONES,
    flows,
    notes,
    write_dbf,
    write_ods,
    write_xlsx,
    write_zip,
)

WORKBOOKS = {
    "xlsx": lambda folder, rows: write_xlsx(folder / "od.xlsx", OD=rows),
    "xlsx named xls": lambda folder, rows: write_xlsx(folder / "od.XLS", OD=rows),
    "ods": lambda folder, rows: write_ods(folder / "od.ods", rows),
}
workbooks = pytest.mark.parametrize("write", WORKBOOKS.values(), ids=WORKBOOKS)


@workbooks
@pytest.mark.parametrize("rows", [DEMAND_ROWS, MATRIX_ROWS], ids=["long", "matrix"])
def test_workbooks(sample, write, rows):
    assert flows(sample.load(demand=write(sample.folder, [["Freight in 2020"], *rows]))) == FLOWS


@workbooks
def test_an_error_cell_is_not_taken_for_a_blank(sample, write):
    path = write(sample.folder, [["", 1001, 1002], [1001, 0, "#N/A"], [1002, 5, 0]])
    assert '"#ERROR" in row 2, column "1002"' in sample.question(demand=path).text


def test_rows_are_named_as_the_spreadsheet_numbers_them(sample):
    path = write_xlsx(sample.folder / "od.xlsx", (4, 2), OD=[*DEMAND_ROWS, [1001, 1003, "#N/A"]])
    assert '"#ERROR" in row 9' in sample.question(demand=path).text


def test_one_workbook_may_hold_the_whole_study(sample):
    path = write_xlsx(
        sample.folder / "study.xlsx",
        Notes=[["Made", "today"]],
        Terminals=[["Site", "Latitude", "Longitude"], ["A", 50.75, 5.625]],
        Zones=[row.split(",") for row in ZONES.splitlines()],
        Flows=DEMAND_ROWS,
    )
    dataset = sample.load(zones=path, sites=path, demand=path)
    assert flows(dataset) == FLOWS
    assert (dataset.sites.ids, dataset.sites.lonlat.tolist()) == (("A",), [[5.625, 50.75]])


def test_a_choice_of_sheets_is_asked_about(sample):
    path = write_xlsx(sample.folder / "od.xlsx", Low=DEMAND_ROWS[:2], High=DEMAND_ROWS, Empty=[])
    assert '"Low" or "High"' in sample.question(demand=path).text
    assert flows(sample.load({"demand.layer": "High"}, demand=path)) == FLOWS
    with pytest.raises(InputError, match="empty"):
        sample.load({"demand.layer": "Empty"}, demand=path)


def test_dbf_skips_deleted_records(sample):
    rows = [DEMAND_ROWS[0], [1001, 1003, 99], *DEMAND_ROWS[1:]]
    assert flows(sample.load(demand=write_dbf(sample.folder / "od.DBF", rows, {0}))) == FLOWS


def test_dbf_with_decimal_commas(sample):
    rows = [[str(cell).replace(".", ",") for cell in row] for row in DEMAND_ROWS]
    assert flows(sample.load(demand=write_dbf(sample.folder / "od.dbf", rows))) == FLOWS


@pytest.mark.parametrize("cell", ["n/a", "********", ""])
def test_dbf_without_a_number_is_not_zero(sample, cell):
    path = write_dbf(sample.folder / "od.dbf", [*DEMAND_ROWS, [1001, 1003, cell]])
    assert "in row 4" in sample.question(demand=path).text


def test_a_zipped_table(sample):
    path = write_zip(sample.folder / "od.zip", {"readme.txt": "Hello", "../2020/a.csv": DEMAND})
    assert flows(sample.load(demand=path)) == FLOWS


def write_omx(path, ids, **matrices):
    with h5py.File(path, "w") as file:
        for name, matrix in matrices.items():
            file[f"data/{name}"] = matrix
        if ids is not None:
            file["lookup/zones"] = ids
    return path


@pytest.mark.parametrize("ids", [[1003, 1001, 1002], [b"01003", b"01001", b"01002"]])
def test_omx_is_matched_through_its_lookup(sample, ids):
    matrix = np.array([[0, 850, 0], [0, 0, 1200.5], [0, 35926, 0]])
    path = write_omx(sample.folder / "od.omx", ids, bulk=2 * matrix, boxes=matrix)
    assert list(sample.question(demand=path).decision.choices) == ["boxes", "bulk"]
    assert flows(sample.load({"demand.layer": "boxes"}, demand=path)) == FLOWS


def test_omx_without_a_lookup_is_not_matched_by_position(sample):
    files = {
        "zones": "id,lon,lat\n2,5,50\n1,4,51\n",
        "demand": write_omx(sample.folder / "od.omx", None, od=[[0, 5], [0, 0]]),
    }
    key = sample.question(**files).decision.key
    assert flows(sample.load({key: "from-1"}, **files)) == {("1", "2"): 5}


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("utf-8-sig", ("Liège", "Łódź", "Αθήνα")),
        ("utf-16", ("Liège", "Łódź", "Αθήνα")),
        ("utf-16-be", ("Liège", "Łódź", "Αθήνα")),
        ("cp1252", ("Liège", "Besançon", "Côte-d\u2019Or")),
        ("cp1252", ("Tromsø", "Düsseldorf", "São João")),
        ("cp1250", ("Łódź", "Gdańsk", "Wrocław")),
        ("cp1251", ("София", "Пловдив", "Варна")),
        ("cp850", ("Liège", "Düsseldorf", "Köln")),
    ],
)
def test_encodings(sample, encoding, names):
    text = (
        ZONES.replace("Köln", "{2}").replace("Gent", "{1}").replace("Liège", "{0}").format(*names)
    )
    dataset = sample.load(zones=text.encode(encoding))
    assert dataset.zones.names == names
    assert ("encoding is not stated" in notes(dataset)) == encoding.startswith("cp")


def test_a_guessed_encoding_can_be_overruled(sample):
    zones = ZONES.replace("Liège", "Plzeň").encode("cp1250")
    assert sample.load({"zones.encoding": "cp1250"}, zones=zones).zones.names[0] == "Plzeň"


def test_a_stray_byte_does_not_spoil_the_other_names(sample):
    zones = ZONES.encode().replace(b"Gent", "Mâcon".encode("cp1252"))
    assert sample.load(zones=zones).zones.names == ("Liège", "Mâcon", "Köln")
