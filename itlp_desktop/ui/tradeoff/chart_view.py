"""The charts of a trade-off on screen, where a click chooses a plan."""

from typing import Literal

import numpy as np
from PySide6.QtCore import QEvent, QRectF, Qt, Signal
from PySide6.QtGui import QFontMetricsF, QHelpEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip

from itlp_desktop.study.tradeoff import wording
from itlp_desktop.study.tradeoff.outcome import Point, TradeOff
from itlp_desktop.ui.tradeoff.charts import Figure, paint_front, paint_returns
from itlp_desktop.ui.tradeoff.frame import Frame
from itlp_desktop.ui.tradeoff.site_chart import paint_site_budgets, rows_in
from itlp_desktop.ui.widgets.text import tooltip

Chart = Figure | Literal["returns", "sites"]


class ChartView(QAbstractScrollArea):
    plan_chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.empty_text = ""
        self._trade_off: TradeOff | None = None
        self._chart: Chart = "transport_cost"
        self._chosen: Point | None = None
        self.setAccessibleName("Chart of the trade-off")
        self.setFrameShape(QFrame.Shape.NoFrame)

    def show_chart(self, trade_off: TradeOff | None, chart: Chart, chosen: Point | None) -> None:
        self._trade_off, self._chart, self._chosen = trade_off, chart, chosen
        self._fit_scroll_bar()
        self.viewport().update()

    def frame(self) -> Frame:
        assert self._trade_off
        return Frame.inside(self._rect(), QFontMetricsF(self.font()), self._trade_off)

    def paintEvent(self, event: QPaintEvent) -> None:
        trade_off, chart, chosen = self._trade_off, self._chart, self._chosen
        rect, palette = self._rect(), self.palette()
        with QPainter(self.viewport()) as painter:
            if trade_off is None:
                self._paint_message(painter, self.empty_text)
            elif chart == "sites":
                first_row = self.verticalScrollBar().value()
                paint_site_budgets(painter, rect, trade_off, palette, first_row, chosen)
            elif chart == "returns":
                paint_returns(painter, rect, trade_off, palette, chosen)
            elif getattr(trade_off.points[0], chart) is None:
                self._paint_message(painter, "This chart appears when the search ends.")
            else:
                paint_front(painter, rect, trade_off, palette, chart, chosen)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._trade_off and event.buttons() & Qt.MouseButton.LeftButton:
            self.plan_chosen.emit(self._plan_at(event.position().x()))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._fit_scroll_bar()
        if isinstance(event, QHelpEvent) and self._trade_off:
            lines = wording.details(self._trade_off, self._plan_at(event.x()))
            QToolTip.showText(event.globalPos(), tooltip("\n".join(lines)), self)
            return True
        return super().viewportEvent(event)

    def _rect(self) -> QRectF:
        # The scroll bar stands in the margin, so the axis stays above the budget slider.
        return QRectF(0, 0, self.width(), self.viewport().height())

    def _plan_at(self, x: float) -> int:
        assert self._trade_off
        investment = self.frame().investment_at(x)
        investments = np.array([point.investment for point in self._trade_off.points])
        if self._chart == "sites":
            return self._trade_off.within(investment) or 0
        if self._chart == "returns":
            stage = self._trade_off.stage_of(int(np.searchsorted(investments, investment)))
            if stage:
                return stage.end
        return int(np.abs(investments - investment).argmin())

    def _fit_scroll_bar(self) -> None:
        hidden = 0
        if self._trade_off and self._chart == "sites":
            self.verticalScrollBar().setPageStep(rows_in(self.frame()))
            hidden = len(self._trade_off.site_budgets) - rows_in(self.frame())
        self.verticalScrollBar().setRange(0, max(0, hidden))

    def _paint_message(self, painter: QPainter, text: str) -> None:
        painter.setPen(self.palette().placeholderText().color())
        flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
        painter.drawText(self._rect().adjusted(24, 0, -24, 0), flags, text)
