"""The scenario's settings in plain words. A new one needs only its name in `_GROUPS`."""

from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from itlp_desktop.errors import InputError
from itlp_desktop.study.parameters import PARAMETERS
from itlp_desktop.study.study import Study
from itlp_desktop.ui.session import Session
from itlp_desktop.ui.widgets.fields import ChoiceField, TextField
from itlp_desktop.ui.widgets.numbers import advice, read_setting, write_briefly
from itlp_desktop.ui.widgets.section import Section, stack
from itlp_desktop.ui.widgets.text import Label, Notice, tooltip


@dataclass(frozen=True)
class _Group:
    title: str
    names: tuple[str, ...]
    note: str = ""
    """May name the study's `{period}`."""
    folded: bool = False


_OF_CHOSEN_LINKS = ("link_count", "link_cost", "link_fixed_cost")
_GROUPS = (
    _Group(
        "Transport costs",
        ("road_rate", "drayage_rate", "rail_rate", "handling", "detour"),
        "The default figures are illustrative.",
    ),
    _Group("Rail links", ("link_choice", *_OF_CHOSEN_LINKS)),
    _Group(
        "Terminals",
        ("fixed_cost", "capacity"),
        "For sites without their own. "
        "Fixed costs and demand must cover the same period ({period}).",
    ),
    _Group(
        "Rules", ("budget", "least_terminals", "most_terminals", "max_drayage_km", "terminal_costs")
    ),
    _Group("Demand", ("demand_growth",)),
    _Group(
        "CO2", ("carbon_price", "road_co2", "rail_co2"), "The default factors are illustrative."
    ),
    _Group(
        "Units",
        ("currency", "quantity", "period"),
        "Names only: nothing is converted.",
    ),
    _Group(
        "Networks",
        ("join_tolerance_m", "snap_to", "far_snap_km"),
        "For studies with road or rail lines.",
        folded=True,
    ),
    _Group(
        "Advanced",
        (
            *("method", "time_limit", "gap", "seed"),
            *("alpha", "archive_size", "min_distance", "stop", "patience"),
        ),
        folded=True,
    ),
)
_UNIT_NAMES = {
    "currency": ("Currency", "The money that all rates and costs are given in."),
    "quantity": ("Quantity", "The unit of the demand and the capacities, such as t or TEU."),
    "period": ("Period", "The time that the demand, the capacities and the fixed costs cover."),
}
_LONGEST_UNIT_NAME = 12


class ParametersPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.fields: dict[str, TextField | ChoiceField] = {}
        self._complaints: dict[str, Notice] = {}
        self._session = session
        self._unit_labels: dict[str, Label] = {}
        self._labels: dict[str, Label] = {}
        self._notes: list[tuple[Label, str]] = []
        stack(self, *(Section(g.title, self._form(g), folded=g.folded) for g in _GROUPS))
        self.setFocusProxy(next(iter(self.fields.values())))
        session.study_changed.connect(self._refresh)

    def _form(self, group: _Group) -> QWidget:
        form = QWidget()
        grid = QGridLayout(form)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(5)
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(1, 1)
        grid.setColumnMinimumWidth(0, self.fontMetrics().horizontalAdvance("Fewest terminals"))
        grid.setColumnMinimumWidth(2, self.fontMetrics().horizontalAdvance("EUR/t CO2"))
        for name in group.names:
            self._add_row(grid, name)
        if group.note:
            note = Label(muted=True, scale=0.92)
            self._notes.append((note, group.note))
            grid.addWidget(note, grid.rowCount(), 0, 1, 3)
        return form

    def _add_row(self, grid: QGridLayout, name: str) -> None:
        title, explanation, field = _unit_field(name) if name in _UNIT_NAMES else _field(name)
        label, row = Label(title, wrap=False), grid.rowCount()
        label.setBuddy(field)
        field.setAccessibleName(title)
        field.setAccessibleDescription(explanation)
        field.entered.connect(partial(self._enter, name, title))
        for widget in (label, field):
            widget.setToolTip(tooltip(explanation))
        self.fields[name], self._complaints[name] = field, Notice()
        if name == "link_choice":
            # Its choices are whole sentences, which need the width and no label.
            grid.addWidget(field, row, 0, 1, 3)
        else:
            self._labels[name] = label
            grid.addWidget(label, row, 0)
            grid.addWidget(field, row, 1, 1, 2 if isinstance(field, ChoiceField) else 1)
        if name in PARAMETERS and PARAMETERS[name].unit_template:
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
        for name, label in self._unit_labels.items():
            label.setText(PARAMETERS[name].unit(study.units))
        for name in _OF_CHOSEN_LINKS:
            for widgets in (self._labels, self.fields, self._unit_labels):
                if name in widgets:
                    widgets[name].setVisible(study.scenario.links.chosen)
        for label, note in self._notes:
            label.setText(note.format(period=study.units.period))


def _field(name: str) -> tuple[str, str, TextField | ChoiceField]:
    parameter = PARAMETERS[name]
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


def _shown(study: Study, name: str) -> str:
    if name in _UNIT_NAMES:
        return getattr(study.units, name)
    value = study.scenario.value(name)
    return value if PARAMETERS[name].choices else write_briefly(value)


def _changed(study: Study, name: str, text: str) -> Study:
    if name in _UNIT_NAMES:
        return replace(study, units=replace(study.units, **{name: text.strip()}))
    parameter = PARAMETERS[name]
    value = text if parameter.choices else read_setting(parameter, text)
    return study.with_scenario(study.scenario.with_values(**{name: value}))
