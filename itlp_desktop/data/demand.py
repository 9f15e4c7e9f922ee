"""From the rows of a demand table to a matrix over the zones that have flows."""

import numpy as np

from itlp_desktop.data import limits, words
from itlp_desktop.data.dataset import Floats, Zones
from itlp_desktop.data.ids import AMBIGUOUS, UNKNOWN, IdIndex
from itlp_desktop.data.pairs import Pairs
from itlp_desktop.data.reading import Reading, amount, counted, examples, listed, quoted
from itlp_desktop.data.table import Mask, Positions, cell_text, distinct, is_blank, is_unnamed


def demand_matrix(reading: Reading, pairs: Pairs, zones: Zones) -> tuple[Positions, Floats]:
    """The positions of the zones that send or receive anything, and the matrix between them."""
    index = IdIndex(zones.ids)
    origins, destinations = index.locate(pairs.origins), index.locate(pairs.destinations)
    values, blank = pairs.numbers
    kept = ~_totals(reading, pairs, origins, destinations)
    if pairs.value_column is None:
        if (gaps := kept & blank & (origins != destinations)).any():
            reading.note(
                f"took {counted(gaps.sum(), 'blank cell')} as no flow, the first in "
                f"{pairs.place(int(gaps.argmax()))}."
            )
        # People cross out the diagonal, whose flows would be left out in any case.
        crossed_out = np.isnan(values) & (origins == destinations) & (origins >= 0)
        kept &= ~blank & (values != 0) & ~crossed_out
    kept &= _one_level_of_detail(reading, pairs, kept)
    kept &= reading.leave_out(
        "bad-numbers",
        "a negative or unreadable quantity",
        kept & ~((values >= 0) & np.isfinite(values)),
        pairs.describe_value,
        "Correct them",
    )

    def describe_id(row: int) -> str:
        ends, found = (pairs.origins, origins)
        if origins[row] >= 0:
            ends, found = (pairs.destinations, destinations)
        doubt = ", which fits several zones," if found[row] == AMBIGUOUS else ""
        return f"{quoted(ends.text(row))}{doubt} in {pairs.place(row)}"

    unknown = kept & ((origins < 0) | (destinations < 0))
    lost = f"{amount(values[unknown].sum())} of {amount(values[kept].sum())}"
    kept &= reading.leave_out(
        "unknown-ids",
        "an unknown zone id",
        unknown,
        describe_id,
        f"They carry {lost}. Correct the ids or the zone id column",
        shown=_first_of_each_id(pairs, unknown, origins < 0),
    )
    if unknown.any():
        reading.note(f"the rows with unknown ids carried {lost}.")
    if (within := kept & (origins == destinations) & (values > 0)).any():
        reading.note(
            f"left out {counted(within.sum(), 'intrazonal row')}, carrying "
            f"{amount(values[within].sum())}: a flow within one zone has no distance."
        )
    kept &= (origins != destinations) & (values > 0)
    if not kept.any():
        raise reading.error("it holds no flow between two different zones. Check its columns.")

    used = np.union1d(origins[kept], destinations[kept])
    limits.check_count(reading.file, len(used), limits.ZONES, "zones with flows")
    cell = np.searchsorted(used, origins[kept]) * len(used) + np.searchsorted(
        used, destinations[kept]
    )
    matrix = np.bincount(cell, values[kept], len(used) ** 2).reshape(len(used), -1)
    if kept.sum() > (pair_count := np.count_nonzero(matrix)):
        others = listed(list(pairs.other_columns))
        reading.note(
            f"summed {counted(kept.sum(), 'row')} into {counted(pair_count, 'pair')}"
            + (f", whatever their {others}." if others else ", as some pairs repeat.")
        )
    return used, matrix.astype(np.float64, copy=False)


def _first_of_each_id(pairs: Pairs, unknown: Mask, by_origin: Mask) -> Mask:
    """One row for each unknown id, so that the many rows of one do not hide the others."""
    rows = np.flatnonzero(unknown)
    numbers = {cell: number for number, cell in enumerate(pairs.ids())}
    origins, destinations = (
        np.array([numbers[cell] for cell in ends.values])[ends.codes[rows]]
        for ends in (pairs.origins, pairs.destinations)
    )
    _, first = np.unique(np.where(by_origin[rows], origins, destinations), return_index=True)
    shown = np.zeros_like(unknown)
    shown[rows[first]] = True
    return shown


def _totals(reading: Reading, pairs: Pairs, origins: Positions, destinations: Positions) -> Mask:
    """The rows and columns that add up others. A zone that happens to be called so is no total."""
    totals = pairs.origins.where(words.is_total) & (origins == UNKNOWN)
    totals |= pairs.destinations.where(words.is_total) & (destinations == UNKNOWN)
    unlabelled = pairs.origins.where(is_blank) & pairs.destinations.where(is_blank) & ~totals
    values = pairs.numbers.values
    whole = np.nansum(values[~totals & ~unlabelled])
    for row in np.flatnonzero(unlabelled):
        says_so = any(words.is_total(cells[row]) for cells in pairs.other_columns.values())
        totals[row] = says_so or np.isclose(values[row], whole, rtol=1e-6)
    if pairs.value_column is None:
        totals |= _unlabelled_margins(pairs, totals)
    if totals.any() and pairs.value_column is None:
        reading.note("left out the totals of the matrix.")
    elif totals.any():
        reading.note(f"left out the totals in {examples(totals, pairs.place)}.")
    return totals


def _unlabelled_margins(pairs: Pairs, totals: Mask) -> Mask:
    """A matrix's row or column that has no label, and adds up to as much as all the flows."""
    rows, columns = (
        ends.where(lambda label: is_blank(label) or is_unnamed(str(label)))
        for ends in (pairs.origins, pairs.destinations)
    )
    values = np.where(totals, 0.0, pairs.numbers.values)
    whole = np.nansum(values[~rows & ~columns])
    margins = np.zeros_like(totals)
    for own, across in ((rows, columns), (columns, rows)):
        if np.isclose(np.nansum(values[own & ~across]), whole, rtol=1e-6, atol=0):
            margins |= own
    return margins


def _one_level_of_detail(reading: Reading, pairs: Pairs, kept: Mask) -> Mask:
    """Asks before adding up several years, or commodity groups together with their total."""
    wanted = np.ones_like(kept)
    for name, cells in pairs.other_columns.items():
        is_year = words.squashed(name) in words.YEAR
        if not is_year and cells.dtype != object:
            continue
        column = distinct(cells)
        present = {cell_text(column.values[code]): code for code in np.unique(column.codes[kept])}
        sums = [text for text in present if words.is_total(text)]
        if is_year and len(present) > 1:
            years = sorted(present)
            chosen = reading.decide(
                "year",
                "Year",
                {year: year for year in years} | {"all": "Add them up"},
                question=f"column {quoted(name)} holds {listed(years)}. Which is to be used?",
            )
            reading.note("added up all years." if chosen == "all" else f"kept only {chosen}.")
            if chosen != "all":
                wanted &= column.codes == present[chosen]
        elif sums and len(sums) < len(present):
            chosen = reading.decide(
                "subtotals",
                "Totals among the rows",
                {"drop": "Leave them out", "keep": "They are flows like the others"},
                question=f"column {quoted(name)} holds {listed(sums)} beside other values. If "
                "those rows add up the others, keeping them counts the freight twice.",
            )
            if chosen == "drop":
                reading.note(f"left out the rows with {listed(sums)} in column {quoted(name)}.")
                wanted &= ~np.isin(column.codes, [present[text] for text in sums])
    return wanted
