"""Interpreter settings under which the window stays fluid beside a busy worker thread."""

import gc
import sys

from PySide6.QtCore import QObject, QTimer

# Painting a table re-enters Python hundreds of times, and each time waits this long for a worker
# to give way. The default, 5 ms, adds up to seconds.
_SWITCH_INTERVAL_SECONDS = 5e-5
_COLLECT_EVERY_MS = 500
_YOUNG_PASSES_PER_FULL = 120


def keep_responsive(owner: QObject) -> None:
    sys.setswitchinterval(_SWITCH_INTERVAL_SECONDS)
    _Collector(owner)


class _Collector(QObject):
    """Collects garbage on the window's thread only: Qt objects must not die on a worker's."""

    def __init__(self, owner: QObject) -> None:
        super().__init__(owner)
        gc.disable()
        self._passes = 0
        self._modules = 0
        timer = QTimer(self, interval=_COLLECT_EVERY_MS)
        timer.timeout.connect(self._collect)
        timer.start()

    def _collect(self) -> None:
        self._passes += 1
        gc.collect(1 if self._passes % _YOUNG_PASSES_PER_FULL else 2)
        if len(sys.modules) != self._modules:
            # What imports create lives for good. Walking it again would be the longest pause.
            self._modules = len(sys.modules)
            gc.freeze()
