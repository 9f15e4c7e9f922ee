"""dBase tables, on their own or as the attributes of a shapefile.

Read here rather than by GDAL, which takes a number written as "12,5" for 12 and "n/a" for 0.
"""

import re
import struct
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from itlp_desktop.data import limits
from itlp_desktop.data.formats.text import choose_encoding, decode
from itlp_desktop.data.reading import Reading
from itlp_desktop.data.table import BATCH, Cells, Distinct, Table, as_cells, distinct, unique_names

_BLOCK = 32
_END_OF_FIELDS = 0x0D
_DELETED = ord("*")
_BINARY_TYPES = {(b"I", 4): "<i4", (b"B", 8): "<f8"}
_TRUTHS = dict.fromkeys(b"TtYy", 1.0) | dict.fromkeys(b"FfNn", 0.0)
# The header's language byte. Its Western value is left out: programs write that by default.
_LANGUAGES = {1: 437, 2: 850, 100: 852, 101: 866, 200: 1250, 201: 1251, 202: 1254, 203: 1253}
# A field of fixed width can cut its last UTF-8 character in two.
_CUT_CHARACTER = re.compile(rb"(?:[\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf])(?=\n|$)")
_WHOLE_CHARACTER = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")


class _Field(NamedTuple):
    name: bytes
    kind: bytes
    start: int
    end: int


def read_dbf(reading: Reading, path: Path, declared: str | None) -> tuple[Table, int]:
    """The table, and its number of records including those marked as deleted."""
    with path.open("rb") as file:
        start = file.read(_BLOCK).ljust(_BLOCK, b"\0")
        count, header_size, record_size = struct.unpack_from("<IHH", start, 4)
        fields = _fields(file.read(max(header_size - _BLOCK, 0)))
        if not fields or fields[-1].end > record_size or b"\0" not in start:
            raise reading.error("the .dbf file is not a dBase table. Export it again.")
        limits.check_table(reading.file, count, len(fields))
        if path.stat().st_size < header_size + count * record_size:
            raise reading.error("the .dbf file is cut short. Copy or export it again.")
        records = np.frombuffer(file.read(count * record_size), np.uint8).reshape(-1, record_size)
    live = np.flatnonzero(records[:, 0] != _DELETED)
    if not len(live):
        raise reading.error("it has no rows. Choose another file.")
    columns = [_column(reading, records[live, f.start : f.end], f.kind) for f in fields]

    names = [field.name for field in fields]
    texts = [text for c in columns if isinstance(c, Distinct) for text in c.values]
    sample = b"\n".join(names + texts)
    if _WHOLE_CHARACTER.search(sample):
        sample = _CUT_CHARACTER.sub(b"", sample)
    stated = declared or (f"cp{_LANGUAGES[start[29]]}" if start[29] in _LANGUAGES else None)
    encoding = choose_encoding(reading, sample, stated)

    def decoded(raw: bytes) -> str:
        if encoding == "utf-8":
            return decode(_CUT_CHARACTER.sub(b"", raw), encoding)
        return raw.decode(encoding, "replace")

    cells = [
        as_cells(map(decoded, c.values))[c.codes] if isinstance(c, Distinct) else c for c in columns
    ]
    return Table(dict(zip(unique_names(map(decoded, names)), cells, strict=True)), live + 1), count


def _fields(descriptors: bytes) -> list[_Field]:
    fields, start = [], 1
    for at in range(0, len(descriptors) - _BLOCK + 1, _BLOCK):
        if descriptors[at] == _END_OF_FIELDS:
            break
        name, kind, width = struct.unpack_from("11sc4xB", descriptors, at)
        if width:
            fields.append(_Field(name.partition(b"\0")[0], kind, start, start + width))
        start += width
    return fields


def _column(reading: Reading, raw: NDArray[np.uint8], kind: bytes) -> Cells | Distinct:
    """Numbers, or texts that are still to be decoded. `raw` is (records, bytes)."""
    reading.check_cancel()
    if binary := _BINARY_TYPES.get((kind, raw.shape[1])):
        return raw.view(binary).ravel()
    if kind == b"L":
        return np.array([_TRUTHS.get(letter, np.nan) for letter in raw[:, 0].tolist()])
    texts = raw.view(f"S{raw.shape[1]}").ravel()
    batches = [np.strings.strip(texts[at : at + BATCH]) for at in range(0, len(texts), BATCH)]
    if kind in b"NF":
        with suppress(ValueError, OverflowError):
            return np.concatenate([batch.astype(np.int64) for batch in batches])
        with suppress(ValueError):
            return np.concatenate([_floats(batch) for batch in batches])
    return distinct(np.concatenate([batch.astype(object) for batch in batches]))


def _floats(texts: NDArray[np.bytes_]) -> Cells:
    """An empty numeric field is blank, or filled with stars."""
    return np.where(np.strings.strip(texts, b"*") == b"", b"nan", texts).astype(np.float64)
