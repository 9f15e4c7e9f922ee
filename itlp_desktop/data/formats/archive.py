"""Zip files. Nothing is ever unpacked under a name that the archive gives."""

import shutil
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath

from itlp_desktop.data import limits
from itlp_desktop.data.formats.parts import choose_part
from itlp_desktop.data.formats.shapefile import PARTS
from itlp_desktop.data.formats.suffixes import FORMATS
from itlp_desktop.data.reading import Reading

_TABLE_SUFFIXES = (".dbf", ".csv", ".tsv", ".txt", ".omx")


@contextmanager
def open_zip(reading: Reading, path: Path) -> Iterator[zipfile.ZipFile]:
    """Checks the stated sizes, beyond which `zipfile` never reads."""
    try:
        with zipfile.ZipFile(path) as archive:
            members = archive.infolist()
            limits.check_count(reading.file, len(members), limits.ZIP_MEMBERS, "files")
            limits.check_bytes(reading.file, sum(m.file_size for m in members), limits.FILE_BYTES)
            if any(member.flag_bits & 1 for member in members):
                raise reading.error("it is protected by a password. Unpack it first.")
            yield archive
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError) as error:
        raise reading.error(
            f"it cannot be unpacked ({error}). Save or download it again."
        ) from error


def _data_members(archive: zipfile.ZipFile) -> list[str]:
    """The files worth reading, without the side files of shapefiles or macOS's hidden copies."""
    names = [name for name in archive.namelist() if not _path(name).name.startswith(".")]
    shapefiles = {_stem(name) for name in names if _suffix(name) == ".shp"}
    return [
        name
        for name in names
        if _suffix(name) in FORMATS
        and not (_suffix(name) == ".dbf" and _stem(name) in shapefiles)
        and _path(name).stem not in ("readme", "license", "licence")
    ]


def unpack_chosen(reading: Reading, path: Path, scratch: Path) -> Path:
    with open_zip(reading, path) as archive:
        names = _data_members(archive)
        wants_table = reading.role == "demand" or reading.role.endswith("matrix")
        suitable = [name for name in names if (_suffix(name) in _TABLE_SUFFIXES) == wants_table]
        chosen = choose_part(reading, "File", names, suitable, topic="member")
        if FORMATS[_suffix(chosen)] in ("delimited", "geojson", "kml"):
            limits.check_bytes(reading.file, archive.getinfo(chosen).file_size, limits.TEXT_BYTES)
        side_files = PARTS if _suffix(chosen) in (".shp", ".dbf") else ()
        for name in archive.namelist():
            if name == chosen or (_stem(name) == _stem(chosen) and _suffix(name) in side_files):
                reading.check_cancel()
                target = scratch / f"member{_suffix(name)}"
                with archive.open(name) as packed, target.open("wb") as unpacked:
                    shutil.copyfileobj(packed, unpacked)
    return scratch / f"member{_suffix(chosen)}"


def _path(name: str) -> PurePosixPath:
    return PurePosixPath(name.replace("\\", "/").casefold())


def _suffix(name: str) -> str:
    return _path(name).suffix


def _stem(name: str) -> PurePosixPath:
    return _path(name).parent / _path(name).stem
