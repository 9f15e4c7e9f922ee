"""The zip archive behind a project file: one JSON document, with arrays and shapes beside it.

Members are only ever read into memory, so their names never become paths.
"""

import hashlib
import io
import json
import math
import zipfile
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from itlp_desktop.data.dataset import Geometries

DOCUMENT = "project.json"
DOCUMENT_BYTES = 200_000_000
TOTAL_BYTES = 4_000_000_000
MEMBERS = 20_000


class TooLargeError(Exception):
    """The message completes "it holds ..."."""


def _check_size(archive: zipfile.ZipFile) -> None:
    members = archive.infolist()
    if len(members) > MEMBERS:
        raise TooLargeError(f"more than {MEMBERS:,} parts")
    if sum(member.file_size for member in members) > TOTAL_BYTES:
        raise TooLargeError(f"more than {TOTAL_BYTES // 10**6:,} MB of data")
    if archive.getinfo(DOCUMENT).file_size > DOCUMENT_BYTES:
        raise TooLargeError(f"more than {DOCUMENT_BYTES // 10**6:,} MB of text")


class Writer:
    """A member is named after its content, so what scenarios share is stored once."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._written: set[str] = set()

    def array(self, values: NDArray[Any]) -> str:
        content = io.BytesIO()
        np.lib.format.write_array(content, np.ascontiguousarray(values), (1, 0), allow_pickle=False)
        return self._add("arrays/{}.npy", content.getvalue())

    def shapes(self, shapes: Geometries) -> str:
        filled = np.where(shapely.is_missing(shapes), shapely.Polygon(), shapes)
        collection = shapely.GeometryCollection(list(filled))
        return self._add("shapes/{}.wkb", shapely.to_wkb(collection))

    def finish(self, document: dict[str, Any]) -> None:
        self._archive.writestr(DOCUMENT, json.dumps(document, allow_nan=False, indent=1))
        # A file that could not be opened again must not replace one that can.
        _check_size(self._archive)

    def _add(self, pattern: str, content: bytes) -> str:
        name = pattern.format(hashlib.sha256(content).hexdigest()[:24])
        if name not in self._written:
            self._written.add(name)
            self._archive.writestr(name, content)
        return name


class Reader:
    """Sizes are checked before memory is taken, and no member is unpacked twice."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        _check_size(archive)
        self._archive = archive
        self._arrays: dict[tuple[str, np.dtype[Any]], NDArray[Any]] = {}
        self._shapes: dict[str, Geometries] = {}

    def document(self) -> Any:
        return json.loads(self._read(DOCUMENT))

    def array(self, name: str, dtype: np.dtype[Any]) -> NDArray[Any]:
        if (name, dtype) not in self._arrays:
            content = self._read(name)
            header = io.BytesIO(content)
            np.lib.format.read_magic(header)
            shape, by_column, stored = np.lib.format.read_array_header_1_0(header)
            size = math.prod(shape) * dtype.itemsize
            if stored != dtype or by_column or header.tell() + size != len(content):
                raise ValueError(f"{name} is not the array it should be")
            values = np.frombuffer(content, dtype, offset=header.tell())
            self._arrays[name, dtype] = values.reshape(shape).copy()
        return self._arrays[name, dtype]

    def shapes(self, name: str) -> Geometries:
        if name not in self._shapes:
            shapes = shapely.get_parts(shapely.from_wkb(self._read(name)))
            shapes[shapely.is_empty(shapes)] = None
            self._shapes[name] = shapes
        return self._shapes[name]

    def _read(self, name: str) -> bytes:
        member = self._archive.getinfo(name)
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError(f"{name} is packed in an unknown way")
        with self._archive.open(member) as stream:
            # No more is unpacked than was declared. The checksum is tested at the last byte.
            return stream.read(member.file_size)
