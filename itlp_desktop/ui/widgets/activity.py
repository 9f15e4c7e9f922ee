"""A progress bar that never looks full unless the work is done."""

import time

from PySide6.QtCore import QRectF, Qt, QTimer
from PySide6.QtGui import QHideEvent, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QWidget

_SWEEP_SECONDS = 1.6
_SWEEP_SHARE = 0.3
_FRAME_MS = 50


class ActivityBar(QWidget):
    """Qt's own busy bar is filled from end to end, and reads as stuck at 100 %."""

    def __init__(self) -> None:
        super().__init__()
        self.fraction: float | None = None
        """None where the end is not known: a short piece then sweeps along."""
        self.setFixedSize(120, 6)
        self._timer = QTimer(self, interval=_FRAME_MS)
        self._timer.timeout.connect(self.update)

    def showEvent(self, event: QShowEvent) -> None:
        self._timer.start()

    def hideEvent(self, event: QHideEvent) -> None:
        self._timer.stop()

    def paintEvent(self, event: QPaintEvent) -> None:
        start, share = 0.0, self.fraction
        if share is None:
            phase = time.monotonic() / _SWEEP_SECONDS % 1
            start, share = phase * (1 + _SWEEP_SHARE) - _SWEEP_SHARE, _SWEEP_SHARE
        piece = QRectF(start * self.width(), 0, share * self.width(), self.height())
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(self.palette().mid())
            painter.drawRoundedRect(self.rect(), 3, 3)
            painter.setBrush(self.palette().accent())
            painter.drawRoundedRect(piece.intersected(QRectF(self.rect())), 3, 3)
