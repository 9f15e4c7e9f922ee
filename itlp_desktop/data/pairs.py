"""Values between pairs of places, from a long table or a matrix."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from itlp_desktop.data import words
from itlp_desktop.data.filters import apply_filter
from itlp_desktop.data.ids import UNKNOWN, IdIndex
from itlp_desktop.data.numerals import Numbers, is_numeric, read_numbers
from itlp_desktop.data.reading import Reading, examples, find_name, listed, quoted
from itlp_desktop.data.table import Cells, Distinct, Table, cell_text, distinct, is_blank

_LAYOUTS = {"long": "One row per pair", "matrix": "Matrix"}
_ROWS = {"origins": "Origins", "destinations": "Destinations"}


@dataclass(frozen=True, eq=False)
class Pairs:
    origins: Distinct
    destinations: Distinct
    cells: Cells
    numbers: Numbers
    place: Callable[[int], str]
    value_column: str | None = None
    """None for a matrix."""
    other_columns: dict[str, Cells] = field(default_factory=dict)

    def ids(self) -> list[Any]:
        return list(dict.fromkeys([*self.origins.values, *self.destinations.values]))

    def describe_value(self, position: int) -> str:
        return f"{quoted(cell_text(self.cells[position]))} in {self.place(position)}"


def read_pairs(
    reading: Reading, table: Table, known: IdIndex, value_topic: str, value_words: frozenset[str]
) -> Pairs:
    """`known` holds anything that could be an id; it only serves to tell the layout."""
    names = list(table.columns)
    origins = _end_columns(names, words.ORIGIN, words.DESTINATION)
    destinations = _end_columns(names, words.DESTINATION, words.ORIGIN)
    if reading.role == "drayage-matrix" and not (origins and destinations):
        origins = _end_columns(names, words.ZONE, words.SITE)
        destinations = _end_columns(names, words.SITE, words.ZONE)
    heads = [name for name in names[1:] if not words.is_total(name)]
    row_labels = IdIndex([cell_text(cell) for cell in table.columns[names[0]][:5000].tolist()])
    are_ids = sum(max(known.find(name), row_labels.find(name)) > UNKNOWN for name in heads)
    named = any(reading.answer(topic) for topic in ("origin", "destination", value_topic))
    is_matrix = not named and are_ids >= 2 and 2 * are_ids > len(heads)
    guess = "matrix" if is_matrix else "long"
    layout = reading.decide("layout", "Layout", _LAYOUTS, guess=guess)
    table = apply_filter(reading, table)
    if layout == "matrix":
        return _from_matrix(reading, table, known)
    if len(names) < 3:
        raise reading.error(
            f"it needs columns for the origin, the destination and the {value_topic}, but has only "
            f"{listed(names)}. Check the separator and the header."
        )

    unnamed = [name for name in names if not words.mentions(name, value_words)]
    likely = _holding_ids(table, origins or [n for n in unnamed if n not in destinations], known)
    if origins or destinations:
        origin = reading.column("origin", "Origin", table, likely)
    else:
        origin = _unnamed_origin(reading, table, likely)
    likely = _holding_ids(table, [n for n in destinations or unnamed if n != origin], known)
    destination = reading.column("destination", "Destination", table, likely)
    others = [name for name in names if name not in (origin, destination)]
    numeric = [name for name in others if is_numeric(table.columns[name])]
    likely = words.named_like(numeric, value_words) or words.named_like(others, value_words)
    value = reading.column(value_topic, value_topic.capitalize(), table, likely or numeric)
    if not likely and reading.answer(value_topic) is None:
        reading.note(
            f"the {value_topic} is taken from {quoted(value)}, the only column of numbers."
        )
    if len({origin, destination, value}) < 3:
        raise reading.error(f"the origin, destination and {value_topic} need a column each.")
    return Pairs(
        _origins(reading, table, origin, destination),
        distinct(table.columns[destination]),
        table.columns[value],
        read_numbers(reading, table.columns[value], f"column {quoted(value)}"),
        table.place,
        value,
        {name: table.columns[name] for name in others if name != value},
    )


def _unnamed_origin(reading: Reading, table: Table, likely: list[str]) -> str:
    """The origin's column where no header names either end. `likely` could hold ids."""
    if len(likely) == 2:
        destination = find_name(reading.answer("destination") or "", likely)
        if not (destination or reading.answer("origin")):
            reading.note(
                f"no header names the two ends, so {quoted(likely[0])} is taken as the origin and "
                f"{quoted(likely[1])} as the destination."
            )
        likely = [name for name in likely if name != destination][:1]
    elif len(table.columns) > 3 and len(table) - len(table.columns) in (0, 1):
        question = (
            "it is square like a matrix, but lacks ids. Put them in the first row and the first "
            'column. If it has one row per pair instead, which column is the "Origin"?'
        )
        return reading.decide("origin", "Origin", list(table.columns), question=question)
    return reading.column("origin", "Origin", table, likely)


def _origins(reading: Reading, table: Table, origin: str, destination: str) -> Distinct:
    """Pivot tables and merged cells give an origin only in the first of its rows."""
    origins, destinations = (distinct(table.columns[name]) for name in (origin, destination))
    gaps = origins.where(is_blank) & ~destinations.where(is_blank)
    gaps &= ~destinations.where(words.is_total)
    if gaps[0] or gaps.sum() < 2:
        return origins
    chosen = reading.decide(
        "blank-origins",
        "Blank origins",
        {"above": "The origin of the row above", "unknown": "An unknown origin"},
        question=f"the origin is blank in {examples(gaps, table.place)}. What does that mean?",
    )
    if chosen == "unknown":
        return origins
    reading.note("a blank origin is taken from the row above.")
    last_filled = np.maximum.accumulate(np.where(gaps, 0, np.arange(len(table))))
    return Distinct(origins.values, origins.codes[last_filled])


def _end_columns(names: list[str], own: frozenset[str], opposite: frozenset[str]) -> list[str]:
    single_ended = [name for name in names if not words.mentions(name, opposite)]
    named = words.named_like(single_ended, own)
    return (
        [name for name in named if words.mentions(name, words.ID)]
        or named
        or [
            name
            for name in single_ended
            if any(len(word) > 2 and words.squashed(name).startswith(word) for word in own)
        ]
    )


def _holding_ids(table: Table, names: list[str], known: IdIndex) -> list[str]:
    """Narrows a choice such as "origin" or "source" to the columns that could hold ids."""
    if len(names) < 2:
        return names
    holding = [
        n for n in names if (known.find_all(table.columns[n][:50].tolist()) != UNKNOWN).any()
    ]
    return holding or names


def _from_matrix(reading: Reading, table: Table, known: IdIndex) -> Pairs:
    names = list(table.columns)
    heads = IdIndex(names)
    label = max(
        [names[0], *(name for name in names[1:] if known.find(name) == UNKNOWN)],
        key=lambda name: len({*heads.find_all(table.columns[name][:500].tolist())} - {UNKNOWN}),
    )
    captions = [
        name
        for name in names
        if name != label
        and known.find(name) == UNKNOWN
        and (names.index(name) < names.index(label) or _is_text(table.columns[name]))
    ]
    if captions:
        reading.note(f"ignored {listed(captions)}, not being part of the matrix.")
    columns = [name for name in names if name != label and name not in captions]
    if not columns:
        raise reading.error("the matrix has no columns of numbers. Check the header.")
    rows = distinct(table.columns[label])
    _refuse_repeats(reading, table, rows, columns)

    width = len(columns)
    down = Distinct(rows.values, np.repeat(rows.codes, width))
    across = Distinct(list(columns), np.tile(np.arange(width), len(table)))
    cells = np.column_stack([table.columns[name] for name in columns]).ravel()
    corner = next((w for w in words.tokens(label) if w in words.ORIGIN | words.DESTINATION), None)
    rows_are = reading.decide(
        "rows",
        "Rows are",
        _ROWS,
        guess=None if corner in words.DESTINATION else "origins",
        question=f"the corner of the matrix says {quoted(label)}. What are its rows?",
    )
    numbers = read_numbers(reading, cells, "the matrix")
    reading.note(f"read as a matrix of {len(table):,} by {width:,}, whose rows are the {rows_are}.")
    return Pairs(
        *((down, across) if rows_are == "origins" else (across, down)),
        cells,
        numbers,
        lambda at: f"{table.place(at // width)}, column {quoted(columns[at % width])}",
    )


def _is_text(cells: Cells) -> bool:
    return not is_numeric(cells) and any(str(cell)[:1].isalpha() for cell in cells[:200])


def _refuse_repeats(reading: Reading, table: Table, rows: Distinct, columns: list[str]) -> None:
    present = set(columns)
    for name in columns:
        if f"{name} (2)" in present:
            raise reading.error(f"the matrix has two columns for {quoted(name)}. Remove one.")
    for code in np.flatnonzero(np.bincount(rows.codes) > 1):
        if rows.values[code] != "" and not words.is_total(rows.values[code]):
            first, second = np.flatnonzero(rows.codes == code)[:2]
            raise reading.error(
                f"the matrix has {quoted(rows.text(first))} in both {table.place(first)} and "
                f"{table.place(second)}. Remove one, or filter the rows."
            )
