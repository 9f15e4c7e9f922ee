"""The File menu's exports: choosing where, and writing in the background."""

import glob
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QLocale, QObject, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFileDialog, QMenu

from itlp_desktop.errors import InputError
from itlp_desktop.export.destination import check_file, replacing_in
from itlp_desktop.export.subject import AnySubject, subject_of
from itlp_desktop.study.progress import Steps
from itlp_desktop.study.units import listed
from itlp_desktop.ui.jobs import JobContext
from itlp_desktop.ui.map import Layers
from itlp_desktop.ui.project.asking import ask
from itlp_desktop.ui.report.paper import Paper, usual_paper
from itlp_desktop.ui.report.pictures import MapPicture
from itlp_desktop.ui.theme import icon
from itlp_desktop.ui.widgets.fields import finish_typing

if TYPE_CHECKING:
    from itlp_desktop.ui.main_window import MainWindow

_MESSAGE_MS = 15_000
_NOT_IN_FILE_NAMES = re.compile(r'[\x00-\x1f<>:"/\\|?*]+')

Writer = Callable[[Path, Steps], None]
"""Writes the chosen file or, for a format of several, files named after it in its folder."""


@dataclass(frozen=True)
class _Format:
    text: str
    kind: str
    tip: str
    several: bool = False
    """Whether each table is a file, such as plan_terminals.csv for plan.csv."""


_FORMATS = {
    "pdf": _Format("PDF re&port…", "PDF report", "The plan, its map and assumptions, to send on."),
    "xlsx": _Format("&Excel workbook…", "Excel workbook", "Every table of the plan in one file."),
    "csv": _Format("&CSV files…", "CSV files", "A file for each table of the plan.", several=True),
    "gpkg": _Format("&GeoPackage…", "GeoPackage", "Every layer in one file, for a GIS."),
    "shp": _Format("&Shapefiles…", "Shapefiles", "A shapefile for each layer.", several=True),
    "png": _Format("Map as &PNG…", "PNG picture", "The map as it is on screen, for print."),
    "svg": _Format("Map as S&VG…", "SVG drawing", "The map as it is on screen, for editing."),
}
_PICTURES = ("png", "svg")


class Exporter(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window
        self._folder: Path | None = None
        self._lanes: set[str] = set()
        self.actions: dict[str, QAction] = {}
        """By the format's file suffix."""
        for suffix, format_ in _FORMATS.items():
            self.actions[suffix] = action = QAction(format_.text, self)
            action.setStatusTip(format_.tip)
            action.triggered.connect(partial(self._choose, suffix))
        self.report_action = self.actions["pdf"]
        self.report_action.setIcon(icon("file-document-outline"))
        self.report_action.setIconText("Report")
        self.report_action.setShortcut("Ctrl+P")
        self.menu = QMenu("E&xport", window)
        for group in (("xlsx", "csv"), ("gpkg", "shp"), _PICTURES):
            self.menu.addActions([self.actions[suffix] for suffix in group])
            self.menu.addSeparator()
        self.letter_action = self._add_letter_action()
        self.stop_action = self.menu.addAction("S&top exporting", self._stop)
        for signal in (window.desks.changed, window.runner.changed):
            signal.connect(self._enable)
        self._enable()

    def _add_letter_action(self) -> QAction:
        preferences = self._window.preferences
        action = self.menu.addAction("Report on &Letter paper")
        action.setStatusTip("Set the PDF report on US Letter pages in place of A4.")
        action.setCheckable(True)
        action.setChecked((preferences.text("paper") or usual_paper(QLocale.system())) == "Letter")
        action.toggled.connect(lambda _: preferences.remember({"paper": self._paper}))
        return action

    @property
    def _paper(self) -> Paper:
        return "Letter" if self.letter_action.isChecked() else "A4"

    def _enable(self) -> None:
        session = self._window.session
        for suffix, action in self.actions.items():
            action.setEnabled(session.is_open and (suffix in _PICTURES or bool(session.result)))
        self.stop_action.setEnabled(any(map(self._window.runner.is_busy, self._lanes)))

    def _choose(self, suffix: str, _checked: bool = False) -> None:
        finish_typing()
        try:
            writer = self._writer(suffix)
        except InputError as error:
            self._window.problems.report(error)
            return
        format_, project = _FORMATS[suffix], self._window.document.path
        folder = self._folder or (project.parent if project else Path.home())
        name = _NOT_IN_FILE_NAMES.sub(" ", self._window.session.study.scenario.name)[:60]
        name = " ".join(f"{project.stem if project else ''} {name}".split()).strip(".") or "Plan"
        dialog = QFileDialog(self._window, f"Export: {format_.kind}", str(folder))
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        # The files that are written need not have the chosen name, so `_confirm` does the asking.
        dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)
        dialog.setNameFilter(f"{format_.kind} (*.{suffix})")
        dialog.selectFile(f"{name}.{suffix}")
        dialog.accepted.connect(lambda: self._confirm(suffix, writer, dialog.selectedFiles()[0]))
        dialog.open()

    def _writer(self, suffix: str) -> Writer:
        """Of what is on screen now, whatever is edited while it is being written."""
        session, view = self._window.session, self._window.workspace.map
        if suffix in _PICTURES:
            assert view.scene is not None
            picture = MapPicture(view.scene, view.layers, view.viewport, view.selection)
            draw = picture.write_png if suffix == "png" else picture.write_svg
            return lambda path, _steps: draw(path)
        assert session.result is not None
        project = self._window.document.path
        subject = subject_of(session.project, session.result, project.stem if project else "")
        if suffix == "pdf":
            return partial(_write_report, subject, view.layers, self._paper)
        return partial(_write_tables, subject)

    def _confirm(self, suffix: str, writer: Writer, chosen: str) -> None:
        path = Path(chosen if chosen.lower().endswith(f".{suffix}") else f"{chosen}.{suffix}")
        path = path.with_suffix(f".{suffix}")
        self._folder = path.parent
        start = partial(self._start, _FORMATS[suffix], writer, path)
        earlier = _earlier_files(path, _FORMATS[suffix].several)
        if not earlier:
            start()
            return
        text = f"Replace {listed(earlier)} in {path.parent}?"
        ask(self._window, "Export", text, {"&Replace": start})

    def _start(self, format_: _Format, writer: Writer, path: Path) -> None:
        def work(context: JobContext) -> None:
            steps = Steps(lambda progress: context.relabel(progress.phase), context.cancel)
            check_file(path)
            with replacing_in(path.parent, blame=path) as drafts:
                writer(drafts / path.name, steps)
                steps.report("Finishing the export")

        if format_.several:
            offer = f"Wrote {path.with_stem(f'{path.stem}_*')}", path.parent, "Open the folder"
        else:
            offer = f"Wrote {path}", path, "Open the file"
        # A lane for each destination, so that one export does not cancel another.
        self._lanes.add(lane := f"export {path}")
        self._window.runner.start(
            lane,
            work,
            on_result=lambda _: self._window.status.offer(*offer),
            label="Exporting",
        )

    def _stop(self) -> None:
        for lane in self._lanes:
            self._window.runner.drop(lane)
        self._window.status.showMessage("The export was stopped.", _MESSAGE_MS)


def _earlier_files(path: Path, several: bool) -> list[str]:
    pattern = glob.escape(path.stem) + ("_*" if several else "") + path.suffix
    return sorted(glob.glob(pattern, root_dir=path.parent))  # noqa: PTH207 - it never raises


# These two import on the worker's thread, which keeps GDAL off the window's start-up.
def _write_report(
    subject: AnySubject, layers: Layers, paper: Paper, path: Path, steps: Steps
) -> None:
    from itlp_desktop.ui.report.document import write_report

    write_report(subject, path, steps, layers, paper)


def _write_tables(subject: AnySubject, path: Path, steps: Steps) -> None:
    from itlp_desktop.export.formats import WRITERS

    WRITERS[path.suffix](subject, path, steps)
