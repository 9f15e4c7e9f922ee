"""The main window, which only wires its parts together."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QPoint, QSize
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from itlp_desktop.study.project import AnyProject
from itlp_desktop.ui.base_workspace import BaseWorkspace
from itlp_desktop.ui.commands import Commands
from itlp_desktop.ui.desks import Desk, Desks
from itlp_desktop.ui.exporting import Exporter
from itlp_desktop.ui.importing.drops import dropped_paths
from itlp_desktop.ui.jobs import JobRunner
from itlp_desktop.ui.opening import Opener
from itlp_desktop.ui.panels.status import StatusBar
from itlp_desktop.ui.problems import ProblemReporter
from itlp_desktop.ui.project.asking import ask
from itlp_desktop.ui.project.document import Document
from itlp_desktop.ui.project.recent import RecentList
from itlp_desktop.ui.project.recovery import Recovery
from itlp_desktop.ui.runs import AnyRuns
from itlp_desktop.ui.session import AnySession
from itlp_desktop.ui.start_page import StartPage
from itlp_desktop.ui.theme import application_icon
from itlp_desktop.ui.widgets.fields import finish_typing
from itlp_desktop.ui.windows import Windows

_ROOMY = QSize(1500, 940)
_CASCADE = QPoint(32, 32)
_MESSAGE_MS = 10_000


class MainWindow(QMainWindow):
    def __init__(self, windows: Windows | None = None) -> None:
        """A further window joins the `windows` of the first."""
        super().__init__()
        self.setWindowTitle("ITLP Desktop")
        self.setAcceptDrops(True)
        self.setWindowIcon(application_icon())
        self.windows = windows or Windows(self)
        self.theme, self.preferences = self.windows.theme, self.windows.preferences
        self.problems = ProblemReporter(self)
        self.runner = JobRunner(self)
        self.desks = Desks(self, self.runner)
        self.document = Document(self, self.desks, self.runner, self.preferences)
        self.recovery = Recovery(self, self.desks, self.document, self.runner)
        self.opener = Opener(self, self.session, self.runs, self.runner, self.document)
        self.exporter = Exporter(self)
        self.commands = Commands(self)
        self.start_page = StartPage(
            self.commands.open_example,
            self.commands.new_study,
            self.commands.open_project,
            recent=RecentList(self.preferences, self.document),
            examples=list(self.commands.open_city_example.values()),
            links=[self.commands.tutorial],
        )
        self.status = StatusBar(self.session, self.runs, self.runner)

        self._may_close = False
        self._keeps_layout = False
        self._pages = QStackedWidget()
        self._pages.addWidget(self.start_page)
        self._pages.addWidget(self.workspace)
        self.setCentralWidget(self._pages)
        self.setStatusBar(self.status)
        self.start_page.setFocus()
        self.runner.failed.connect(self.problems.report)
        self.desks.added.connect(self._add_desk)
        self.desks.switched.connect(self._follow_desk)
        self.desks.changed.connect(self._show_workspace)
        self.workspace.map.distribution_requested.connect(self.opener.plan_distribution)
        self.opener.branched.connect(self._open_beside)
        self.document.changed.connect(self._show_title)
        self.document.saved.connect(
            lambda name: self.status.showMessage(f"Saved {name}.", _MESSAGE_MS)
        )
        self.recovery.failed.connect(self.status.showMessage)
        self.windows.add(self)

    @property
    def session(self) -> AnySession:
        """This, `runs` and `workspace` are those of the kind of study on screen."""
        return self.desks.current.session

    @property
    def runs(self) -> AnyRuns:
        return self.desks.current.runs

    @property
    def workspace(self) -> BaseWorkspace:
        return self.desks.current.workspace

    @property
    def is_idle(self) -> bool:
        """Whether all background work is done and the map shows its outcome."""
        view = self.workspace.map
        return not self.runner.is_busy() and (view.is_settled() or not view.isVisible())

    def show_to_fit_screen(self) -> None:
        room = self.screen().availableSize()
        self.resize(room.boundedTo(_ROOMY))
        if room.width() > _ROOMY.width() and room.height() > _ROOMY.height():
            self.show()
        else:
            self.showMaximized()

    def restore_layout(self) -> bool:
        """Show the window as it was last closed, if it ever was. From now on its layout is kept."""
        self._keeps_layout = True
        self.commands.restore_choices(self.preferences)
        for desk in self.desks:
            desk.restore_layout(self.preferences)
        is_known = self.restoreGeometry(self.preferences.state("layout/window"))
        self.setVisible(is_known)
        return is_known

    def leave(self, then: Callable[[], object]) -> None:
        """Call `then` once closing would lose nothing: at once, if there is nothing to ask."""
        finish_typing()
        leave = partial(self.document.leave, then)
        if self.exporter.stop_action.isEnabled():
            text = "An export is still being written. Closing now abandons it."
            ask(self, "Export in progress", text, {"&Close anyway": leave}, "Wait")
        else:
            leave()

    def close_without_asking(self) -> None:
        self._may_close = True
        self.close()

    def stop_work(self) -> None:
        """Cancels all work but does not wait for it, so the window goes at once."""
        self.runner.shutdown(timeout=0)
        for desk in self.desks:
            desk.workspace.map.stop_drawing()

    def _keep_layout(self) -> None:
        self.preferences.remember({"layout/window": self.saveGeometry(), **self.commands.choices()})
        for desk in self.desks:
            desk.keep_layout(self.preferences)

    def _add_desk(self, desk: Desk) -> None:
        self._pages.addWidget(desk.workspace)
        if self._keeps_layout:
            desk.restore_layout(self.preferences)

    def _follow_desk(self) -> None:
        for part in (self.opener, self.status):
            part.follow(self.session, self.runs)
        # Only the first window does this as it opens.
        if self.desks.kind == "terminals":
            self.desks.terminal_runs.warm_up()

    def _open_beside(self, project: AnyProject) -> None:
        window = MainWindow(self.windows)
        window._keeps_layout = self._keeps_layout
        window.commands.what_if.setChecked(self.commands.what_if.isChecked())
        if self.recovery.is_autosaving:
            window.recovery.autosave()
        window.document.begin(project)
        if self.isMaximized():
            window.show_to_fit_screen()
        else:
            window.setGeometry(self.geometry().translated(_CASCADE))
            window.show()
        window.activateWindow()
        window.status.showMessage(
            "The terminal study is still open, in its own window.", _MESSAGE_MS
        )

    def _show_title(self) -> None:
        project = self.session.project
        scenario = f": {project.current.name}" if len(project.entries) > 1 else ""
        # Qt puts its mark of unsaved changes at "[*]", and reads two of those as the text itself.
        name = f"{self.document.title}{scenario}".replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] - ITLP Desktop")
        self.setWindowModified(self.document.is_modified)

    def _show_workspace(self) -> None:
        if self.session.is_open and self._pages.currentWidget() is not self.workspace:
            self._pages.setCurrentWidget(self.workspace)
            self.workspace.map.setFocus()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if dropped_paths(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.opener.open_files(dropped_paths(event.mimeData()))
        event.acceptProposedAction()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.windows.add(self)
            self.document.look_for_change_on_disk()
        super().changeEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self._may_close:
            # With nothing to ask, this allows the closing at once; otherwise it closes later.
            self.leave(self.close_without_asking)
        if not self._may_close:
            event.ignore()
            return
        if self._keeps_layout:
            self._keep_layout()
        self.recovery.finish()
        self.stop_work()
        self.windows.remove(self)
        event.accept()
