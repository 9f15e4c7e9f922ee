"""Candidate sites, with their own fixed costs and capacities where the file has them."""

from functools import partial

import numpy as np
import shapely

from itlp_desktop.data import labels, limits, places, words
from itlp_desktop.data.crs import far_off, to_wgs84
from itlp_desktop.data.dataset import Floats, Sites
from itlp_desktop.data.filters import apply_filter
from itlp_desktop.data.numerals import read_numbers
from itlp_desktop.data.reading import Reading, counted, examples, quoted
from itlp_desktop.data.table import Mask, Table, cell_text

_DEFAULT = "Use the study's default"
_DROP = "Leave these sites out"
_STAND_INS = {"default": np.nan, "unlimited": np.inf, "zero": 0.0, "drop": np.nan}


def read_sites(reading: Reading, table: Table, zones: Floats) -> Sites:
    """`zones` are the (longitude, latitude) that the sites should lie among."""
    # Guessed on all rows, so that a filter cannot change which column is the id.
    id_guess = _likely_id(table)
    table = places.with_shapes(reading, apply_filter(reading, table))
    limits.check_count(reading.file, len(table), limits.SITES, "sites")
    column = reading.optional_column("id", "Site id", table, id_guess, "Number the rows")
    if column is None:
        reading.note("no column holds ids, so each site has its row number as id.")
    ids, kept = labels.read_ids(reading, table, column)
    first = labels.first_rows(ids)
    kept &= reading.leave_out(
        "duplicate-ids",
        "a repeated id",
        kept & (first != np.arange(len(ids))),
        partial(labels.describe_repeat, table, ids, first),
        "Give each site its own id, choose another column",
    )
    table, ids = table.take(kept), [ids[row] for row in np.flatnonzero(kept)]
    names = labels.read_names(reading, table, ids)

    shapes = to_wgs84(reading, table, zones)
    if (shapely.get_dimensions(shapes) == places.LINE).all():
        raise reading.error("it holds lines. Choose a layer of points or polygons as the sites.")
    lonlat = places.anchor_points(shapes, places.polygons(reading, table, shapes))
    stray = far_off(lonlat, zones)
    if stray.any():
        found = examples(stray, lambda row: f"{quoted(names[row])} in {table.place(row)}")
        reading.note(f"check the position of {counted(stray.sum(), 'far-off site')}: {found}.")

    fixed_cost, costed = _figures(reading, table, "fixed-cost", reading.request.fixed_cost)
    capacity, sized = _figures(reading, table, "capacity", reading.request.capacity)
    rows = np.flatnonzero(costed & sized)
    if not len(rows):
        raise reading.error("no site is left. Fill in the fixed costs and capacities.")
    return Sites(
        tuple(ids[row] for row in rows),
        tuple(names[row] for row in rows),
        lonlat[rows],
        fixed_cost[rows],
        capacity[rows],
    )


def _likely_id(table: Table) -> str | None:
    if named := [
        n for n in labels.id_columns(table, words.SITE) if not words.mentions(n, words.ZONE)
    ]:
        return named[0]
    name = labels.name_column(table)
    return name if name and labels.variety(table, name) == 1 else None


def _figures(
    reading: Reading, table: Table, topic: str, given: str | float | None
) -> tuple[Floats, Mask]:
    """Each site's fixed cost or capacity, and which sites to keep."""
    everyone = np.ones(len(table), dtype=bool)
    if isinstance(given, int | float) and reading.answer(topic) is None:
        return np.full(len(table), float(given)), everyone
    what, stem = topic.replace("-", " "), words.squashed(topic)
    guess = next((name for name in table.columns if words.squashed(name) == stem), None)
    column = reading.optional_column(topic, what.capitalize(), table, guess, _DEFAULT)
    if column is None:
        hint = words.COST if topic == "fixed-cost" else frozenset({"cap", "capacite", "kapazitat"})
        similar = [n for n in table.columns if stem in words.squashed(n) or words.mentions(n, hint)]
        if similar and reading.answer(topic) is None:
            reading.note(
                f"the {what} is the study's default; choose {quoted(similar[0])} or another "
                "column if it holds each site's own."
            )
        return np.full(len(table), np.nan), everyone

    cells = table.columns[column]
    values, blank = read_numbers(reading, cells, f"column {quoted(column)}")
    valid = (values >= 0) & (np.isfinite(values) | (topic == "capacity"))
    kept = reading.leave_out(
        f"bad-{topic}",
        f"a negative or unreadable {what}",
        ~valid & ~blank,
        lambda row: f"{quoted(cell_text(cells[row]))} in {table.place(row)}",
        f"Correct column {quoted(column)}",
    )
    if topic == "capacity":
        doubtful, fault = blank | (values == 0), "blank or zero capacity"
        choices = {"default": _DEFAULT, "unlimited": "Unlimited", "zero": "Zero: no traffic"}
    else:
        doubtful, fault = blank, "blank fixed cost"
        choices = {"default": _DEFAULT, "zero": "Zero: free to open"}
    if doubtful.any():
        choices["drop"] = _DROP
        found = f"{counted(doubtful.sum(), 'site')} with a {fault} in column {quoted(column)}"
        question = f"{found}: {examples(doubtful, table.place)}. What does that mean?"
        chosen = reading.decide(f"blank-{topic}", fault.capitalize(), choices, question=question)
        reading.note(f"{found}: {choices[chosen].lower()}.")
        values[doubtful] = _STAND_INS[chosen]
        kept &= ~doubtful | (chosen != "drop")
    return values, kept
