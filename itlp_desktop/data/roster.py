"""Layers of named places, such as sites, depots and customers: who they are and where."""

from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np
import shapely

from itlp_desktop.data import labels, limits, places, words
from itlp_desktop.data.crs import to_wgs84
from itlp_desktop.data.dataset import Floats
from itlp_desktop.data.filters import apply_filter
from itlp_desktop.data.reading import Reading, counted, examples, quoted
from itlp_desktop.data.table import Mask, Table


@dataclass(frozen=True)
class PlaceKind:
    noun: str
    limit: int
    own_words: frozenset[str]
    foreign_words: frozenset[str]
    """A column named with one of these holds the ids of something else, as "zone_id" does."""
    repeats_add_up: bool = False
    """Whether rows with the same id and position may stay, for the caller to add up."""


@dataclass(frozen=True, eq=False)
class Roster:
    """Rows that have a shape, with their ids and names."""

    kind: PlaceKind
    table: Table
    ids: tuple[str, ...]
    names: tuple[str, ...]

    def take(self, chosen: Mask) -> Self:
        rows = np.flatnonzero(chosen)
        return type(self)(
            self.kind,
            self.table.take(rows),
            tuple(self.ids[row] for row in rows),
            tuple(self.names[row] for row in rows),
        )

    def locate(self, reading: Reading, near: Floats | None = None) -> Floats:
        """(rows, 2) longitude and latitude, checked against the points they should lie `near`."""
        shapes = to_wgs84(reading, self.table, near)
        if (shapely.get_dimensions(shapes) == places.LINE).all():
            raise reading.error(
                f"it holds lines. Choose a layer of points or polygons as the {self.kind.noun}s."
            )
        return places.anchor_points(shapes, places.polygons(reading, self.table, shapes))

    def note_strays(self, reading: Reading, stray: Mask) -> None:
        if stray.any():
            found = examples(
                stray, lambda at: f"{quoted(self.names[at])} in {self.table.place(at)}"
            )
            count = counted(stray.sum(), f"far-off {self.kind.noun}")
            reading.note(f"check the position of {count}: {found}.")


def read_roster(reading: Reading, table: Table, kind: PlaceKind) -> Roster:
    # Guessed on all rows, so that a filter cannot change which column is the id.
    id_guess = _likely_id(table, kind)
    table = places.with_shapes(reading, apply_filter(reading, table))
    title = f"{kind.noun.capitalize()} id"
    column = reading.optional_column("id", title, table, id_guess, "Number the rows")
    count = len(set(table.texts(column))) if column and kind.repeats_add_up else len(table)
    limits.check_count(reading.file, count, kind.limit, f"{kind.noun}s")
    if column is None:
        reading.note(f"no column holds ids, so each {kind.noun} has its row number as id.")
    ids, kept = labels.read_ids(reading, table, column)
    kept &= _settle_repeats(reading, table, kind, ids, kept)
    table, ids = table.take(kept), [ids[row] for row in np.flatnonzero(kept)]
    return Roster(kind, table, tuple(ids), labels.read_names(reading, table, ids, kind.own_words))


def _likely_id(table: Table, kind: PlaceKind) -> str | None:
    columns = labels.id_columns(table, kind.own_words)
    if named := [name for name in columns if not words.mentions(name, kind.foreign_words)]:
        return named[0]
    name = labels.name_column(table, kind.own_words)
    return name if name and labels.variety(table, name) == 1 else None


def _settle_repeats(
    reading: Reading, table: Table, kind: PlaceKind, ids: list[str], has_id: Mask
) -> Mask:
    """The rows to keep."""
    assert table.shapes is not None
    first = labels.first_rows(ids)
    repeated = has_id & (first != np.arange(len(ids)))
    describe = partial(labels.describe_repeat, table, ids, first)
    same_place = shapely.equals_exact(table.shapes[repeated], table.shapes[first[repeated]])
    if not (kind.repeats_add_up and repeated.any() and same_place.all()):
        cure = f"Give each {kind.noun} its own id, choose another column"
        return reading.leave_out("duplicate-ids", "a repeated id", repeated, describe, cure)
    found = f"{counted(repeated.sum(), 'row')} with a repeated id: {examples(repeated, describe)}"
    chosen = reading.decide(
        "duplicate-ids",
        "Repeated ids",
        {"merge": f"Add them up as one {kind.noun}", "drop": "Keep only the first of each"},
        question=f"{found}. The repeats have the same position. What do they mean?",
    )
    reading.note(f"{'added up' if chosen == 'merge' else 'left out'} {found}.")
    return ~repeated | (chosen == "merge")
