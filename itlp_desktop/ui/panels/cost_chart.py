"""The cost of the best plan and the lower bound, closing in on each other over time."""

import html
from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QApplication

from itlp_desktop.data.dataset import Floats
from itlp_desktop.study.units import compact
from itlp_desktop.ui import theme
from itlp_desktop.ui.session import Sample


class CostChart(pg.PlotWidget):
    def __init__(self) -> None:
        super().__init__(axisItems={"left": _MoneyAxis("left")}, background=None, enableMenu=False)
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAccessibleName("Cost and lower bound over time")
        self.plotItem.setContentsMargins(2, 8, 10, 0)
        for side in ("left", "bottom"):
            self.getAxis(side).enableAutoSIPrefix(False)
            self.getAxis(side).setStyle(maxTickLevel=1, maxTextLevel=1)
        self._legend = self.addLegend(offset=(-4, 1), verSpacing=-8)
        self.curves = {
            "Best plan": self._curve(theme.BLUE, Qt.PenStyle.SolidLine),
            "Best plan (estimate)": self._curve(theme.PURPLE, Qt.PenStyle.DotLine),
            "Lower bound": self._curve(theme.AMBER, Qt.PenStyle.SolidLine),
        }
        self._named: list[str] = []
        self._follow_palette()

    def _curve(self, colour: str, style: Qt.PenStyle) -> pg.PlotDataItem:
        pen = pg.mkPen(colour, width=2, style=style)
        return self.plot(pen=pen, stepMode="right", symbolBrush=colour, symbolPen=None)

    def show_history(self, history: Sequence[Sample], money_label: str) -> None:
        series = [
            [(s.seconds, s.cost) for s in history if s.cost is not None and not s.estimated],
            [(s.seconds, s.cost) for s in history if s.cost is not None and s.estimated],
            [(s.seconds, s.lower_bound) for s in history if s.lower_bound is not None],
        ]
        for curve, points in zip(self.curves.values(), series, strict=True):
            seconds, values = _corners(np.array(points).reshape(-1, 2)).T
            curve.setData(seconds, values, symbol="o", symbolSize=5)
        named = [name for name, points in zip(self.curves, series, strict=True) if points]
        if named != self._named:
            self._named = named
            self._fill_legend()
        if self.getAxis("left").labelText != money_label:
            self.setLabel("left", html.escape(money_label))
        self.plotItem.setVisible(bool(named))

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and "_named" in vars(self):
            self._follow_palette()

    def _follow_palette(self) -> None:
        palette = QApplication.palette()
        self.setBackground(palette.base().color())
        for side in ("left", "bottom"):
            self.getAxis(side).setPen(palette.mid().color())
            self.getAxis(side).setTextPen(palette.placeholderText().color())
        self.setLabel("bottom", "seconds")
        self._legend.setLabelTextColor(palette.text().color())
        self._fill_legend()

    def _fill_legend(self) -> None:
        self._legend.clear()
        for name in self._named:
            self._legend.addItem(self.curves[name], name)


def _corners(points: Floats) -> Floats:
    """The points at which the value changes, and the last."""
    keep = np.diff(points[:, 1], prepend=np.nan) != 0
    keep[-1:] = True
    return points[keep]


class _MoneyAxis(pg.AxisItem):
    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        # As many digits as it takes to tell neighbouring ticks apart.
        largest = max((abs(value) for value in values), default=0.0)
        digits = 2 + int(np.log10(max(largest / spacing, 1.0)))
        return [compact(value, digits) for value in values]
