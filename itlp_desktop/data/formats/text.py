"""Bytes to text, in the one place that knows about encodings."""

import codecs
import re
from itertools import pairwise
from pathlib import Path

from charset_normalizer.md import mess_ratio

from itlp_desktop.data import limits
from itlp_desktop.data.reading import Reading, quoted

# Where two code pages read equally well, the earlier one wins.
_CODE_PAGES = {
    "cp1252": "Western European (Windows-1252)",
    "cp1250": "Central European (Windows-1250)",
    "cp1251": "Cyrillic (Windows-1251)",
    "cp1253": "Greek (Windows-1253)",
    "cp1254": "Turkish (Windows-1254)",
    "cp1257": "Baltic (Windows-1257)",
    "cp936": "Simplified Chinese (Windows-936)",
    "cp932": "Japanese (Windows-932)",
    "cp949": "Korean (Windows-949)",
    "cp850": "Western European (DOS 850)",
    "mac-roman": "Western European (Macintosh)",
}
_ENCODINGS = {"utf-8": "Unicode (UTF-8)", **_CODE_PAGES}
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b", b"%PDF")
_STRAY_BYTES = "itlp-stray-bytes"
_FOREIGN_BYTE = re.compile(rb"[\x80-\xff]")
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_ACCENT_RUN = re.compile("[\u00c0-\u024f]{4}")
_MIXED_SCRIPTS = re.compile(
    "[A-Za-z][\u0370-\u04ff\u3000-\uffef]|[\u0370-\u04ff\u3000-\uffef][A-Za-z]"
)


def read_text(reading: Reading, path: Path, declared: str | None = None) -> str:
    limits.check_bytes(reading.file, path.stat().st_size, limits.TEXT_BYTES)
    data = path.read_bytes()
    encoding = _wide_encoding(data)
    if encoding is None:
        data = data.removeprefix(codecs.BOM_UTF8)
        encoding = choose_encoding(reading, data, declared)
    try:
        text = decode(data, encoding).rstrip("\x00\x1a")
    except UnicodeDecodeError as error:
        raise reading.error(f"it is not valid {encoding} text. Save it again as UTF-8.") from error
    if text.count("\x00") > len(text) / 20 or data.startswith(_BINARY_SIGNATURES):
        raise reading.error("this is not a text file. Check that its extension fits its format.")
    return text.replace("\x00", "")


def decode(data: bytes, encoding: str) -> str:
    """A stray byte in UTF-8, as left by pasting from an older file, is read as Western European."""
    return data.decode(encoding, _STRAY_BYTES if encoding == "utf-8" else "strict")


def _read_stray_bytes(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_STRAY_BYTES, _read_stray_bytes)


def choose_encoding(reading: Reading, data: bytes, declared: str | None = None) -> str:
    """UTF-8 if most words are valid as such, whatever is declared: that is no coincidence."""
    if data.isascii():
        return "utf-8"
    words = _foreign_words(data)
    if 2 * sum(_decodes(word, "utf-8") for word in words) >= len(words):
        guess = "utf-8"
    elif declared and is_encoding(declared) and _decodes(data, declared):
        guess = declared
    else:
        readable = [page for page in _CODE_PAGES if _decodes(data, page)]
        guess = min(readable, key=lambda page: _oddness([w.decode(page, "replace") for w in words]))
    choices = {guess: guess} | _ENCODINGS
    chosen = reading.decide("encoding", "Text encoding", choices, guess=guess, accept=is_encoding)
    if chosen not in ("utf-8", declared) and reading.answer("encoding") is None:
        reading.note(
            f"the text encoding is not stated. It is read as {choices[chosen]}, which gives "
            f"{quoted(words[0].decode(chosen, 'replace'))}. If that is wrong, choose another."
        )
    return chosen


def is_encoding(name: str) -> bool:
    try:
        return b"id".decode(name) == "id"
    except (LookupError, ValueError):
        return False


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > len(data[:400]) / 4 and min(even, odd) < max(even, odd) / 10:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _foreign_words(data: bytes) -> list[bytes]:
    first = _FOREIGN_BYTE.search(data)
    start = max(first.start() - 40, 0) if first else 0
    words = _WORD.findall(data, start, start + 200_000)
    return list(dict.fromkeys(word for word in words if not word.isascii()))[:300]


def _oddness(words: list[str]) -> int:
    """How many words look misspelled. Tables hold too little prose to detect a language."""
    return sum(
        bool(_ACCENT_RUN.search(word) or _MIXED_SCRIPTS.search(word))
        or (len(word) > 2 and not word.replace("\N{RIGHT SINGLE QUOTATION MARK}", "").isalpha())
        or any(a.islower() and b.isupper() for a, b in pairwise(word))
        or mess_ratio(word, 1.0) > 0.5
        for word in words
    )
