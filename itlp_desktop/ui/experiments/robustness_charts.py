"""How often each site opens, and the regret of keeping the chosen layout."""

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor

from itlp_desktop.study.experiments.outcome import Outcome
from itlp_desktop.study.units import compact, percent
from itlp_desktop.ui import theme
from itlp_desktop.ui.experiments.rows import ROW_AXES, paint_names, telling_rows
from itlp_desktop.ui.experiments.sheet import LEFT, Sheet, status_keys


def paint_robustness(sheet: Sheet, outcome: Outcome) -> None:
    left, right = sheet.halves()
    paint_regret(left, outcome)
    paint_frequencies(right, outcome)


def paint_frequencies(sheet: Sheet, outcome: Outcome) -> None:
    area, line = sheet.area(*ROW_AXES).adjusted(0, 0, -2.4 * sheet.line, 0), sheet.line
    marks = [(area.left() + share * area.width(), percent(share)) for share in (0, 0.5, 1)]
    sheet.pen(sheet.palette.mid().color(), 0.5)
    sheet.painter.drawLines([QLineF(x, area.top(), x, area.bottom()) for x, _ in marks])
    rows = telling_rows(outcome)
    always = sum(row.share == 1 for row in rows)
    title = (
        f"Last in the list: {always:,} always open"
        if 0 < always < len(rows)
        else "Share of the draws"
    )
    sheet.labels_below(area, marks, title)
    keys = [("■", theme.BLUE, "Chosen"), ("■", theme.AMBER, "Other")]
    for y, row in paint_names(sheet, area, rows, "How often open", keys):
        bar = QRectF(area.left(), y - 0.33 * line, row.share * area.width(), 0.66 * line)
        sheet.painter.fillRect(bar, QColor(theme.BLUE if row.chosen else theme.AMBER))
        sheet.write(bar.right() + line / 4, y, percent(row.share), LEFT)


def paint_regret(sheet: Sheet, outcome: Outcome) -> None:
    """A bar for each draw. Those in which the chosen layout fails have no figure, and come last."""
    runs = sorted(outcome.runs, key=lambda run: (run.regret is None, run.regret or 0.0))
    area, units = sheet.area(4, 2.1), outcome.study.units
    keys = status_keys([run for run in runs if run.has_plan])
    if any(run.regret is None for run in runs):
        keys.append(("\N{MULTIPLICATION SIGN}", theme.RED, "Cannot serve"))
    sheet.heading(f"Regret, {units.currency}/{units.period}", keys)
    worst = max((run.regret or 0.0 for run in runs), default=0.0)
    y = sheet.value_axis(area, 0.0, 1.05 * worst or 1.0, compact)
    width = area.width() / outcome.design.run_count
    ranks = [(area.left() + (rank + 0.5) * width, str(rank + 1)) for rank in range(len(runs))]
    sheet.labels_below(area, ranks[4::5] or ranks, "Draws, from least regret to most")
    for rank, run in enumerate(runs):
        column = QRectF(area.left() + rank * width, area.top(), width, area.height())
        if run.regret is None:
            sheet.cross(QPointF(column.center().x(), area.bottom() - sheet.line / 2))
        else:
            # A stub shows that a draw without regret is there.
            top = min(y(run.regret), area.bottom() - sheet.line / 8)
            bar = QRectF(column.left() + 0.1 * width, top, 0.8 * width, area.bottom() - top)
            sheet.painter.fillRect(bar, QColor(theme.PURPLE if run.regret else theme.GREEN))
            if run.status != "optimal":
                sheet.dot(QPointF(column.center().x(), top), run, theme.BLUE, sheet.line / 6)
        sheet.offer(column, run.index)
