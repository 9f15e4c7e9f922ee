"""The import dialog. Every change is tried out in the background, so the summary is the truth."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeyEvent
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QHBoxLayout,
    QProgressBar,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from itlp_desktop.data.dataset import Dataset
from itlp_desktop.data.distribution.dataset import DistributionData
from itlp_desktop.data.formats.suffixes import FORMATS, ZIPS
from itlp_desktop.data.inspection import Inspection
from itlp_desktop.data.request import ImportRequest, Role, StudyKind
from itlp_desktop.errors import InputError
from itlp_desktop.ui import theme
from itlp_desktop.ui.importing.drops import dropped_paths
from itlp_desktop.ui.importing.file_list import FileList
from itlp_desktop.ui.importing.file_page import FilePage
from itlp_desktop.ui.importing.kind_choice import KindChoice
from itlp_desktop.ui.importing.outcome import OutcomePanel
from itlp_desktop.ui.importing.trial import Heap, Trial, try_import
from itlp_desktop.ui.jobs import JobRunner
from itlp_desktop.ui.widgets.fields import finish_typing
from itlp_desktop.ui.widgets.text import Label

_LANE = "import"
_FILE_TYPES = f"Layers and tables ({' '.join(f'*{s}' for s in (*FORMATS, *ZIPS))});;All files (*)"


class ImportDialog(QDialog):
    """Once accepted, `dataset` is the data, and `request` opens the dialog again as it was.

    Without a request, the files suggest the kind of study until the user picks one.
    """

    def __init__(
        self,
        runner: JobRunner,
        parent: QWidget | None = None,
        request: ImportRequest | None = None,
        paths: Sequence[Path] = (),
        kind_is_fixed: bool = False,
    ) -> None:
        super().__init__(parent)
        self.request = request or ImportRequest()
        self._runner = runner
        self._inspection = Inspection({}, {})
        self._known_files: list[Path] = []
        self._unsorted: list[tuple[Sequence[Path], Role | None]] = []
        self._suggests_kind = request is None and not kind_is_fixed
        self._kinds_left: dict[StudyKind, ImportRequest] = {}
        self._sorted_for = self.request.kind
        self.setWindowTitle("Import data")
        self.setAcceptDrops(True)
        self.resize(1180, 640)

        self.kinds = KindChoice(self.request.kind, kind_is_fixed)
        self.files, self.page, self.outcome = FileList(), FilePage(), OutcomePanel()
        self._add = QPushButton(theme.icon("folder-open-outline"), "&Add files…", autoDefault=False)
        self._status = Label(muted=True)
        self._progress = QProgressBar(textVisible=False)
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.confirm = self._buttons.addButton("&Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self._buttons.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
        self._lay_out()
        self.confirm.setDefault(True)
        self.files.setFocus()

        self.kinds.chosen.connect(self._choose_kind)
        self._add.clicked.connect(lambda: self._browse(None))
        self.page.browse_asked.connect(lambda: self._browse(self.files.role))
        self.files.role_chosen.connect(self._show_page)
        self.page.changed.connect(self._try)
        self.page.decisions.answered.connect(self._answer)
        self.outcome.answered.connect(self._answer)
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)
        self.outcome.show_outcome(self.request, self._inspection)
        self.add_files(paths)

    @property
    def dataset(self) -> Dataset | DistributionData | None:
        imported = self._inspection.imported
        return imported.dataset if imported else None

    def add_files(self, paths: Sequence[Path], role: Role | None = None) -> None:
        """Without a role, each file gets the one that it seems to have."""
        self._unsorted.append((paths, role))
        self._try(self.request)

    def accept(self) -> None:
        finish_typing()
        if self.dataset is not None:
            super().accept()

    def done(self, result: int) -> None:
        self._runner.drop(_LANE)
        # Hiding moves the focus, and a field that loses it reports an edit.
        for part in (self.page, self.page.decisions, self.outcome):
            part.blockSignals(True)
        super().done(result)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if dropped_paths(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        role = self.files.role_at(event.position().toPoint())
        self.add_files(dropped_paths(event.mimeData()), role)
        event.acceptProposedAction()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in a field ends that entry, not the dialog."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif self.files.hasFocus():
            self.accept()

    def _lay_out(self) -> None:
        self.files.setFixedWidth(210)
        self.outcome.setFixedWidth(330)
        self._add.setFixedWidth(210)
        self._progress.setFixedSize(140, 8)
        body, footer = QHBoxLayout(), QHBoxLayout()
        body.addWidget(self.files)
        body.addWidget(self.page, 1)
        body.addWidget(self.outcome)
        footer.addWidget(self._add)
        footer.addSpacing(6)
        footer.addWidget(self._progress)
        footer.addWidget(self._status, 1)
        footer.addWidget(self._buttons)
        layout = QVBoxLayout(self)
        layout.addWidget(self.kinds)
        layout.addLayout(body, 1)
        layout.addLayout(footer)

    def _browse(self, role: Role | None) -> None:
        folder = str(self._known_files[-1].parent) if self._known_files else ""
        chooser = QFileDialog(self, "Choose files" if role is None else "Choose a file", folder)
        chooser.setNameFilter(_FILE_TYPES)
        modes = QFileDialog.FileMode
        chooser.setFileMode(modes.ExistingFile if role else modes.ExistingFiles)
        chooser.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        chooser.filesSelected.connect(lambda names: self.add_files([*map(Path, names)], role))
        chooser.open()

    def _choose_kind(self, kind: StudyKind) -> None:
        """Going back to a kind brings back its files and answers."""
        self._suggests_kind = False
        if kind == self.request.kind:
            return
        self._kinds_left[self.request.kind] = self.request
        request = self.request.with_kind(kind)
        if earlier := self._kinds_left.get(kind):
            request = replace(request.with_parts_of(earlier), source=earlier.source)
        self._inspection = Inspection({}, {})
        self._try(request)

    def _answer(self, key: str, value: str) -> None:
        """Another layer has other columns, so what was said about the old one is forgotten."""
        request = self.request
        role, _, topic = key.partition(".")
        if topic in ("member", "layer") and request.answers.get(key) != value:
            spared = (f"{role}.member", f"{role}.encoding")
            kept = {k: v for k, v in request.answers.items() if not k.startswith(f"{role}.")}
            kept |= {k: v for k, v in request.answers.items() if k in spared}
            request = replace(request, answers=kept)
        self._try(request.answered(key, value))

    def _try(self, request: ImportRequest) -> None:
        self.request = request
        self._known_files = list(dict.fromkeys([*self._known_files, *request.files.values()]))
        self._inspection = replace(self._inspection, imported=None)
        self._show_busy(True)
        self._show_page()
        heap = Heap(
            tuple(self._known_files), self._sorted_for, tuple(self._unsorted), self._suggests_kind
        )
        self._runner.start(
            _LANE,
            partial(try_import, request, heap),
            on_result=self._show_trial,
            on_error=self._show_failure,
            on_progress=self._show_progress,
        )

    def _show_progress(self, progress: tuple[str, float]) -> None:
        self._status.setText(f"{progress[0]}…")
        self._progress.setValue(round(100 * progress[1]))

    def _show_trial(self, trial: Trial) -> None:
        earlier, earlier_problem = self.request, self._inspection.problem_role
        self.request, found, self._inspection = trial
        self._unsorted.clear()
        self._sorted_for = self.request.kind
        if self.request.kind != earlier.kind:
            self._kinds_left[earlier.kind] = earlier
        self._known_files = list(dict.fromkeys([*self._known_files, *found]))
        self._show_busy(False)
        if unused := [file.name for file in found if file not in self.request.files.values()]:
            more = f" and {len(unused) - 3} more" if len(unused) > 3 else ""
            self._status.setText(
                f"Not used: {', '.join(unused[:3])}{more}. Each part offers them under File."
            )
        added = [
            role for role, path in self.request.files.items() if earlier.files.get(role) != path
        ]
        self.files.show_files(self.request, self._inspection)
        if (troubled := self._inspection.problem_role) and troubled != earlier_problem:
            self.files.choose(troubled)
        elif len(added) == 1:
            self.files.choose(added[0])
        self._show_page()
        self.outcome.show_outcome(self.request, self._inspection)

    def _show_failure(self, error: Exception) -> None:
        problem = InputError(f"The files could not be read because of an unexpected error: {error}")
        self._show_trial((self.request, [], replace(self._inspection, problem=problem)))

    def _show_busy(self, busy: bool) -> None:
        self._status.clear()
        self._progress.reset()
        self._progress.setVisible(busy)
        self.outcome.setEnabled(not busy)
        self.confirm.setEnabled(self.dataset is not None)

    def _show_page(self) -> None:
        self.kinds.show_kind(self.request.kind)
        self.files.show_files(self.request, self._inspection)
        self.page.show_file(self.files.role, self.request, self._inspection, self._known_files)
