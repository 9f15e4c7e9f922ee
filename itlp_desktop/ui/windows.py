"""The application's main windows, each with a study of its own, and what they share."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from itlp_desktop.ui.project.preferences import Preferences
from itlp_desktop.ui.theme import Theme

if TYPE_CHECKING:
    from itlp_desktop.ui.main_window import MainWindow


class Windows(QObject):
    """It belongs to the first window, which is therefore only hidden when it closes."""

    def __init__(self, first: "MainWindow") -> None:
        super().__init__(first)
        self.theme = Theme(self)
        self.preferences = Preferences(self)
        self.open: list[MainWindow] = []
        """The one that was last in use comes last."""
        self._first = first
        self._closed: list[MainWindow] = []

    @property
    def front(self) -> "MainWindow":
        return self.open[-1] if self.open else self._first

    def add(self, window: "MainWindow") -> None:
        """Or bring it to the front of the list."""
        if window not in self._closed:
            self.open = [*(other for other in self.open if other is not window), window]

    def remove(self, window: "MainWindow") -> None:
        if window not in self.open:
            return
        self.open.remove(window)
        # A window may be freed only after its cancelled jobs have ended.
        for earlier in [x for x in self._closed if x is not self._first and x.runner.shutdown(0)]:
            self._closed.remove(earlier)
            earlier.deleteLater()
        self._closed.append(window)

    def quit(self) -> None:
        """Close one after another. Cancel in any question leaves that window and the rest open."""
        if not self.open:
            return
        window = self.front

        def go_on() -> None:
            window.close_without_asking()
            self.quit()

        window.raise_()
        window.activateWindow()
        window.leave(go_on)

    def stop_work(self, timeout: float) -> bool:
        """True if all jobs of each window ended within `timeout` s."""
        windows = (*self.open, *self._closed)
        for window in windows:
            window.stop_work()
        return all(window.runner.shutdown(timeout) for window in windows)
