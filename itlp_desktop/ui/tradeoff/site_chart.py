"""The budgets at which each site is open: a row of bars for each, the safest first."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPalette

from itlp_desktop.study.tradeoff.outcome import Point, SiteBudgets, TradeOff
from itlp_desktop.ui import theme
from itlp_desktop.ui.tradeoff.charts import paint_marks
from itlp_desktop.ui.tradeoff.frame import Frame, paint_heading, paint_investment_axis, write

_KEYS = {"Safe to build": theme.BLUE, "Open": theme.GREY}


def rows_in(frame: Frame) -> int:
    """How many sites there is room for."""
    return max(1, int(frame.area.height() / frame.line))


def paint_site_budgets(
    painter: QPainter,
    rect: QRectF,
    trade_off: TradeOff,
    palette: QPalette,
    first_row: int = 0,
    chosen: Point | None = None,
) -> None:
    """As many rows as fit. Each takes a line of text, and the axes 2.4 lines."""
    metrics = QFontMetricsF(painter.fontMetrics())
    frame = Frame.inside(rect, metrics, trade_off)
    rows: Sequence[SiteBudgets] = trade_off.site_budgets[first_row : first_row + rows_in(frame)]
    names, count = trade_off.study.sites.names, len(trade_off.site_budgets)
    title = "Budgets at which a site is open" if rows else "No plan opens a site"
    if len(rows) < count:
        title += f", {first_row + 1} to {first_row + len(rows)} of {count}"

    room = frame.area.left() - frame.line / 2 - frame.text_left

    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    paint_heading(painter, frame, palette, title, _KEYS)
    for place, row in enumerate(rows):
        middle = frame.area.top() + (place + 0.5) * frame.line
        is_closed = chosen is not None and row.site not in chosen.open_sites
        painter.setPen((palette.placeholderText() if is_closed else palette.text()).color())
        name = metrics.elidedText(names[row.site], Qt.TextElideMode.ElideRight, room)
        anchor = QPointF(frame.area.left() - frame.line / 2, middle)
        write(painter, frame, anchor, name, Qt.AlignmentFlag.AlignRight)
        for start, end in row.ranges:
            width = max(frame.x(end) - frame.x(start), frame.line / 15)
            bar = QRectF(frame.x(start), middle - 0.32 * frame.line, width, 0.64 * frame.line)
            painter.fillRect(bar, QColor(theme.BLUE if start == row.safe_from else theme.GREY))
    paint_investment_axis(painter, frame, trade_off, palette)
    paint_marks(painter, frame, trade_off, palette, chosen)
    painter.restore()
