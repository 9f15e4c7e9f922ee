"""The plan as tables: its terminals, and its flows. Their selection is the session's."""

import math
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent

from itlp_desktop.study.result import Result
from itlp_desktop.study.units import number, percent
from itlp_desktop.ui.jobs import JobRunner
from itlp_desktop.ui.map import Selection
from itlp_desktop.ui.session import AnySession, Session
from itlp_desktop.ui.widgets.columns import Column, NumberColumn, Rows, TextColumn
from itlp_desktop.ui.widgets.table import Table, TablePanel

NO_ROWS = np.empty(0, np.intp)


class ResultTable(TablePanel):
    """Fills itself only while on screen. A subclass says what its columns and rows are."""

    def __init__(self, noun: str, session: AnySession, runner: JobRunner) -> None:
        super().__init__(noun, Table(runner))
        self._session = session
        self._result: Any = None
        self._choosing = False
        self.out_of_date = self.add_notice()
        self.table.row_chosen.connect(self._choose)
        session.study_changed.connect(self._refresh)
        session.answer_changed.connect(self._refresh)
        session.selection_changed.connect(self._show_selection)

    def listed(self) -> Any:
        """What the other three are given: by default the plan on screen."""
        return self._session.result

    def columns(self, result: Any) -> list[Column]:
        raise NotImplementedError

    def selection_at(self, result: Any, row: int) -> Selection:
        raise NotImplementedError

    def rows_of(self, result: Any, selection: Selection) -> Rows:
        raise NotImplementedError

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()
        self._show_selection()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        result = self.listed()
        stale = self._session.result is not None and self._session.is_out_of_date
        self.out_of_date.say("Out of date" if stale else "", "warning")
        self.table.empty_text = "None to show." if result else "There is no plan yet."
        if result is not self._result:
            self._result = result
            self.table.set_columns(self.columns(result) if result else [])
            self._show_selection()

    def _choose(self, row: int) -> None:
        assert self._result
        self._choosing = True
        try:
            self._session.select(self.selection_at(self._result, row))
        finally:
            self._choosing = False

    def _show_selection(self) -> None:
        if self._result and self.isVisible() and not self._choosing:
            selection = self._session.selection
            self.table.select_rows(self.rows_of(self._result, selection) if selection else NO_ROWS)


class TerminalsTab(ResultTable):
    def __init__(self, session: Session, runner: JobRunner) -> None:
        super().__init__("terminals", session, runner)
        self.table.sortByColumn(1, Qt.SortOrder.DescendingOrder)

    def columns(self, result: Result) -> list[Column]:
        terminals, sites, units = result.terminals, result.study.sites, result.study.units
        utilisation = np.where(np.isfinite(terminals.capacity), terminals.utilisation, np.nan)
        return [
            TextColumn("Terminal", sites.names, terminals.site),
            NumberColumn(
                f"Throughput ({units.quantity})",
                terminals.throughput,
                number,
                f"Arriving plus departing, per {units.period}.",
            ),
            NumberColumn(f"Capacity ({units.quantity})", terminals.capacity, number),
            NumberColumn("Used", utilisation, percent, "Throughput as a share of the capacity."),
            NumberColumn(f"Fixed cost ({units.currency})", terminals.fixed_cost, number),
            NumberColumn(
                "Zones", terminals.zones_served, number, "Zones that send or receive through it."
            ),
            NumberColumn(
                f"+1 {units.quantity} saves",
                terminals.capacity_worth,
                partial(_worth, units.currency),
                f"The most that one more {units.quantity} of capacity could save, in "
                f"{units.currency}. Select the terminal for the exact figure.",
            ),
            TextColumn("Id", sites.ids, terminals.site),
        ]

    def selection_at(self, result: Result, row: int) -> Selection:
        return Selection("site", (result.open_ids[row],))

    def rows_of(self, result: Result, selection: Selection) -> Rows:
        if selection.kind not in ("site", "link"):
            return NO_ROWS
        return np.flatnonzero([site_id in selection.ids for site_id in result.open_ids])


class FlowsTab(ResultTable):
    def __init__(self, session: Session, runner: JobRunner) -> None:
        super().__init__("flows", session, runner)

    def columns(self, result: Result) -> list[Column]:
        flows, units = result.flows, result.study.units
        zones = result.study.dataset.zones.names
        # NO_SITE is -1, so it picks the blank at the end.
        sites = (*result.study.sites.names, "")
        per_unit = f"{units.currency}/{units.quantity}"
        return [
            TextColumn("From", zones, flows.origin),
            TextColumn("To", zones, flows.destination),
            NumberColumn(f"Quantity ({units.quantity})", flows.quantity, number),
            TextColumn("Mode", ("Road", "Intermodal"), flows.intermodal.astype(np.int8)),
            TextColumn("Onto rail at", sites, flows.entry),
            TextColumn("Off rail at", sites, flows.exit),
            NumberColumn("Road km", flows.road_km, _km, "The whole trip, or both drayage legs."),
            NumberColumn("Rail km", np.where(flows.intermodal, flows.rail_km, np.nan), _km),
            NumberColumn(f"Cost ({per_unit})", flows.unit_cost, _price),
            NumberColumn(f"By road ({per_unit})", flows.road_unit_cost, _price),
        ]

    def selection_at(self, result: Result, row: int) -> Selection:
        ids, flows = result.study.dataset.zones.ids, result.flows
        return Selection("flow", (ids[flows.origin[row]], ids[flows.destination[row]]))

    def rows_of(self, result: Result, selection: Selection) -> Rows:
        if selection.kind != "flow":
            return NO_ROWS
        origin, destination = map(result.study.dataset.zones.ids.index, selection.ids)
        flows = result.flows
        return np.flatnonzero((flows.origin == origin) & (flows.destination == destination))


def _km(distance: float) -> str:
    return number(distance, 2)


def _worth(currency: str, value: float) -> str:
    at_most = "\N{LESS-THAN OR EQUAL TO} " if value else ""
    return f"{at_most}{_price(value)} {currency}"


def _price(value: float) -> str:
    if math.isinf(value):
        return "no road"
    return number(value) if 0 < value < 0.1 else f"{value:,.2f}"
