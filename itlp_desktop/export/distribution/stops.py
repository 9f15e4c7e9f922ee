"""Tours stop by stop, as a driver follows them: load, deliver in order, return."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from itlp_desktop.export.distribution.layers import quantity_style
from itlp_desktop.export.table import Column, Table, position_columns, texts_at
from itlp_desktop.study.distribution.result import DistributionResult, Trip
from itlp_desktop.study.distribution.study import DistributionStudy


class _Stop(NamedTuple):
    trip: int
    number: int
    """0 at the start."""
    action: str
    place: int
    delivery: float | None
    on_board: float
    """On leaving."""
    leg_km: float
    km_so_far: float


def stop_tables(result: DistributionResult) -> list[Table]:
    study = result.study
    tables = [_table("stops", "tour", study, result.tours)]
    if study.two_echelons:
        tables.append(_table("trunk_stops", "trunk_tour", study, result.trunk_tours))
    return tables


def _table(name: str, trip_name: str, study: DistributionStudy, trips: Sequence[Trip]) -> Table:
    stops = [stop for number, trip in enumerate(trips, 1) for stop in _stops(number, trip)]
    places = np.array([stop.place for stop in stops], dtype=np.intp)
    unit, style = f"({study.units.quantity})", quantity_style(study)
    columns = (
        Column(trip_name, [stop.trip for stop in stops]),
        Column("stop", [stop.number for stop in stops]),
        Column("action", [stop.action for stop in stops]),
        Column("id", texts_at(study.place_ids, places)),
        Column("name", texts_at(study.place_names, places), "Place"),
        Column("delivery", [stop.delivery for stop in stops], f"Deliver {unit}", style),
        Column("on_board", [stop.on_board for stop in stops], f"Leave with {unit}", style),
        Column("leg_km", [stop.leg_km for stop in stops], "Leg (km)", "price"),
        Column("km_so_far", [stop.km_so_far for stop in stops], "So far (km)", "price"),
        *position_columns(study.place_lonlat[places]),
    )
    return Table(name, columns, handouts=[row for row, x in enumerate(stops) if x.number == 0])


def _stops(number: int, trip: Trip) -> Iterator[_Stop]:
    actions = ("load", *["deliver"] * len(trip.stops), "return")
    deliveries, legs = (None, *trip.deliveries, None), (0.0, *trip.leg_km)
    for stop, so_far in enumerate(accumulate(legs)):
        # What is still to deliver, since subtracting would leave a crumb of rounding on board.
        on_board = math.fsum(trip.deliveries[stop:])
        place, delivery = trip.places[stop], deliveries[stop]
        yield _Stop(number, stop, actions[stop], place, delivery, on_board, legs[stop], so_far)
