"""A window's desks: for each kind of study its own session, runs and workspace.

Panels know only their desk's session, so none is ever given a study of another kind.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QObject, Signal

from itlp_desktop.data.request import StudyKind
from itlp_desktop.study.project import AnyProject
from itlp_desktop.ui.base_workspace import BaseWorkspace
from itlp_desktop.ui.jobs import JobRunner
from itlp_desktop.ui.project.preferences import Preferences
from itlp_desktop.ui.runs import AnyRuns, Runs
from itlp_desktop.ui.session import AnySession, Session
from itlp_desktop.ui.warm_up import WarmUps
from itlp_desktop.ui.workspace import Workspace


@dataclass(frozen=True)
class Desk:
    kind: StudyKind
    session: AnySession
    runs: AnyRuns
    workspace: BaseWorkspace

    def keep_layout(self, preferences: Preferences) -> None:
        workspace = self.workspace
        # Splitters that were never on screen have no sizes worth keeping.
        if self.session.is_open:
            states = {self._key(name): x.saveState() for name, x in workspace.splitters.items()}
            tab = list(workspace.pages)[workspace.tabs.currentIndex()]
            preferences.remember({**states, self._key("tab"): tab})

    def restore_layout(self, preferences: Preferences) -> None:
        workspace = self.workspace
        for name, splitter in workspace.splitters.items():
            splitter.restoreState(preferences.state(self._key(name)))
        if tab := workspace.pages.get(preferences.text(self._key("tab"))):
            workspace.tabs.setCurrentWidget(tab)

    def _key(self, name: str) -> str:
        return f"layout/{name}" if self.kind == "terminals" else f"layout/{self.kind}/{name}"


class Desks(QObject):
    """The one that last opened a project is `current`. Those for tours are built on first use."""

    added = Signal(object)
    switched = Signal()
    changed = Signal()
    """The study on screen, or its answer."""
    opened = Signal()
    """This and `project_changed` are those of the current session."""
    project_changed = Signal()

    def __init__(self, parent: QObject, runner: JobRunner) -> None:
        super().__init__(parent)
        self._runner = runner
        self._warm_ups = WarmUps(runner)
        self._desks: dict[StudyKind, Desk] = {}
        session = Session(self)
        self.terminal_runs = runs = Runs(session, runner, self._warm_ups)
        self.current = Desk("terminals", session, runs, Workspace(session, runs, runner))
        self._add(self.current)

    def __iter__(self) -> Iterator[Desk]:
        return iter(self._desks.values())

    @property
    def kind(self) -> StudyKind:
        return self.current.kind

    @property
    def is_open(self) -> bool:
        return self.current.session.is_open

    @property
    def project(self) -> AnyProject:
        return self.current.session.project

    def open_project(self, project: AnyProject) -> None:
        if project.kind not in self._desks:
            self._add(self._distribution_desk(project.kind))
        self._desks[project.kind].session.open_project(project)

    def _add(self, desk: Desk) -> None:
        self._desks[desk.kind] = desk
        session = desk.session
        session.opened.connect(partial(self._turn_to, desk))
        session.opened.connect(desk.workspace.clear_searches)
        session.project_changed.connect(self.project_changed)
        for signal in (session.study_changed, session.answer_changed):
            signal.connect(self.changed)
        self.added.emit(desk)

    def _distribution_desk(self, kind: StudyKind) -> Desk:
        # Imported here, so that start-up does not pay for it.
        from itlp_desktop.ui.distribution.runs import DistributionRuns, DistributionSession
        from itlp_desktop.ui.distribution.workspace import DistributionWorkspace

        session = DistributionSession(self)
        runs = DistributionRuns(session, self._runner, self._warm_ups)
        workspace = DistributionWorkspace(session, runs, self._runner, kind == "two-echelon")
        return Desk(kind, session, runs, workspace)

    def _turn_to(self, desk: Desk) -> None:
        if desk is not self.current:
            if self.is_open:
                self.current.session.leave()
            self.current = desk
            self.switched.emit()
        self.opened.emit()


ProjectHolder = Desks | AnySession
"""What a project's file and its autosave follow."""
