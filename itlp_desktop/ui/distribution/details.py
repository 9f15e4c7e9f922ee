"""What the plan does with the selected tour, customer, depot or central depot."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import QHeaderView, QWidget

from itlp_desktop.study.distribution.result import DistributionResult, Trip
from itlp_desktop.study.distribution.study import DistributionStudy
from itlp_desktop.study.units import compact, counted, km, listed, number, percent
from itlp_desktop.ui.distribution.cells import figures_of, quantity, two_decimals
from itlp_desktop.ui.distribution.runs import DistributionRuns, DistributionSession
from itlp_desktop.ui.jobs import JobRunner
from itlp_desktop.ui.map import Selection
from itlp_desktop.ui.widgets.columns import Column, NumberColumn, TextColumn
from itlp_desktop.ui.widgets.section import column, stack
from itlp_desktop.ui.widgets.table import Table
from itlp_desktop.ui.widgets.text import Label


@dataclass(frozen=True)
class _Account:
    summary: str
    columns: list[Column] = field(default_factory=list)
    targets: Sequence[Selection] = ()
    """What each row stands for."""
    marked: tuple[int, ...] = ()


class DetailsPanel(QWidget):
    """Activating a row selects what it stands for."""

    def __init__(
        self, session: DistributionSession, runs: DistributionRuns, runner: JobRunner
    ) -> None:
        super().__init__()
        self._session = session
        self._runs = runs
        self._targets: Sequence[Selection] = ()
        self._shown: tuple[object, ...] = ()
        self.title = Label(bold=True, scale=1.1)
        self.summary = Label()
        self.summary.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.table = Table(runner)
        self.table.setAccessibleName("Stops or tours of the selection")
        self.table.setMinimumHeight(3 * self.fontMetrics().height())
        self.table.activated.connect(self._go_to)
        text = column(self.title, self.summary)
        text.setContentsMargins(10, 6, 8, 6)
        layout = stack(self, text)
        layout.addWidget(self.table, 1)
        layout.addStretch()
        for signal in (session.project_changed, session.selection_changed, runs.changed):
            signal.connect(self._refresh)

    def _refresh(self) -> None:
        session, live = self._session, self._runs.live
        if not session.is_open:
            return
        study, result, selection = session.study, session.result, session.selection
        # The map then shows the tours of the search, which are not the plan's.
        if live and live.incumbent:
            result = None
        if (study, result, selection) == self._shown:
            return
        self._shown = study, result, selection
        account = _account(study, result, selection)
        self.title.setText(_title(study, selection))
        self.summary.setText(account.summary)
        self._targets = account.targets
        self.table.set_columns(account.columns)
        self.table.setVisible(bool(account.columns))
        header = self.table.horizontalHeader()
        for position, each in enumerate(account.columns):
            modes = QHeaderView.ResizeMode
            is_name = isinstance(each, TextColumn)
            header.setSectionResizeMode(position, modes.Stretch if is_name else modes.Fixed)
        self.table.scrollToTop()
        self.table.select_rows(np.array(account.marked, np.intp))
        self.summary.setEnabled(not (result and session.is_out_of_date))
        self.table.setEnabled(self.summary.isEnabled())

    def _go_to(self, index: QModelIndex) -> None:
        self._session.select(self._targets[self.table.rows.shown[index.row()]])


def _title(study: DistributionStudy, selection: Selection | None) -> str:
    if selection is None:
        return "Details"
    if selection.kind in ("tour", "trunk"):
        return f"{'Tour' if selection.kind == 'tour' else 'Trunk tour'} {selection.ids[0]}"
    if selection.kind == "source":
        return study.place_names[study.source_place]
    places = study.sites if selection.kind == "site" else study.dataset.customers
    return places.names[places.ids.index(selection.ids[0])]


def _account(
    study: DistributionStudy, result: DistributionResult | None, selection: Selection | None
) -> _Account:
    if selection is None:
        return _Account(f"Select a tour, a customer or a {study.site_noun}.")
    is_site = selection.kind == "site"
    if result is None or (is_site and selection.ids[0] not in result.study.sites.ids):
        return _Account("The next plan will explain this.")
    match selection.kind:
        case "tour" | "trunk":
            return _of_trip(result, selection.tour_position, selection.kind == "trunk")
        case "customer":
            return _of_customer(result, study.dataset.customers.ids.index(selection.ids[0]))
        case "site":
            return _of_depot(result, result.study.sites.ids.index(selection.ids[0]))
    trips = result.trunk_tours
    summary = (
        f"The central depot sends {result.study.units.amount(result.delivered)} "
        f"on {counted(len(trips), 'trunk tour')}."
    )
    return _of_trips(result, summary, range(len(trips)), is_trunk=True)


def _of_trip(result: DistributionResult, position: int, is_trunk: bool) -> _Account:
    study, units = result.study, result.study.units
    trip: Trip = (result.trunk_tours if is_trunk else result.tours)[position]
    start, *names, _ = (study.place_names[place] for place in trip.places)
    full = f" ({percent(trip.fill)} full)" if trip.fill else ""
    summary = (
        f"From {start} and back: {km(trip.km)}, {units.amount(trip.load)}{full}, "
        f"{units.money(trip.cost)}, {compact(trip.co2_kg)} kg CO2."
    )
    columns: list[Column] = [
        NumberColumn("#", np.arange(len(names)) + 1, number, "The order of driving."),
        TextColumn("Stop", names),
        NumberColumn(units.quantity, np.array(trip.deliveries), quantity, "What is left here."),
        NumberColumn("km", np.array(trip.km_so_far), two_decimals, "Driven on arriving."),
    ]
    if is_trunk:
        targets = [Selection("site", (study.sites.ids[stop],)) for stop in trip.stops]
    else:
        targets = [Selection("customer", (study.dataset.customers.ids[x],)) for x in trip.stops]
    return _Account(summary, columns, targets)


def _of_customer(result: DistributionResult, customer: int) -> _Account:
    figures, study = result.customers, result.study
    position, stop = int(figures.tour[customer]), int(figures.stop[customer])
    tour = result.tours[position]
    summary = (
        f"Gets {study.units.amount(figures.demand[customer])} at stop {stop + 1} of "
        f"{len(tour.stops)} on {tour.label}, from {study.sites.names[tour.depot]}."
    )
    return replace(_of_trip(result, position, is_trunk=False), summary=summary, marked=(stop,))


def _of_depot(result: DistributionResult, site: int) -> _Account:
    study, depots, units = result.study, result.depots, result.study.units
    if site not in result.open_sites:
        if study.sites.rules[site] == "closed":
            return _Account("Locked closed. Free it to let the search consider it.")
        return _Account("Not open in this plan. Lock it open to see what that would cost.")
    row = depots.site.tolist().index(site)
    is_limited = np.isfinite(depots.capacity[row])
    used = f" ({percent(depots.utilisation[row])} of its capacity)" if is_limited else ""
    summary = (
        f"Delivers {units.amount(depots.load[row])}{used} to "
        f"{counted(depots.customers[row], 'customer')}, for {units.money(depots.cost[row])}."
    )
    if suppliers := [trip.label for trip in result.trunk_tours if site in trip.stops]:
        summary += f" Supplied by {listed(suppliers)}."
    positions = [position for position, tour in enumerate(result.tours) if tour.depot == site]
    return _of_trips(result, summary, positions, is_trunk=False)


def _of_trips(
    result: DistributionResult, summary: str, positions: Sequence[int], is_trunk: bool
) -> _Account:
    trips = [(result.trunk_tours if is_trunk else result.tours)[x] for x in positions]
    if not trips:
        return _Account(summary)
    columns: list[Column] = [
        TextColumn("Tour", [trip.label for trip in trips]),
        NumberColumn("Stops", np.array([len(trip.stops) for trip in trips]), number),
        NumberColumn(result.study.units.quantity, figures_of(trips, "load"), quantity),
        NumberColumn("km", figures_of(trips, "km"), two_decimals),
    ]
    return _Account(summary, columns, [Selection.of_tour(x, is_trunk) for x in positions])
