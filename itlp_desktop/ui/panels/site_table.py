"""Sites, depots or satellites as an editable table. An entry goes to every selected row."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import QAbstractItemModel, QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QLineEdit,
    QMenu,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from itlp_desktop.errors import InputError
from itlp_desktop.study.scenario import SiteRule
from itlp_desktop.study.study import BaseStudy
from itlp_desktop.ui.jobs import JobRunner
from itlp_desktop.ui.map import Selection
from itlp_desktop.ui.session import AnySession
from itlp_desktop.ui.widgets.columns import Column, ColumnModel, Index, NumberColumn, TextColumn
from itlp_desktop.ui.widgets.fields import ChoiceField
from itlp_desktop.ui.widgets.numbers import read_number, read_setting, write_setting
from itlp_desktop.ui.widgets.table import Table, TablePanel
from itlp_desktop.ui.widgets.text import Notice

_AXES = ("longitude", "latitude")
_CLEARING = " Clear the cell to go back to the data's figure or the default."


class SiteColumn(NamedTuple):
    column: Column
    edits: str | None = None
    """The field of the site's edit, or the axis, that an entry changes. None for read only."""


def figure_column(study: BaseStudy, name: str, title: str, help: str) -> SiteColumn:
    values = getattr(study.sites, name)
    return SiteColumn(NumberColumn(title, values, write_setting, help + _CLEARING), name)


class SiteTable(TablePanel):
    """A subclass gives the columns that stand between the rule and the position."""

    def __init__(
        self,
        noun: str,
        rule_names: Mapping[SiteRule, str],
        cost_name: str,
        session: AnySession,
        runner: JobRunner,
    ) -> None:
        model = _EditableModel()
        super().__init__(f"{noun}s", Table(runner, model))
        self._model = model
        self._rule_names = rule_names
        self._session = session
        self._ids: tuple[str, ...] = ()
        self.complaint = Notice()
        self.column.insertWidget(1, self.complaint)
        self.table.empty_text = f"No {noun} matches the search."
        delegate = _Editors(self.table, model, rule_names)
        delegate.entered.connect(self._enter)
        self.table.setItemDelegate(delegate)
        self.table.row_chosen.connect(
            lambda row: session.select(Selection("site", (self._ids[row],)))
        )

        self.rule_actions = {rule: QAction(name, self) for rule, name in rule_names.items()}
        for rule, action in self.rule_actions.items():
            action.triggered.connect(partial(self._set_rule, rule))
        self._rule_action = QAction("Rule", self)
        self._rule_menu = QMenu(self)
        self._rule_menu.addActions(list(self.rule_actions.values()))
        self._rule_action.setMenu(self._rule_menu)
        self._add_button(self._rule_action, f"Lock or free the selected {noun}s")
        self.cost_action, self.capacity_action = (
            self._add_command(
                f"{title}…",
                f"Type one {title.lower()} for the selected {noun}s",
                partial(self._begin_editing, name),
            )
            for name, title in (("fixed_cost", cost_name), ("capacity", "Capacity"))
        )
        self.reset_action = self._add_command(
            "Reset", f"Undo all edits of the selected {noun}s, and remove added ones", self._reset
        )

        self.table.selectionModel().selectionChanged.connect(self._enable_commands)
        self.table.rows.modelReset.connect(self._enable_commands)
        session.study_changed.connect(self._refresh)
        session.answer_changed.connect(self._refresh)
        session.selection_changed.connect(self._show_selection)

    def figures(self, study: Any, result: Any) -> list[SiteColumn]:
        raise NotImplementedError

    def in_plan(self) -> SiteColumn:
        result = self._session.result
        open_ids = set(result.open_ids if result else ())
        return SiteColumn(TextColumn("In plan", ["Open" * (x in open_ids) for x in self._ids]))

    def _columns(self, study: BaseStudy) -> list[SiteColumn]:
        sites, names = study.sites, self._rule_names
        existing = f"An {names['existing'].lower()} is locked open and costs nothing to build."
        return [
            SiteColumn(TextColumn(study.site_noun.capitalize(), sites.names), "name"),
            SiteColumn(TextColumn("Rule", [names[x] for x in sites.rules], help=existing), "rule"),
            *self.figures(study, self._session.result),
            *(
                SiteColumn(NumberColumn(axis.capitalize(), degrees, "{:.4f}".format), axis)
                for axis, degrees in zip(_AXES, sites.lonlat.T, strict=True)
            ),
            SiteColumn(TextColumn("Id", sites.ids)),
        ]

    def _add_command(self, text: str, tip: str, handler: Callable[[], None]) -> QAction:
        action = QAction(text, self)
        action.triggered.connect(lambda: handler())
        self._add_button(action, tip)
        return action

    def _add_button(self, action: QAction, tip: str) -> None:
        action.setToolTip(tip)
        action.setIconText(action.text())
        self.add_button(action)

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
        columns = self._columns(study)
        self._model.edits = [x.edits for x in columns]
        self.table.set_columns([x.column for x in columns])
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

    def _begin_editing(self, name: str) -> None:
        first = self.table.selectionModel().selection().at(0).top()
        cell = self.table.rows.index(first, self._model.edits.index(name))
        self.table.selectionModel().setCurrentIndex(
            cell, QItemSelectionModel.SelectionFlag.NoUpdate
        )
        self.table.setFocus()
        self.table.edit(cell)

    def _enter(self, row: int, name: str, text: str) -> None:
        session, site_id, selected = self._session, self._ids[row], self._selected_ids()
        site_ids = selected if site_id in selected else [site_id]
        self.complaint.say("")
        try:
            if name == "name":
                session.edit_sites([site_id], "name", name=text.strip() or None)
            elif name == "rule":
                session.edit_sites(site_ids, "rule", rule=text)
            elif name in _AXES:
                lonlat = session.study.sites.lonlat[row].tolist()
                # No coordinate has thousands, so 4,835 is a decimal comma.
                lonlat[_AXES.index(name)] = read_number(text.replace(",", "."))
                session.move_site(site_id, *lonlat)
            else:
                parameter = session.study.parameters[name]
                value = read_setting(parameter, text) if text.strip() else None
                session.edit_sites(site_ids, parameter.label.lower(), **{name: value})
        except InputError as error:
            self.complaint.say(f"{error} Nothing was changed.", "error")


class _EditableModel(ColumnModel):
    def __init__(self) -> None:
        super().__init__()
        self.edits: list[str | None] = []
        """For each column, as in `SiteColumn`."""

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        is_editable = index.isValid() and self.edits[index.column()]
        return flags | Qt.ItemFlag.ItemIsEditable if is_editable else flags


class _Editors(QStyledItemDelegate):
    """Reports what was entered. The model changes only when the study does."""

    entered = Signal(int, str, str)
    """The row, what its column edits, and the text."""

    def __init__(
        self, table: Table, model: _EditableModel, rule_names: Mapping[SiteRule, str]
    ) -> None:
        super().__init__(table)
        self._model = model
        self._rule_names = rule_names

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        is_rule = self._model.edits[index.column()] == "rule"
        editor: Any = ChoiceField(self._rule_names.items()) if is_rule else QLineEdit()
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
        cell = int(self._model.shown[index.row()]), self._model.edits[index.column()]
        if isinstance(editor, QLineEdit) and editor.isModified():
            editor.setModified(False)
            self.entered.emit(*cell, editor.text())
        elif isinstance(editor, ChoiceField) and editor.property("chosen"):
            self.entered.emit(*cell, editor.currentData())

    def _chosen(self, editor: ChoiceField, _rule: str) -> None:
        editor.setProperty("chosen", True)
        self.commitData.emit(editor)
        self.closeEditor.emit(editor)
