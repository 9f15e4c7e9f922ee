"""The answer of a distribution study: what the plan costs, and what it takes to drive it."""

import math

from PySide6.QtWidgets import QPushButton

from itlp_desktop.study.distribution.result import DistributionResult, Trip, what_is_used
from itlp_desktop.study.units import compact, counted, km, percent
from itlp_desktop.ui.distribution.runs import DistributionRuns, DistributionSession
from itlp_desktop.ui.panels.plan_panel import PlanPanel
from itlp_desktop.ui.runs import LiveRun
from itlp_desktop.ui.survey import Survey
from itlp_desktop.ui.widgets.figures import Facts
from itlp_desktop.ui.widgets.section import Section
from itlp_desktop.ui.widgets.text import Label, tooltip

_CONNECT_TIP = (
    "Join each cut-off place by a straight line to the nearest road that leads there and back, "
    "and run again."
)


class DistributionResultPanel(PlanPanel):
    def __init__(
        self, session: DistributionSession, runs: DistributionRuns, survey: Survey
    ) -> None:
        super().__init__(session, runs)
        self._survey = survey
        self.used = Label(bold=True)
        self.driving = Facts()
        self.connect_to_main = QPushButton("Connect to the main network only")
        self.connect_to_main.setToolTip(tooltip(_CONNECT_TIP))
        self.connect_to_main.clicked.connect(self._connect_to_main)
        self.lay_out(
            (self.used, self.emissions, self.proof),
            Section("Driving", self.driving),
            (self.connect_to_main,),
        )
        for signal in (session.project_changed, survey.changed, runs.changed):
            signal.connect(self._offer_cure)

    def show_figures(self, result: DistributionResult) -> None:
        units, scenario = result.study.units, result.study.scenario
        each = "" if result.unit_cost is None else f", {units.unit_cost(result.unit_cost)}"
        self.caption.setText(f"Total cost per {units.period}")
        figures = [("This plan", result.total_cost), *result.costs.labelled()]
        exact = "\n".join(f"{name}: {units.exact_money(amount)}" for name, amount in figures)
        self.total.setToolTip(tooltip(exact))
        self.used.setText(result.built)
        self.emissions.setText(f"{km(result.km)}, {compact(result.co2_kg)} kg CO2{each}")
        self.proof.say(result.proof)
        vehicles = scenario.vehicles.vehicle_capacity
        facts = [_fleet(result.tours, "tour", result.tour_km, result.fill, vehicles)]
        if result.trunk_tours:
            trucks = scenario.trucks.truck_capacity
            trunk = result.trunk_tours
            facts.append(_fleet(trunk, "trunk tour", result.trunk_km, result.trunk_fill, trucks))
        if result.tours:
            facts.append(("Longest tour", km(max(tour.km for tour in result.tours))))
        self.driving.set_facts(facts)

    def best_so_far(self, live: LiveRun) -> list[str]:
        study, best = live.study, live.incumbent
        return [f"Best so far: {study.units.money(best.total_cost)}, {what_is_used(study, best)}."]

    def further_changes(self, result: DistributionResult, other: DistributionResult) -> list[str]:
        extra = len(result.tours) - len(other.tours)
        return (
            [f"{counted(abs(extra), 'tour')} {'more' if extra > 0 else 'fewer'}"] if extra else []
        )

    def _offer_cure(self) -> None:
        """Few real networks reach every customer, and the setting for it is folded away."""
        session, answer = self._session, self._session.answer
        is_refused = bool(answer and answer.refusal) and not session.is_out_of_date
        is_cut_off = any(
            report.cut_off or report.no_way_in or report.no_way_out
            for report in self._survey.reports
        )
        self.connect_to_main.setVisible(is_refused and is_cut_off and not self._runs.live)

    def _connect_to_main(self) -> None:
        study = self._session.study
        scenario = study.scenario.with_values(snap_to="main")
        self._session.edit(study.with_scenario(scenario), "connection to the main network")
        self._runs.run()


def _fleet(
    trips: tuple[Trip, ...], noun: str, length: float, fill: float, capacity: float
) -> tuple[str, str]:
    full = f", {percent(fill)} full" if math.isfinite(capacity) else ""
    return counted(len(trips), noun), f"{km(length)}{full}"
