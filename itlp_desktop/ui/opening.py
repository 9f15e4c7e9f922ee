"""The ways a study gets into the session. One that fails leaves the open study as it was."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QWidget

from itlp_desktop.data.dataset import Dataset
from itlp_desktop.data.request import ImportRequest
from itlp_desktop.study.study import Study
from itlp_desktop.ui.jobs import JobContext, JobRunner
from itlp_desktop.ui.runs import Runs
from itlp_desktop.ui.session import Session

if TYPE_CHECKING:
    from itlp_desktop.ui.importing.dialog import ImportDialog

_LANE = "open"


class Opener(QObject):
    def __init__(self, window: QWidget, session: Session, runs: Runs, runner: JobRunner) -> None:
        super().__init__(window)
        self._window = window
        self._session = session
        self._runs = runs
        self._runner = runner
        self._requests: WeakKeyDictionary[Dataset, ImportRequest] = WeakKeyDictionary()

    @property
    def can_change_data(self) -> bool:
        return self._session.is_open and self._session.study.dataset in self._requests

    def open_example(self) -> None:
        self._runner.start(
            _LANE, _load_example, on_result=self._show_example, label="Opening the example"
        )

    def new_study(self) -> None:
        self._ask(None, ())

    def change_data(self, paths: Sequence[Path] = ()) -> None:
        """Import again with the earlier choices and any further files, keeping the scenario."""
        self._ask(self._session.study if self.can_change_data else None, paths)

    def _show_example(self, study: Study) -> None:
        self._session.open(study)
        self._runs.run()

    def _ask(self, earlier: Study | None, paths: Sequence[Path]) -> None:
        self._runner.start(
            _LANE,
            _load_dialog,
            on_result=partial(self._show_dialog, earlier, paths),
            label="Preparing the import",
        )

    def _show_dialog(
        self, earlier: Study | None, paths: Sequence[Path], dialog_class: "type[ImportDialog]"
    ) -> None:
        request = self._requests[earlier.dataset] if earlier else None
        dialog = dialog_class(self._runner, self._window, request=request, paths=paths)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.accepted.connect(partial(self._take, dialog, earlier))
        dialog.open()

    def _take(self, dialog: "ImportDialog", earlier: Study | None) -> None:
        dataset = dialog.dataset
        assert dataset
        self._requests[dataset] = dialog.request
        self._session.open(_on_new_data(earlier, dataset) if earlier else Study(dataset))


def _on_new_data(study: Study, dataset: Dataset) -> Study:
    """The same scenario, less its edits of sites that the data no longer has."""
    gone = set(study.dataset.sites.ids) - set(dataset.sites.ids)
    edits = {site: edit for site, edit in study.scenario.site_edits.items() if site not in gone}
    return replace(study, dataset=dataset, scenario=replace(study.scenario, site_edits=edits))


def _load_example(_job: JobContext) -> Study:
    from itlp_desktop.study.example import load_example

    return load_example()


def _load_dialog(_job: JobContext) -> "type[ImportDialog]":
    """The file readers behind the dialog take a second to import."""
    from itlp_desktop.ui.importing.dialog import ImportDialog

    return ImportDialog
