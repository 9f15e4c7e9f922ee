"""Depots or satellites, and the central depot that supplies satellites."""

from dataclasses import replace

import numpy as np

from itlp_desktop.data import limits, words
from itlp_desktop.data.crs import outlying, same_spot
from itlp_desktop.data.dataset import Floats
from itlp_desktop.data.distribution.dataset import Depots, Source
from itlp_desktop.data.figures import CAPACITY, DEFAULT, FIXED_COST, Figure, read_figure
from itlp_desktop.data.reading import NO_COLUMN, Reading, quoted
from itlp_desktop.data.roster import PlaceKind, Roster, read_roster
from itlp_desktop.data.table import Mask, Table

_DEPOT = PlaceKind("depot", limits.DEPOTS, words.DEPOT, words.ZONE | words.ADDRESS | words.VEHICLE)
_SOURCE = replace(_DEPOT, noun="central depot", limit=limits.SITES)

# A shapefile cuts the names of its columns to ten letters.
_FIXED_COST = replace(
    FIXED_COST,
    columns=("fixedcost", "openingcost", "openingco"),
    hints=frozenset({"fixed", "rent", "setup"}),
    vague_names=words.COST,
)
_HANDLING_COST = Figure(
    "handling-cost",
    ("handlingcost", "handlingc", "handling"),
    frozenset({"handling"}),
    {"default": DEFAULT, "zero": "Zero: free handling"},
)
_VEHICLE_LIMIT = Figure(
    "vehicle-limit",
    ("vehiclelimit", "vehicleli", "maxvehicles", "maxvehicl"),
    words.VEHICLE,
    {"default": DEFAULT, "unlimited": "Unlimited", "zero": "Zero: no tours"},
    doubts_zero=True,
    whole=True,
)


def read_depots(
    reading: Reading, table: Table, customers: Floats, source: Source | None = None
) -> Depots:
    """`customers` are the (longitude, latitude) that the depots should lie near."""
    kind = replace(_DEPOT, noun="satellite") if source else _DEPOT
    roster = read_roster(reading, table, kind)
    lonlat = roster.locate(reading, customers)
    if source:
        others = _apart_from_source(reading, roster, lonlat, source)
        roster, lonlat = roster.take(others), lonlat[others]
    # A layer that lies far off as a whole has been noted as such.
    if not (stray := outlying(lonlat, customers)).all():
        roster.note_strays(reading, stray)
    request = reading.request
    figures, usable = zip(
        read_figure(reading, roster, _FIXED_COST, request.fixed_cost),
        read_figure(reading, roster, CAPACITY, request.capacity),
        read_figure(reading, roster, _HANDLING_COST, request.handling_cost),
        read_figure(reading, roster, _VEHICLE_LIMIT, request.vehicle_limit),
        strict=True,
    )
    kept = np.logical_and.reduce(usable)
    if not kept.any():
        raise reading.error(f"no {kind.noun} is left. Fill in the costs and limits.")
    roster = roster.take(kept)
    return Depots(roster.ids, roster.names, lonlat[kept], *np.array(figures)[:, kept].copy())


def read_source(reading: Reading, table: Table, customers: Floats) -> Source:
    """The layer's only feature after the filter, or the one that the user picks."""
    roster = read_roster(reading, table, _SOURCE)
    if len(roster.ids) > 1 or reading.answer("feature") is not None:
        choices = {
            own_id: name if name == own_id else f"{name} ({own_id})"
            for own_id, name in zip(roster.ids, roster.names, strict=True)
        }
        question = f"it holds {len(choices):,} places. Which one is the central depot?"
        chosen = reading.decide("feature", "Central depot", choices, question=question)
        roster = roster.take(np.array([own_id == chosen for own_id in roster.ids]))
    ((lon, lat),) = roster.locate(reading, customers).tolist()
    nameless = reading.decisions["id"].value == reading.decisions["name"].value == NO_COLUMN
    return Source(roster.ids[0], "Central depot" if nameless else roster.names[0], (lon, lat))


def _apart_from_source(reading: Reading, roster: Roster, lonlat: Floats, source: Source) -> Mask:
    """One layer often lists the central depot along with the satellites."""
    is_source = same_spot(lonlat, np.array(source.lonlat)) & (np.array(roster.ids) == source.id)
    if not is_source.any():
        return ~is_source
    found = f"{quoted(source.name)} in {roster.table.place(int(is_source.argmax()))}"
    chosen = reading.decide(
        "central-depot",
        "The central depot",
        {"drop": "It only supplies the satellites", "keep": "It is a satellite too"},
        question=f"{found} is the central depot. May tours start there too?",
    )
    if chosen == "keep":
        return np.ones_like(is_source)
    if is_source.all():
        raise reading.error("it holds only the central depot. Choose a layer of satellites.")
    reading.note(f"{found} is the central depot, and no satellite.")
    return ~is_source
