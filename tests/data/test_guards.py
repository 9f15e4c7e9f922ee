"""Size limits, damaged files, references to other files, and cancelling."""

import json
import struct
import subprocess
import sys
import threading
from concurrent.futures import CancelledError

import h5py
import pytest
import xlsxwriter

from itlp_desktop.data import limits
from itlp_desktop.data.formats.suffixes import FORMATS, ZIPS
from itlp_desktop.data.importer import import_dataset
from itlp_desktop.errors import InputError
from tests.data.sample import (
    DEMAND,
    DEMAND_ROWS,
    write_dbf,
    write_layer,
    write_ods,
    write_zip,
    zone_points,
)


@pytest.mark.parametrize("suffix", [*FORMATS, *ZIPS, ".pdf"])
@pytest.mark.parametrize("content", [b"", bytes(range(256)) * 4, b"{}", b"PK\x03\x04 cut"])
def test_nonsense_is_refused_by_name(sample, suffix, content):
    with pytest.raises(InputError, match=rf"^nonsense\{suffix}: "):
        sample.load(sites=sample.write(f"nonsense{suffix}", content))


def test_a_missing_file_is_named(sample):
    with pytest.raises(InputError, match=r"gone\.csv was not found"):
        sample.load(demand=sample.folder / "gone.csv")


@pytest.mark.parametrize("suffix", [".shp", ".dbf", ".gpkg", ".geojson", ".kml", ".vrt"])
def test_a_file_that_points_to_another_is_not_followed(sample, suffix):
    other = write_layer(sample.folder / "other.gpkg", zone_points())
    pointer = (
        f'<OGRVRTDataSource><OGRVRTLayer name="other"><SrcDataSource>{other}</SrcDataSource>'
        "</OGRVRTLayer></OGRVRTDataSource>"
    )
    write_dbf(sample.folder / "pointer.dbf", [["id"], [1001], [1002], [1003]])
    with pytest.raises(InputError, match=rf"^pointer\{suffix}: "):
        sample.load(zones=sample.write(f"pointer{suffix}", pointer))


def test_a_linked_coordinate_system_is_not_followed(sample):
    prj = write_layer(sample.folder / "o.shp", zone_points(), "EPSG:3857").with_suffix(".prj")
    feature = {
        "type": "Feature",
        "crs": {"type": "link", "properties": {"href": prj.as_uri(), "type": "esriwkt"}},
        "geometry": {"type": "Point", "coordinates": [600_000, 6_600_000]},
    }
    question = sample.question(sites=sample.write("s.geojson", json.dumps(feature)))
    assert question.decision.key == "sites.crs"


def test_an_omx_link_to_another_file_is_not_followed(sample):
    with h5py.File(sample.folder / "other.h5", "w") as other:
        other["od"] = [[0, 5], [5, 0]]
    with h5py.File(sample.folder / "od.omx", "w") as file:
        file["lookup/zones"] = [1001, 1002]
        file["data/od"] = h5py.ExternalLink(other_name := str(sample.folder / "other.h5"), "od")
        file.create_dataset("data/raw", (2, 2), "u1", external=[(other_name, 0, 4)])
    with pytest.raises(InputError, match="holds no matrix"):
        sample.load(demand=sample.folder / "od.omx")


def test_a_damaged_omx_is_refused_by_name(sample):
    path = sample.folder / "od.omx"
    with h5py.File(path, "w", libver="earliest") as file:
        file["data/od"] = [[0, 5], [5, 0]]
    path.write_bytes(path.read_bytes().replace(b"HEAP", b"????"))
    with pytest.raises(InputError, match=r"od\.omx: it cannot be read as OMX"):
        sample.load(demand=path)


def test_a_zip_is_judged_by_what_it_would_unpack(sample):
    data = bytearray(write_zip(sample.folder / "od.zip", {"od.csv": DEMAND}).read_bytes())
    unpacked_size_at = data.index(b"PK\x01\x02") + 24
    struct.pack_into("<I", data, unpacked_size_at, 3_000_000_000)
    with pytest.raises(InputError, match="more than 1,000 MB"):
        sample.load(demand=sample.write("od.zip", bytes(data)))


def test_one_far_cell_does_not_fill_the_memory(sample):
    with xlsxwriter.Workbook(sample.folder / "od.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", 1)
        sheet.write("XFD1048576", 1)
    with pytest.raises(InputError, match="more than 30,000,000 cells"):
        sample.load(demand=sample.folder / "od.xlsx")


def test_nor_does_a_repeated_one(sample):
    repeats = 'table:number-rows-repeated="5000"', 'table:number-columns-repeated="16000"'
    with pytest.raises(InputError, match="more than 30,000,000 cells"):
        sample.load(demand=write_ods(sample.folder / "od.ods", [[1]], *repeats))


def test_nor_does_a_huge_empty_matrix(sample):
    with h5py.File(sample.folder / "od.omx", "w") as file:
        file.create_dataset("data/od", (16_000, 16_000), "f8", chunks=True)
    with pytest.raises(InputError, match="more than 30,000,000 cells"):
        sample.load(demand=sample.folder / "od.omx")


@pytest.mark.parametrize(
    ("limit", "value", "cause"),
    [("ROWS", 3, "3 rows"), ("ZONES", 2, "2 zones with flows"), ("SITES", 1, "1 sites")],
)
def test_counts_are_limited(sample, monkeypatch, limit, value, cause):
    monkeypatch.setattr(limits, limit, value)
    demand = write_dbf(sample.folder / "od.dbf", [*DEMAND_ROWS, [1001, 1003, 1]])
    with pytest.raises(InputError, match=f"more than {cause}"):
        sample.load(demand=demand)


def test_progress_rises_and_cancel_stops_it(sample):
    cancel, steps = threading.Event(), []

    def on_progress(message, fraction):
        steps.append((fraction, message))
        if "demand" in message:
            cancel.set()

    with pytest.raises(CancelledError):
        import_dataset(sample.request(), on_progress, cancel)
    assert [message for _, message in sorted(steps)] == [
        f"Reading {role}.csv" for role in ("zones", "sites", "demand")
    ]


def test_the_types_load_without_the_readers():
    code = "import sys, itlp_desktop.data.dataset, itlp_desktop.data.request; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert {"pandas", "pyogrio", "h5py", "shapely", "pyproj"}.isdisjoint(loaded)
