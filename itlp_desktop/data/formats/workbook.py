"""Excel and OpenDocument workbooks."""

import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetVisibleEnum,
)

from itlp_desktop.data import limits
from itlp_desktop.data.formats import ods_scan, xlsx_scan
from itlp_desktop.data.formats.archive import open_zip
from itlp_desktop.data.formats.grid import table_from_grid
from itlp_desktop.data.formats.parts import choose_part
from itlp_desktop.data.reading import Reading
from itlp_desktop.data.table import Table


def read_workbook(reading: Reading, path: Path) -> Table:
    faults = {}
    if zipfile.is_zipfile(path):
        with open_zip(reading, path) as archive:
            scanner = ods_scan if "content.xml" in archive.namelist() else xlsx_scan
            faults = scanner.scan_sheets(reading, archive)
    try:
        # Opened as a stream, the format is told by content: many an ".xls" is really an ".xlsx".
        with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as book:
            sheet = book.get_sheet_by_name(_choose_sheet(reading, book))
    except PasswordError as error:
        raise reading.error("it is protected by a password. Save a copy without one.") from error
    except CalamineError as error:
        raise reading.error(
            f"it cannot be read as a workbook ({error}). Save it again as .xlsx or CSV."
        ) from error
    limits.check_table(reading.file, sheet.height, sheet.width)
    return table_from_grid(reading, _numbered_rows(sheet, faults.get(sheet.name, {})))


def _choose_sheet(reading: Reading, book: CalamineWorkbook) -> str:
    likely = [s.name for s in book.sheets_metadata if s.visible == SheetVisibleEnum.Visible]
    if len(likely) > 1 and reading.answer("layer") is None:
        likely = [name for name in likely if book.get_sheet_by_name(name).width > 1]
    return choose_part(reading, "Sheet", book.sheet_names, likely)


def _numbered_rows(
    sheet: CalamineSheet, faults: xlsx_scan.Faults
) -> Iterator[tuple[int, list[Any]]]:
    if sheet.start is None:
        return
    # The rows start at the top of the sheet, but the columns at the first that is filled.
    first_column = sheet.start[1] + 1
    for number, cells in enumerate(sheet.iter_rows(), 1):
        for column, fault in faults.get(number, {}).items():
            if 0 <= column - first_column < len(cells):
                cells[column - first_column] = fault
        yield number, cells
