"""From the raw cells of a sheet or text file to a table: finds the header, skips the trimmings."""

from collections.abc import Iterable, Sequence
from statistics import median_high
from typing import Any

import numpy as np

from itlp_desktop.data import limits, words
from itlp_desktop.data.numerals import is_number
from itlp_desktop.data.reading import Reading, counted, quoted
from itlp_desktop.data.table import BATCH, Table, cell_text, clean_cell, unique_names

Row = tuple[Any, ...]
_SAMPLE = 60
_NO_HEADER = "none"


def table_from_grid(
    reading: Reading, grid: Iterable[tuple[int, Sequence[Any]]], *, delimited: bool = False
) -> Table:
    """`grid` yields each row's number and cells."""
    numbers, rows = _filled_rows(reading, grid)
    if not rows:
        raise reading.error("the table is empty. Choose another file or sheet.")
    header_at = _choose_header(reading, numbers[:_SAMPLE], rows[:_SAMPLE])
    header = () if header_at is None else rows[header_at]
    start = 0 if header_at is None else header_at + 1
    if header_at:
        reading.note(f"skipped {counted(header_at, 'row')} above the header.")
    body = [i for i in range(start, len(rows)) if rows[i] != header]
    remarks = {i for i in body if _is_remark(rows[i], i > body[-1] - 10)}
    if remarks and len(remarks) < len(body):
        first = min(remarks)
        reading.note(
            f"skipped {counted(len(remarks), 'row')} of remarks, such as row {numbers[first]}: "
            f"{quoted(rows[first][-1])}."
        )
        body = [i for i in body if i not in remarks]
    if not body:
        raise reading.error("the table has a header but no rows. Choose another file or sheet.")

    width = max(len(header), max(len(rows[i]) for i in body))
    if delimited and header and width > len(header):
        labels = {cell_text(rows[i][0]) for i in body}
        if _lacks_corner(header, labels, width):
            header = ("", *header)
        else:
            long = next(i for i in body if len(rows[i]) > len(header))
            raise reading.error(
                f"row {numbers[long]} has {len(rows[long])} cells, but the header has "
                f"{len(header)}. Put quotes round values that hold the separator, or name every "
                "column."
            )
    limits.check_table(reading.file, len(body), width)
    cells = np.empty((len(body), width), dtype=object)
    for at in range(0, len(body), step := max(1, 5 * BATCH // width)):
        cells[at : at + step] = [_padded(rows[i], width) for i in body[at : at + step]]
    header = _padded(header, width)
    columns = {
        name: cells[:, j]
        for j, name in enumerate(unique_names(header))
        if header[j] != "" or any(cell != "" for cell in cells[:, j])
    }
    return Table(columns, np.fromiter((numbers[i] for i in body), np.intp, len(body)))


def _filled_rows(
    reading: Reading, grid: Iterable[tuple[int, Sequence[Any]]]
) -> tuple[list[int], list[Row]]:
    numbers, rows, width = [], [], 0
    for count, (number, raw) in enumerate(grid, 1):
        cells = [clean_cell(cell) for cell in raw]
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            numbers.append(number)
            rows.append(tuple(cells))
            width = max(width, len(cells))
        if count % 500 == 1:
            reading.check_cancel()
            limits.check_table(reading.file, count, width)
    return numbers, rows


def _padded(row: Row, width: int) -> Row:
    return row + ("",) * (width - len(row))


def _filled(row: Row) -> int:
    return len(row) - row.count("")


def _is_remark(row: Row, near_end: bool) -> bool:
    """A comment, or a footnote under the table such as "Source: Eurostat"."""
    if isinstance(row[0], str) and row[0].startswith("# ") and not any(map(is_number, row)):
        return True
    return near_end and _filled(row) == 1 and " " in str(row[-1]) and not is_number(row[-1])


def _choose_header(reading: Reading, numbers: list[int], rows: list[Row]) -> int | None:
    guess: int | None = _likely_header(rows)
    if guess is not None and _is_data(rows[guess], rows[guess + 1 :]):
        guess = None
    choices = {
        str(number): f"Row {number}: {', '.join(map(cell_text, row))[:40]}"
        for number, row in zip(numbers[: (guess or 0) + 10], rows, strict=False)
    }
    chosen = reading.decide(
        "header",
        "Header",
        choices | {_NO_HEADER: "No header"},
        guess=_NO_HEADER if guess is None else str(numbers[guess]),
    )
    return None if chosen == _NO_HEADER else numbers.index(int(chosen))


def _likely_header(rows: list[Row]) -> int:
    """Among the rows that span the table, the first with the most known column names."""
    span = median_high([len(row) for row in rows if _filled(row) > 1] or [1])
    margin = min(next(j for j, cell in enumerate(row) if cell != "") for row in rows[-10:])
    spanning = [i for i, row in enumerate(rows) if 2 * _filled(row) > span - margin]
    known = {i: sum(map(words.is_header_word, rows[i])) for i in spanning[:15]}
    named = [i for i in known if known[i] >= 2 and not any(map(is_number, rows[i]))]
    if named:
        return max(named, key=lambda i: (known[i], -i))
    labels = {cell_text(row[0]) for row in rows}
    return next(
        (i for i in spanning if len(rows[i]) >= span or _lacks_corner(rows[i], labels, span)), 0
    )


def _lacks_corner(header: Row, labels: set[str], width: int) -> bool:
    """R writes the header of a matrix without the cell above its row labels."""
    return len(header) == width - 1 and labels.issuperset(header)


def _is_data(row: Row, below: list[Row]) -> bool:
    """Whether a supposed header is just like the rows under it."""
    if not below or "" in row or sum(map(words.is_header_word, row)) >= 2:
        return False
    if words.squashed(cell_text(row[0])) in words.ZONE | words.SITE | words.ID | words.ORIGIN:
        return False
    kinds = [is_number(cell) for cell in row]
    labels = [cell_text(other[0]) for other in below]
    heads_a_matrix = len(set(labels)) == len(labels) and {*map(cell_text, row[1:])} <= {*labels}
    return any(kinds) and not heads_a_matrix and kinds == [is_number(cell) for cell in below[0]]
