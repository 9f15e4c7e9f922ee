"""Matching ids between files, however each program has spelled them."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Any

import numpy as np

from itlp_desktop.data.table import Distinct, Positions, cell_text

UNKNOWN = -1
AMBIGUOUS = -2

_WHOLE = re.compile(r"0*(\d+)(?:[.,]0+)?", re.ASCII)
_GROUPED = re.compile(r"([1-9]\d{0,2}(?:[ ,.']\d{3})+)(?:[.,]00?)?", re.ASCII)
_FORMULA_TEXT = re.compile(r'="(.*)"')


def _keys(text: str) -> set[str]:
    """What an id may stand for. Mostly one thing, but "1.000" is either 1 or 1000."""
    if text.isascii() and text.isdigit():
        return {text.lstrip("0") or "0"}
    text = " ".join(unicodedata.normalize("NFKC", text).casefold().split()).removeprefix("'")
    if protected := _FORMULA_TEXT.fullmatch(text):
        text = protected[1]
    keys = set()
    if whole := _WHOLE.fullmatch(text):
        keys.add(whole[1])
    if grouped := _GROUPED.fullmatch(text):
        keys.add(re.sub(r"\D", "", grouped[1]))
    return keys or {text}


class IdIndex:
    """Finds "01001", 1001 and 1001.0 as one id, unless that could mean two of the known ids."""

    def __init__(self, ids: Sequence[str]) -> None:
        self._exact: dict[str, int] = {}
        self._by_key: dict[str, set[int]] = {}
        for position, text in enumerate(ids):
            if text and text not in self._exact:
                self._exact[text] = position
                for key in _keys(text):
                    self._by_key.setdefault(key, set()).add(position)

    def find(self, cell: Any) -> int:
        """The id's position, UNKNOWN or AMBIGUOUS."""
        # A numeric cell has lost any leading zeros, so its spelling proves nothing.
        if isinstance(cell, str) and cell in self._exact:
            return self._exact[cell]
        found = {p for key in _keys(cell_text(cell)) for p in self._by_key.get(key, ())}
        return found.pop() if len(found) == 1 else AMBIGUOUS if found else UNKNOWN

    def find_all(self, cells: Sequence[Any]) -> Positions:
        return np.fromiter((self.find(cell) for cell in cells), np.intp, len(cells))

    def locate(self, column: Distinct) -> Positions:
        return self.find_all(column.values)[column.codes]
