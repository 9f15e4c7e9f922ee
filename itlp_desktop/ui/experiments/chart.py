"""A widget for an experiment's chart, in which runs can be pointed at and chosen."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip

from itlp_desktop.study.experiments import findings
from itlp_desktop.study.experiments.design import Robustness
from itlp_desktop.study.experiments.outcome import STATUS_WORDS, Outcome
from itlp_desktop.study.units import counted, percent
from itlp_desktop.ui.experiments.rows import rows_that_fit, telling_rows
from itlp_desktop.ui.experiments.sheet import Sheet
from itlp_desktop.ui.widgets.text import tooltip

_STEPS = {Qt.Key.Key_Left.value: -1, Qt.Key.Key_Right.value: 1}


class Chart(QAbstractScrollArea):
    run_chosen = Signal(int)

    def __init__(self, paint: Callable[[Sheet, Outcome], None], *, has_rows: bool) -> None:
        super().__init__()
        self._paint, self._has_rows = paint, has_rows
        self._outcome: Outcome | None = None
        self._chosen: int | None = None
        self.spots: list[tuple[QRectF, int]] = []
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.viewport().setMouseTracking(True)
        font = self.font()
        font.setPointSizeF(0.92 * font.pointSizeF())
        self.setFont(font)

    def show_outcome(self, outcome: Outcome, chosen: int | None) -> None:
        self._outcome, self._chosen = outcome, chosen
        self._fit_rows()
        self.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._outcome is None:
            return
        with QPainter(self.viewport()) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setFont(self.font())
            rect, first_row = QRectF(self.viewport().rect()), self.verticalScrollBar().value()
            sheet = Sheet(painter, rect, self.palette(), self._chosen, first_row)
            self._paint(sheet, self._outcome)
        self.spots = sheet.spots

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_rows()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        over_run = self._run_at(event.position()) is not None
        shapes = Qt.CursorShape
        self.viewport().setCursor(shapes.PointingHandCursor if over_run else shapes.ArrowCursor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        index = self._run_at(event.position())
        if index is not None and event.button() == Qt.MouseButton.LeftButton:
            self.run_chosen.emit(index)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        order = list(dict.fromkeys(index for _, index in self.spots))
        if event.key() not in _STEPS or not order:
            super().keyPressEvent(event)
        elif self._chosen in order:
            self.run_chosen.emit(
                order[(order.index(self._chosen) + _STEPS[event.key()]) % len(order)]
            )
        else:
            self.run_chosen.emit(order[0])

    def viewportEvent(self, event: QEvent) -> bool:
        if not (isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip):
            return super().viewportEvent(event)
        index = self._run_at(QPointF(event.pos()))
        text = "" if index is None or not self._outcome else tooltip(_about(self._outcome, index))
        QToolTip.showText(event.globalPos(), text, self)
        return True

    def _run_at(self, point: QPointF) -> int | None:
        return next((index for spot, index in self.spots if spot.contains(point)), None)

    def _fit_rows(self) -> None:
        rows = len(telling_rows(self._outcome)) if self._outcome and self._has_rows else 0
        fitting = rows_that_fit(self.viewport().height(), self.fontMetrics().height())
        self.verticalScrollBar().setRange(0, max(0, rows - fitting))
        self.verticalScrollBar().setPageStep(fitting)


def _about(outcome: Outcome, index: int) -> str:
    run, units = outcome.run(index), outcome.study.units
    lines = [f"{findings.run_title(outcome, index)}: {STATUS_WORDS[run.status]}"]
    if run.total_cost is None:
        return f"{lines[0]}\n{run.reason}"
    terminals, share = counted(len(run.open_sites), "terminal"), run.intermodal_share or 0.0
    lines.append(f"{units.money(run.total_cost)}, {terminals}, {percent(share)} intermodal")
    if isinstance(outcome.design, Robustness) and run.regret:
        better = findings.difference(outcome.study, outcome.design, run)
        lines.append(f"Regret {units.money(run.regret)}: the best layout {better}.")
    changes = [x for x in findings.layout_changes(outcome) if x.after.index == index]
    return "\n".join(lines + [findings.describe_change(outcome, change) for change in changes])
