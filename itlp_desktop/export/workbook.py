"""An Excel workbook, with a sheet for each table."""

import math
import tempfile
import traceback
from collections.abc import Iterable, Sequence
from functools import partial
from io import BytesIO
from itertools import islice
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from itlp_desktop.export.table import Cell, Style, Table
from itlp_desktop.study.progress import Steps

ROWS_PER_SHEET = 1_048_575
"""Excel's limit, less the headings. A longer table goes on in further sheets."""
_NUMBER_FORMATS: dict[Style, str] = {
    "plain": "General",
    "whole": "#,##0",
    "price": "#,##0.00",
    "share": "0.0%",
}
_ROWS_MEASURED = 200
_WIDTHS = (11, 70)
_PRINTED_WIDTH = 120
"""The letters that fit across a landscape page, A4 or Letter."""


def write_workbook(tables: Sequence[Table], path: Path, steps: Steps) -> None:
    # Zipped in memory, so that a full disk fails in one plain write.
    content = BytesIO()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        options = {"constant_memory": True, "tmpdir": scratch, "use_zip64": True}
        book = xlsxwriter.Workbook(content, options)
        try:
            for table in tables:
                rows = table.rows(partial(steps.report, "Writing the workbook"))
                for part in range(max(1, math.ceil(len(table) / ROWS_PER_SHEET))):
                    name = table.title or _spelled_out(table.name)
                    name += f" {part + 1}" if part else ""
                    _Sheet(book, name, table).fill(islice(rows, ROWS_PER_SHEET))
            book.close()
        except FileCreateError as error:
            # The failed call holds an open zip file, which must be let go of before its buffer.
            traceback.clear_frames(error.args[0].__traceback__)
            raise error.args[0] from error
    path.write_bytes(content.getvalue())


def _spelled_out(name: str) -> str:
    return name.replace("_", " ").capitalize()


class _Sheet:
    def __init__(self, book: Any, name: str, table: Table) -> None:
        self._sheet = book.add_worksheet(name)
        self._table = table
        # The text format keeps 007 and =A1 as they are even when the cell is edited.
        self._text = book.add_format({"num_format": "@"})
        self._heading = book.add_format(
            {"bold": True, "font_color": "white", "bg_color": "#1b4f9c", "num_format": "@"}
        )
        self._numbers = {
            style: book.add_format({"num_format": code}) for style, code in _NUMBER_FORMATS.items()
        }

    def fill(self, rows: Iterable[Sequence[Cell]]) -> None:
        sheet, columns = self._sheet, self._table.columns
        widths = []
        for place, column in enumerate(columns):
            heading = column.heading or _spelled_out(column.name)
            texts = (cell for cell in column.values[:_ROWS_MEASURED] if isinstance(cell, str))
            longest = max(len(heading) + 2, *map(len, texts), _WIDTHS[0])
            widths.append(min(longest, _WIDTHS[1]) + 3)
            sheet.set_column(place, place, widths[-1])
            self._write_text(0, place, heading, self._heading)
        line = 0
        for line, row in enumerate(rows, start=1):
            for place, cell in enumerate(row):
                if isinstance(cell, str):
                    self._write_text(line, place, cell, self._text)
                elif cell is not None:
                    style = columns[place].style
                    if style == "plain" and abs(cell) >= 1000:
                        style = "whole"
                    sheet.write_number(line, place, cell, self._numbers[style])
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, line, len(columns) - 1)
        if self._table.handouts:
            self._set_up_handouts(sum(widths))

    def _set_up_handouts(self, width: int) -> None:
        sheet = self._sheet
        sheet.set_landscape()
        # Asking Excel to fit the width would override the page breaks.
        sheet.set_print_scale(min(100, 100 * _PRINTED_WIDTH // width))
        sheet.repeat_rows(0)
        sheet.hide_gridlines(0)
        sheet.set_h_pagebreaks([1 + row for row in self._table.handouts[1:]])

    def _write_text(self, line: int, place: int, text: str, look: Any) -> None:
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would take this for its own markup, and store it unescaped.
            self._sheet.write_rich_string(line, place, text[0], text[1], text[2:], look)
        else:
            self._sheet.write_string(line, place, text, look)
