"""Exports read back, with other code than wrote them."""

import csv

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
