"""The candidate sites as an editable table. An entry goes to every selected row."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractItemModel, QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QLineEdit,
    QMenu,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QToolButton,
    QWidget,
)

from itlp_desktop.errors import InputError
from itlp_desktop.study.parameters import PARAMETERS
from itlp_desktop.study.result import Result
from itlp_desktop.study.scenario import SiteRule
from itlp_desktop.study.study import Study
from itlp_desktop.ui.jobs import JobRunner
from itlp_desktop.ui.map import Selection
from itlp_desktop.ui.session import RULE_NAMES, Session
from itlp_desktop.ui.widgets.columns import Column, ColumnModel, Index, NumberColumn, TextColumn
from itlp_desktop.ui.widgets.fields import ChoiceField
from itlp_desktop.ui.widgets.numbers import read_number, read_setting, write_setting
from itlp_desktop.ui.widgets.table import Table, TablePanel
from itlp_desktop.ui.widgets.text import Notice

NAME, RULE, FIXED_COST, CAPACITY, IN_PLAN, LONGITUDE, LATITUDE, ID = range(8)
_CLEARING = " Clear the cell to go back to the data's figure or the default."


class SitesTab(TablePanel):
    def __init__(self, session: Session, runner: JobRunner) -> None:
        super().__init__("sites", Table(runner, _EditableModel()))
        self._session = session
        self._ids: tuple[str, ...] = ()
        self.complaint = Notice()
        self.column.insertWidget(1, self.complaint)
        self.table.empty_text = "No site matches the search."
        delegate = _Editors(self.table)
        delegate.entered.connect(self._enter)
        self.table.setItemDelegate(delegate)
        self.table.row_chosen.connect(
            lambda row: session.select(Selection("site", (self._ids[row],)))
        )

        self.rule_actions = {rule: QAction(name, self) for rule, name in RULE_NAMES.items()}
        for rule, action in self.rule_actions.items():
            action.triggered.connect(partial(self._set_rule, rule))
        self._rule_action = QAction("Rule", self)
        self._rule_menu = QMenu(self)
        self._rule_menu.addActions(list(self.rule_actions.values()))
        self._rule_action.setMenu(self._rule_menu)
        self._add_button(self._rule_action, "Lock or free the selected sites")
        self.cost_action = self._add_command(
            "Fixed cost…", "Type one fixed cost for the selected sites", self._begin_cost
        )
        self.capacity_action = self._add_command(
            "Capacity…", "Type one capacity for the selected sites", self._begin_capacity
        )
        self.reset_action = self._add_command(
            "Reset", "Undo all edits of the selected sites, and remove added ones", self._reset
        )

        self.table.selectionModel().selectionChanged.connect(self._enable_commands)
        self.table.rows.modelReset.connect(self._enable_commands)
        session.study_changed.connect(self._refresh)
        session.answer_changed.connect(self._refresh)
        session.selection_changed.connect(self._show_selection)

    def _add_command(self, text: str, tip: str, handler: Callable[[], None]) -> QAction:
        action = QAction(text, self)
        action.triggered.connect(handler)
        self._add_button(action, tip)
        return action

    def _add_button(self, action: QAction, tip: str) -> None:
        action.setToolTip(tip)
        action.setIconText(action.text())
        button = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        button.setDefaultAction(action)
        self.bar.addWidget(button)
        self.table.addAction(action)

    def _enable_commands(self) -> None:
        selected = len(self.table.selected_rows()) > 0
        for action in (
            self._rule_action,
            self.cost_action,
            self.capacity_action,
            self.reset_action,
        ):
            action.setEnabled(selected)

    def _selected_ids(self) -> list[str]:
        return [self._ids[row] for row in self.table.selected_rows()]

    def _refresh(self) -> None:
        study, selected = self._session.study, set(self._selected_ids())
        self._ids = study.sites.ids
        self.complaint.say("")
        self.table.set_columns(_columns(study, self._session.result))
        if set(self._selected_ids()) != selected:
            self._select(selected)

    def _show_selection(self) -> None:
        wanted = self._session.selected("site")
        if tuple(self._selected_ids()) != wanted:
            self._select(set(wanted))

    def _select(self, site_ids: set[str]) -> None:
        self.table.select_rows(np.flatnonzero([site_id in site_ids for site_id in self._ids]))

    def _set_rule(self, rule: SiteRule) -> None:
        self._session.edit_sites(self._selected_ids(), "rule", rule=rule)

    def _reset(self) -> None:
        self._session.reset_sites(*self._selected_ids())

    def _begin_cost(self) -> None:
        self._begin_editing(FIXED_COST)

    def _begin_capacity(self) -> None:
        self._begin_editing(CAPACITY)

    def _begin_editing(self, column: int) -> None:
        first = self.table.selectionModel().selection().at(0).top()
        cell = self.table.rows.index(first, column)
        self.table.selectionModel().setCurrentIndex(
            cell, QItemSelectionModel.SelectionFlag.NoUpdate
        )
        self.table.setFocus()
        self.table.edit(cell)

    def _enter(self, row: int, column: int, text: str) -> None:
        session, site_id, selected = self._session, self._ids[row], self._selected_ids()
        site_ids = selected if site_id in selected else [site_id]
        self.complaint.say("")
        try:
            if column == NAME:
                session.edit_sites([site_id], "name", name=text.strip() or None)
            elif column == RULE:
                session.edit_sites(site_ids, "rule", rule=text)
            elif column in (LONGITUDE, LATITUDE):
                lonlat = session.study.sites.lonlat[row].tolist()
                # No coordinate has thousands, so 4,835 is a decimal comma.
                lonlat[column - LONGITUDE] = read_number(text.replace(",", "."))
                session.move_site(site_id, *lonlat)
            else:
                name = "fixed_cost" if column == FIXED_COST else "capacity"
                value = read_setting(PARAMETERS[name], text) if text.strip() else None
                session.edit_sites(site_ids, PARAMETERS[name].label.lower(), **{name: value})
        except InputError as error:
            self.complaint.say(f"{error} Nothing was changed.", "error")


def _columns(study: Study, result: Result | None) -> list[Column]:
    sites, units = study.sites, study.units
    open_ids = set(result.open_ids if result else ())
    return [
        TextColumn("Site", sites.names),
        TextColumn(
            "Rule",
            [RULE_NAMES[rule] for rule in sites.rules],
            help="An existing terminal is locked open and costs nothing to build.",
        ),
        NumberColumn(
            f"Fixed cost ({units.currency})",
            sites.fixed_cost,
            write_setting,
            f"Per {units.period}, like the demand.{_CLEARING}",
        ),
        NumberColumn(
            f"Capacity ({units.quantity})",
            sites.capacity,
            write_setting,
            f"Arriving plus departing, per {units.period}, or “unlimited”.{_CLEARING}",
        ),
        TextColumn("In plan", ["Open" if site_id in open_ids else "" for site_id in sites.ids]),
        NumberColumn("Longitude", sites.lonlat[:, 0], "{:.4f}".format),
        NumberColumn("Latitude", sites.lonlat[:, 1], "{:.4f}".format),
        TextColumn("Id", sites.ids),
    ]


class _EditableModel(ColumnModel):
    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        return flags if index.column() in (IN_PLAN, ID) else flags | Qt.ItemFlag.ItemIsEditable


class _Editors(QStyledItemDelegate):
    """Reports what was entered. The model changes only when the study does."""

    entered = Signal(int, int, str)

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor: Any = ChoiceField(RULE_NAMES.items()) if index.column() == RULE else QLineEdit()
        editor.setParent(parent)
        if isinstance(editor, ChoiceField):
            editor.setCurrentText(index.data())
            editor.entered.connect(partial(self._chosen, editor))
        else:
            editor.setText(index.data())
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """Filled once, on creation, so that a plan arriving meanwhile does not wipe the entry."""

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        assert isinstance(model, ColumnModel)
        cell = int(model.shown[index.row()]), index.column()
        if isinstance(editor, QLineEdit) and editor.isModified():
            editor.setModified(False)
            self.entered.emit(*cell, editor.text())
        elif isinstance(editor, ChoiceField) and editor.property("chosen"):
            self.entered.emit(*cell, editor.currentData())

    def _chosen(self, editor: ChoiceField, _rule: str) -> None:
        editor.setProperty("chosen", True)
        self.commitData.emit(editor)
        self.closeEditor.emit(editor)
