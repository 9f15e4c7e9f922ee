"""The expected figures are those that the cases' description gives."""

import numpy as np
import pyogrio
import pytest
import shapely

from itlp_desktop.data.importer import import_dataset
from itlp_desktop.data.request import ImportRequest
from itlp_desktop.data.sorting import data_files, with_files_sorted
from itlp_desktop.errors import InputError

NUTS = "NUTS_RG_10M_2006_4326_LEVL_2.json"


def load(folder, filters=None, **names):
    files = {role: folder / name for role, name in ({"sites": "terminals.shp"} | names).items()}
    return import_dataset(ImportRequest(files, filters=filters or {})).dataset


def size(dataset):
    quantity = dataset.demand.quantity
    return (
        len(dataset.zones.ids),
        len(dataset.sites.ids),
        np.count_nonzero(quantity),
        quantity.sum(),
    )


@pytest.mark.parametrize("zones", ["centroids.shp", "bel_nuts2.shp"])
def test_belgium(shared_data, zones):
    dataset = load(shared_data / "cases/belgium", zones=zones, demand="od_road.dbf")
    assert size(dataset) == (11, 5, 110, 24_643_073)
    assert dataset.zones.names[dataset.zones.ids.index("1020303")] == "Prov. Liège"


def test_europe_with_outlines(shared_data):
    dataset = load(
        shared_data / "cases/europe",
        {"sites": "rail=1,road=1"},
        zones="centroidsl2.shp",
        demand="od_nuts2.dbf",
        outlines=NUTS,
    )
    assert size(dataset) == (280, 796, 26_366, 5_367_867_318)
    assert shapely.is_valid(dataset.zones.shapes).sum() == 205


def test_the_topojson_as_zones_agrees_with_gdal(shared_data, sample):
    path = shared_data / "cases/europe" / NUTS
    _, _, wkb, (codes,) = pyogrio.raw.read(path, columns=["NUTS_ID"])
    demand = "from,to,t\n" + "".join(f"{code},BE33,1\n" for code in codes)
    zones = sample.load(zones=path, demand=demand).zones
    assert zones.ids == tuple(codes)
    expected = shapely.from_wkb(wkb)
    valid = shapely.is_valid(expected)
    assert valid.sum() == 313
    assert shapely.equals_exact(zones.shapes[valid], expected[valid], 1e-9).all()


def test_the_topojson_lacks_the_ids_of_the_demand(shared_data):
    with pytest.raises(InputError, match="can be added as its outlines"):
        load(shared_data / "cases/europe", zones=NUTS, demand="od_nuts2_iww.dbf")


@pytest.mark.parametrize(
    ("case", "expected", "rail_lines"),
    [
        ("belgium", (11, 5, 110, 24_643_073), 359),
        ("europe", (276, 1024, 25_032, 4_227_934_443), 10_282),
    ],
)
def test_a_whole_folder(shared_data, case, expected, rail_lines):
    request = with_files_sorted(ImportRequest(), data_files([shared_data / "cases" / case]))
    dataset = import_dataset(request).dataset
    assert size(dataset) == expected
    assert len(dataset.rail_network.lines) == rail_lines
    assert dataset.zones.shapes is not None
