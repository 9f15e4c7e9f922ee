"""Shapefiles and stand-alone DBF tables."""

import codecs
import re
import shutil
import struct
from dataclasses import replace
from pathlib import Path

import pyogrio

from itlp_desktop.data import limits
from itlp_desktop.data.formats.gdal import GDAL_ERRORS, read_layer
from itlp_desktop.data.formats.text import choose_encoding
from itlp_desktop.data.reading import Reading
from itlp_desktop.data.table import Table, as_cells, distinct

PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
_SHP_SIGNATURE = struct.pack(">i", 9994)
# The DBF header's language byte. Its Western value is left out: programs write that by default.
_LANGUAGE_DRIVERS = {1: 437, 2: 850, 100: 852, 101: 866, 200: 1250, 201: 1251, 202: 1254, 203: 1253}
_CUT_CHARACTER = re.compile(rb"(?:[\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf])(?=\n|$)")
_WHOLE_CHARACTER = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")


def read_shapefile(reading: Reading, path: Path, scratch: Path) -> Table:
    """`path` may be any of the shapefile's parts."""
    parts = _copy_parts(reading, path, scratch)
    if ".shp" not in parts and path.suffix.lower() != ".dbf":
        raise reading.error("its .shp file is missing. Put the shapefile's parts in one folder.")
    if ".dbf" not in parts and not reading.role.endswith("network"):
        raise reading.error(
            "its .dbf file, which holds the ids and names, is missing. Put it beside the .shp file."
        )
    records, declared = _check_dbf(reading, parts[".dbf"]) if ".dbf" in parts else (None, None)
    if ".shp" in parts:
        _check_shp(reading, parts[".shp"], records)
    if ".cpg" in parts:
        declared = _code_page(parts.pop(".cpg"))
    try:
        # Latin-1 hands over the bytes unchanged, to be decoded once all have been seen.
        main = parts.get(".shp") or parts[".dbf"]
        table = read_layer(reading, main, "ESRI Shapefile", encoding="ISO-8859-1")
    except GDAL_ERRORS as error:
        cause = str(error).replace(str(scratch), "")
        raise reading.error(f"it is damaged ({cause}). Export it again.") from error
    return _decoded(reading, table, declared)


def _copy_parts(reading: Reading, path: Path, scratch: Path) -> dict[str, Path]:
    """Under lower-case names: GDAL does not find a ".Shp" and silently ignores a ".Dbf"."""
    found = {
        other.suffix.lower(): other
        for other in sorted(path.parent.iterdir(), key=lambda other: other.stem == path.stem)
        if other.stem.casefold() == path.stem.casefold() and other.is_file()
    }
    parts = {}
    for suffix in found.keys() & set(PARTS):
        limits.check_bytes(found[suffix].name, found[suffix].stat().st_size, limits.FILE_BYTES)
        reading.check_cancel()
        parts[suffix] = Path(shutil.copyfile(found[suffix], scratch / f"layer{suffix}"))
    return parts


def _check_shp(reading: Reading, shp: Path, records: int | None) -> None:
    with shp.open("rb") as file:
        header = file.read(100)
    if len(header) < 100 or not header.startswith(_SHP_SIGNATURE):
        raise reading.error("this is not a shapefile. Export it again.")
    if shp.stat().st_size < 2 * struct.unpack_from(">I", header, 24)[0]:
        raise reading.error("the .shp file is cut short. Copy or export it again.")
    index = shp.with_suffix(".shx")
    if not index.exists():
        pyogrio.set_gdal_config_options({"SHAPE_RESTORE_SHX": True})
        try:
            pyogrio.list_layers(shp)
        except GDAL_ERRORS as error:
            raise reading.error("the .shp file is damaged. Export it again.") from error
        finally:
            pyogrio.set_gdal_config_options({"SHAPE_RESTORE_SHX": None})
    shapes = (index.stat().st_size - 100) // 8
    if records is not None and records != shapes:
        raise reading.error(
            f"it has {shapes:,} shapes but its .dbf file has {records:,} rows, so they do not "
            "belong together. Export it again."
        )


def _check_dbf(reading: Reading, dbf: Path) -> tuple[int, str | None]:
    """The number of records, and the encoding that the header states."""
    with dbf.open("rb") as file:
        header = file.read(32)
    if len(header) < 32 or b"\x00" not in header[:16]:
        raise reading.error("the .dbf file is not a dBase table. Export it again.")
    records, header_size, record_size = struct.unpack_from("<IHH", header, 4)
    if dbf.stat().st_size < header_size + records * record_size:
        raise reading.error("the .dbf file is cut short. Copy or export it again.")
    page = _LANGUAGE_DRIVERS.get(header[29])
    return records, f"cp{page}" if page else None


def _code_page(cpg: Path) -> str:
    name = cpg.read_bytes()[:40].removeprefix(codecs.BOM_UTF8).decode("ascii", "ignore").strip()
    cpg.unlink()
    name = re.sub(r"^(ANSI|OEM)\s*", "", name, flags=re.IGNORECASE)
    if name.startswith("8859"):
        return f"iso-8859-{name[4:].lstrip('-')}"
    return f"cp{name}" if name.isdigit() else name


def _decoded(reading: Reading, table: Table, declared: str | None) -> Table:
    texts = {
        name: distinct(cells) for name, cells in table.columns.items() if cells.dtype == object
    }
    every_text = [*table.columns, *(str(v) for column in texts.values() for v in column.values)]
    data = "\n".join(every_text).encode("latin-1")
    if data.isascii():
        return table
    # A field of fixed width can cut its last UTF-8 character in two.
    if _WHOLE_CHARACTER.search(data):
        data = _CUT_CHARACTER.sub(b"", data)
    encoding = choose_encoding(reading, data, declared)

    def decode(text: str) -> str:
        return text.encode("latin-1").decode(encoding, "ignore")

    columns = {
        decode(name): as_cells(decode(str(v)) for v in texts[name].values)[texts[name].codes]
        if name in texts
        else cells
        for name, cells in table.columns.items()
    }
    return replace(table, columns=columns)
