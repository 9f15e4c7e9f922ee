"""The ways a study gets into the session. One that fails leaves the open study as it was."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QWidget

from itlp_desktop.data.dataset import Dataset
from itlp_desktop.data.distribution.dataset import DistributionData, Source
from itlp_desktop.data.request import ImportRequest
from itlp_desktop.study.distribution.study import DAILY_UNITS, DistributionStudy
from itlp_desktop.study.project import AnyProject, AnyStudy, Project, project_of
from itlp_desktop.study.study import Study
from itlp_desktop.ui.jobs import JobContext, JobRunner
from itlp_desktop.ui.project.asking import SUFFIX
from itlp_desktop.ui.project.document import OPEN_LANE, Document
from itlp_desktop.ui.runs import AnyRuns
from itlp_desktop.ui.session import AnySession

if TYPE_CHECKING:
    from itlp_desktop.ui.importing.dialog import ImportDialog

_Take = Callable[[Dataset | DistributionData, ImportRequest], None]


class Opener(QObject):
    branched = Signal(object)
    """A project that grew out of the open one, and must not take its place."""

    def __init__(
        self,
        window: QWidget,
        session: AnySession,
        runs: AnyRuns,
        runner: JobRunner,
        document: Document,
    ) -> None:
        super().__init__(window)
        self._window = window
        self._runner = runner
        self._document = document
        self.follow(session, runs)

    def follow(self, session: AnySession, runs: AnyRuns) -> None:
        """Turn to the study of another kind."""
        self._session, self._runs = session, runs

    @property
    def can_change_data(self) -> bool:
        return self._session.is_open and self._session.project.request is not None

    def open_files(self, paths: Sequence[Path]) -> None:
        """A project if there is one among them, and otherwise data to import."""
        project = next((path for path in paths if path.suffix.lower() == SUFFIX), None)
        if project:
            self._document.open(project)
        else:
            self.change_data(paths)

    def open_example(self) -> None:
        self._open_example(_load_example)

    def open_city_example(self, two_echelons: bool) -> None:
        self._open_example(partial(_load_city_example, two_echelons))

    def new_study(self) -> None:
        self._begin_import(())

    def change_data(self, paths: Sequence[Path] = ()) -> None:
        """Import again with the earlier choices and any further files, keeping the scenarios."""
        if self.can_change_data:
            self._ask(self._change, self._session.project.request, paths)
        else:
            self._begin_import(paths)

    def plan_distribution(self, site_id: str) -> None:
        """Import a two-echelon study that has this terminal as its central depot."""
        study = self._session.study
        site = study.sites.ids.index(site_id)
        longitude, latitude = study.sites.lonlat[site].tolist()
        source = Source(site_id, study.sites.names[site], (longitude, latitude))
        units = replace(DAILY_UNITS, currency=study.units.currency)

        def take(dataset: Dataset | DistributionData, request: ImportRequest) -> None:
            self.branched.emit(replace(_new_project(dataset, request), units=units))

        self._ask(take, ImportRequest(kind="two-echelon", source=source))

    def _open_example(self, load: Callable[[JobContext], AnyStudy]) -> None:
        self._runner.start(
            OPEN_LANE,
            load,
            on_result=lambda study: self._document.leave(partial(self._show_example, study)),
            label="Opening the example",
        )

    def _show_example(self, study: AnyStudy) -> None:
        self._document.begin(project_of(study), is_example=True)
        self._runs.run()

    def _begin_import(self, paths: Sequence[Path]) -> None:
        # Asked first, so that no one loses an import's answers by cancelling. Whatever is said,
        # the open project stays until the import succeeds.
        self._document.leave(partial(self._ask, self._begin, None, paths))

    def _ask(self, take: _Take, request: ImportRequest | None, paths: Sequence[Path] = ()) -> None:
        """A request fixes the kind of study."""

        def show(dialog_class: "type[ImportDialog]") -> None:
            dialog = dialog_class(
                self._runner, self._window, request, paths, kind_is_fixed=request is not None
            )
            dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            dialog.accepted.connect(partial(accept, dialog))
            dialog.open()

        def accept(dialog: "ImportDialog") -> None:
            assert dialog.dataset
            take(dialog.dataset, dialog.request)

        self._runner.start(OPEN_LANE, _load_dialog, on_result=show, label="Preparing the import")

    def _begin(self, dataset: Dataset | DistributionData, request: ImportRequest) -> None:
        self._document.begin(_new_project(dataset, request))

    def _change(self, dataset: Dataset | DistributionData, request: ImportRequest) -> None:
        earlier = self._session.project
        project = earlier.with_data(dataset, request)
        if _prices_links(project) and not _prices_links(earlier):
            project = _choosing_links(project)
        self._session.edit_project(project, "change of data")


def _new_project(dataset: Dataset | DistributionData, request: ImportRequest) -> AnyProject:
    if isinstance(dataset, DistributionData):
        return project_of(DistributionStudy(dataset), request=request)
    project = Project.of(Study(dataset), request=request)
    return _choosing_links(project) if _prices_links(project) else project


def _prices_links(project: AnyProject) -> bool:
    return isinstance(project, Project) and project.dataset.link_costs is not None


def _choosing_links(project: Project) -> Project:
    """Link costs would mean nothing with all terminals connected."""
    scenario = project.current.scenario.with_values(link_choice="chosen")
    return project.with_entry(project.current_key, scenario=scenario)


def _load_city_example(two_echelons: bool, _job: JobContext) -> DistributionStudy:
    from itlp_desktop.study.distribution.example import load_city_example

    return load_city_example(two_echelons)


def _load_example(_job: JobContext) -> Study:
    from itlp_desktop.study.example import load_example

    return load_example()


def _load_dialog(_job: JobContext) -> "type[ImportDialog]":
    """The file readers behind the dialog take a second to import."""
    from itlp_desktop.ui.importing.dialog import ImportDialog

    return ImportDialog
