"""The first rows of a file."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QTableView

from itlp_desktop.data.inspection import Preview
from itlp_desktop.data.questions import Decision

_Index = QModelIndex | QPersistentModelIndex
_TOP = QModelIndex()
_NOTHING = Preview((), {}, 0, {})
_WIDEST_COLUMN = 220


class _PreviewModel(QAbstractTableModel):
    def __init__(self, view: QTableView) -> None:
        super().__init__(view)
        self.headers: list[str] = []
        self.rows: list[tuple[int, tuple[str, ...]]] = []

    def rowCount(self, parent: _Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: _Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.headers)

    def data(self, index: _Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        shown = role == Qt.ItemDataRole.DisplayRole
        return self.rows[index.row()][1][index.column()] if shown else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        if orientation == Qt.Orientation.Horizontal:
            return self.headers[section]
        return str(self.rows[section][0])


class PreviewTable(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self._model = _PreviewModel(self)
        self.setModel(self._model)
        self.setAccessibleName("Preview")
        self.setAlternatingRowColors(True)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)

    def show_rows(self, preview: Preview | None, decisions: Sequence[Decision]) -> None:
        """Under its name, each column that is in use says what for."""
        preview = preview or _NOTHING
        names = set(preview.columns)
        uses = {d.value: f"▸ {d.title}" for d in decisions if names <= d.choices.keys()}
        self._model.beginResetModel()
        self._model.headers = [f"{name}\n{uses.get(name, '')}" for name in preview.columns]
        self._model.rows = list(preview.rows.items())
        self._model.endResetModel()
        metrics = self.fontMetrics()
        for column, header in enumerate(self._model.headers):
            texts = header.splitlines() + [cells[column] for _, cells in self._model.rows[:12]]
            width = max(map(metrics.horizontalAdvance, texts), default=0) + 20
            self.setColumnWidth(column, min(width, _WIDEST_COLUMN))
