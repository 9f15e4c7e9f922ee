"""A scenario's settings as a form, for any kind of study."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from itlp_desktop.errors import InputError
from itlp_desktop.study.parameters import Parameter
from itlp_desktop.study.study import BaseStudy
from itlp_desktop.ui.session import AnySession
from itlp_desktop.ui.widgets.fields import ChoiceField, TextField
from itlp_desktop.ui.widgets.numbers import advice, read_setting, write_briefly
from itlp_desktop.ui.widgets.section import Section, stack
from itlp_desktop.ui.widgets.text import Label, Notice, tooltip


@dataclass(frozen=True)
class Group:
    title: str
    names: tuple[str, ...]
    note: str = ""
    """May name the study's `{period}`."""
    folded: bool = False
    unlabelled: tuple[str, ...] = ()
    """Settings whose choices are whole sentences, which need the width and no label."""


_UNIT_NAMES = {
    "currency": ("Currency", "The money that all rates and costs are given in."),
    "quantity": ("Quantity", "The unit of the demand and the capacities, such as t or TEU."),
    "period": ("Period", "The time that the demand, the capacities and the fixed costs cover."),
}
_LONGEST_UNIT_NAME = 12
_LONGEST_CHOICE = 17
"""In characters. A longer one would be cut off beside its label, so it goes below."""
UNITS = Group("Units", tuple(_UNIT_NAMES), "Names only: nothing is converted.")


class ParameterForm(QWidget):
    def __init__(
        self,
        session: AnySession,
        parameters: Mapping[str, Parameter],
        groups: Sequence[Group],
        widest: tuple[str, str],
    ) -> None:
        """`widest` holds a label and a unit, to whose widths all groups are aligned."""
        super().__init__()
        self._parameters = parameters
        self._widest = widest
        self.fields: dict[str, TextField | ChoiceField] = {}
        self._complaints: dict[str, Notice] = {}
        self._session = session
        self._unit_labels: dict[str, Label] = {}
        self._labels: dict[str, Label] = {}
        self._notes: list[tuple[Label, str]] = []
        stack(self, *(Section(g.title, self._form(g), folded=g.folded) for g in groups))
        self.setFocusProxy(next(iter(self.fields.values())))
        session.study_changed.connect(self._refresh)

    def applies(self, name: str, study: Any) -> bool:
        """A setting is hidden while the others leave it without effect."""
        return True

    def _form(self, group: Group) -> QWidget:
        form = QWidget()
        grid = QGridLayout(form)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(5)
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(1, 1)
        for column, text in zip((0, 2), self._widest, strict=True):
            grid.setColumnMinimumWidth(column, self.fontMetrics().horizontalAdvance(text))
        for name in group.names:
            self._add_row(grid, name, is_labelled=name not in group.unlabelled)
        if group.note:
            note = Label(muted=True, scale=0.92)
            self._notes.append((note, group.note))
            grid.addWidget(note, grid.rowCount(), 0, 1, 3)
        return form

    def _add_row(self, grid: QGridLayout, name: str, *, is_labelled: bool) -> None:
        parameter = self._parameters.get(name)
        title, explanation, field = _field(parameter) if parameter else _unit_field(name)
        label, row = Label(title, wrap=False), grid.rowCount()
        label.setBuddy(field)
        field.setAccessibleName(title)
        field.setAccessibleDescription(explanation)
        field.entered.connect(partial(self._enter, name, title))
        for widget in (label, field):
            widget.setToolTip(tooltip(explanation))
        self.fields[name], self._complaints[name] = field, Notice()
        is_wide = parameter and any(len(x) > _LONGEST_CHOICE for _, x in parameter.choices or ())
        if is_labelled:
            self._labels[name] = label
            grid.addWidget(label, row, 0)
            row += bool(is_wide)
        if is_labelled and not is_wide:
            grid.addWidget(field, row, 1, 1, 2 if isinstance(field, ChoiceField) else 1)
        else:
            grid.addWidget(field, row, 0, 1, 3)
        if parameter and parameter.unit_template:
            self._unit_labels[name] = Label(muted=True, wrap=False)
            grid.addWidget(self._unit_labels[name], row, 2)
        grid.addWidget(self._complaints[name], row + 1, 0, 1, 3)

    def _enter(self, name: str, title: str, text: str) -> None:
        self._complaints[name].say("")
        try:
            self._session.edit(_changed(self._session.study, name, text), f"change of {title}")
        except InputError as error:
            self._complaints[name].say(f"{error} The value was not changed.", "error")

    def _refresh(self) -> None:
        study = self._session.study
        for name, field in self.fields.items():
            field.show_value(_shown(study, name))
            self._complaints[name].say("")
            for widgets in (self._labels, self.fields, self._unit_labels):
                if name in widgets:
                    widgets[name].setVisible(self.applies(name, study))
        for name, label in self._unit_labels.items():
            label.setText(self._parameters[name].unit(study.units))
        for label, note in self._notes:
            label.setText(note.format(period=study.units.period))


def _field(parameter: Parameter) -> tuple[str, str, TextField | ChoiceField]:
    if parameter.choices:
        return parameter.label, parameter.tooltip, ChoiceField(parameter.choices)
    field = TextField()
    field.setAlignment(Qt.AlignmentFlag.AlignRight)
    field.setPlaceholderText(parameter.blank or "")
    return parameter.label, f"{parameter.tooltip}\n{advice(parameter)}", field


def _unit_field(name: str) -> tuple[str, str, TextField]:
    field = TextField()
    field.setMaxLength(_LONGEST_UNIT_NAME)
    return *_UNIT_NAMES[name], field


def _shown(study: BaseStudy, name: str) -> str:
    if name in _UNIT_NAMES:
        return getattr(study.units, name)
    value = study.scenario.value(name)
    return value if study.parameters[name].choices else write_briefly(value)


def _changed(study: BaseStudy, name: str, text: str) -> BaseStudy:
    if name in _UNIT_NAMES:
        return replace(study, units=replace(study.units, **{name: text.strip()}))
    parameter = study.parameters[name]
    value = text if parameter.choices else read_setting(parameter, text)
    return study.with_scenario(study.scenario.with_values(**{name: value}))
