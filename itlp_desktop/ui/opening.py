"""The ways a study gets into the session. One that fails leaves the open study as it was."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QWidget

from itlp_desktop.study.project import Project
from itlp_desktop.study.study import Study
from itlp_desktop.ui.jobs import JobContext, JobRunner
from itlp_desktop.ui.project.asking import SUFFIX
from itlp_desktop.ui.project.document import OPEN_LANE, Document
from itlp_desktop.ui.runs import Runs
from itlp_desktop.ui.session import Session

if TYPE_CHECKING:
    from itlp_desktop.ui.importing.dialog import ImportDialog


class Opener(QObject):
    def __init__(
        self, window: QWidget, session: Session, runs: Runs, runner: JobRunner, document: Document
    ) -> None:
        super().__init__(window)
        self._window = window
        self._session = session
        self._runs = runs
        self._runner = runner
        self._document = document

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
        self._runner.start(
            OPEN_LANE,
            _load_example,
            on_result=lambda study: self._document.leave(partial(self._show_example, study)),
            label="Opening the example",
        )

    def new_study(self) -> None:
        self._ask((), is_change=False)

    def change_data(self, paths: Sequence[Path] = ()) -> None:
        """Import again with the earlier choices and any further files, keeping the scenarios."""
        self._ask(paths, is_change=self.can_change_data)

    def _show_example(self, study: Study) -> None:
        self._document.begin(Project.of(study), is_example=True)
        self._runs.run()

    def _ask(self, paths: Sequence[Path], *, is_change: bool) -> None:
        start = partial(
            self._runner.start,
            OPEN_LANE,
            _load_dialog,
            on_result=partial(self._show_dialog, is_change, paths),
            label="Preparing the import",
        )
        # Asked first, so that no one loses an import's answers by cancelling. Whatever is said,
        # the open project stays until the import succeeds.
        if is_change:
            start()
        else:
            self._document.leave(start)

    def _show_dialog(
        self, is_change: bool, paths: Sequence[Path], dialog_class: "type[ImportDialog]"
    ) -> None:
        request = self._session.project.request if is_change else None
        dialog = dialog_class(self._runner, self._window, request=request, paths=paths)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.accepted.connect(partial(self._take, dialog, is_change))
        dialog.open()

    def _take(self, dialog: "ImportDialog", is_change: bool) -> None:
        dataset = dialog.dataset
        assert dataset
        earlier = self._session.project if is_change else None
        if earlier:
            project = earlier.with_data(dataset, dialog.request)
        else:
            project = Project.of(Study(dataset), request=dialog.request)
        if dataset.link_costs is not None and not (earlier and _prices_links(earlier)):
            # Link costs would mean nothing with all terminals connected.
            scenario = project.current.scenario.with_values(link_choice="chosen")
            project = project.with_entry(project.current_key, scenario=scenario)
        if earlier:
            self._session.edit_project(project, "change of data")
        else:
            self._document.begin(project)


def _prices_links(project: Project) -> bool:
    return project.dataset.link_costs is not None


def _load_example(_job: JobContext) -> Study:
    from itlp_desktop.study.example import load_example

    return load_example()


def _load_dialog(_job: JobContext) -> "type[ImportDialog]":
    """The file readers behind the dialog take a second to import."""
    from itlp_desktop.ui.importing.dialog import ImportDialog

    return ImportDialog
