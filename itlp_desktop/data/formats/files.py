"""Reads a file with the reader for its extension."""

from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from itlp_desktop.data import limits
from itlp_desktop.data.formats import archive, shapefile
from itlp_desktop.data.formats.delimited import read_delimited
from itlp_desktop.data.formats.geojson import read_geojson
from itlp_desktop.data.formats.geopackage import read_geopackage
from itlp_desktop.data.formats.kml import read_kml
from itlp_desktop.data.formats.omx import read_omx
from itlp_desktop.data.formats.suffixes import FORMATS, ZIPS
from itlp_desktop.data.formats.workbook import read_workbook
from itlp_desktop.data.reading import Reading
from itlp_desktop.data.table import Table
from itlp_desktop.errors import InputError

_READ_IN_PLACE: dict[str, Callable[[Reading, Path], Table]] = {
    "delimited": read_delimited,
    "workbook": read_workbook,
    "geojson": read_geojson,
    "kml": read_kml,
    "omx": read_omx,
}
_READ_FROM_COPY = {"shapefile": shapefile.read_shapefile, "geopackage": read_geopackage}


def read_table(reading: Reading) -> Table:
    path = reading.path
    try:
        if not path.is_file():
            problem = "is a folder" if path.is_dir() else "was not found"
            raise InputError(f"{path} {problem}. Choose a file.")
        if path.stat().st_size == 0:
            raise reading.error("the file is empty. Choose another.")
        limits.check_bytes(reading.file, path.stat().st_size, limits.FILE_BYTES)
        with TemporaryDirectory(prefix="itlp-", ignore_cleanup_errors=True) as folder:
            scratch = Path(folder)
            if path.suffix.lower() in ZIPS:
                path = archive.unpack_chosen(reading, path, scratch)
            return _read(reading, path, scratch)
    except OSError as error:
        raise reading.error(
            f"it cannot be read ({error.strerror or error}). Check that no other program locks it."
        ) from error


def _read(reading: Reading, path: Path, scratch: Path) -> Table:
    suffix = path.suffix.lower()
    kind = "shapefile" if suffix in shapefile.PARTS else FORMATS.get(suffix)
    if kind is None:
        raise reading.error(
            f"this kind of file cannot be read. Save it as one of {', '.join([*FORMATS, *ZIPS])}."
        )
    if kind in _READ_FROM_COPY:
        return _READ_FROM_COPY[kind](reading, path, scratch)
    return _READ_IN_PLACE[kind](reading, path)
