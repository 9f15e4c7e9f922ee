"""Autosave, and the offer to recover what a crash left unsaved.

Each window has a folder, and beside it a lock that it holds for as long as it lives. A folder whose
lock can be taken was left by a crash. The project's own file is never written here.
"""

import json
import secrets
import shutil
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from itlp_desktop import locations
from itlp_desktop.errors import InputError
from itlp_desktop.study.project import AnyProject
from itlp_desktop.study.project.atomic import cause_of, replacing
from itlp_desktop.ui.desks import ProjectHolder
from itlp_desktop.ui.jobs import JobContext, JobRunner
from itlp_desktop.ui.project import asking, disk
from itlp_desktop.ui.project.disk import Origin
from itlp_desktop.ui.project.document import OPEN_LANE, Document

DELAY_MS = 3000
_LANE = "autosave"


class _Place:
    """One window's folder."""

    def __init__(self, name: str) -> None:
        self._folder = _root() / name
        self.project_file = self._folder / "project.itlp"
        self._origin_file = self._folder / "origin.json"
        self._lock = QLockFile(str(_root() / f"{name}.lock"))
        # Stale only once its process is gone, however old it is.
        self._lock.setStaleLockTime(0)

    def take(self) -> bool:
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def write(self, project: AnyProject, origin: Origin | None) -> None:
        try:
            _root().mkdir(parents=True, exist_ok=True)
            self.take()
            self._folder.mkdir(exist_ok=True)
        except OSError as error:
            raise InputError(f"Cannot write in {_root()}: {cause_of(error)}.") from error
        with replacing(self._origin_file) as stream:
            stream.write(json.dumps(origin, default=str).encode())
        disk.write(project, self.project_file)

    def origin(self) -> Origin | None:
        try:
            path, size, modified_ns = json.loads(self._origin_file.read_bytes())
            return Origin(Path(path), size, modified_ns)
        except (OSError, TypeError, ValueError):
            return None

    def empty(self) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)


@dataclass(frozen=True)
class _Remains:
    place: _Place
    origin: Origin | None
    when: datetime


class Recovery(QObject):
    failed = Signal(str)

    def __init__(
        self, window: QWidget, session: ProjectHolder, document: Document, runner: JobRunner
    ) -> None:
        super().__init__(window)
        self.is_autosaving = False
        self._window = window
        self._session = session
        self._document = document
        self._runner = runner
        self._place = _Place(secrets.token_hex(8))
        self._written: tuple[AnyProject, Origin | None] | None = None
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._catch_up)

    def start(self) -> None:
        """Autosave from now on, and offer what an earlier crash left."""
        self.autosave()
        self._look_for_remains()

    def autosave(self) -> None:
        self.is_autosaving = True
        self._document.changed.connect(self._schedule)
        # A copy that is staler than the file must not outlive a save.
        self._document.saved.connect(self._catch_up)

    def finish(self) -> None:
        """The window closes with its work saved or given up."""
        self._timer.stop()
        self._runner.drop(_LANE)
        self._place.empty()
        self._place.release()

    def _schedule(self) -> None:
        # Not restarted, so that steady editing cannot put the autosave off for ever.
        if not self._timer.isActive():
            self._timer.start(DELAY_MS)

    def _catch_up(self) -> None:
        document, place = self._document, self._place
        wanted = (self._session.project, document.origin) if document.is_modified else None
        if self._runner.is_busy(_LANE):
            self._schedule()
            return

        def work(job: JobContext) -> None:
            if wanted:
                place.write(*wanted)
            if not wanted or job.cancel.is_set():
                place.empty()

        def done(_: None) -> None:
            self._written = wanted

        if wanted != self._written:
            self._runner.start(
                _LANE,
                work,
                on_result=done,
                on_error=lambda error: self.failed.emit(f"Autosave failed. {error}"),
            )

    def _look_for_remains(self) -> None:
        self._runner.start("recovery", _newest_remains, on_result=self._offer)

    def _offer(self, remains: _Remains | None) -> None:
        if remains is None:
            return
        name = f'"{remains.origin.path.stem}"' if remains.origin else "an untitled project"
        text = (
            f"ITLP Desktop did not close properly. It kept the unsaved work on {name}, "
            f"as of {remains.when:%d %B %Y, %H:%M}."
        )
        choices = {
            "&Recover": partial(self._recover, remains),
            "&Discard": partial(self._discard, remains),
        }
        asking.ask(self._window, "Recover your work", text, choices, refusal="Ask next time")

    def _discard(self, remains: _Remains) -> None:
        self._runner.start(
            "recovery",
            lambda _: remains.place.empty(),
            on_result=lambda _: self._look_for_remains(),
        )

    def _recover(self, remains: _Remains) -> None:
        self._runner.start(
            OPEN_LANE,
            lambda _: disk.read(remains.place.project_file)[0],
            on_result=lambda project: self._document.leave(partial(self._resume, remains, project)),
            label="Recovering your work",
        )

    def _resume(self, remains: _Remains, project: AnyProject) -> None:
        # Its folder becomes this window's, so the work is on disk at every moment.
        self.finish()
        self._place, self._written = remains.place, (project, remains.origin)
        self._document.resume(project, remains.origin)


def _root() -> Path:
    return locations.state_dir() / "recovery"


def _newest_remains(_job: JobContext) -> _Remains | None:
    found = []
    for place in (_Place(folder.name) for folder in _root().glob("*/")):
        if place.take():
            try:
                when = datetime.fromtimestamp(place.project_file.stat().st_mtime)
            except FileNotFoundError:
                place.empty()
            else:
                found.append(_Remains(place, place.origin(), when))
    return max(found, key=lambda remains: remains.when, default=None)
