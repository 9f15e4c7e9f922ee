"""What must be known about an .xlsx workbook that its reader does not tell."""

import re
import zipfile
from pathlib import PurePosixPath
from xml.etree import ElementTree

from itlp_desktop.data import limits
from itlp_desktop.data.reading import Reading

Faults = dict[int, dict[int, str]]
"""The text to show for a cell without a usable value, by row and then column number."""

ERROR_CELL = "#ERROR"

_CELL = rb'\br="([A-Z]{1,3})(\d{1,7})"'
_FILLED = re.compile(_CELL + rb"[^>/]*>")
_ERROR = re.compile(_CELL + rb'[^>]*\bt="e"')
_UNCALCULATED = re.compile(_CELL + rb'(?: s="\d+")?><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')
_CHUNK = 300_000


def scan_sheets(reading: Reading, archive: zipfile.ZipFile) -> dict[str, Faults]:
    """Checks each sheet's size, and finds the error cells that would otherwise pass for blanks."""
    faults = {
        PurePosixPath(name).name: _scan(reading, archive, name)
        for name in archive.namelist()
        if "worksheets/" in name and name.endswith(".xml")
    }
    if not any(faults.values()):
        return {}
    try:
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    except (KeyError, ElementTree.ParseError) as error:
        raise reading.error("the workbook is damaged. Save it again.") from error
    files = {link.get("Id"): PurePosixPath(link.get("Target", "")).name for link in links}
    return {
        sheet.get("name", ""): faults.get(files.get(link, ""), {})
        for sheet in book.iterfind(".//{*}sheet")
        for attribute, link in sheet.attrib.items()
        if attribute.endswith("}id")
    }


def _scan(reading: Reading, archive: zipfile.ZipFile, sheet: str) -> Faults:
    faults: Faults = {}
    height = width = 0
    with archive.open(sheet) as xml:
        text = b""
        while chunk := xml.read(_CHUNK):
            reading.check_cancel()
            text = text[-2000:] + chunk
            # A sheet is loaded as a full rectangle, so one far cell could fill the memory.
            if found := _FILLED.findall(text):
                height = max(height, *map(int, {row for _, row in found}))
                width = max(width, *map(_column_number, {letters for letters, _ in found}))
                limits.check_table(reading.file, height, width)
            for sign, pattern, fault in (
                (b't="e"', _ERROR, ERROR_CELL),
                (b"<f>", _UNCALCULATED, "#FORMULA WITHOUT A VALUE"),
            ):
                for letters, row in pattern.findall(text) if sign in text else ():
                    faults.setdefault(int(row), {})[_column_number(letters)] = fault
    return faults


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(letters[::-1]))
