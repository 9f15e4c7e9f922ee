"""The workspace of a location-routing or two-echelon study."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from itlp_desktop.study.distribution.difference import difference
from itlp_desktop.ui.base_workspace import BaseWorkspace
from itlp_desktop.ui.distribution.details import DetailsPanel
from itlp_desktop.ui.distribution.inputs import DistributionParameters, data_layers, inspection
from itlp_desktop.ui.distribution.progress import DistributionProgress
from itlp_desktop.ui.distribution.result import DistributionResultPanel
from itlp_desktop.ui.distribution.runs import DistributionRuns, DistributionSession
from itlp_desktop.ui.distribution.tables import CustomersTab, DepotsTab, ToursTab
from itlp_desktop.ui.jobs import JobRunner
from itlp_desktop.ui.map import build_distribution_scene, distribution_difference_scene
from itlp_desktop.ui.panels.data import DataPanel, NotesTab
from itlp_desktop.ui.panels.map_wiring import connect_gestures, show_scenes
from itlp_desktop.ui.scenarios.compare_tab import CompareTab
from itlp_desktop.ui.scenarios.panel import ScenarioPanel
from itlp_desktop.ui.survey import Survey


class DistributionWorkspace(BaseWorkspace):
    manual_page = "distribution.md"

    def __init__(
        self,
        session: DistributionSession,
        runs: DistributionRuns,
        runner: JobRunner,
        two_echelons: bool,
    ) -> None:
        noun = "satellite" if two_echelons else "depot"
        super().__init__(noun)
        self.run_tip = f"Search for the cheapest {noun}s and tours."
        self.what_if_tip = f"Solve again, from the present plan, as soon as a {noun} is changed."
        survey = Survey(session, runner, inspection)
        show_scenes(
            self.map,
            session,
            runs,
            survey,
            scene_of=build_distribution_scene,
            scene_of_difference=lambda found, names: distribution_difference_scene(
                found.before, found.after, names
            ),
            drawn_of=lambda plan: plan,
        )
        connect_gestures(self.map, session)
        self.data = DataPanel(session, survey, data_layers)
        self.parameters = DistributionParameters(session, two_echelons)
        self.result = DistributionResultPanel(session, runs, survey)
        self.details = DetailsPanel(session, runs, runner)
        self.progress = DistributionProgress(session, runs, runner)
        self.sites = DepotsTab(noun, session, runner)
        self.tours = ToursTab(session, runner)
        self.customers = CustomersTab(session, runner)
        # Branches of one firm differ only at the end of their names.
        for part in (self.details, self.sites, self.tours, self.customers):
            part.table.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.scenarios = ScenarioPanel(session, runs)
        self.compare = CompareTab(session, runner, difference)
        self.notes = NotesTab(session, survey)

        pages: dict[str, QWidget] = {
            "Progress": self.progress,
            f"{noun.capitalize()}s": self.sites,
            "Tours": self.tours,
            "Customers": self.customers,
            "Compare": self.compare,
            "Notes": self.notes,
        }
        self.lay_out(pages, self.details, result_share=0.62)
