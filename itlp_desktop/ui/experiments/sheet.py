"""What all charts of an experiment are drawn with. Sizes follow the font, on screen or paper."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPalette, QPen

from itlp_desktop.study.experiments.outcome import Run
from itlp_desktop.ui import theme
from itlp_desktop.ui.tradeoff.frame import ticks

LEFT, RIGHT = Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight
Scale = Callable[[float], float]
CHANGE = theme.AMBER
HEADING_LINES = 1.5


@dataclass(frozen=True)
class Sheet:
    painter: QPainter
    rect: QRectF
    palette: QPalette
    chosen: int | None = None
    """The index of the run that is on the map."""
    first_row: int = 0
    spots: list[tuple[QRectF, int]] = field(default_factory=list)
    """Filled while painting: where each run can be pointed at."""

    @property
    def metrics(self) -> QFontMetricsF:
        return QFontMetricsF(self.painter.fontMetrics())

    @property
    def line(self) -> float:
        return self.metrics.height()

    @property
    def ink(self) -> QColor:
        return self.palette.text().color()

    def halves(self) -> tuple["Sheet", "Sheet"]:
        half = self.rect.width() / 2
        return (
            replace(self, rect=self.rect.adjusted(0, 0, -half, 0)),
            replace(self, rect=self.rect.adjusted(half, 0, 0, 0)),
        )

    def area(self, left: float, bottom: float) -> QRectF:
        """Inside the heading and the axes, which are given in lines of text."""
        line = self.line
        return self.rect.adjusted(left * line, HEADING_LINES * line, -line, -bottom * line)

    def pen(self, colour: QColor | str, weight: float = 1.0) -> None:
        self.painter.setPen(QPen(QColor(colour), weight * self.line / 15))
        self.painter.setBrush(Qt.BrushStyle.NoBrush)

    def write(
        self,
        x: float,
        y: float,
        text: str,
        align: Qt.AlignmentFlag = Qt.AlignmentFlag.AlignHCenter,
        room: float | None = None,
        colour: QColor | None = None,
    ) -> None:
        if room is not None:
            text = self.metrics.elidedText(text, Qt.TextElideMode.ElideRight, room)
        self.painter.setPen(colour or self.palette.placeholderText().color())
        flags = align | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip
        self.painter.drawText(QRectF(x, y - self.line / 2, 0, self.line), flags, text)

    def heading(self, title: str, keys: Sequence[tuple[str, str, str]] = ()) -> None:
        """Each key of the legend is a symbol, its colour and its meaning."""
        y, left = self.rect.top() + 0.7 * self.line, self.rect.left() + self.line / 2
        right = self.rect.right() - self.line
        for symbol, colour, meaning in reversed(keys):
            self.write(right, y, meaning, RIGHT)
            right -= self.metrics.horizontalAdvance(meaning) + self.line / 5
            self.write(right, y, symbol, RIGHT, colour=QColor(colour))
            right -= self.metrics.horizontalAdvance(symbol) + self.line / 2
        self.write(left, y, title, LEFT, right - left, self.ink)

    def value_axis(
        self, area: QRectF, least: float, most: float, as_text: Callable[[float, int], str]
    ) -> Scale:
        def y(value: float) -> float:
            return area.bottom() - (value - least) / (most - least) * area.height()

        for value, text in ticks((least, most), area.height() / (1.2 * self.line), as_text):
            self.pen(self.palette.mid().color(), 0.5)
            self.painter.drawLine(QLineF(area.left(), y(value), area.right(), y(value)))
            self.write(area.left() - self.line / 3, y(value), text, RIGHT)
        return y

    def labels_below(self, area: QRectF, labels: Sequence[tuple[float, str]], title: str) -> None:
        """As many of the labels as do not collide, and under them the axis's title."""
        free_from = -float("inf")
        for x, text in labels:
            half = self.metrics.horizontalAdvance(text) / 2
            if x - half >= free_from:
                self.write(x, area.bottom() + 0.6 * self.line, text)
                free_from = x + half + self.line / 2
        self.write(area.center().x(), area.bottom() + 1.55 * self.line, title, room=area.width())

    def cross(self, centre: QPointF) -> None:
        """The mark of a run without a plan."""
        x, y, arm = centre.x(), centre.y(), self.line / 5
        self.pen(theme.RED, 1.5)
        self.painter.drawLines([QLineF(x - arm, y - s, x + arm, y + s) for s in (arm, -arm)])

    def dot(self, centre: QPointF, run: Run, colour: QColor | str, radius: float) -> None:
        """Hollow where the run is not proven best."""
        self.pen(colour, 1.2)
        proven = run.status == "optimal"
        self.painter.setBrush(QColor(colour) if proven else self.palette.base().color())
        self.painter.drawEllipse(centre, radius, radius)

    def offer(self, spot: QRectF, index: int) -> None:
        """Let a run be pointed at, and frame it if it is the one on the map."""
        self.spots.append((spot, index))
        if index == self.chosen:
            # Inside the spot, so as not to hide a change of layout at its edge.
            inset = min(self.line / 6, spot.width() / 4)
            self.pen(self.ink, 1.2)
            self.painter.drawRect(spot.adjusted(inset, 0, -inset, 0))


def status_keys(runs: Sequence[Run]) -> list[tuple[str, str, str]]:
    keys = []
    if any(run.status == "feasible" for run in runs):
        keys.append(("○", theme.BLUE, "Unproven"))
    if not all(run.has_plan for run in runs):
        keys.append(("\N{MULTIPLICATION SIGN}", theme.RED, "No plan"))
    return keys
