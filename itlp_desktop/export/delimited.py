"""CSV that is safe to open in a spreadsheet."""

import csv
import re
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import TextIO

from itlp_desktop.export.table import Table

_PLAIN_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?")
# Where the separator is set to a semicolon or a tab, a cell also begins after those.
_FORMULA_START = re.compile(r'(?:^|(?<=[;\t\r\n]))(?=[\s"]*[=+\-@\uff1d\uff0b\uff0d\uff20])')


def write_csv(table: Table, path: Path, on_progress: Callable[[float], None] | None = None) -> None:
    # Without the byte order mark, Excel takes UTF-8 for the local code page.
    with path.open("w", encoding="utf-8-sig", newline="") as stream:
        print_csv(table, stream, on_progress)


def print_csv(
    table: Table, stream: TextIO, on_progress: Callable[[float], None] | None = None
) -> None:
    writer = csv.writer(stream)
    writer.writerow(defused(column.name) for column in table.columns)
    for row in table.rows(on_progress):
        writer.writerow([defused(cell) if isinstance(cell, str) else cell for cell in row])


@lru_cache(maxsize=20_000)
def defused(text: str) -> str:
    """With an apostrophe before what a spreadsheet would run. An id such as -12 stays as it is."""
    return text if _PLAIN_NUMBER.fullmatch(text) else _FORMULA_START.sub("'", text)
