"""Large files are read in bulk, and must give what small ones give."""

import numpy as np
import pytest

from itlp_desktop.data.distribution.importer import DistributionImporter
from itlp_desktop.data.formats import delimited

IDS = ["A", *(f"{number:03}" for number in range(1, 120))]
KM = np.random.default_rng(0).integers(10_000, 500_000, (120, 120)) / 10_000
np.fill_diagonal(KM, 0)
CUSTOMERS = "id,lon,lat,demand\n" + "".join(f"{i},4.{i},50.8,5\n" for i in IDS[1:])


@pytest.fixture
def layers(city, monkeypatch):
    monkeypatch.setattr(delimited, "_BULK_CELLS", 1)

    def with_rows(rows, separator=",", end="\n"):
        path = city.write("km.csv", "")
        path.write_bytes("".join(separator.join(row) + end for row in rows).encode())
        return {"customers": CUSTOMERS, "depots": "id,lon,lat\nA,4,50.9", "distance_matrix": path}

    return with_rows


def square(spell="{:.4f}".format):
    return [["id", *IDS], *([i, *map(spell, row)] for i, row in zip(IDS, KM, strict=True))]


def long():
    pairs = ([IDS[i], IDS[j], f"{km:.4f}"] for (i, j), km in np.ndenumerate(KM))
    return [["from", "to", "km"], *pairs]


@pytest.mark.parametrize(
    ("rows", "separator", "end"),
    [
        (square(), ",", "\n"),
        (square(lambda km: f"{km:.4f}".replace(".", ",")), ";", "\r\n"),
        ([["Road distances"], [], *long(), []], "\t", "\r"),
    ],
    ids=["square", "commas", "long"],
)
def test_decimals_are_kept_as_numbers_and_ids_as_text(city, layers, rows, separator, end):
    importer = DistributionImporter(city.request(**layers(rows, separator, end)))
    assert importer.run().dataset.own_km.tolist() == KM.tolist()
    first, *_, last = importer.tables["distance-matrix"].columns.values()
    assert (first[-1], last.dtype) == ("119", np.float64)


def test_thousands_are_not_taken_for_decimals(city, layers):
    settings = layers(square(lambda km: f"{round(km * 1000):,}".replace(",", ".")), ";")
    assert city.question(**settings).decision.key == "distance-matrix.decimal"
    answers = {"distance-matrix.decimal": "comma", "distance-matrix.unit": "m"}
    assert city.load(answers, **settings).own_km == pytest.approx(KM, abs=0.0006)


def test_blank_and_inf_are_unreachable(city, layers):
    rows = square()
    rows[-1][1], rows[1][-1], rows[-1][2] = "", "", "inf"
    own_km = city.load(**layers(rows)).own_km
    assert np.argwhere(np.isinf(own_km)).tolist() == [[0, 119], [119, 0], [119, 1]]


@pytest.mark.parametrize("cell", ["n/a", "-1.5"])
def test_a_late_fault_is_named_with_its_place(city, layers, cell):
    rows = square()
    rows[-1][2] = cell
    assert f'"{cell}" in row 121, column "001"' in str(city.question(**layers(rows)))


def test_a_footnote_is_skipped(city, layers):
    rows = [*square(), ["Source: our router"]]
    assert city.load(**layers(rows)).own_km.tolist() == KM.tolist()
