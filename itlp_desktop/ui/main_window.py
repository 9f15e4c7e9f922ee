"""The main window, which only wires its parts together."""

from PySide6.QtCore import QSize
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from itlp_desktop.ui.commands import Commands
from itlp_desktop.ui.importing.drops import dropped_paths
from itlp_desktop.ui.jobs import JobRunner
from itlp_desktop.ui.opening import Opener
from itlp_desktop.ui.panels.status import StatusBar
from itlp_desktop.ui.problems import ProblemReporter
from itlp_desktop.ui.runs import Runs
from itlp_desktop.ui.session import Session
from itlp_desktop.ui.start_page import StartPage
from itlp_desktop.ui.theme import Theme, application_icon
from itlp_desktop.ui.workspace import Workspace

_ROOMY = QSize(1500, 940)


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
        self.opener = Opener(self, self.session, self.runs, self.runner)
        self.workspace = Workspace(self.session, self.runs, self.runner)
        self.commands = Commands(self)
        self.start_page = StartPage(self.commands.open_example, self.commands.new_study)
        self.status = StatusBar(self.session, self.runs, self.runner)

        self._pages = QStackedWidget()
        self._pages.addWidget(self.start_page)
        self._pages.addWidget(self.workspace)
        self.setCentralWidget(self._pages)
        self.setStatusBar(self.status)
        self.start_page.setFocus()
        self.runner.failed.connect(self.problems.report)
        self.session.study_changed.connect(self._show_workspace)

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

    def _show_workspace(self) -> None:
        if self._pages.currentWidget() is not self.workspace:
            self._pages.setCurrentWidget(self.workspace)
            self.workspace.map.setFocus()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if dropped_paths(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.opener.change_data(dropped_paths(event.mimeData()))
        event.acceptProposedAction()

    def closeEvent(self, event: QCloseEvent) -> None:
        """Cancels all work but does not wait for it, so the window goes at once."""
        self.runner.shutdown(timeout=0)
        self.workspace.map.stop_drawing()
        super().closeEvent(event)
