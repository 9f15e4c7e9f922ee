"""What must be known about an OpenDocument workbook that its reader does not tell."""

import zipfile
from xml.parsers import expat

from itlp_desktop.data import limits
from itlp_desktop.data.formats.xlsx_scan import ERROR_CELL, Faults
from itlp_desktop.data.reading import Reading

_CHUNK = 300_000


def scan_sheets(reading: Reading, archive: zipfile.ZipFile) -> dict[str, Faults]:
    """Checks the size, and finds the error cells that would otherwise pass for blanks."""
    scan = _Scan()
    parser = expat.ParserCreate()
    parser.StartElementHandler = scan.start
    try:
        with archive.open("content.xml") as xml:
            while chunk := xml.read(_CHUNK):
                reading.check_cancel()
                parser.Parse(chunk)
                # All sheets are loaded at once, and a few bytes can repeat a cell without end.
                limits.check_table(reading.file, scan.height, scan.width)
                limits.check_count(reading.file, scan.cells, limits.CELLS, "cells")
    except expat.ExpatError as error:
        raise reading.error("the workbook is damaged. Save it again.") from error
    return scan.faults


class _Scan:
    def __init__(self) -> None:
        self.faults: dict[str, Faults] = {}
        self.height = self.width = 0
        self._sheet: Faults = {}
        self._earlier_cells = self._row = self._column = 0

    @property
    def cells(self) -> int:
        return self._earlier_cells + self.height * self.width

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in ("table:table-cell", "table:covered-table-cell"):
            self._column += _repeats(attributes.get("table:number-columns-repeated", ""))
            if "office:value-type" in attributes:
                self.height, self.width = self._row, max(self.width, self._column)
            if attributes.get("calcext:value-type") == "error":
                self._sheet.setdefault(self._row, {})[self._column] = ERROR_CELL
        elif tag == "table:table-row":
            self._row += _repeats(attributes.get("table:number-rows-repeated", ""))
            self._column = 0
        elif tag == "table:table":
            self._earlier_cells = self.cells
            self.height = self.width = self._row = 0
            self._sheet = self.faults[attributes.get("table:name", "")] = {}


def _repeats(text: str) -> int:
    return int(text[:12]) if text.isdecimal() else 1
