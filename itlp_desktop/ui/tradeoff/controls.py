"""Starting and stopping the search, its settings, and the three measures of its front."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QPushButton, QWidget

from itlp_desktop.errors import InputError
from itlp_desktop.study.tradeoff import wording
from itlp_desktop.study.tradeoff.outcome import SETTINGS
from itlp_desktop.ui import theme
from itlp_desktop.ui.tradeoff.search import TradeOffSearch
from itlp_desktop.ui.widgets.fields import ChoiceField, TextField
from itlp_desktop.ui.widgets.numbers import read_setting, write_setting
from itlp_desktop.ui.widgets.text import Label, tooltip

_MEASURES = {
    "Plans": "How many plans there are that no other found beats on both investment and transport.",
    "Hypervolume": "The area of the chart that these plans beat, in money squared. More is better.",
    "Spacing": "How unevenly the plans are spread, in money. Less is more even.",
}


class SearchControls(QWidget):
    refused = Signal(str)

    def __init__(self, search: TradeOffSearch) -> None:
        super().__init__()
        self._search = search
        self._icons = {False: theme.icon("play", theme.GREEN), True: theme.icon("stop", theme.RED)}
        self.button = QPushButton()
        self.button.clicked.connect(lambda: search.stop() if search.is_running else search.start())
        self.method = ChoiceField(SETTINGS["method"].choices)
        self.fields = {"time_limit": TextField(), "iterations": TextField()}
        self.measures = {name: Label(wrap=False) for name in _MEASURES}
        self._iterations_label = Label("Iterations", wrap=False)
        self.standing = Label(muted=True, scale=0.92)

        grid = QGridLayout(self)
        grid.setContentsMargins(6, 4, 6, 2)
        grid.setHorizontalSpacing(4)
        grid.setVerticalSpacing(2)
        grid.addWidget(self.button, 0, 0, 1, 2)
        grid.addWidget(self.method, 1, 0, 1, 2)
        entries: dict[str, ChoiceField | TextField] = {"method": self.method, **self.fields}
        for name, field in entries.items():
            field.setAccessibleName(SETTINGS[name].label)
            field.setToolTip(tooltip(SETTINGS[name].tooltip))
            field.entered.connect(partial(self._enter, name))
        self.fields["time_limit"].setPlaceholderText("auto")
        rows: list[tuple[Label, TextField | Label]] = [
            (Label("Time limit, s", wrap=False), self.fields["time_limit"]),
            (self._iterations_label, self.fields["iterations"]),
        ]
        for name, value in self.measures.items():
            rows.append((Label(name, muted=True, wrap=False), value))
            for label in rows[-1]:
                label.setToolTip(tooltip(_MEASURES[name]))
        for row, (label, control) in enumerate(rows, start=2):
            control.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            grid.addWidget(label, row, 0)
            grid.addWidget(control, row, 1)
        grid.addWidget(self.standing, grid.rowCount(), 0, 1, 2)
        grid.setRowStretch(grid.rowCount(), 1)
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("Hypervolume 8.888e18") + 24)
        search.changed.connect(self._refresh)
        self._refresh()

    def _enter(self, name: str, text: str) -> None:
        try:
            value: Any = text if name == "method" else read_setting(SETTINGS[name], text)
            self._search.configure(replace(self._search.settings, **{name: value}))
        except InputError as error:
            self.refused.emit(f"{error} The value was not changed.")
        else:
            self.refused.emit("")

    def _refresh(self) -> None:
        search, trade_off = self._search, self._search.trade_off
        self.button.setText("Stop" if search.is_running else "Find the trade-off")
        self.button.setIcon(self._icons[search.is_running])
        self.method.show_value(search.settings.method)
        for name, field in self.fields.items():
            field.show_value(write_setting(getattr(search.settings, name)))
        for widget in (self._iterations_label, self.fields["iterations"]):
            widget.setVisible(search.settings.method == "grasp")
        values = wording.measures(trade_off) if trade_off else {}
        for name, label in self.measures.items():
            label.setText(values.get(name, "-"))
        self.standing.setText(self._standing())
        self.standing.setToolTip(tooltip(wording.proof(trade_off)) if trade_off else "")

    def _standing(self) -> str:
        trade_off = self._search.trade_off
        if self._search.is_running:
            is_estimate = trade_off is not None and any(p.estimated for p in trade_off.points)
            return "Estimates so far…" if is_estimate else "Searching…"
        if trade_off is None:
            return ""
        if trade_off.settings.method == "grasp" and not trade_off.complete:
            return "By GRASP, not proven"
        return "Proven complete" if trade_off.complete else "Best found, not proven"
