"""Setting up a sweep or a robustness test."""

from typing import Any

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QLineEdit,
    QVBoxLayout,
    QWidget,
)

from itlp_desktop.errors import InputError
from itlp_desktop.study.experiments.design import (
    DRAW_SETTINGS,
    FACTORS,
    SITE_FIGURES,
    VARIABLES,
    Axis,
    Sweep,
    Uncertainty,
)
from itlp_desktop.study.experiments.variation import check_effect
from itlp_desktop.study.parameters import Parameter
from itlp_desktop.study.study import Study
from itlp_desktop.study.units import counted
from itlp_desktop.ui.widgets.fields import ChoiceField
from itlp_desktop.ui.widgets.numbers import read_number, read_setting, write_briefly
from itlp_desktop.ui.widgets.text import Label, Notice, tooltip

_MOST_RUNS = 1000
"""More could not be told apart in a chart."""
_STEPS = Parameter("The number of values", "", least=2, most=_MOST_RUNS, whole=True)
_USUAL_STEPS = 7
_USUAL_RANGES = {
    "demand_growth": (-30.0, 60.0),
    "detour": (1.0, 1.6),
    "carbon_price": (0.0, 150.0),
    "max_drayage_km": (50.0, 350.0),
} | dict.fromkeys(FACTORS, (0.7, 1.3))


class _SetUp(QDialog):
    """Says while the planner types what would be run, or why nothing can be."""

    asked = Signal(object)

    def __init__(self, parent: QWidget, study: Study, title: str, purpose: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._study = study
        self._grid = QGridLayout()
        self.notice = Notice()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.start = buttons.addButton("&Run", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.accepted.connect(lambda: self.asked.emit(self._question()))
        layout = QVBoxLayout(self)
        layout.setSizeConstraint(QVBoxLayout.SizeConstraint.SetFixedSize)
        layout.addWidget(Label(purpose))
        layout.addLayout(self._grid)
        layout.addWidget(self.notice)
        layout.addWidget(buttons)
        self.start.setDefault(True)

    def _question(self) -> Sweep | Uncertainty:
        raise NotImplementedError

    def _field(self, name: str) -> QLineEdit:
        field = QLineEdit(alignment=Qt.AlignmentFlag.AlignRight)
        field.setAccessibleName(name)
        field.setFixedWidth(self.fontMetrics().averageCharWidth() * 13)
        field.textEdited.connect(self._check)
        return field

    def _check(self) -> None:
        try:
            notes = self._notes(self._question())
        except InputError as error:
            self.notice.say(str(error), "error")
            self.start.setEnabled(False)
        else:
            self.notice.say(" ".join(notes))
            self.start.setEnabled(True)

    def _notes(self, question: Sweep | Uncertainty) -> list[str]:
        count = question.run_count if isinstance(question, Sweep) else question.draws
        if count > _MOST_RUNS:
            raise InputError(
                f"{count:,} runs are more than the window's {_MOST_RUNS:,}. "
                "Take fewer, or use the command itlp sweep."
            )
        limit = self._study.scenario.search.time_limit
        each = "without a time limit" if limit is None else f"of up to {limit:g} s each"
        notes = check_effect(self._study, question) if isinstance(question, Sweep) else []
        return [f"{counted(count, 'run')} {each}, on all cores.", *notes]


class AxisFields:
    def __init__(self, study: Study, variable: ChoiceField, fields: list[QLineEdit]) -> None:
        self._study = study
        self.variable, self.unit = variable, Label(muted=True, wrap=False)
        self.first, self.last, self.steps = self._fields = fields
        variable.currentIndexChanged.connect(self._suggest)

    def show_axis(self, axis: Axis | None) -> None:
        self.variable.show_value(axis.variable if axis else "")
        self._suggest()
        if axis:
            self._fill(axis.values[0], axis.values[-1], len(axis.values))

    def axis(self) -> Axis | None:
        if not (name := self.variable.currentData()):
            return None
        ends = (read_number(field.text()) for field in (self.first, self.last))
        steps = read_setting(_STEPS, self.steps.text())
        return Axis.between(name, next(ends), next(ends), int(steps or 0))

    def _suggest(self) -> None:
        name = self.variable.currentData()
        for field in self._fields:
            field.setEnabled(bool(name))
            field.clear()
        self.unit.setText(VARIABLES[name].unit(self._study.units) if name else "")
        self.variable.setToolTip(tooltip(VARIABLES[name].tooltip) if name else "")
        if name:
            self._fill(*usual_range(self._study, name), _USUAL_STEPS)

    def _fill(self, *values: float) -> None:
        for field, value in zip(self._fields, values, strict=True):
            field.setText(write_briefly(value))


def usual_range(study: Study, name: str) -> tuple[float, float]:
    """Around the present value, or where there is none, of a size that suits the sites."""
    if name in _USUAL_RANGES:
        return _USUAL_RANGES[name]
    now, site_cost = study.scenario.value(name), float(study.sites.fixed_cost.mean())
    if name in SITE_FIGURES:
        now = float(f"{np.median(getattr(study.sites, name)):.2g}")
    if VARIABLES[name].whole:
        least = max(1, (now or 0) - _USUAL_STEPS // 2)
        return least, least + _USUAL_STEPS - 1
    if now and now < float("inf"):
        return float(f"{0.7 * now:.6g}"), float(f"{1.3 * now:.6g}")
    most = {
        "budget": site_cost * min(12, len(study.sites.ids)),
        "link_fixed_cost": site_cost / 10,
        "link_cost": site_cost / 5000,
        "capacity": float(study.demand.sum()) / 5,
    }.get(name, 1.0)
    return 0.0, float(f"{most or 1.0:.1g}")


class SweepDialog(_SetUp):
    def __init__(self, parent: QWidget, study: Study, last: Sweep | None) -> None:
        purpose = "Solve this scenario for a range of values, and see where the layout changes."
        super().__init__(parent, study, "Sweep", purpose)
        for column, title in ((2, "From"), (3, "To"), (5, "Values")):
            self._grid.addWidget(Label(title, muted=True, wrap=False), 0, column)
        self._grid.setColumnMinimumWidth(4, self.fontMetrics().averageCharWidth() * 12)
        choices = [(name, parameter.label) for name, parameter in VARIABLES.items()]
        self.axes = [self._add_axis(1, "Vary", choices)]
        self.axes.append(self._add_axis(2, "and", [("", "nothing else"), *choices]))
        priced = any(x.kind == "cost" for leg, x in study.dataset.matrices.items() if leg == "rail")
        usual = "rail_cost_factor" if priced else "rail_rate"
        axes = (
            last.axes if last else (Axis.between(usual, *usual_range(study, usual), _USUAL_STEPS),)
        )
        for fields, axis in zip(self.axes, (*axes, None), strict=False):
            fields.show_axis(axis)
        for fields in self.axes:
            fields.variable.currentIndexChanged.connect(self._check)
        self.axes[0].variable.setFocus()
        self._check()

    def _add_axis(self, row: int, word: str, choices: list[tuple[str, str]]) -> AxisFields:
        variable = ChoiceField(choices)
        variable.setAccessibleName(f"Parameter {row}")
        variable.setMinimumContentsLength(16)
        variable.setMaxVisibleItems(len(choices))
        names = (f"{name} of parameter {row}" for name in ("First", "Last", "Number of values"))
        axis = AxisFields(self._study, variable, [self._field(name) for name in names])
        parts = (Label(word, wrap=False), variable, axis.first, axis.last, axis.unit, axis.steps)
        for column, widget in enumerate(parts):
            self._grid.addWidget(widget, row, column)
        return axis

    def _question(self) -> Sweep:
        return Sweep(tuple(axis for fields in self.axes if (axis := fields.axis())))


class RobustnessDialog(_SetUp):
    def __init__(self, parent: QWidget, study: Study, last: Uncertainty) -> None:
        purpose = (
            "Solve this scenario again under random changes, to see how often each site opens and "
            "what it would cost to keep the present plan's layout."
        )
        super().__init__(parent, study, "Robustness", purpose)
        self.fields: dict[str, QLineEdit] = {}
        for row, (name, parameter) in enumerate(DRAW_SETTINGS.items()):
            self.fields[name] = field = self._field(parameter.label)
            field.setText(write_briefly(getattr(last, name)))
            field.setToolTip(tooltip(parameter.tooltip))
            unit = "% up or down, at most" if parameter.unit_template else ""
            parts = (Label(parameter.label, wrap=False), field, Label(unit, muted=True, wrap=False))
            for column, widget in enumerate(parts):
                self._grid.addWidget(widget, row, column)
        self._grid.setColumnMinimumWidth(2, self.fontMetrics().averageCharWidth() * 30)
        self.fields["draws"].setFocus()
        self._check()

    def _question(self) -> Uncertainty:
        values: dict[str, Any] = {
            name: read_setting(DRAW_SETTINGS[name], field.text())
            for name, field in self.fields.items()
        }
        return Uncertainty(**values)
