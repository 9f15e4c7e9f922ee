"""Exports read back, with other code than wrote them."""

import csv
import sqlite3
from contextlib import closing

import shapely
from pypdf import PdfReader
from python_calamine import CalamineWorkbook


def read_csv(path, delimiter=","):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.reader(stream, delimiter=delimiter))


def read_workbook(path):
    """Each sheet's rows, by its name."""
    book = CalamineWorkbook.from_path(path)
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def summary_of(path):
    """A workbook's summary, by the keys that it shares with the JSON."""
    return {key: value for _, value, _, key in read_workbook(path)["Summary"][1:]}


def pdf_pages(path):
    """Each page's text, with one space between all words."""
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def pdf_text(path):
    return " ".join(pdf_pages(path))


def contents_of(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


def read_geopackage(path):
    """Each layer's rows as dictionaries, by plain SQL. `points` holds a row's coordinates."""
    with closing(sqlite3.connect(path)) as database:
        database.row_factory = sqlite3.Row
        layers = database.execute("select table_name from gpkg_contents where srs_id = 4326")
        return {
            name: [
                {**row, "points": _coordinates(row["geom"])}
                for row in database.execute(f"select * from {name}")
            ]
            for (name,) in layers.fetchall()
        }


def _coordinates(blob):
    envelope = (0, 32, 48, 48, 64)[blob[3] >> 1 & 7]
    return shapely.get_coordinates(shapely.from_wkb(blob[8 + envelope :]))
