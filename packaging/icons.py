"""The application's icon in each system's format, drawn from resources/icon.svg."""

import struct
import sys
from pathlib import Path

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QImage, QImageWriter, QPainter
from PySide6.QtSvg import QSvgRenderer

from contents import ROOT

SVG = ROOT / "resources" / "icon.svg"
_WINDOWS_SIZES = (16, 24, 32, 48, 64, 256)
_MAC_SIZES = {b"ic11": 32, b"ic12": 64, b"ic07": 128, b"ic08": 256, b"ic09": 512, b"ic10": 1024}


def write_native(folder: Path) -> Path | None:
    """The file for this system's executables. Those of Linux hold no icon."""
    if sys.platform not in ("win32", "darwin"):
        return None
    name, content = ("itlp.ico", ico()) if sys.platform == "win32" else ("itlp.icns", icns())
    (folder / name).write_bytes(content)
    return folder / name


def png(size: int) -> bytes:
    image = QImage(size, size, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(SVG)).render(painter)
    buffer = QBuffer()
    QImageWriter(buffer, b"png").write(image)
    return bytes(buffer.data().data())


def ico() -> bytes:
    """Qt's own writers put only one size in a file."""
    pictures = [png(size) for size in _WINDOWS_SIZES]
    header = struct.pack("<3H", 0, 1, len(pictures))
    entry = struct.Struct("<4B2H2I")
    offset = len(header) + entry.size * len(pictures)
    for size, picture in zip(_WINDOWS_SIZES, pictures, strict=True):
        header += entry.pack(size % 256, size % 256, 0, 0, 1, 32, len(picture), offset)
        offset += len(picture)
    return header + b"".join(pictures)


def icns() -> bytes:
    def chunk(kind: bytes, body: bytes) -> bytes:
        return kind + struct.pack(">I", len(body) + 8) + body

    return chunk(b"icns", b"".join(chunk(kind, png(size)) for kind, size in _MAC_SIZES.items()))
