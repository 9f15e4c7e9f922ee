"""The main window, which only wires its parts together."""

from functools import partial

from PySide6.QtCore import QEvent, QSize
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from itlp_desktop.ui.commands import Commands
from itlp_desktop.ui.exporting import Exporter
from itlp_desktop.ui.importing.drops import dropped_paths
from itlp_desktop.ui.jobs import JobRunner
from itlp_desktop.ui.opening import Opener
from itlp_desktop.ui.panels.status import StatusBar
from itlp_desktop.ui.problems import ProblemReporter
from itlp_desktop.ui.project.asking import ask
from itlp_desktop.ui.project.document import Document
from itlp_desktop.ui.project.preferences import Preferences
from itlp_desktop.ui.project.recent import RecentList
from itlp_desktop.ui.project.recovery import Recovery
from itlp_desktop.ui.runs import Runs
from itlp_desktop.ui.session import Session
from itlp_desktop.ui.start_page import StartPage
from itlp_desktop.ui.theme import Theme, application_icon
from itlp_desktop.ui.widgets.fields import finish_typing
from itlp_desktop.ui.workspace import Workspace

_ROOMY = QSize(1500, 940)
_MESSAGE_MS = 10_000


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.setWindowTitle("ITLP Desktop")
        self.setAcceptDrops(True)
        self.setWindowIcon(application_icon())
        self.theme = Theme(self)
        self.problems = ProblemReporter(self)
        self.runner = JobRunner(self)
        self.session = Session(self)
        self.runs = Runs(self.session, self.runner)
        self.preferences = Preferences(self)
        self.document = Document(self, self.session, self.runner, self.preferences)
        self.recovery = Recovery(self, self.session, self.document, self.runner)
        self.opener = Opener(self, self.session, self.runs, self.runner, self.document)
        self.workspace = Workspace(self.session, self.runs, self.runner)
        self.exporter = Exporter(self)
        self.commands = Commands(self)
        self.start_page = StartPage(
            self.commands.open_example,
            self.commands.new_study,
            self.commands.open_project,
            recent=RecentList(self.preferences, self.document),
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
        self.session.study_changed.connect(self._show_workspace)
        self.document.changed.connect(self._show_title)
        self.document.saved.connect(
            lambda name: self.status.showMessage(f"Saved {name}.", _MESSAGE_MS)
        )
        self.recovery.failed.connect(self.status.showMessage)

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
        for name, splitter in self.workspace.splitters.items():
            splitter.restoreState(self.preferences.state(f"layout/{name}"))
        if tab := self.workspace.pages.get(self.preferences.text("layout/tab")):
            self.workspace.tabs.setCurrentWidget(tab)
        is_known = self.restoreGeometry(self.preferences.state("layout/window"))
        self.setVisible(is_known)
        return is_known

    def close_without_asking(self) -> None:
        self._may_close = True
        self.close()

    def stop_work(self) -> None:
        """Cancels all work but does not wait for it, so the window goes at once."""
        self.runner.shutdown(timeout=0)
        self.workspace.map.stop_drawing()

    def _keep_layout(self) -> None:
        workspace = self.workspace
        self.preferences.remember({"layout/window": self.saveGeometry(), **self.commands.choices()})
        # Splitters that were never on screen have no sizes worth keeping.
        if self.session.is_open:
            states = {f"layout/{name}": x.saveState() for name, x in workspace.splitters.items()}
            tab = list(workspace.pages)[workspace.tabs.currentIndex()]
            self.preferences.remember({**states, "layout/tab": tab})

    def _show_title(self) -> None:
        project = self.session.project
        scenario = f": {project.current.name}" if len(project.entries) > 1 else ""
        # Qt puts its mark of unsaved changes at "[*]", and reads two of those as the text itself.
        name = f"{self.document.title}{scenario}".replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name} [*]- ITLP Desktop")
        self.setWindowModified(self.document.is_modified)

    def _show_workspace(self) -> None:
        if self._pages.currentWidget() is not self.workspace:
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
            self.document.look_for_change_on_disk()
        super().changeEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self._may_close:
            finish_typing()
            # With nothing to ask, this allows the closing at once; otherwise it closes later.
            leave = partial(self.document.leave, self.close_without_asking)
            if self.exporter.stop_action.isEnabled():
                text = "An export is still being written. Closing now abandons it."
                ask(self, "Export in progress", text, {"&Close anyway": leave}, "Wait")
            else:
                leave()
        if not self._may_close:
            event.ignore()
            return
        if self._keeps_layout:
            self._keep_layout()
        self.recovery.finish()
        self.stop_work()
        event.accept()
