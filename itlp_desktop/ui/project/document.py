"""The open project's tie to its file: opening, saving, and never losing work on the way."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QStandardPaths, Signal
from PySide6.QtWidgets import QWidget

from itlp_desktop.errors import InputError
from itlp_desktop.study.project import AnyProject
from itlp_desktop.ui.desks import ProjectHolder
from itlp_desktop.ui.jobs import JobContext, JobRunner
from itlp_desktop.ui.project import asking, disk
from itlp_desktop.ui.project.disk import Origin
from itlp_desktop.ui.project.preferences import Preferences

OPEN_LANE = "open"
_SAVE_LANE = "save"
Then = Callable[[], object]


class Document(QObject):
    changed = Signal()
    saved = Signal(str)
    """With the file's name."""

    def __init__(
        self, window: QWidget, session: ProjectHolder, runner: JobRunner, preferences: Preferences
    ) -> None:
        super().__init__(window)
        self.origin: Origin | None = None
        self._window = window
        self._session = session
        self._runner = runner
        self._preferences = preferences
        self._on_disk: AnyProject | None = None
        self._example: AnyProject | None = None
        self._after_saving: Then | None = None
        self._warned_of: Origin | None = None
        session.opened.connect(self._detach)
        session.project_changed.connect(self.changed)

    @property
    def path(self) -> Path | None:
        return self.origin.path if self.origin else None

    @property
    def title(self) -> str:
        if self.path:
            return self.path.stem
        return "Example" if self._example else "Untitled"

    @property
    def is_modified(self) -> bool:
        if not self._session.is_open:
            return False
        project = self._session.project
        if self._example:
            # Merely solving the example is no work that could be lost.
            unsolved: Any = tuple(replace(entry, answer=None) for entry in project.entries)
            return replace(project, entries=unsolved) != self._example
        return project != self._on_disk

    def begin(self, project: AnyProject, *, is_example: bool = False) -> None:
        self._session.open_project(project)
        self._example = project if is_example else None
        self.changed.emit()

    def resume(self, project: AnyProject, origin: Origin | None) -> None:
        """Go on with recovered work, which its file does not hold yet."""
        self._session.open_project(project)
        self.origin = origin
        self.changed.emit()

    def choose_and_open(self) -> None:
        asking.choose_to_open(self._window, self._folder(), self.open)

    def open(self, path: Path) -> None:
        """The question about unsaved work comes last, so a file that fails changes nothing."""
        before = self.origin

        def take(project: AnyProject, origin: Origin) -> None:
            # If the answer was to save to this very file, what was read from it is out of date.
            if self.origin is before or self.path != origin.path:
                self._take(project, origin)

        self._read(path, lambda found: self.leave(partial(take, *found)))

    def save(self, then: Then | None = None) -> None:
        if self._runner.is_busy(_SAVE_LANE):
            self._wait_for_save(partial(self.save, then))
        elif self.origin:
            self._write(self.origin.path, then, expected=self.origin)
        else:
            self.save_as(then)

    def save_as(self, then: Then | None = None) -> None:
        proposal = self.path or self._folder() / f"{self.title}{asking.SUFFIX}"
        asking.choose_to_save(self._window, proposal, partial(self._write_chosen, then))

    def leave(self, then: Then) -> None:
        """Call `then` once the project's work is saved or given up, if ever."""
        if self._runner.is_busy(_SAVE_LANE):
            self._wait_for_save(partial(self.leave, then))
        elif self.is_modified:
            text = f'Save the changes to "{self.title}"?\n\nOtherwise they are lost.'
            # Asks again about whatever was changed while the save was under way.
            save = partial(self.save, partial(self.leave, then))
            asking.ask(self._window, "Unsaved changes", text, {"&Save": save, "&Discard": then})
        else:
            then()

    def look_for_change_on_disk(self) -> None:
        origin = self.origin
        if origin and origin != self._warned_of and not self._runner.is_busy(_SAVE_LANE):
            self._runner.start(
                "file check",
                lambda _: origin.has_changed(),
                on_result=partial(self._offer_reload, origin),
            )

    def _folder(self) -> Path:
        for path in (self.path, *self._preferences.recent):
            if path:
                return path.parent
        documents = QStandardPaths.StandardLocation.DocumentsLocation
        return Path(QStandardPaths.writableLocation(documents))

    def _detach(self) -> None:
        self.origin = self._on_disk = self._example = None

    def _read(self, path: Path, then: Callable[[tuple[AnyProject, Origin]], None]) -> None:
        self._runner.start(
            OPEN_LANE,
            lambda _: disk.read(path.absolute()),
            on_result=then,
            label=f"Opening {path.name}",
        )

    def _take(self, project: AnyProject, origin: Origin) -> None:
        self._session.open_project(project)
        self._attach(project, origin)

    def _attach(self, project: AnyProject, origin: Origin) -> None:
        self.origin, self._on_disk, self._example = origin, project, None
        self._preferences.add_recent(origin.path)
        self.changed.emit()

    def _wait_for_save(self, then: Then) -> None:
        earlier = self._after_saving

        def both() -> None:
            if earlier:
                earlier()
            then()

        self._after_saving = both

    def _write_chosen(self, then: Then | None, path: Path) -> None:
        if self._runner.is_busy(_SAVE_LANE):
            self._wait_for_save(partial(self._write_chosen, then, path))
        else:
            self._write(path, then)

    def _write(self, path: Path, then: Then | None, expected: Origin | None = None) -> None:
        project = self._session.project

        def work(_job: JobContext) -> Origin | None:
            if expected and expected.has_changed():
                return None
            return disk.write(project, _named_as_project(path))

        self._after_saving = then
        self._runner.start(
            _SAVE_LANE,
            work,
            on_result=partial(self._written, project, path),
            label=f"Saving {path.name}",
        )

    def _written(self, project: AnyProject, path: Path, origin: Origin | None) -> None:
        then, self._after_saving = self._after_saving, None
        if origin is None:
            self._warned_of = self.origin
            text = (
                f"{path.name} has changed on disk since you opened or saved it.\n\n"
                "Overwriting it loses those changes."
            )
            choices = {
                "Save &as…": partial(self.save_as, then),
                "&Overwrite": partial(self._write, path, then),
            }
            asking.ask(self._window, "Changed on disk", text, choices)
            return
        self._attach(project, origin)
        self.saved.emit(origin.path.name)
        if then:
            then()

    def _offer_reload(self, origin: Origin, has_changed: bool) -> None:
        if not has_changed or origin != self.origin or self._runner.is_busy(_SAVE_LANE):
            return
        # What is on screen is now in no file.
        self._warned_of, self._on_disk = origin, None
        self.changed.emit()
        text = (
            f"{origin.path.name} has changed on disk since you opened or saved it.\n\n"
            "Reloading it replaces the version in this window."
        )
        choices: dict[str, Then] = {
            "Save mine &as…": self.save_as,
            "&Reload": partial(self._read, origin.path, lambda found: self._take(*found)),
        }
        asking.ask(self._window, "Changed on disk", text, choices, refusal="Keep working")


def _named_as_project(path: Path) -> Path:
    """A file dialog takes "Plan v1.2" to have a suffix, and so has not checked the full name."""
    if path.suffix.lower() == asking.SUFFIX:
        return path
    named = path.with_name(path.name + asking.SUFFIX)
    if named.exists():
        raise InputError(f"There is a {named.name} already. To replace it, choose that name.")
    return named
