"""The user's own lines, distances or costs for the road, drayage and rail legs."""

from collections.abc import Sequence
from string import digits

import numpy as np
import shapely

from itlp_desktop.data import places, words
from itlp_desktop.data.crs import to_wgs84
from itlp_desktop.data.dataset import Floats, Geometries, LegMatrix, Network
from itlp_desktop.data.filters import apply_filter
from itlp_desktop.data.ids import IdIndex
from itlp_desktop.data.pairs import Pairs, read_pairs
from itlp_desktop.data.reading import Reading, counted, examples, listed, quoted
from itlp_desktop.data.table import Mask, Positions, Table, cell_text

_UNITS = {"km": "Kilometres", "m": "Metres", "miles": "Miles", "cost": "Cost per unit of quantity"}
IN_KM = {"km": 1.0, "m": 0.001, "miles": 1.609344, "cost": 1.0}
_UNIT_WORDS = {
    "km": frozenset({"km", "kms", "kilometres", "kilometers"}),
    "m": frozenset({"m", "metres", "meters"}),
    "miles": frozenset({"mi", "mile", "miles"}),
    "cost": words.COST,
}
_PLACEHOLDERS = [10.0**digits - 1 for digits in range(4, 13)]


def read_network(reading: Reading, table: Table, zones: Floats) -> Network:
    return Network(read_lines(reading, table, zones)[1])


def read_lines(reading: Reading, table: Table, near: Floats) -> tuple[Table, Geometries, Positions]:
    """The rows in use, their single lines in WGS 84, and the row of each line."""
    table = places.with_shapes(reading, apply_filter(reading, table))
    shapes = to_wgs84(reading, table, near)
    batches = places.batches(reading, len(shapes))
    parts = [places.parts_of_rows(shapes, batch, places.LINE) for batch in batches]
    lines, rows = (np.concatenate(arrays) for arrays in zip(*parts, strict=True))
    if not len(lines):
        raise reading.error("it holds no lines. Choose a line layer as the network.")
    if (others := shapely.get_dimensions(shapes) != places.LINE).any():
        reading.note(
            f"it holds other shapes than lines, not used: {examples(others, table.place)}."
        )
    return table, lines, rows


def read_leg_matrix(
    reading: Reading, table: Table, from_ids: Sequence[str], to_ids: Sequence[str]
) -> LegMatrix:
    """Drayage runs from zones to sites; the other legs have the same ids at both ends."""
    pairs = read_pairs(
        reading, table, IdIndex([*from_ids, *to_ids]), "value", words.DISTANCE | words.COST
    )
    unit = read_unit(reading, pairs, list(_UNITS))
    square = reading.role != "drayage-matrix"
    starts, ends = IdIndex(from_ids), IdIndex(to_ids)
    rows, columns = starts.locate(pairs.origins), ends.locate(pairs.destinations)
    if not square:
        turned = starts.locate(pairs.destinations), ends.locate(pairs.origins)
        if (np.minimum(*turned) >= 0).sum() > (np.minimum(rows, columns) >= 0).sum():
            rows, columns = turned
    values = pairs.numbers.values.copy()
    kept = usable_values(reading, pairs, rows, columns, [from_ids[0], to_ids[-1]], square)
    settle_placeholders(reading, pairs, values, kept, square)
    shape = len(from_ids), len(to_ids)
    matrix = least_of_each_pair(reading, pairs, (rows, columns), values, kept, shape)
    if square:
        np.fill_diagonal(matrix, 0.0)
        matrix = mirrored(reading, matrix, from_ids)
    settle_gaps(reading, matrix, from_ids, to_ids, square)
    return LegMatrix("cost" if unit == "cost" else "distance", matrix * IN_KM[unit])


def usable_values(
    reading: Reading,
    pairs: Pairs,
    rows: np.ndarray,
    columns: np.ndarray,
    ids: list[str],
    square: bool,
) -> Mask:
    """Those that are numbers and lie in the matrix, off its diagonal. `ids` serve as examples."""
    kept = np.minimum(rows, columns) >= 0
    if not kept.any():
        raise reading.error(
            f"its ids, such as {listed([cell_text(cell) for cell in pairs.ids()[:3]])}, are not "
            f"those of the study, such as {listed(ids)}. Check its columns."
        )
    if not kept.all():
        reading.note(f"ignored {counted((~kept).sum(), 'value')} for ids outside the study.")
    kept &= ~pairs.numbers.blank & ((rows != columns) | (not square))
    kept &= reading.leave_out(
        "bad-numbers",
        "a negative or unreadable value",
        kept & ~(pairs.numbers.values >= 0),
        pairs.describe_value,
        "Correct them",
    )
    return kept


def least_of_each_pair(
    reading: Reading,
    pairs: Pairs,
    cells: tuple[np.ndarray, np.ndarray],
    values: Floats,
    kept: Mask,
    shape: tuple[int, int],
) -> Floats:
    """The kept values as a matrix, with NaN for a pair that has none."""
    rows, columns = cells
    matrix = np.full(shape, np.nan)
    np.fmin.at(matrix, (rows[kept], columns[kept]), values[kept])
    if (higher := kept & (values > matrix[np.maximum(rows, 0), np.maximum(columns, 0)])).any():
        found = examples(higher, pairs.describe_value)
        question = f"some pairs repeat with different values: {found}. Keep one row for each."
        reading.decide("repeats", "Repeated pairs", {"least": "Use the least"}, question=question)
        reading.note("used the least value of each repeated pair.")
    return matrix


def read_unit(reading: Reading, pairs: Pairs, units: Sequence[str]) -> str:
    stem = reading.path.stem
    if reading.role == "distance-matrix" and words.squashed(stem).strip(digits) == "m":
        stem = ""  # m.csv is just "matrix", unlike distances_m.csv.
    hinted: list[str] = []
    for name in (pairs.value_column or "", stem):
        hinted = hinted or [unit for unit in units if words.mentions(name, _UNIT_WORDS[unit])]
    choices = {unit: _UNITS[unit] for unit in units}
    guess = hinted[0] if len(hinted) == 1 else None
    unit = reading.decide(
        "unit", "Values are", choices, guess=guess, question="what are its values?"
    )
    reading.note(f"its values are read as {_UNITS[unit].lower()}.")
    return unit


def settle_placeholders(
    reading: Reading, pairs: Pairs, values: Floats, kept: Mask, square: bool
) -> None:
    """Transport models write 0 or 99999 for a pair that has no connection."""
    suspect = kept & (np.isin(values, _PLACEHOLDERS) | ((values == 0) & square))
    if suspect.any():
        found = examples(suspect, pairs.describe_value)
        chosen = reading.decide(
            "placeholders",
            "Zeros and 99999s",
            {"unreachable": "They mean unreachable", "keep": "They are true values"},
            question=f"some values look like marks for a missing connection: {found}.",
        )
        if chosen == "unreachable":
            values[suspect] = np.inf


def mirrored(
    reading: Reading, matrix: Floats, ids: Sequence[str], needed: Mask | bool = True
) -> Floats:
    one_way = np.isnan(matrix) & np.isfinite(matrix.T) & needed
    if not one_way.any():
        return matrix
    found = f"{counted(one_way.sum(), 'pair')} given in one direction only"
    choices = {"mirror": "The same both ways", "unreachable": "The way back is unreachable"}
    end, start = divmod(int(one_way.argmax()), len(ids))
    example = f"{quoted(ids[start])} to {quoted(ids[end])}"
    question = f"it has {found}, such as {example}. What holds for the way back?"
    chosen = reading.decide("one-way", "One-way pairs", choices, question=question)
    reading.note(f"{found}: {choices[chosen].lower()}.")
    return np.where(one_way, matrix.T, matrix) if chosen == "mirror" else matrix


def settle_gaps(
    reading: Reading,
    matrix: Floats,
    from_ids: Sequence[str],
    to_ids: Sequence[str],
    square: bool,
    needed: Mask | bool = True,
) -> None:
    """A pair without a value is unreachable, but an id without any may be a spelling mistake."""
    empty = np.isnan(matrix)
    gaps = empty & needed
    given = ~empty & ~np.eye(len(matrix), dtype=np.bool_) if square else ~empty
    starts, ends = given.any(axis=1), given.any(axis=0)
    unlisted = (~(starts | ends) if square else ~starts) & gaps.any(axis=1)
    absent = [from_ids[i] for i in np.flatnonzero(unlisted).tolist()]
    absent += [] if square else [to_ids[i] for i in np.flatnonzero(~ends).tolist()]
    if absent:
        reading.decide(
            "missing-ids",
            "Missing ids",
            {"unreachable": "They are unreachable"},
            question=f"it has no value for {listed(absent)}. Add them, if they can be reached.",
        )
    if gaps.any():
        row, column = np.argwhere(gaps)[0]
        reading.note(
            f"{counted(gaps.sum(), 'pair')} without a value taken as unreachable, such as "
            f"{quoted(from_ids[row])} to {quoted(to_ids[column])}."
        )
    matrix[empty] = np.inf
