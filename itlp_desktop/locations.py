"""Where the application's own files are."""

import getpass
import os
import stat
import sys
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

import platformdirs

from itlp_desktop import __version__

NOTICES = "THIRD-PARTY-LICENSE-NOTICES.txt"
"""The shipped file that only the packaged application has."""

_NAME = "itlp-desktop"
_DIRS = platformdirs.PlatformDirs(_NAME, appauthor=False)


def is_packaged() -> bool:
    """Whether this is the application that brings its own Python."""
    return getattr(sys, "frozen", False)


def shipped(*parts: str) -> Path:
    """A file by its path in the repository. A wheel and the bundle hold it inside the package."""
    package = Path(__file__).resolve().parent
    return (package if (package / "resources").is_dir() else package.parent).joinpath(*parts)


def resource(*parts: str) -> Path:
    return shipped("resources", *parts)


def compiled_code_dir() -> Path:
    """Per version, because numba does not notice every change that outdates its cache."""
    return _user_dir("cache") / f"compiled-{__version__}"


def unfinished_runs_dir() -> Path:
    """Where a sweep without an output folder keeps its runs until it is complete."""
    return _user_dir("cache") / "sweeps"


def state_dir() -> Path:
    """For the window's layout, the recent projects and autosaves."""
    return Path(os.environ.get("ITLP_STATE_DIR") or _user_dir("state"))


def log_file() -> Path:
    return _user_dir("log") / "itlp.log"


def _user_dir(purpose: str) -> Path:
    """The system's folder for the purpose, unless the user has no home that can be written to."""
    with suppress(OSError, RuntimeError):
        folder: Path = getattr(_DIRS, f"user_{purpose}_path")
        nearest = next(filter(Path.exists, (folder, *folder.parents)), folder)
        if folder.is_absolute() and nearest.is_dir() and os.access(nearest, os.W_OK):
            return folder
    with suppress(OSError):
        return _private_dir(tempfile.gettempdir()) / purpose
    # Nowhere can be written to. That is for whatever needs the folder to report.
    return getattr(_DIRS, f"site_{purpose}_path", _DIRS.site_data_path)


@cache
def _private_dir(temporary: str) -> Path:
    """Compiled code is run from here, so no other user may have made it or be able to change it."""
    user = getpass.getuser() if sys.platform == "win32" else os.getuid()
    folder = Path(temporary, f"{_NAME}-{user}")
    with suppress(FileExistsError):
        folder.mkdir(mode=stat.S_IRWXU)
    status = folder.lstat()
    is_private = status.st_uid == user and not status.st_mode & (stat.S_IRWXG | stat.S_IRWXO)
    # Windows gives each user a temporary folder of their own.
    if stat.S_ISDIR(status.st_mode) and (is_private or sys.platform == "win32"):
        return folder
    return Path(tempfile.mkdtemp(prefix=f"{_NAME}-", dir=temporary))
