"""Blocks set one below the other on numbered pages, and stored as a PDF."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QBuffer, QLineF, QMarginsF
from PySide6.QtGui import QColor, QPageSize, QPainter, QPdfWriter, QPen

from itlp_desktop import __version__
from itlp_desktop.study.progress import Steps
from itlp_desktop.ui.report.lettering import RULE, SMALL
from itlp_desktop.ui.report.paper import Paper

WIDTH = 666.0
HEIGHT = 990.0
"""The room for blocks, inside the margins."""
_LEFT, _TOP = 64.0, 56.0
_DOTS_PER_INCH = 96
_PAGES = {"A4": QPageSize.PageSizeId.A4, "Letter": QPageSize.PageSizeId.Letter}


@dataclass(frozen=True)
class Block:
    """A strip across the page that is never split: a line of text, a row of a table, a map."""

    height: float
    paint: Callable[[QPainter], None]
    """With the origin at the block's top left corner."""
    space: float = 0.0
    """Above it, except at the top of a page."""
    keep_with_next: bool = False
    header: "Block | None" = None
    """Repeated above it if it comes first on a page."""


Page = list[tuple[float, Block]]


def paginate(blocks: Iterable[Block]) -> list[Page]:
    """Each page's blocks, with their distance from its top."""
    pages: list[Page] = [[]]
    bottom = 0.0
    for group in _kept_together(blocks):
        if pages[-1] and bottom + sum(block.space + block.height for block in group) > HEIGHT:
            pages.append([])
            bottom = 0.0
            if header := group[0].header:
                group = [header, *group]
        for block in group:
            top = bottom + block.space if pages[-1] else 0.0
            pages[-1].append((top, block))
            bottom = top + block.height
    return pages


def write_pdf(
    blocks: Iterable[Block], path: Path, title: str, steps: Steps, paper: Paper = "A4"
) -> None:
    pages = paginate(blocks)
    # Drawn into memory, because Qt does not say when or why writing a file fails.
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    pdf = QPdfWriter(buffer)
    pdf.setPageSize(QPageSize(_PAGES[paper]))
    pdf.setPageMargins(QMarginsF())
    pdf.setResolution(_DOTS_PER_INCH)
    pdf.setTitle(title)
    pdf.setCreator(f"ITLP Desktop {__version__}")
    with QPainter(pdf) as painter:
        _fit_a4(painter, paper)
        for number, page in enumerate(pages, start=1):
            steps.report("Drawing the report", (number - 1) / len(pages))
            if number > 1:
                pdf.newPage()
            footer = _footer(title, f"Page {number} of {len(pages)}")
            for top, block in (*page, (HEIGHT + 22, footer)):
                painter.save()
                painter.translate(_LEFT, _TOP + top)
                block.paint(painter)
                painter.restore()
    path.write_bytes(buffer.data().data())


def draw_rule(painter: QPainter, y: float, colour: str = RULE, thickness: float = 0.6) -> None:
    painter.setPen(QPen(QColor(colour), thickness))
    painter.drawLine(QLineF(0, y, WIDTH, y))


def _fit_a4(painter: QPainter, paper: Paper) -> None:
    """Pages are laid out for A4 and scaled to the paper, so they break alike on every size."""
    a4, sheet = (QPageSize(_PAGES[size]).sizePixels(_DOTS_PER_INCH) for size in ("A4", paper))
    scale = min(sheet.width() / a4.width(), sheet.height() / a4.height())
    painter.translate((sheet.width() - scale * a4.width()) / 2, 0)
    painter.scale(scale, scale)


def _kept_together(blocks: Iterable[Block]) -> Iterable[list[Block]]:
    group: list[Block] = []
    for block in blocks:
        group.append(block)
        if not block.keep_with_next:
            yield group
            group = []
    if group:
        yield group


def _footer(title: str, page: str) -> Block:
    def paint(painter: QPainter) -> None:
        draw_rule(painter, 0)
        SMALL.draw(painter, 0, 6, SMALL.wrapped(title, 0.8 * WIDTH, most=1)[0])
        SMALL.draw(painter, WIDTH, 6, page, from_right=True)

    return Block(SMALL.line_height, paint)
