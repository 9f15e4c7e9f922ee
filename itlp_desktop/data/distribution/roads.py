"""A road network with its one-way streets, as OpenStreetMap and its extracts write them."""

import re

import numpy as np
from numpy.typing import NDArray

from itlp_desktop.data import words
from itlp_desktop.data.dataset import Floats, Network
from itlp_desktop.data.legs import read_lines
from itlp_desktop.data.reading import Reading, counted, examples, find_name, quoted
from itlp_desktop.data.table import Distinct, Table, cell_text, distinct

Directions = NDArray[np.int8]

_OSM_CREDIT = "Roads © OpenStreetMap contributors (ODbL)"
_TAGS = "other_tags"
"""Where GDAL and QGIS put the OpenStreetMap tags that have no column of their own."""
_TWO_WAY = ("", "no", "false", "0", "b", "both", "reversible", "alternating")
_DIRECTIONS = (
    dict.fromkeys(_TWO_WAY, 0)
    | dict.fromkeys(("yes", "true", "1", "f", "ft"), 1)
    | dict.fromkeys(("-1", "reverse", "t", "tf"), -1)
)
_IMPLIED_ONE_WAY = {"junction": ("roundabout", "circular"), "highway": ("motorway",)}
_NOT_FOR_MOTORS = ("footway", "steps", "path", "cycleway", "bridleway")
_LETTERS = {"directions": "F is as drawn, T is against that", "flags": "T is true, F is false"}


def read_roads(reading: Reading, table: Table, customers: Floats) -> Network:
    kept, lines, rows = read_lines(reading, table, customers)
    _point_out_paths(reading, kept)
    named = [name for name in table.columns if words.squashed(name) == "oneway"]
    guess = named[0] if named else find_name(_TAGS, table.columns)
    column = reading.optional_column("one-way", "One-way streets", kept, guess, "All are two-way")
    if column is None:
        return Network(lines)
    direction = _directions(reading, kept, column, _meanings(reading, table, column))[rows]
    return Network(lines, direction if direction.any() else None)


def road_credits(table: Table) -> tuple[str, ...]:
    """The licence of OpenStreetMap asks for a credit on every map that shows its data."""
    from_osm = any(words.squashed(name) == "osmid" for name in table.columns)
    return (_OSM_CREDIT,) if from_osm else ()


def _values(table: Table, column: str, tag: str) -> Distinct:
    """The column in lower case or, if it holds many tags, the values of one."""
    cells = distinct(table.columns[column])
    texts = [cell_text(cell).casefold().removesuffix(".0") for cell in cells.values]
    if column.casefold() == _TAGS:
        pattern = re.compile(f'"{tag}"=>"([^"]*)"')
        texts = [found[1] if (found := pattern.search(text)) else "" for text in texts]
    return Distinct(texts, cells.codes)


def _meanings(reading: Reading, table: Table, column: str) -> dict[str, int]:
    """Geofabrik writes F for forward, where others mean false. Judged on the unfiltered layer."""
    present = set(_values(table, column, "oneway").values)
    # Beside FT and TF, an N closes the street.
    meanings = _DIRECTIONS | ({} if present & {"ft", "tf"} else {"y": 1, "n": 0})
    if not present & {"t", "f"} or "b" in present or find_name("fclass", table.columns):
        return meanings
    question = f"column {quoted(column)} has T or F, but no B for both ways. What do they mean?"
    chosen = reading.decide("letters", "T and F", _LETTERS, question=question)
    return meanings | ({"t": 1, "f": 0} if chosen == "flags" else {})


def _directions(
    reading: Reading, table: Table, column: str, meanings: dict[str, int]
) -> Directions:
    values = _values(table, column, "oneway")
    if (unknown := values.where(lambda text: text not in meanings)).any():
        found = examples(unknown, lambda row: f"{quoted(values.text(row))} in {table.place(row)}")
        found = f"{counted(unknown.sum(), 'row')} with an unknown one-way value: {found}"
        reading.decide(
            "bad-one-way",
            "Unknown one-way values",
            {"two-way": "Take them as two-way"},
            question=f"{found}. Write yes, no or -1 in {quoted(column)}, or filter them out.",
        )
        reading.note(f"took as two-way {found}.")
    direction = np.array([meanings.get(text, 0) for text in values.values], np.int8)[values.codes]
    implied = np.zeros(len(table), dtype=bool)
    for tag, kinds in _IMPLIED_ONE_WAY.items():
        if holder := find_name(tag, table.columns) or find_name(_TAGS, table.columns):
            implied |= _values(table, holder, tag).where(kinds.__contains__)
    implied &= values.where(lambda text: not text)
    if implied.any():
        reading.note(
            f"took {counted(implied.sum(), 'row')} of roundabouts and motorways without a one-way "
            "value as one-way, as OpenStreetMap does."
        )
    direction[implied] = 1
    return direction


def _point_out_paths(reading: Reading, table: Table) -> None:
    column = find_name("fclass", table.columns) or find_name("highway", table.columns)
    if column is None:
        return
    kinds = _values(table, column, "highway")
    if present := [kind for kind in _NOT_FOR_MOTORS if kind in kinds.values]:
        count = counted(kinds.where(present.__contains__).sum(), "path")
        reading.note(
            f"tours may use {count} not meant for motor vehicles. To prevent that, keep only "
            f"{column}!={'|'.join(present)}."
        )
