"""Excel and OpenDocument workbooks."""

import re
import zipfile
from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetVisibleEnum

from itlp_desktop.data import limits
from itlp_desktop.data.formats.archive import open_zip
from itlp_desktop.data.formats.grid import table_from_grid
from itlp_desktop.data.formats.parts import choose_part
from itlp_desktop.data.reading import Reading
from itlp_desktop.data.table import Table

_FILLED_CELL = re.compile(rb'\br="([A-Z]{1,3})(\d{1,7})"[^>/]*>')


def read_workbook(reading: Reading, path: Path) -> Table:
    if zipfile.is_zipfile(path):
        with open_zip(reading, path) as archive:
            for name in archive.namelist():
                if "worksheets/" in name and name.endswith(".xml"):
                    _check_extent(reading, archive, name)
    try:
        with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as book:
            visible = [
                s.name for s in book.sheets_metadata if s.visible == SheetVisibleEnum.Visible
            ]
            filled = visible
            if len(visible) > 1 and reading.answer("layer") is None:
                filled = [name for name in visible if book.get_sheet_by_name(name).width > 1]
            sheet = book.get_sheet_by_name(choose_part(reading, "Sheet", book.sheet_names, filled))
            limits.check_table(reading.file, sheet.height, sheet.width)
            return table_from_grid(reading, enumerate(sheet.iter_rows() if sheet.height else (), 1))
    except PasswordError as error:
        raise reading.error("it is protected by a password. Save a copy without one.") from error
    except CalamineError as error:
        raise reading.error(
            f"it cannot be read as a workbook ({error}). Save it again as .xlsx or CSV."
        ) from error


def _check_extent(reading: Reading, archive: zipfile.ZipFile, sheet: str) -> None:
    """A sheet is loaded as a full rectangle, so one far cell in a tiny file could fill memory."""
    height = width = 0
    with archive.open(sheet) as xml:
        tail = b""
        while chunk := xml.read(500_000):
            reading.check_cancel()
            if found := _FILLED_CELL.findall(tail + chunk):
                height = max(height, *map(int, {row for _, row in found}))
                width = max(width, *map(_column_number, {letters for letters, _ in found}))
                limits.check_table(reading.file, height, width)
            tail = chunk[-200:]


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(letters[::-1]))
