"""What is remembered from one start to the next: recent projects and the window's layout."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import QByteArray, QObject, QSettings, Signal

from itlp_desktop import locations

_MOST_RECENT = 8


class Preferences(QObject):
    """Losing them does no harm, so a file that cannot be read or written is passed over."""

    recent_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        path = locations.state_dir() / "window.ini"
        self._settings = QSettings(str(path), QSettings.Format.IniFormat, self)

    @property
    def recent(self) -> list[Path]:
        """Newest first. They are not looked for, since an absent network drive would stall."""
        paths = (self.text(f"recent/{number}") for number in range(_MOST_RECENT))
        return [Path(path) for path in paths if path]

    def add_recent(self, path: Path) -> None:
        self._set_recent([path, *(other for other in self.recent if other != path)])

    def clear_recent(self) -> None:
        self._set_recent([])

    def text(self, name: str) -> str:
        value = self._settings.value(name)
        return value if isinstance(value, str) else ""

    def state(self, name: str) -> QByteArray:
        """As Qt's `saveState` gave it, or empty."""
        value = self._settings.value(name)
        return value if isinstance(value, QByteArray) else QByteArray()

    def remember(self, values: Mapping[str, str | QByteArray]) -> None:
        for name, value in values.items():
            self._settings.setValue(name, value)
        self._settings.sync()

    def _set_recent(self, paths: list[Path]) -> None:
        self._settings.remove("recent")
        self.remember({f"recent/{n}": str(path) for n, path in enumerate(paths[:_MOST_RECENT])})
        self.recent_changed.emit()
