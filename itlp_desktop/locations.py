"""Where the application's own files are."""

import os
from pathlib import Path

import platformdirs

from itlp_desktop import __version__

_DIRS = platformdirs.PlatformDirs("itlp-desktop", appauthor=False)


def resource(*parts: str) -> Path:
    """A shipped file: inside the package in a wheel, beside it in a source checkout."""
    package = Path(__file__).resolve().parent
    installed = package / "resources"
    return (installed if installed.is_dir() else package.parent / "resources").joinpath(*parts)


def compiled_code_dir() -> Path:
    """Per version, because numba does not notice every change that outdates its cache."""
    return _DIRS.user_cache_path / f"compiled-{__version__}"


def unfinished_runs_dir() -> Path:
    """Where a sweep without an output folder keeps its runs until it is complete."""
    return _DIRS.user_cache_path / "sweeps"


def state_dir() -> Path:
    """For the window's layout, the recent projects and autosaves."""
    return Path(os.environ.get("ITLP_STATE_DIR") or _DIRS.user_state_path)


def log_file() -> Path:
    return _DIRS.user_log_path / "itlp.log"
