"""Tables that fit the page's width and run on over as many pages as they need."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from itlp_desktop.ui.report.lettering import CELL, INK, STRONG_CELL, TINT, Type
from itlp_desktop.ui.report.pages import HEIGHT, WIDTH, Block, draw_rule

_PADDING = 6.0
_ROW_PADDING = 2.5
_MOST_LINES = 8
_BAR_WIDTH = 130.0


@dataclass(frozen=True)
class Bar:
    """A cell that shows a share, 0 to 1, as a length."""

    share: float
    colour: str


Row = Sequence[str | Bar]


def table(
    headings: Sequence[str],
    rows: Sequence[Row],
    align: str,
    strong: Collection[int] = (),
    shares: Sequence[float] | None = None,
) -> list[Block]:
    """`align` has a "<" for each column of text and a ">" for each of figures. The rows at the
    positions in `strong` stand out. `shares` of the page's width line up several tables."""
    faces = [STRONG_CELL if place in strong else CELL for place in range(len(rows))]
    widths = [WIDTH * x for x in shares] if shares else _widths(headings, rows, faces)
    header = _row(headings, STRONG_CELL, widths, align, is_header=True)
    body = [_row(*row, widths, align, is_header=False) for row in zip(rows, faces, strict=True)]
    is_short = sum(block.height for block in body) <= HEIGHT / 2
    blocks = [replace(header, space=12, keep_with_next=True)]
    for place, block in enumerate(body):
        # A short table stays whole, and a long one leaves no single row on a page.
        keep = place < len(rows) - 1 and (is_short or place in (0, 1, len(rows) - 2))
        blocks.append(replace(block, header=header, keep_with_next=keep))
    return blocks


def _widths(headings: Sequence[str], rows: Sequence[Row], faces: Sequence[Type]) -> list[float]:
    """Headings wrap before cells do, and then only the widest columns give way."""
    needs = []
    for place, heading in enumerate(headings):
        cells = [
            _BAR_WIDTH if isinstance(cell := row[place], Bar) else face.width(cell)
            for row, face in zip(rows, faces, strict=True)
        ]
        needs.append(max([0, *cells, *map(STRONG_CELL.width, heading.split())]) + 2 * _PADDING + 1)
    if sum(needs) > WIDTH:
        return _narrowed(needs)
    wanted = [
        max(need, STRONG_CELL.width(heading) + 2 * _PADDING + 1)
        for need, heading in zip(needs, headings, strict=True)
    ]
    if sum(wanted) > WIDTH:
        share = (WIDTH - sum(needs)) / (sum(wanted) - sum(needs))
        return [need + share * (want - need) for need, want in zip(needs, wanted, strict=True)]
    return [want + (WIDTH - sum(wanted)) / len(wanted) for want in wanted]


def _narrowed(needs: list[float]) -> list[float]:
    room, cap = WIDTH, WIDTH
    for left, need in zip(range(len(needs), 0, -1), sorted(needs), strict=True):
        cap = room / left
        if need > cap:
            break
        room -= need
    return [min(need, cap) for need in needs]


def _row(row: Row, face: Type, widths: Sequence[float], align: str, is_header: bool) -> Block:
    cells = [
        cell if isinstance(cell, Bar) else face.wrapped(cell, width - 2 * _PADDING, _MOST_LINES)
        for cell, width in zip(row, widths, strict=True)
    ]
    lines = max(len(cell) for cell in cells if not isinstance(cell, Bar))
    height = lines * face.line_height + 2 * _ROW_PADDING

    def paint(painter: QPainter) -> None:
        if face.bold and not is_header:
            painter.fillRect(QRectF(0, 0.4, WIDTH, height - 0.4), QColor(TINT))
        left = 0.0
        for cell, width, side in zip(cells, widths, align, strict=True):
            if isinstance(cell, Bar):
                length = cell.share * (width - 2 * _PADDING)
                box = QRectF(left + _PADDING, height / 2 - 4, length, 8)
                painter.fillRect(box, QColor(cell.colour))
            else:
                x = left + (width - _PADDING if side == ">" else _PADDING)
                for line, text in enumerate(cell, start=lines - len(cell) if is_header else 0):
                    top = _ROW_PADDING + line * face.line_height
                    face.draw(painter, x, top, text, from_right=side == ">")
            left += width
        if is_header:
            draw_rule(painter, height, INK, 0.9)
        else:
            draw_rule(painter, height)

    return Block(height, paint)
