"""Numbers as people write them: decimal commas, thousands separators, currency signs."""

import math
import re
import unicodedata
from typing import Any, NamedTuple

import numpy as np

from itlp_desktop.data.dataset import Floats
from itlp_desktop.data.reading import Reading, quoted
from itlp_desktop.data.table import Cells, Mask, distinct

_MARKS = {".": "point", ",": "comma"}
_DECIMAL_CHOICES = {"point": "Decimal point, as in 1,234.5", "comma": "Decimal comma: 1.234,5"}
_UNLIMITED = frozenset({"inf", "+inf", "infinity", "infinite", "unlimited", "∞"})
_DASHES = frozenset("-\N{EN DASH}\N{EM DASH}")
_CURRENCY = re.compile(r"^(-?)(?:[€$£]|EUR|USD|GBP|CHF) ?| ?(?:[€$£°]|EUR|USD|GBP|CHF)$")
_RESPELL = str.maketrans({"\N{MINUS SIGN}": "-", "\N{RIGHT SINGLE QUOTATION MARK}": "'"})


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+|[1-9]\d?(?:{group}\d\d)+{group}\d{{3}}"
    return re.compile(
        rf"[+-]?(?:(?:\d+|{grouped})(?:{decimal}\d*)?|{decimal}\d+)(?:[eE][+-]?\d+)?", re.ASCII
    )


_PATTERNS = {".": _pattern(r"\.", ","), ",": _pattern(",", r"\.")}


class Numbers(NamedTuple):
    values: Floats
    """NaN where blank or unreadable."""
    blank: Mask


def spelled_number(text: str, decimal: str) -> float:
    """The value of a text written with this decimal mark, or NaN."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_RESPELL)
    if not _PATTERNS[decimal].fullmatch(text):
        if text.casefold() in _UNLIMITED:
            return math.inf
        text = _CURRENCY.sub(r"\1", text.removeprefix("'"))
        if not _PATTERNS[decimal].fullmatch(text):
            return math.nan
    group = "," if decimal == "." else "."
    return float(text.replace(group, "").replace(" ", "").replace("'", "").replace(",", "."))


def is_number(cell: Any) -> bool:
    if not isinstance(cell, str):
        return True
    return any(not math.isnan(spelled_number(cell, mark)) for mark in _MARKS)


def is_numeric(cells: Cells) -> bool:
    """Whether a column is meant to hold numbers, judged by its first filled cells."""
    filled = [cell for cell in cells[:200].tolist() if cell != "" and cell == cell]
    return 2 * sum(map(is_number, filled)) > len(filled)


def read_numbers(reading: Reading, cells: Cells, what: str, *, degrees: bool = False) -> Numbers:
    """Reads a whole column with one decimal mark, and asks which where the cells do not tell.

    `what` names the column in that question. Degrees never have a thousands separator.
    """
    if cells.dtype != object:
        values = cells.astype(np.float64)
        return Numbers(values, np.isnan(values))
    column = distinct(cells)
    by_mark = {mark: np.empty(len(column.values)) for mark in _MARKS}
    for position, cell in enumerate(column.values):
        plain = not isinstance(cell, str) or (cell.isascii() and cell.isdigit())
        for mark, values in by_mark.items():
            values[position] = float(cell) if plain else spelled_number(cell, mark)
    if degrees:
        values = np.where(np.abs(by_mark["."]) <= 360, by_mark["."], by_mark[","])
    else:
        values = by_mark[_decimal_mark(reading, column.values, by_mark, what)]
    blank = [cell == "" or cell in _DASHES for cell in column.values]
    return Numbers(values[column.codes], column.spread(blank, bool))


def _decimal_mark(reading: Reading, cells: list[Any], by_mark: dict[str, Floats], what: str) -> str:
    readable = {mark: ~np.isnan(values) for mark, values in by_mark.items()}
    differs = (by_mark["."] != by_mark[","]) & (readable["."] | readable[","])
    if not differs.any():
        return "."
    either = [cells[i] for i in np.flatnonzero(differs & readable["."] & readable[","])]
    proven = [mark for mark in _MARKS if (differs & ~readable[_other(mark)]).any()]
    if not proven:
        proven = _marks_by_layout(cells, either)
    sample = quoted(either[0] if either else cells[int(np.argmax(differs))])
    chosen = reading.decide(
        "decimal",
        "Decimal mark",
        _DECIMAL_CHOICES,
        guess=_MARKS[proven[0]] if len(proven) == 1 else None,
        question=(
            f"{what} mixes decimal points and decimal commas, as in "
            + " and ".join(quoted(cells[int(np.argmax(differs & ~readable[m]))]) for m in _MARKS)
            + ". Which is the decimal mark?"
            if len(proven) == 2
            else f"in {what}, {sample} can be read in two ways. Which is the decimal mark?"
        ),
    )
    mark = "." if chosen == "point" else ","
    if either and mark not in either[0]:
        reading.note(f"in {what}, {sample} is read as {spelled_number(either[0], mark):.0f}.")
    return mark


def _marks_by_layout(cells: list[Any], either: list[str]) -> list[str]:
    """Settles cells like "1,200" from the way that the rest of the column is written."""
    marks = {mark for mark in _MARKS for cell in either if mark in cell}
    if len(marks) > 1:
        return []
    mark = marks.pop()
    whole = [cell for cell in cells if isinstance(cell, str) and cell.isdigit() and cell != "0"]
    if any(len(cell) > 3 for cell in whole):
        return []
    # No format for decimals writes both "850" and "1,200": it would be "850,000" or "1,2".
    return [_other(mark)] if whole and any(cell.endswith("0") for cell in either) else []


def _other(mark: str) -> str:
    return "," if mark == "." else "."
