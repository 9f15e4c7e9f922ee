"""A table as every export format takes it."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from itlp_desktop.data.dataset import Floats, Geometries
from itlp_desktop.study.distances.table import Positions

Cell = str | int | float | None
Style = Literal["plain", "whole", "price", "share"]
_ROWS_AT_ONCE = 5000


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    """For CSV and GeoPackage, where scripts rely on it."""
    values: Sequence[Cell] | NDArray[Any]
    """None, NaN and infinity are all written as an empty cell."""
    heading: str = ""
    """For the workbook, with the unit."""
    style: Style = "plain"
    """How the workbook shows a number. It is stored in full."""
    short_name: str = ""
    """For shapefiles, where `name` is longer than their 10 letters."""


@dataclass(frozen=True, eq=False)
class Shapes:
    kind: Literal["Point", "LineString", "MultiPolygon"]
    make: Callable[[], Geometries]
    """One for each row, in WGS 84 longitude and latitude. Only the GIS formats ask for them."""


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    columns: tuple[Column, ...]
    shapes: Shapes | None = None
    title: str = ""
    """For the workbook, where the name spelled out will not do."""
    handouts: Sequence[int] = ()
    """The rows that each begin a printed page of the workbook, to be handed out on its own."""

    def __len__(self) -> int:
        return len(self.columns[0].values)

    def rows(self, on_progress: Callable[[float], None] | None = None) -> Iterator[Sequence[Cell]]:
        """Plain Python values, a few rows at a time, since flows can run to millions."""
        for start in range(0, len(self), _ROWS_AT_ONCE):
            if on_progress:
                on_progress(start / len(self))
            stop = start + _ROWS_AT_ONCE
            yield from zip(*(_cells(c.values[start:stop]) for c in self.columns), strict=True)


def from_rows(
    name: str, names: Sequence[str], rows: Iterable[Sequence[Cell]], own: Sequence[str] = ()
) -> Table:
    """`own` holds the names of further columns, in the user's own spelling."""
    rows = list(rows)
    columns = (
        Column(column, [row[place] for row in rows], column if column in own else "")
        for place, column in enumerate((*names, *own))
    )
    return Table(name, tuple(columns))


def texts_at(texts: Sequence[str], positions: Positions) -> NDArray[Any]:
    # NO_SITE is -1, so it picks the blank at the end.
    return np.array([*texts, None], dtype=object)[positions]


def position_columns(lonlat: Floats) -> tuple[Column, Column]:
    return Column("lon", lonlat[:, 0], "Longitude"), Column("lat", lonlat[:, 1], "Latitude")


def _cells(values: Sequence[Cell] | NDArray[Any]) -> list[Cell]:
    cells = values.tolist() if isinstance(values, np.ndarray) else values
    return [None if isinstance(x, float) and not math.isfinite(x) else x for x in cells]
