"""Text files with millions of distances, which would fill the memory as one string for each."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from itertools import islice

import numpy as np

from itlp_desktop.data import words
from itlp_desktop.data.dataset import Floats
from itlp_desktop.data.formats.grid import table_from_grid
from itlp_desktop.data.numerals import is_numeric, spelled_number
from itlp_desktop.data.reading import Reading
from itlp_desktop.data.table import BATCH, Cells, Table, clean_cell

Rows = Iterator[tuple[int, list[str]]]
"""Each row's number and cells."""

_HEAD_ROWS = 100
_SQUARE_FROM_COLUMNS = 50
_LABELS = words.ORIGIN | words.DESTINATION | words.ID
_SWAP_MARKS = str.maketrans(",.", ".,")


class _IrregularError(Exception):
    pass


def table_in_bulk(reading: Reading, read_rows: Callable[[], Rows], most_rows: int) -> Table | None:
    """The first rows set the pattern for all. None if any departs from it."""
    trial = replace(reading, decisions=dict(reading.decisions), notes=[])
    head = table_from_grid(trial, islice(read_rows(), _HEAD_ROWS), delimited=True)
    body = (row for row in read_rows() if row[0] >= head.rows[0] and any(row[1]))
    try:
        table = _read(reading, head, body, most_rows)
    except _IrregularError:
        return None
    reading.decisions.update(trial.decisions)
    reading.notes += trial.notes
    return table


def _read(reading: Reading, head: Table, body: Rows, most_rows: int) -> Table:
    mark, numeric = _decimal_columns(reading, head)
    textual = [at for at in range(len(head.columns)) if at not in numeric]
    values = np.empty((most_rows, len(numeric)))
    texts = np.empty((most_rows, len(textual)), dtype=object)
    numbers, count = np.empty(most_rows, np.intp), 0
    shared = np.frompyfunc(cache(clean_cell), 1, 1)
    while batch := list(islice(body, max(1, 5 * BATCH // len(head.columns)))):
        reading.check_cancel()
        if count + len(batch) > most_rows or any(len(row) != len(head.columns) for _, row in batch):
            raise _IrregularError
        cells = np.array([row for _, row in batch], dtype=object)
        rows, count = slice(count, count + len(batch)), count + len(batch)
        numbers[rows] = [number for number, _ in batch]
        values[rows], texts[rows] = _numbers(cells[:, numeric], mark), shared(cells[:, textual])
    columns = dict(zip(numeric + textual, [*values[:count].T, *texts[:count].T], strict=True))
    return Table({name: columns[at] for at, name in enumerate(head.columns)}, numbers[:count])


def _decimal_columns(reading: Reading, head: Table) -> tuple[str, list[int]]:
    """The decimal mark and the columns to convert, where the first rows leave no doubt.

    The rest stay text: ids keep their spelling, and short numbers repeat, so they take little room.
    """
    names, columns = list(head.columns), list(head.columns.values())
    is_square = len(names) >= _SQUARE_FROM_COLUMNS
    if is_square:
        free = [at for at in range(1, len(names)) if not _has_words(columns[at])]
    else:
        free = [at for at in range(2, len(names)) if not words.mentions(names[at], _LABELS)]
    shown = {at: _marks_shown(columns[at]) for at in free}
    marks = set().union(*shown.values())
    if len(marks) != 1 or reading.answer("decimal") is not None:
        return ".", []
    return marks.pop(), [at for at in free if is_square or shown[at]]


def _marks_shown(cells: Cells) -> set[str]:
    """By cells such as 0.125, whose mark cannot separate thousands."""
    return {
        mark
        for cell in cells[:10]
        for mark, other in (".,", ",.")
        if math.isnan(spelled_number(cell, other)) and not math.isnan(spelled_number(cell, mark))
    }


def _has_words(cells: Cells) -> bool:
    return any(cells) and not is_numeric(cells)


def _numbers(cells: Cells, mark: str) -> Floats:
    texts = [cell or "nan" for cell in cells.ravel().tolist()]
    if mark == ",":
        texts = [text.translate(_SWAP_MARKS) for text in texts]
    try:
        return np.array(texts, dtype=np.float64).reshape(cells.shape)
    except ValueError:
        raise _IrregularError from None
