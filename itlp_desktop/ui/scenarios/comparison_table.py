"""A comparison as a table: a column for each scenario, a row for each figure or input."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont

from itlp_desktop.study.compare import Comparison, Indicator
from itlp_desktop.ui.widgets.columns import ColumnModel, Index, Rows, TextColumn

# The differing inputs follow these few, so that both are in view in a low tab.
_HEADLINES = ("Total cost", "Terminals", "Intermodal share", "CO2")


class _Row(NamedTuple):
    label: str
    texts: Sequence[str]
    values: Sequence[float | None] | None = None
    is_heading: bool = False


class _ScenarioColumn(TextColumn):
    alignment = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter

    def __init__(self, name: str, note: str, rows: list[_Row], position: int) -> None:
        super().__init__(name, [row.texts[position] for row in rows], help=note or name)
        self._values = [row.values[position] if row.values else None for row in rows]

    def copied(self, rows: Rows) -> list[str]:
        cells = zip((self._values[row] for row in rows), super().copied(rows), strict=True)
        return [text if value is None else f"{value:.15g}" for value, text in cells]


class ComparisonModel(ColumnModel):
    def __init__(self) -> None:
        super().__init__()
        self._rows: list[_Row] = []

    def columns_for(self, comparison: Comparison) -> list[TextColumn]:
        def heading(text: str) -> _Row:
            return _Row(text, [""] * len(comparison.entries), is_heading=True)

        indicators = comparison.indicators
        self._rows = rows = [
            _Row("Result", comparison.states),
            *(_figure(row) for row in indicators if row.label in _HEADLINES),
            heading("Inputs that differ" if comparison.inputs else "No input differs"),
            *(_Row(row.label, row.texts) for row in comparison.inputs),
            heading("More figures"),
            *(_figure(row) for row in indicators if row.label not in _HEADLINES),
        ]
        return [
            TextColumn("Scenario", [row.label for row in rows]),
            *(
                _ScenarioColumn(entry.name, entry.note, rows, position)
                for position, entry in enumerate(comparison.entries)
            ),
        ]

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.FontRole and self._rows[index.row()].is_heading:
            font = QFont()
            font.setBold(True)
            return font
        return super().data(index, role)


def _figure(indicator: Indicator) -> _Row:
    label = f"{indicator.label} ({indicator.unit})" if indicator.unit else indicator.label
    return _Row(label, indicator.texts, indicator.values)
