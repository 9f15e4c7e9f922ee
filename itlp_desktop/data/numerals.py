"""Numbers as people write them: decimal commas, thousands separators, currency signs."""

import math
import re
import unicodedata
from typing import Any, NamedTuple

import numpy as np

from itlp_desktop.data.dataset import Floats
from itlp_desktop.data.reading import Reading, listed, quoted
from itlp_desktop.data.table import Cells, Mask, distinct

_MARKS = {".": "point", ",": "comma"}
_DECIMAL_CHOICES = {"point": "Decimal point, as in 1,234.5", "comma": "Decimal comma: 1.234,5"}
_ENOUGH_EXAMPLES = 10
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
    return 2 * sum(map(is_number, filled)) >= len(filled) > 0


def read_numbers(reading: Reading, cells: Cells, what: str) -> Numbers:
    """Reads a whole column with one decimal mark, and asks which where the cells do not tell.

    `what` names the column in that question.
    """
    if cells.dtype != object:
        values = cells.astype(np.float64)
        return Numbers(values, np.isnan(values))
    column = distinct(cells)
    by_mark = _by_mark(reading, column.values)
    values = by_mark[_decimal_mark(reading, column.values, by_mark, what)]
    return Numbers(values[column.codes], column.where(lambda cell: cell == "" or cell in _DASHES))


def read_degrees(reading: Reading, cells: Cells) -> Floats:
    """Degrees have no thousands, so either mark is a decimal one. NaN where unreadable."""
    by_mark = _by_mark(reading, cells.tolist())
    return np.where(np.abs(by_mark["."]) <= 360, by_mark["."], by_mark[","])


def _by_mark(reading: Reading, cells: list[Any]) -> dict[str, Floats]:
    """The value of each cell under either decimal mark."""
    point, comma = np.empty((2, len(cells)))
    for at, cell in enumerate(cells):
        if isinstance(cell, str) and not (cell.isascii() and cell.isdigit()):
            reading.check_cancel()
            point[at], comma[at] = spelled_number(cell, "."), spelled_number(cell, ",")
        else:
            point[at] = comma[at] = float(cell)
    return {".": point, ",": comma}


def _decimal_mark(reading: Reading, cells: list[Any], by_mark: dict[str, Floats], what: str) -> str:
    readable = {mark: ~np.isnan(values) for mark, values in by_mark.items()}
    differs = (by_mark["."] != by_mark[","]) & (readable["."] | readable[","])
    if not differs.any():
        return "."
    either = [cells[i] for i in np.flatnonzero(differs & readable["."] & readable[","])]
    only_fit = {mark: differs & ~readable[_other(mark)] for mark in _MARKS}
    proofs = {mark: cells[int(fit.argmax())] for mark, fit in only_fit.items() if fit.any()}
    likely = list(proofs) or _marks_by_context(reading, cells, either)
    if len(proofs) == 2:
        doubt = f"mixes decimal points and decimal commas, as in {listed([*proofs.values()])}"
    else:
        doubt = f"holds {listed(either[:1])}, which can be read in two ways"
    chosen = reading.decide(
        "decimal",
        "Decimal mark",
        _DECIMAL_CHOICES,
        guess=_MARKS[likely[0]] if len(likely) == 1 else None,
        question=f"{what} {doubt}. Which is the decimal mark?",
    )
    mark = "." if chosen == "point" else ","
    if not proofs:
        value = spelled_number(either[0], mark)
        reading.note(f"in {what}, {quoted(either[0])} is read as {value:g}.")
    return mark


def _marks_by_context(reading: Reading, cells: list[Any], either: list[str]) -> list[str]:
    """Settles cells like "1,200" from how the rest of the file is written, where that tells."""
    marks = {mark for mark in _MARKS for cell in either if mark in cell}
    if len(marks) > 1:
        return []
    mark = marks.pop()
    decided = {topic: decision.value for topic, decision in reading.decisions.items()}
    if decided.get("decimal") == _MARKS[_other(mark)]:
        return [_other(mark)]
    commas_separate = decided.get("separator") == "comma"
    # No format for decimals writes both "850" and "1,200": it would be "850,000" or "1,2".
    whole = [cell for cell in cells if isinstance(cell, str) and cell.isdigit() and cell != "0"]
    groups = whole and max(map(len, whole)) <= 3 and any(cell.endswith("0") for cell in either)
    if groups and len(either) >= _ENOUGH_EXAMPLES:
        return [_other(mark)]
    # Programs that write decimal commas separate their columns with something else.
    return ["."] if commas_separate and (mark == "," or not groups) else []


def _other(mark: str) -> str:
    return "," if mark == "." else "."
