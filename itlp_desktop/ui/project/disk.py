"""The project file's side of the window's jobs. All of this runs on their threads."""

from pathlib import Path
from typing import NamedTuple

from itlp_desktop.study.project import AnyProject


class Origin(NamedTuple):
    """A project's file, as it was when last read or written."""

    path: Path
    size: int
    modified_ns: int

    def has_changed(self) -> bool:
        """Whether there is now something else in it. A file that is gone has nothing to lose."""
        return _look_at(self.path) not in (self, None)


def read(path: Path) -> tuple[AnyProject, Origin]:
    # Imported here because adding results up again needs the solver's package, which is slow.
    from itlp_desktop.study.project.file import load

    # Looked at first, so that a change during the reading counts as a change.
    origin = _look_at(path)
    return load(path), origin or Origin(path, 0, 0)


def write(project: AnyProject, path: Path) -> Origin:
    from itlp_desktop.study.project.file import save

    save(project, path)
    return _look_at(path) or Origin(path, 0, 0)


def _look_at(path: Path) -> Origin | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return Origin(path, status.st_size, status.st_mtime_ns)
