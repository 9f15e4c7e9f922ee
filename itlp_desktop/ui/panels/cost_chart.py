"""The cost of the best plan and the lower bound, closing in on each other over time."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QHBoxLayout, QWidget

from itlp_desktop.data.dataset import Floats
from itlp_desktop.study.units import compact
from itlp_desktop.ui import theme
from itlp_desktop.ui.session import Sample
from itlp_desktop.ui.widgets.section import stack
from itlp_desktop.ui.widgets.text import Label, Swatch

_SERIES = {
    "Best plan": (theme.BLUE, Qt.PenStyle.SolidLine),
    "Estimate": (theme.PURPLE, Qt.PenStyle.DotLine),
    "Lower bound": (theme.AMBER, Qt.PenStyle.SolidLine),
}
_SIDES = ("left", "bottom")


class CostChart(QWidget):
    def __init__(self) -> None:
        super().__init__()
        axes = {"left": _MoneyAxis("left"), "bottom": _SecondsAxis("bottom")}
        self._plot = pg.PlotWidget(axisItems=axes, enableMenu=False)
        self._plot.setMouseEnabled(False, False)
        self._plot.hideButtons()
        self._plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._plot.setAccessibleName("Cost and lower bound over time")
        self._plot.plotItem.setContentsMargins(2, 6, 12, 2)
        for side in _SIDES:
            self._plot.getAxis(side).setStyle(maxTickLevel=0)

        self._unit = Label(muted=True, wrap=False)
        legend = QHBoxLayout()
        legend.setContentsMargins(8, 4, 8, 0)
        legend.setSpacing(4)
        legend.addWidget(self._unit, 1)
        self.curves: dict[str, pg.PlotDataItem] = {}
        self._keys: dict[str, tuple[Label, Label]] = {}
        for name, (colour, style) in _SERIES.items():
            pen = pg.mkPen(colour, width=2, style=style)
            self.curves[name] = self._plot.plot(
                pen=pen, stepMode="right", symbolBrush=colour, symbolPen=None, symbolSize=5
            )
            # Clipping far-off values would redo every curve whenever the range moves.
            self.curves[name].setDynamicRangeLimit(None)
            self._keys[name] = (Swatch(colour), Label(name, wrap=False, scale=0.92))
            for label in self._keys[name]:
                legend.addWidget(label)
        stack(self, self._plot).insertLayout(0, legend)
        self._follow_palette()
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)

    def show_history(self, history: Sequence[Sample], unit: str) -> None:
        series = [
            [(s.seconds, s.cost) for s in history if s.cost is not None and not s.estimated],
            [(s.seconds, s.cost) for s in history if s.cost is not None and s.estimated],
            [(s.seconds, s.lower_bound) for s in history if s.lower_bound is not None],
        ]
        for name, points in zip(_SERIES, series, strict=True):
            self.curves[name].setData(*_corners(np.array(points).reshape(-1, 2)).T)
            for label in self._keys[name]:
                label.setVisible(bool(points))
        self._unit.setText(unit if any(series) else "The cost over time appears here.")
        self._plot.plotItem.setVisible(any(series))
        if any(series):
            self._plot.setRange(xRange=(0, history[-1].seconds), yRange=_span(series), padding=0.05)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._follow_palette()

    def _follow_palette(self) -> None:
        palette = self.palette()
        self._plot.setBackground(palette.base().color())
        for side in _SIDES:
            self._plot.getAxis(side).setPen(palette.mid().color())
            self._plot.getAxis(side).setTextPen(palette.placeholderText().color())


def _span(series: list[list[tuple[float, float]]]) -> tuple[float, float]:
    """The first bounds can be so weak that showing them would flatten all the rest."""
    values = [value for points in series for _, value in points]
    latest = min(points[-1][1] for points in series if points)
    top = max(values)
    bottom = max(min(values), latest - 0.3 * (top - latest))
    return bottom, max(top, bottom + 1e-4 * abs(bottom))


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


class _SecondsAxis(pg.AxisItem):
    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        return [f"{value:g} s" for value in values]
