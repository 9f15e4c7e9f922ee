"""Charts with a row for each site or link."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF

from itlp_desktop.study.experiments import findings
from itlp_desktop.study.experiments.findings import Frequency
from itlp_desktop.study.experiments.outcome import Outcome
from itlp_desktop.ui.experiments.sheet import HEADING_LINES, RIGHT, Sheet

ROW_AXES = (9.0, 2.1)
"""The lines of text that the names take on the left, and the axis below."""


def telling_rows(outcome: Outcome) -> list[Frequency]:
    """Those that come and go first, as they are what a short chart should show."""
    rows = findings.site_frequencies(outcome) + findings.link_frequencies(outcome)
    return sorted((row for row in rows if row.count or row.chosen), key=lambda row: row.share == 1)


def rows_that_fit(height: float, line: float) -> int:
    """In a sheet of this height."""
    return max(1, int(height / line - HEADING_LINES - ROW_AXES[1]))


def paint_names(
    sheet: Sheet,
    area: QRectF,
    rows: Sequence[Frequency],
    title: str,
    keys: Sequence[tuple[str, str, str]],
) -> list[tuple[float, Frequency]]:
    """The heading and the names. Gives the rows in view, each with the height of its middle."""
    shown = rows[sheet.first_row :][: rows_that_fit(sheet.rect.height(), sheet.line)]
    if len(shown) < len(rows):
        title += f": {sheet.first_row + 1} to {sheet.first_row + len(shown)} of {len(rows)}"
    sheet.heading(title if rows else "No site is open so far", keys)
    placed = [(area.top() + (place + 0.5) * sheet.line, row) for place, row in enumerate(shown)]
    room = area.left() - sheet.rect.left() - 0.7 * sheet.line
    for y, row in placed:
        sheet.write(area.left() - sheet.line / 3, y, row.name, RIGHT, room, sheet.ink)
    return placed
