"""A table model over whole columns, so that sorting and searching stay quick on many rows.

Rows are always named by their position in the columns, whatever order they are shown in.
"""

import csv
import io
import math
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
)

from itlp_desktop.ui.widgets.text import tooltip

Index = QModelIndex | QPersistentModelIndex
Rows = NDArray[np.intp]

# Looked up once: `data` is called for every role of every visible cell.
_DISPLAY = Qt.ItemDataRole.DisplayRole.value
_ALIGNMENT = Qt.ItemDataRole.TextAlignmentRole.value
_TOOLTIP = Qt.ItemDataRole.ToolTipRole.value
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
WIDEST_TEXT = 24
"""Characters that a column is made wide enough for; a tooltip gives longer text in full."""


@dataclass(frozen=True, eq=False)
class NumberColumn:
    title: str
    values: NDArray[Any]
    write: Callable[[float], str]
    help: str = ""
    alignment = _RIGHT

    def __len__(self) -> int:
        return len(self.values)

    def text(self, row: int) -> str:
        value = self.values[row]
        return "" if math.isnan(value) else self.write(value)

    def sort_keys(self) -> NDArray[Any]:
        return self.values

    def matches(self, word: str) -> NDArray[np.bool_]:
        return np.zeros(len(self), bool)

    def copied(self, rows: Rows) -> list[str]:
        return [f"{x:.15g}" if math.isfinite(x) else "" for x in self.values[rows].tolist()]


class TextColumn:
    """Names, and for each row its position among them; by default one name a row."""

    alignment = _LEFT

    def __init__(
        self, title: str, names: Sequence[str], codes: NDArray[Any] | None = None, help: str = ""
    ) -> None:
        self.title = title
        self.help = help
        self._names = names
        self._codes = np.arange(len(names)) if codes is None else codes

    def __len__(self) -> int:
        return len(self._codes)

    def text(self, row: int) -> str:
        return self._names[self._codes[row]]

    def sort_keys(self) -> NDArray[Any]:
        # Padding puts Tour 9 before Tour 10.
        keys = [re.sub(r"\d+", lambda x: x[0].zfill(20), _folded(name)) for name in self._names]
        return np.unique(keys, return_inverse=True)[1][self._codes]

    def matches(self, word: str) -> NDArray[np.bool_]:
        return np.array([word in _folded(name) for name in self._names], bool)[self._codes]

    def copied(self, rows: Rows) -> list[str]:
        # A spreadsheet would take a pasted name that starts like a formula for one.
        names = [f"'{name}" if name.startswith(tuple("=+-@")) else name for name in self._names]
        return [names[code] for code in self._codes[rows].tolist()]


Column = NumberColumn | TextColumn


def _folded(text: str) -> str:
    """Without case or accents, so that "liege" finds Liège."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


class ColumnModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.columns: Sequence[Column] = ()
        self.shown: Rows = np.empty(0, np.intp)
        """The rows that match the search, in the order shown."""
        self._words: list[str] = []
        self._sort_column = -1
        self._descending = False

    def set_columns(self, columns: Sequence[Column]) -> None:
        shown = self._arranged(columns)
        if len(shown) and len(columns) == len(self.columns) and np.array_equal(shown, self.shown):
            # No reset, so the selection and an open editor survive.
            self.columns = columns
            last = len(columns) - 1
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, last)
            self.dataChanged.emit(self.index(0, 0), self.index(len(shown) - 1, last))
            return
        self.beginResetModel()
        self.columns, self.shown = columns, shown
        self.endResetModel()

    def search(self, text: str) -> None:
        """Show only rows in which every word occurs."""
        self._words = _folded(text).split()
        self.set_columns(self.columns)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sort_column = column
        self._descending = order == Qt.SortOrder.DescendingOrder
        self.set_columns(self.columns)

    def _arranged(self, columns: Sequence[Column]) -> Rows:
        rows = np.arange(len(columns[0]) if columns else 0)
        for word in self._words if len(rows) else ():
            rows = rows[np.any([column.matches(word) for column in columns], axis=0)[rows]]
        if not 0 <= self._sort_column < len(columns):
            return rows
        keys = columns[self._sort_column].sort_keys()[rows]
        return rows[np.argsort(-keys if self._descending else keys, kind="stable")]

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.shown)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _READ_ONLY

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role == _DISPLAY:
            return self.columns[index.column()].text(self.shown[index.row()])
        if role == _ALIGNMENT:
            return self.columns[index.column()].alignment
        if role == _TOOLTIP and len(text := self.data(index)) > WIDEST_TEXT // 2:
            return tooltip(text)
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if orientation == Qt.Orientation.Vertical or section >= len(self.columns):
            return None
        column = self.columns[section]
        if role == _TOOLTIP:
            return tooltip(column.help) if column.help else None
        return {_DISPLAY: column.title, _ALIGNMENT: column.alignment}.get(role)


def as_text(columns: Sequence[Column], rows: Rows) -> str:
    """Tab-separated with a header, and numbers unrounded, for pasting into a spreadsheet."""
    text = io.StringIO()
    writer = csv.writer(text, dialect="excel-tab", lineterminator="\n")
    writer.writerow(column.title for column in columns)
    for row in zip(*(column.copied(rows) for column in columns), strict=True):
        writer.writerow(row)
    return text.getvalue()
