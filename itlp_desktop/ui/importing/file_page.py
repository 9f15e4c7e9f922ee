"""Everything about one file: which it is, how it is read, which rows count, and its first rows."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QMenu, QPushButton, QVBoxLayout, QWidget

from itlp_desktop.data.filters import with_condition
from itlp_desktop.data.inspection import Inspection, Preview
from itlp_desktop.data.request import ImportRequest, Role
from itlp_desktop.ui.importing.decisions import DecisionGrid
from itlp_desktop.ui.importing.demand_options import DemandOptions
from itlp_desktop.ui.importing.preview import PreviewTable
from itlp_desktop.ui.widgets.fields import ChoiceField, TextField
from itlp_desktop.ui.widgets.text import Label, tooltip

_MATRIX = "Your own distances or costs {}, by id. They replace measured distances."
_PURPOSES: dict[Role, str] = {
    "zones": "Where freight starts and ends: polygons or points, with the ids of the demand.",
    "sites": "Where a terminal could be, with its fixed cost and capacity if known.",
    "demand": "The quantity between zones per period: one row per pair, or a square matrix.",
    "outlines": "Polygons to draw for zones that are points, joined on a shared column.",
    "road-network": "Lines along which road and drayage distances are measured.",
    "rail-network": "Lines along which rail distances are measured.",
    "road-matrix": _MATRIX.format("from zone to zone"),
    "drayage-matrix": _MATRIX.format("from zone to site"),
    "rail-matrix": _MATRIX.format("from site to site"),
    "link-costs": "What it costs per period to have a link between two sites, by their ids. "
    "It is paid where links are chosen, whatever the link carries.",
}
_DISTRIBUTION_PURPOSES: dict[Role, str] = {
    "customers": "Where to deliver: points or polygons. The demand is a column, or one number.",
    "depots": "Where tours could start. For each cost or limit, choose a column, type one number "
    "for all, or leave it to the study.",
    "source": "Where the trucks start that supply the satellites: one feature of a layer.",
    "road-network": "Lines along which tours are measured and drawn, with their one-way streets.",
    "distance-matrix": "Your own distances between depots and customers and among customers, by "
    "id. They may differ by direction, and replace measured distances.",
}


class FilePage(QWidget):
    changed = Signal(object)
    """The edited `ImportRequest`."""
    browse_asked = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._role: Role = "zones"
        self._request = ImportRequest()
        self._preview: Preview | None = None
        self._title, self._purpose = Label(bold=True, scale=1.25), Label(muted=True)
        self.file = ChoiceField(())
        self.file.setAccessibleName("File")
        browse = QPushButton("&Browse…", autoDefault=False)
        self.reset = QPushButton("&Guess again", autoDefault=False)
        self.reset.setToolTip(tooltip("Forget your choices for this file."))
        self.decisions = DecisionGrid()
        self.filter = TextField()
        self.filter.setAccessibleName("Rows to keep")
        self.conditions = QMenu(self)
        self._add_condition = QPushButton("Add a &condition", autoDefault=False)
        self._add_condition.setMenu(self.conditions)
        self.demand = DemandOptions()
        self.table = PreviewTable()
        self._caption = Label(muted=True)

        self._filter_row = _row(Label("Keep", wrap=False), self.filter, self._add_condition)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 0, 6, 0)
        file_row = _row(Label("File", wrap=False), self.file, browse, self.reset)
        for widget in (self._title, self._purpose, file_row, self.decisions, self._filter_row):
            layout.addWidget(widget)
        layout.addWidget(self.demand)
        layout.addWidget(self.table, 1)
        layout.addWidget(self._caption)

        browse.clicked.connect(self.browse_asked)
        self.file.entered.connect(self._choose_file)
        self.reset.clicked.connect(self._forget_choices)
        self.filter.entered.connect(self._set_filter)
        self.conditions.aboutToShow.connect(self._offer_conditions)
        self.demand.changed.connect(self.changed)

    def show_file(
        self, role: Role, request: ImportRequest, inspection: Inspection, files: Sequence[Path]
    ) -> None:
        """`files` are all that the user has brought in so far."""
        path = request.files.get(role)
        preview = inspection.previews.get(role) if path else None
        decisions = inspection.decisions.get(role, ()) if path else ()
        self._role, self._request, self._preview = role, request, preview
        self._title.setText(request.roles[role])
        self._purpose.setText(_purpose(role, request))
        self.file.clear()
        self.file.addItem("No file", "")
        for file in files:
            namesakes = sum(other.name == file.name for other in files)
            self.file.addItem(file.name if namesakes == 1 else str(file), str(file))
        self.file.show_value(str(path or ""))
        self.reset.setEnabled(path is not None and request != request.with_file(role, path))
        self.decisions.show_decisions(decisions)
        self._filter_row.setVisible(path is not None)
        sample = "rail=1" if request.kind == "terminals" else "day=Mon"
        self.filter.setPlaceholderText(f"All rows. Or such as: {sample}, group=0|1, area>=5")
        self.filter.show_value(request.filters.get(role, ""))
        self._add_condition.setEnabled(bool(preview and preview.categories))
        self.demand.setVisible(role == "demand")
        self.demand.show_request(request)
        self.table.show_rows(preview, decisions)
        self._caption.setText(_caption(preview) if path else "Drop files anywhere in this window.")

    def _choose_file(self, text: str) -> None:
        path = Path(text) if text else None
        if path != self._request.files.get(self._role):
            self.changed.emit(self._request.with_file(self._role, path))

    def _forget_choices(self) -> None:
        self.changed.emit(self._request.with_file(self._role, self._request.files[self._role]))

    def _set_filter(self, text: str) -> None:
        filters = {**self._request.filters, self._role: text}
        self.changed.emit(replace(self._request, filters=filters))

    def _offer_conditions(self) -> None:
        for earlier in self.conditions.findChildren(QMenu):
            earlier.deleteLater()
        self.conditions.clear()
        present = self._request.filters.get(self._role, "")
        for column, values in (self._preview.categories if self._preview else {}).items():
            menu = self.conditions.addMenu(_menu_text(column))
            for value in values:
                keep = partial(self._set_filter, with_condition(present, column, value))
                menu.addAction(_menu_text(value or "(blank)"), keep)


def _row(label: QWidget, field: QWidget, *buttons: QWidget) -> QWidget:
    row = QWidget()
    layout = QHBoxLayout(row)
    layout.setContentsMargins(0, 4, 0, 4)
    layout.addWidget(label)
    layout.addWidget(field, 1)
    for button in buttons:
        layout.addWidget(button)
    return row


def _purpose(role: Role, request: ImportRequest) -> str:
    if role == "source" and request.source and role not in request.files:
        return f"Trucks start from {request.source.name}. Choose a file only to start elsewhere."
    return (_PURPOSES if request.kind == "terminals" else _DISTRIBUTION_PURPOSES)[role]


def _caption(preview: Preview | None) -> str:
    if preview is None:
        return ""
    shown = "All" if len(preview.rows) == preview.row_count else f"The first {len(preview.rows)} of"
    return f"{shown} {preview.row_count:,} rows in the file."


def _menu_text(text: str) -> str:
    return text[:60].replace("&", "&&")
