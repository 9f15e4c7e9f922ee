"""Geometry of any kind and quality, reduced to the points, polygons and lines that a study uses."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
import shapely

from itlp_desktop.data import words
from itlp_desktop.data.dataset import Floats, Geometries
from itlp_desktop.data.numerals import is_numeric, read_degrees, read_numbers
from itlp_desktop.data.reading import Reading, counted, examples, quoted
from itlp_desktop.data.table import Positions, Table

POINT, LINE, AREA = 0, 1, 2
_MAY_BE_POINTS = ("zones", "sites", "customers", "depots", "source")
_SHAPES_PER_BATCH = 5_000


def with_shapes(reading: Reading, table: Table) -> Table:
    """The rows that have a position, from their geometry or else from coordinate columns."""
    shapes = table.shapes if table.shapes is not None else _shapes_from_columns(reading, table)
    bounds = shapely.bounds(shapes)
    # Geocoders and spreadsheets write 0, 0 for an unknown position.
    missing = ~np.isfinite(bounds).all(axis=1) | (bounds == 0).all(axis=1)
    table = replace(table, shapes=shapes)
    if missing.all():
        raise reading.error("no row has a readable position. Check its geometry or coordinates.")
    # A spreadsheet's totals row has no position, or the sum of all the others.
    adds_up = np.isclose(bounds, np.nansum(bounds, axis=0) - bounds, rtol=1e-3).all(axis=1)
    totals = np.zeros(len(table), dtype=bool)
    for row in np.flatnonzero(missing | adds_up):
        totals[row] = any(words.is_total(cells[row]) for cells in table.columns.values())
    if totals.any():
        reading.note(f"left out the totals in {examples(totals, table.place)}.")
    placed = reading.leave_out(
        "no-position",
        "no readable position",
        missing & ~totals,
        table.place,
        "Correct the coordinates",
    )
    return table.take(placed & ~totals)


def _shapes_from_columns(reading: Reading, table: Table) -> Geometries:
    wkt = [name for name in table.columns if words.squashed(name) in words.WKT]
    if wkt and reading.answer("x") is None:
        return shapely.from_wkt(np.array(table.texts(wkt[0]), dtype=object), on_invalid="ignore")
    numeric = [name for name, cells in table.columns.items() if is_numeric(cells)]
    if len(numeric) < 2:
        # The columns may be there, with unreadable values.
        angles = words.LONGITUDE | words.LATITUDE
        numeric = [name for name in table.columns if words.squashed(name) in angles]
    if reading.role not in _MAY_BE_POINTS or len(numeric) < 2:
        raise reading.error(
            "it has neither geometry nor columns of coordinates. Choose a map layer, or add "
            'the columns "longitude" and "latitude" in decimal degrees.'
        )
    columns = []
    for topic, title, angle, metres in (
        ("x", "Longitude or X", words.LONGITUDE, words.EASTING),
        ("y", "Latitude or Y", words.LATITUDE, words.NORTHING),
    ):
        likely = words.named_like(numeric, angle) or words.named_like(numeric, metres)
        columns.append(reading.column(topic, title, table, likely))
    if columns[0] == columns[1]:
        raise reading.error("the two coordinates need a column each.")
    x, y = (read_degrees(reading, table.columns[name]) for name in columns)
    fitting = (np.abs(x) <= 180) & (np.abs(y) <= 90)
    if 2 * fitting.sum() <= len(table) and not words.mentions(columns[1], words.LATITUDE):
        x, y = (
            read_numbers(reading, table.columns[name], f"column {quoted(name)}").values
            for name in columns
        )
    points = shapely.points(x, y)
    points[~(np.isfinite(x) & np.isfinite(y))] = None
    return points


def in_batches(
    reading: Reading, shapes: Geometries, change: Callable[[Geometries], Geometries]
) -> Geometries:
    """Applies `change` to a few thousand shapes at a time, so that other threads get their turn."""
    return np.concatenate([change(shapes[rows]) for rows in batches(reading, len(shapes))])


def batches(reading: Reading, count: int) -> Iterator[Positions]:
    for start in range(0, count, _SHAPES_PER_BATCH):
        reading.check_cancel()
        yield np.arange(start, min(start + _SHAPES_PER_BATCH, count))


def single_parts(shapes: Geometries, dimension: int) -> Geometries:
    """The points, lines or polygons inside shapes of any kind, however deeply nested."""
    return parts_of_rows(shapes, np.arange(len(shapes)), dimension)[0]


def parts_of_rows(
    shapes: Geometries, rows: Positions, dimension: int
) -> tuple[Geometries, Positions]:
    """The single parts of the shapes in these rows, and the row of each part."""
    shapes = shapes[rows]
    while (shapely.get_type_id(shapes) >= shapely.GeometryType.MULTIPOINT).any():
        shapes, wholes = shapely.get_parts(shapes, return_index=True)
        rows = rows[wholes]
    wanted = (shapely.get_dimensions(shapes) == dimension) & ~shapely.is_empty(shapes)
    return shapes[wanted], rows[wanted]


def polygons(reading: Reading, table: Table, shapes: Geometries) -> Geometries:
    """Each shape's area as a valid polygon or multipolygon; None where it has no area."""
    areas = shapes.copy()
    areas[shapely.get_dimensions(shapes) != AREA] = None
    invalid = ~shapely.is_valid(areas) & ~shapely.is_missing(areas)
    mixed = shapely.get_type_id(areas) == shapely.GeometryType.GEOMETRYCOLLECTION
    for row in np.flatnonzero(invalid | mixed):
        repaired = shapely.make_valid(areas[row : row + 1], method="structure")
        parts = single_parts(repaired, AREA)
        areas[row] = shapely.union_all(parts) if len(parts) else None
    if invalid.any():
        found = examples(invalid, table.place)
        reading.note(f"repaired {counted(invalid.sum(), 'invalid polygon')}: {found}.")
    return areas


def anchor_points(shapes: Geometries, areas: Geometries) -> Floats:
    """(shapes, 2): the centroid, or an inner point where the centroid falls outside the area."""
    has_area = ~shapely.is_missing(areas)
    shapes = np.where(has_area, areas, shapes)
    west, _, east, _ = shapely.bounds(shapes).T
    for row in np.flatnonzero(east - west > 180):
        # A shape across the date line is only in one piece with longitudes from 0 to 360.
        joined = shapely.transform(shapes[row], lambda xy: xy + (xy[:, :1] < 0) * [360, 0])
        if joined.bounds[2] - joined.bounds[0] < 180:
            shapes[row] = shapely.make_valid(joined)
    points = shapely.centroid(shapes)
    outside = has_area & ~shapely.intersects(shapes, points)
    points[outside] = shapely.point_on_surface(shapes[outside])
    lonlat = shapely.get_coordinates(points)
    lonlat[lonlat[:, 0] > 180, 0] -= 360
    return lonlat
