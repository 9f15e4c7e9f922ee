"""CSV and its kin."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import islice
from pathlib import Path

from itlp_desktop.data import limits, words
from itlp_desktop.data.formats.bulk import table_in_bulk
from itlp_desktop.data.formats.grid import table_from_grid
from itlp_desktop.data.formats.text import read_text
from itlp_desktop.data.reading import Reading
from itlp_desktop.data.table import Table

# Commas come late because they also turn up inside numbers.
_SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " "}
_LINE = re.compile(r"[^\r\n]+(?:\r{0,2}\n|\r|$)|\r?\n|\r")
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[ \t,;]*(?=[\r\n])', re.IGNORECASE)
_BULK_CELLS = 250_000


def read_delimited(reading: Reading, path: Path) -> Table:
    text = read_text(reading, path)
    guess = _likely_separator(text[:200_000])
    if hint := _EXCEL_HINT.match(text):
        text = text[hint.end() :]
        guess = next((name for name, sign in _SEPARATORS.items() if sign == hint[1]), guess)
    choices = {name: name.capitalize() for name in _SEPARATORS}
    separator = _SEPARATORS[reading.decide("separator", "Separator", choices, guess=guess)]
    line_ends, cells = max(map(text.count, "\r\n")), text.count(separator)
    limits.check_count(reading.file, line_ends - 1, limits.ROWS, "rows")
    limits.check_count(reading.file, cells, limits.CELLS, "cells")
    read_rows = partial(_numbered_rows, reading, text, separator)
    in_bulk = cells >= _BULK_CELLS and (reading.glance or reading.role == "distance-matrix")
    table = table_in_bulk(reading, read_rows, line_ends + 1) if in_bulk else None
    return table or table_from_grid(reading, read_rows(), delimited=True)


def _split(text: str, separator: str) -> Iterator[list[str]]:
    lines = (line[0] for line in _LINE.finditer(text))
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _numbered_rows(reading: Reading, text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    number = 0
    try:
        for number, row in enumerate(_split(text, separator), 1):
            if row and row[-1].count("\n") > 1 and row[-1].count(separator) >= len(row):
                raise reading.error(f"row {number} opens a quotation mark. Close or remove it.")
            yield number, row
    except csv.Error as error:
        raise reading.error(
            f"row {number + 1} cannot be read ({error}). Look for an unclosed quotation mark."
        ) from error


def _likely_separator(sample: str) -> str:
    """Of those that cut most rows into the same number of cells, the one that finds a header."""
    regular, known = {}, {}
    for name, sign in _SEPARATORS.items():
        try:
            rows = [row for row in islice(_split(sample, sign), 200) if len(row) > 1]
        except csv.Error:
            rows = []
        regular[name] = max(Counter(map(len, rows)).values(), default=0)
        known[name] = max(
            (sum(map(words.is_header_word, row[:50])) for row in rows[:15]), default=0
        )
    spaces = regular.pop("space")
    best = max(regular.values())
    if best == 0:
        return "space" if spaces else "comma"
    return max(
        (name for name in regular if regular[name] >= 0.6 * best), key=lambda name: known[name] >= 2
    )
