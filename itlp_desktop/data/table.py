"""The one shape into which every format is read."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from itlp_desktop.data.dataset import Geometries

Cells = NDArray[Any]
"""A column: numeric, or of objects that are trimmed text ("" for a blank) or numbers."""
Positions = NDArray[np.intp]
Mask = NDArray[np.bool_]

BATCH = 20_000
"""Rows per native call, so that none holds Python's lock long enough to stall a window."""


@dataclass(frozen=True, eq=False)
class Table:
    columns: dict[str, Cells]
    rows: Positions
    """Each row's number as the user sees it, from 1."""
    row_word: str = "row"
    shapes: Geometries | None = None
    """As in the file, None where a feature has none."""
    crs: str | None = None
    """As the file states it."""

    def __len__(self) -> int:
        return len(self.rows)

    def take(self, chosen: Mask | Positions) -> Self:
        return replace(
            self,
            columns={name: cells[chosen] for name, cells in self.columns.items()},
            rows=self.rows[chosen],
            shapes=None if self.shapes is None else self.shapes[chosen],
        )

    def texts(self, column: str) -> list[str]:
        return [cell_text(cell) for cell in self.columns[column].tolist()]

    def place(self, position: int) -> str:
        return f"{self.row_word} {self.rows[position]}"


class Distinct(NamedTuple):
    """A column as its different values, so that work on each is done once."""

    values: list[Any]
    codes: Positions
    """For each cell, its position in `values`."""

    def where(self, test: Callable[[Any], bool]) -> Mask:
        """The cells whose value passes the test."""
        return np.fromiter(map(test, self.values), bool, len(self.values))[self.codes]

    def text(self, position: int) -> str:
        return cell_text(self.values[self.codes[position]])


def distinct(cells: Cells) -> Distinct:
    if cells.dtype != object:
        values, codes = np.unique(cells, return_inverse=True)
        return Distinct(["" if value != value else value for value in values.tolist()], codes)
    seen: dict[Any, int] = {}
    codes = np.fromiter((seen.setdefault(c, len(seen)) for c in cells), np.intp, len(cells))
    return Distinct(list(seen), codes)


def is_blank(cell: Any) -> bool:
    return cell == ""


def cell_text(cell: Any) -> str:
    """A cell as the user would write it: 1001.0 is "1001" and NaN is blank."""
    if isinstance(cell, float):
        return "" if cell != cell else str(int(cell)) if cell.is_integer() else str(cell)
    return str(cell)


def clean_cell(value: Any) -> str | int | float:
    if isinstance(value, str):
        return value.strip() if value.isascii() else value.strip().strip("\ufeff\u200b").strip()
    if isinstance(value, bool):
        return int(value)
    if isinstance(value, int | float):
        return value if value == value else ""
    return "" if value is None else str(value)


def as_cells(values: Iterable[Any]) -> Cells:
    return np.fromiter((clean_cell(value) for value in values), dtype=object)


def is_unnamed(name: str) -> bool:
    """Whether `unique_names` gave this name to a column without a header."""
    return re.fullmatch(r"Column \d+", name) is not None


def unique_names(headers: Iterable[Any]) -> list[str]:
    """Column names: a blank one gets its position, a repeated one "(2)"."""
    names: dict[str, None] = {}
    for position, header in enumerate(headers, 1):
        name = stem = " ".join(cell_text(header).split()) or f"Column {position}"
        copy = 1
        while name in names:
            copy += 1
            name = f"{stem} ({copy})"
        names[name] = None
    return list(names)
