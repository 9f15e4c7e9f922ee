"""Files dragged in from the desktop."""

from pathlib import Path

from PySide6.QtCore import QMimeData


def dropped_paths(data: QMimeData) -> list[Path]:
    """The local files and folders in a drag; a web address is not one."""
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
