"""A comparison as a table: a column for each scenario, a row for each figure or input."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QHeaderView

from itlp_desktop.study.compare import Comparison, Indicator
from itlp_desktop.ui.jobs import JobRunner
from itlp_desktop.ui.widgets.columns import ColumnModel, Rows, TextColumn
from itlp_desktop.ui.widgets.table import Table
from itlp_desktop.ui.widgets.text import tooltip

_DISPLAY = Qt.ItemDataRole.DisplayRole.value


class _Row(NamedTuple):
    label: str
    texts: Sequence[str]
    values: Sequence[float | None] | None = None
    is_heading: bool = False


class _ScenarioColumn(TextColumn):
    alignment = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter

    def __init__(self, name: str, note: str, rows: list[_Row], position: int) -> None:
        super().__init__(
            name, [row.texts[position] for row in rows], help=f"{name}\n{note}".strip()
        )
        self._values = [row.values[position] if row.values else None for row in rows]

    def copied(self, rows: Rows) -> list[str]:
        cells = zip((self._values[row] for row in rows), super().copied(rows), strict=True)
        return [text if value is None else f"{value:.15g}" for value, text in cells]


class _Model(ColumnModel):
    def __init__(self) -> None:
        super().__init__()
        self._rows: list[_Row] = []

    def columns_for(self, comparison: Comparison) -> list[TextColumn]:
        def heading(text: str) -> _Row:
            return _Row(text, [""] * len(comparison.entries), is_heading=True)

        # The differing inputs follow the few headlines, so that both are in view in a low tab.
        indicators, headlines = comparison.indicators, comparison.headlines
        self._rows = rows = [
            _Row("Result", comparison.states),
            *(_figure(row) for row in indicators if row.label in headlines),
            heading("Inputs that differ" if comparison.inputs else "No input differs"),
            *(_Row(row.label, row.texts) for row in comparison.inputs),
            heading("More figures"),
            *(_figure(row) for row in indicators if row.label not in headlines),
        ]
        return [
            TextColumn("Scenario", [row.label for row in rows]),
            *(
                _ScenarioColumn(entry.name, entry.note, rows, position)
                for position, entry in enumerate(comparison.entries)
            ),
        ]

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if orientation == Qt.Orientation.Horizontal or section >= len(self._rows):
            return super().headerData(section, orientation, role)
        row = self._rows[section]
        if role == Qt.ItemDataRole.FontRole and row.is_heading:
            font = QFont()
            font.setBold(True)
            return font
        return {_DISPLAY: row.label, Qt.ItemDataRole.ToolTipRole: tooltip(row.label)}.get(role)


class ComparisonTable(Table):
    """The labels are row headers, which stay in view however many scenarios there are."""

    scenario_clicked = Signal(int)
    """With its position."""

    def __init__(self, runner: JobRunner) -> None:
        model = _Model()
        super().__init__(runner, model)
        self._model = model
        self.setAccessibleName("Comparison of the scenarios")
        letter = self.fontMetrics().averageCharWidth()
        labels, names = self.verticalHeader(), self.horizontalHeader()
        labels.setMaximumWidth(letter * 33)
        labels.setHighlightSections(False)
        labels.show()
        names.setMinimumSectionSize(letter * 14)
        names.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        names.setSortIndicatorShown(False)
        names.sortIndicatorChanged.disconnect()
        names.sectionClicked.connect(lambda section: self.scenario_clicked.emit(section - 1))
        for header in (labels, names):
            header.setTextElideMode(Qt.TextElideMode.ElideRight)

    def show_comparison(self, comparison: Comparison, current: int) -> None:
        self.set_columns(self._model.columns_for(comparison))
        # The first column repeats the labels, for copying.
        self.hideColumn(0)
        self.verticalHeader().viewport().update()
        self.scrollTo(self._model.index(max(self.rowAt(0), 0), current + 1))


def _figure(indicator: Indicator) -> _Row:
    has_unit = indicator.unit not in ("", "%")
    label = f"{indicator.label} ({indicator.unit})" if has_unit else indicator.label
    return _Row(label, indicator.texts, indicator.values)
