"""A distribution study as tables: depots, tours and customers. They share the map's selection."""

from collections.abc import Callable
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem

from itlp_desktop.data.dataset import Floats
from itlp_desktop.study.distribution.result import DistributionResult
from itlp_desktop.study.distribution.study import DistributionStudy
from itlp_desktop.study.units import number, percent
from itlp_desktop.ui.distribution.cells import figures_of, quantity, two_decimals
from itlp_desktop.ui.distribution.runs import DistributionSession
from itlp_desktop.ui.jobs import JobRunner
from itlp_desktop.ui.map import Selection
from itlp_desktop.ui.panels.result_tables import NO_ROWS, ResultTable
from itlp_desktop.ui.panels.site_table import SiteColumn, SiteTable, figure_column
from itlp_desktop.ui.session import RULE_NAMES
from itlp_desktop.ui.widgets.columns import Column, Index, NumberColumn, Rows, TextColumn


class DepotsTab(SiteTable):
    def __init__(self, noun: str, session: DistributionSession, runner: JobRunner) -> None:
        rule_names = {**RULE_NAMES, "existing": f"Existing {noun}"}
        super().__init__(noun, rule_names, "Opening cost", session, runner)
        self.out_of_date = self.add_notice()
        for signal in (session.study_changed, session.answer_changed):
            signal.connect(self._mark)

    def _mark(self) -> None:
        is_stale = self._session.result is not None and self._session.is_out_of_date
        self.out_of_date.say("Out of date" if is_stale else "", "warning")

    def figures(
        self, study: DistributionStudy, result: DistributionResult | None
    ) -> list[SiteColumn]:
        units = study.units
        money, amount, per_period = units.currency, units.quantity, f"Per {units.period}"

        def found(title: str, name: str, write: Callable[[float], str], help: str) -> SiteColumn:
            return SiteColumn(NumberColumn(title, _of_depots(study, result, name), write, help))

        return [
            figure_column(study, "fixed_cost", f"Opening ({money})", f"{per_period}."),
            figure_column(
                study, "capacity", f"Capacity ({amount})", f"{per_period}, or “unlimited”."
            ),
            self.in_plan(),
            found("Tours", "tours", number, "The tours that start here."),
            found(f"Load ({amount})", "load", quantity, "What its tours deliver."),
            found("Used", "utilisation", percent, "The load as a share of the capacity."),
            found("Customers", "customers", number, "The customers on its tours."),
            found(f"Cost ({money})", "cost", two_decimals, "Opening, handling and its tours."),
            figure_column(
                study, "handling_cost", f"Handling ({money}/{amount})", "Paid on all of its load."
            ),
            figure_column(
                study, "vehicle_limit", "Most vehicles", "The most tours from here, or “unlimited”."
            ),
        ]


def _of_depots(study: DistributionStudy, result: DistributionResult | None, name: str) -> Floats:
    """A figure of the open depots, matched by id: sites may have come or gone since the run."""
    by_id: dict[str, float] = {}
    if result:
        values = getattr(result.depots, name)
        if name == "utilisation":
            values = np.where(np.isfinite(result.depots.capacity), values, np.nan)
        ids = (result.study.sites.ids[site] for site in result.depots.site)
        by_id = dict(zip(ids, values, strict=True))
    return np.array([by_id.get(site, np.nan) for site in study.sites.ids], float)


class ToursTab(ResultTable):
    """Trunk tours follow the others."""

    def __init__(self, session: DistributionSession, runner: JobRunner) -> None:
        super().__init__("tours", session, runner)
        self._stops_delegate = _CutAtTheEnd(self)
        self.table.rows.modelReset.connect(self._fit_stops)

    def _fit_stops(self) -> None:
        """The last column takes what room is left. The details have the stops in full."""
        if count := len(self.table.rows.columns):
            header = self.table.horizontalHeader()
            header.setSectionResizeMode(count - 1, header.ResizeMode.Stretch)
            self.table.setItemDelegateForColumn(count - 1, self._stops_delegate)

    def columns(self, result: DistributionResult) -> list[Column]:
        trips = (*result.tours, *result.trunk_tours)
        units, names = result.study.units, result.study.place_names
        return [
            TextColumn("Tour", [trip.label for trip in trips]),
            TextColumn("From", [names[trip.places[0]] for trip in trips]),
            NumberColumn("Stops", np.array([len(trip.stops) for trip in trips]), number),
            NumberColumn(f"Load ({units.quantity})", figures_of(trips, "load"), quantity),
            NumberColumn("Fill", _fills(result), percent, "The load as a share of the capacity."),
            NumberColumn("Length (km)", figures_of(trips, "km"), two_decimals),
            NumberColumn(
                f"Cost ({units.currency})",
                figures_of(trips, "cost"),
                two_decimals,
                "The vehicle's or truck's fixed cost, and the cost of its km.",
            ),
            TextColumn(
                "Calls at", [", ".join(names[stop] for stop in x.places[1:-1]) for x in trips]
            ),
        ]

    def selection_at(self, result: DistributionResult, row: int) -> Selection:
        is_trunk = row >= len(result.tours)
        return Selection.of_tour(row - is_trunk * len(result.tours), is_trunk)

    def rows_of(self, result: DistributionResult, selection: Selection) -> Rows:
        first_trunk, ids = len(result.tours), result.study.sites.ids
        match selection.kind:
            case "tour":
                return np.array([selection.tour_position])
            case "trunk":
                return np.array([first_trunk + selection.tour_position])
            case "site":
                return np.flatnonzero([ids[tour.depot] in selection.ids for tour in result.tours])
            case "source":
                return first_trunk + np.arange(len(result.trunk_tours))
        customer = result.study.dataset.customers.ids.index(selection.ids[0])
        return result.customers.tour[[customer]]


class _CutAtTheEnd(QStyledItemDelegate):
    """Cut in the middle, a list of names would read as one name."""

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        option.textElideMode = Qt.TextElideMode.ElideRight


def _fills(result: DistributionResult) -> Floats:
    """Blank where the capacity is unlimited."""
    scenario = result.study.scenario
    fleets = (
        (result.tours, scenario.vehicles.vehicle_capacity),
        (result.trunk_tours, scenario.trucks.truck_capacity),
    )
    return np.array([x.fill if most < np.inf else np.nan for trips, most in fleets for x in trips])


class CustomersTab(ResultTable):
    """Without a plan it lists the study's customers and their demand."""

    def __init__(self, session: DistributionSession, runner: JobRunner) -> None:
        super().__init__("customers", session, runner)

    def listed(self) -> DistributionResult | DistributionStudy:
        return self._session.result or self._session.study

    def columns(self, _listed: Any) -> list[Column]:
        result: DistributionResult | None = self._session.result
        study: DistributionStudy = result.study if result else self._session.study
        customers = study.dataset.customers
        return [
            TextColumn("Customer", customers.names),
            NumberColumn(f"Demand ({study.units.quantity})", study.demand, quantity),
            *(_service(result) if result else ()),
            TextColumn("Id", customers.ids),
        ]

    def selection_at(self, _listed: Any, row: int) -> Selection:
        return Selection("customer", (self._session.study.dataset.customers.ids[row],))

    def rows_of(self, _listed: Any, selection: Selection) -> Rows:
        result = self._session.result
        if selection.kind == "customer":
            return np.array([self._session.study.dataset.customers.ids.index(selection.ids[0])])
        if selection.kind == "tour" and result:
            return np.flatnonzero(result.customers.tour == selection.tour_position)
        return NO_ROWS


def _service(result: DistributionResult) -> list[Column]:
    study, customers = result.study, result.customers
    return [
        TextColumn(study.site_noun.capitalize(), study.sites.names, customers.depot),
        TextColumn("Tour", [tour.label for tour in result.tours], customers.tour),
        NumberColumn("Stop", customers.stop + 1, number, "Its place in the order of the tour."),
        NumberColumn("After (km)", customers.km_so_far, two_decimals, "Driven on arriving."),
    ]
