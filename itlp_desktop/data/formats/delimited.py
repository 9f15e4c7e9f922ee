"""CSV and its kin."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from itlp_desktop.data.formats.grid import table_from_grid
from itlp_desktop.data.formats.text import read_text
from itlp_desktop.data.reading import Reading
from itlp_desktop.data.table import Table

# Commas come late because they also turn up inside numbers.
_SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " "}
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[ \t,;]*(?=[\r\n])', re.IGNORECASE)


def read_delimited(reading: Reading, path: Path) -> Table:
    text = read_text(reading, path)
    guess = _likely_separator(text[:200_000])
    if hint := _EXCEL_HINT.match(text):
        text = text[hint.end() :]
        guess = next((name for name, sign in _SEPARATORS.items() if sign == hint[1]), guess)
    choices = {name: name.capitalize() for name in _SEPARATORS}
    separator = _SEPARATORS[reading.decide("separator", "Separator", choices, guess=guess)]
    return table_from_grid(reading, _numbered_rows(reading, text, separator), delimited=True)


def _split(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)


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
    """The one that cuts most rows into the same number of cells."""

    def regular_rows(name: str) -> int:
        try:
            rows = list(islice(_split(sample, _SEPARATORS[name]), 200))
        except csv.Error:
            return 0
        return max(Counter(len(row) for row in rows if len(row) > 1).values(), default=0)

    scores = {name: regular_rows(name) for name in _SEPARATORS if name != "space"}
    best = max(scores.values())
    if best == 0:
        return "space" if regular_rows("space") else "comma"
    return next(name for name, score in scores.items() if score >= 0.6 * best)
