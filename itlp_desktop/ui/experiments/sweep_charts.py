"""Cost, share and open sites over a sweep, with a line wherever the layout changes."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import groupby, pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor

from itlp_desktop.study.experiments import findings
from itlp_desktop.study.experiments.design import Axis, Sweep
from itlp_desktop.study.experiments.outcome import Outcome, Run
from itlp_desktop.study.units import compact, number
from itlp_desktop.ui import theme
from itlp_desktop.ui.experiments.rows import ROW_AXES, paint_names, telling_rows
from itlp_desktop.ui.experiments.sheet import CHANGE, LEFT, RIGHT, Sheet, status_keys

_CHANGE_KEY = ("┃", CHANGE, "Layout changes")


@dataclass(frozen=True)
class _Figure:
    title: str
    values: dict[int, float]
    """By run, for those with a plan."""
    as_text: Callable[[float, int], str]
    colour: str

    @property
    def span(self) -> tuple[float, float]:
        return min(self.values.values(), default=0.0), max(self.values.values(), default=0.0)


def paint_figures(sheet: Sheet, outcome: Outcome) -> None:
    """Cost and share side by side: curves for one parameter, heat maps for two."""
    assert isinstance(outcome.design, Sweep)
    runs, units, axes = outcome.runs, outcome.study.units, outcome.design.axes
    cost = _Figure(
        f"Total cost, {units.currency}/{units.period}",
        {run.index: run.total_cost for run in runs if run.total_cost is not None},
        compact,
        theme.BLUE,
    )
    share = _Figure(
        "Intermodal share",
        {run.index: run.intermodal_share for run in runs if run.intermodal_share is not None},
        lambda share, digits: f"{number(100 * share, digits)} %",
        theme.GREEN,
    )
    changes = findings.layout_changes(outcome)
    legends = (status_keys(runs), [_CHANGE_KEY] if changes else [])
    for half, figure, keys in zip(sheet.halves(), (cost, share), legends, strict=True):
        half.heading(figure.title, keys)
        if len(axes) == 1:
            _paint_curve(half, outcome, axes[0], figure, changes)
        else:
            _paint_heat_map(half, outcome, axes, figure, changes)


def _paint_curve(
    sheet: Sheet, outcome: Outcome, axis: Axis, figure: _Figure, changes: list[findings.Change]
) -> None:
    area, (least, most) = sheet.area(4, 2.1), figure.span
    room = 0.1 * (most - least or most or 1.0)
    y = sheet.value_axis(area, max(least - room, -room / 2), most + room, figure.as_text)
    first, width = axis.values[0], axis.values[-1] - axis.values[0]
    inset = area.width() / len(axis.values) / 2
    xs = [
        area.left() + inset + (area.width() - 2 * inset) * (value - first) / (width or 1.0)
        for value in axis.values
    ]
    edges = [area.left(), *((one + other) / 2 for one, other in pairwise(xs)), area.right()]
    labels = [(x, compact(value)) for x, value in zip(xs, axis.values, strict=True)]
    sheet.labels_below(area, labels, axis.title(outcome.study.units))
    sheet.pen(CHANGE, 1.3)
    for edge in (edges[change.after.index] for change in changes):
        sheet.painter.drawLine(QLineF(edge, area.top(), edge, area.bottom()))
    points = {index: QPointF(xs[index], y(value)) for index, value in figure.values.items()}
    sheet.pen(figure.colour, 1.6)
    for index, point in points.items():
        if index + 1 in points:
            sheet.painter.drawLine(point, points[index + 1])
    for run in outcome.runs:
        if run.has_plan:
            sheet.dot(points[run.index], run, figure.colour, min(sheet.line / 5, inset))
        else:
            sheet.cross(QPointF(xs[run.index], area.bottom() - sheet.line / 2))
        left, right = edges[run.index : run.index + 2]
        sheet.offer(QRectF(left, area.top(), right - left, area.height()), run.index)


def _paint_heat_map(
    sheet: Sheet,
    outcome: Outcome,
    axes: tuple[Axis, ...],
    figure: _Figure,
    changes: list[findings.Change],
) -> None:
    (across, up), units, line = axes, outcome.study.units, sheet.line
    widest = max(sheet.metrics.horizontalAdvance(compact(value)) for value in up.values)
    area = sheet.area(1.9, 2.1).adjusted(widest, 0, -3.6 * line, 0)
    width, height = area.width() / len(across.values), area.height() / len(up.values)

    def cell(index: int) -> QRectF:
        column, row = divmod(index, len(up.values))
        return QRectF(
            area.left() + column * width, area.bottom() - (row + 1) * height, width, height
        )

    def shade(level: float) -> QColor:
        colour = QColor(figure.colour)
        colour.setAlphaF(0.1 + 0.9 * level)
        return colour

    labels = [(area.left() + (i + 0.5) * width, compact(x)) for i, x in enumerate(across.values)]
    sheet.labels_below(area, labels, across.title(units))
    for row in range(0, len(up.values), 1 + int(0.9 * line / height)):
        sheet.write(area.left() - line / 3, cell(row).center().y(), compact(up.values[row]), RIGHT)
    sheet.painter.save()
    sheet.painter.translate(sheet.rect.left() + 0.8 * line, area.center().y() + line)
    sheet.painter.rotate(-90)
    sheet.write(0, 0, up.title(units), room=area.height() + 2 * line)
    sheet.painter.restore()

    least, most = figure.span
    for index, value in figure.values.items():
        sheet.painter.fillRect(cell(index), shade((value - least) / (most - least or 1.0)))
    if figure.values:
        _paint_shade_key(sheet, area, figure, shade)
    sheet.pen(CHANGE, 1.6)
    for change in changes:
        box = cell(change.after.index)
        sheet.painter.drawLine(
            box.bottomLeft(), box.bottomRight() if change.axis else box.topLeft()
        )
    for run in outcome.runs:
        _paint_status(sheet, run, cell(run.index).center())
        sheet.offer(cell(run.index), run.index)


def _paint_shade_key(
    sheet: Sheet, area: QRectF, figure: _Figure, shade: Callable[[float], QColor], steps: int = 8
) -> None:
    left, height = area.right() + sheet.line / 2, area.height() / steps
    for step in range(steps):
        box = QRectF(left, area.bottom() - (step + 1) * height, sheet.line / 2, height)
        sheet.painter.fillRect(box, shade(step / (steps - 1)))
    ends = (area.bottom() - sheet.line / 2, area.top() + sheet.line / 2)
    for y, value in zip(ends, figure.span, strict=True):
        sheet.write(left + 0.7 * sheet.line, y, figure.as_text(value, 3), LEFT)


def _paint_status(sheet: Sheet, run: Run, centre: QPointF) -> None:
    if not run.has_plan:
        sheet.cross(centre)
    elif run.status != "optimal":
        sheet.dot(centre, run, theme.BLUE, sheet.line / 6)


def paint_open_sites(sheet: Sheet, outcome: Outcome) -> None:
    """A row for each site or link that is ever built, and a column for each run."""
    assert isinstance(outcome.design, Sweep)
    (first, *second), area = outcome.design.axes, sheet.area(*ROW_AXES)
    width, units = area.width() / outcome.design.run_count, outcome.study.units
    group = len(second[0].values) if second else 1
    changes = [x for x in findings.layout_changes(outcome) if x.axis == len(second)]
    rows = sorted(telling_rows(outcome), key=lambda row: row.share)
    keys = [("■", theme.BLUE, "Open"), *status_keys(outcome.runs), _CHANGE_KEY]
    built = {run.index: {*zip(run.open_sites), *(run.links or ())} for run in outcome.runs}
    for y, row in paint_names(sheet, area, rows, "Open sites", keys):
        left = area.left()
        states = (row.ids in built.get(index, ()) for index in range(outcome.design.run_count))
        for is_open, span in groupby(states):
            length = width * len(list(span))
            if is_open:
                bar = QRectF(left, y - 0.33 * sheet.line, length, 0.66 * sheet.line)
                sheet.painter.fillRect(bar, QColor(theme.BLUE))
            left += length

    def upright(index: int, spacing: float) -> None:
        """Only a notch where the lines could be so close as to hide the bars."""
        x = area.left() + index * width
        top = area.top() if spacing > sheet.line / 2 else area.bottom() - sheet.line / 4
        sheet.painter.drawLine(QLineF(x, top, x, area.bottom()))

    sheet.pen(CHANGE, 1.3)
    for change in changes:
        upright(change.after.index, width)
    title = first.title(units)
    if second:
        ends = " to ".join(compact(value) for value in (second[0].values[0], second[0].values[-1]))
        title += f"; within each, {second[0].title(units)} from {ends}"
        sheet.pen(theme.GREY, 1.3)
        for index in range(group, outcome.design.run_count, group):
            upright(index, group * width)
    step = group * width
    labels = [(area.left() + (i + 0.5) * step, compact(x)) for i, x in enumerate(first.values)]
    sheet.labels_below(area, labels, title)
    for run in outcome.runs:
        column = QRectF(area.left() + run.index * width, area.top(), width, area.height())
        _paint_status(sheet, run, QPointF(column.center().x(), area.top()))
        sheet.offer(column, run.index)
