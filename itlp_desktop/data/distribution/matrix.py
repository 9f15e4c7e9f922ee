"""The user's own distances between depots, customers and the source."""

import numpy as np

from itlp_desktop.data import legs, words
from itlp_desktop.data.crs import same_spot
from itlp_desktop.data.dataset import Floats
from itlp_desktop.data.distribution.stops import Stops
from itlp_desktop.data.pairs import read_pairs
from itlp_desktop.data.reading import Reading
from itlp_desktop.data.table import Mask, Table

_NEXT_DOOR_DEGREES = 0.001


def read_own_km(reading: Reading, table: Table, stops: Stops) -> Floats:
    """(stops, stops) from row to column; inf where there is no way."""
    table = stops.with_repeats_told_apart(reading, table)
    pairs = read_pairs(reading, table, stops.known_labels(), "value", words.DISTANCE)
    in_km = legs.IN_KM[legs.read_unit(reading, pairs, ("km", "m", "miles"))]
    rows, columns = stops.locate(reading, pairs.origins), stops.locate(reading, pairs.destinations)
    labels = [stops.label(stop) for stop in range(len(stops.ids))]
    values = pairs.numbers.values
    kept = legs.usable_values(reading, pairs, rows, columns, [labels[0], labels[-1]], square=True)

    # Between neighbours, a distance of 0 is no mark for a missing connection.
    zeros = np.flatnonzero(kept & (values == 0))
    doubtful = kept.copy()
    ends = stops.lonlat[rows[zeros]], stops.lonlat[columns[zeros]]
    doubtful[zeros] = ~same_spot(*ends, within=_NEXT_DOOR_DEGREES)
    legs.settle_placeholders(reading, pairs, values, doubtful, square=True)

    shape = len(labels), len(labels)
    km = legs.least_of_each_pair(reading, pairs, (rows, columns), values, kept, shape)
    _require_ways_between_customers(reading, stops, km)
    np.fill_diagonal(km, 0.0)
    driven = _driven(stops)
    km = legs.mirrored(reading, km, labels, driven)
    legs.settle_gaps(reading, km, labels, labels, square=True, needed=driven)
    return km[np.ix_(stops.twin, stops.twin)] * in_km


def _driven(stops: Stops) -> Mask:
    """The pairs that a tour or a trunk tour could join. Twins count as the first of them."""

    def any_of(*layers: str) -> Mask:
        return np.isin(np.arange(len(stops.ids)), stops.twin[np.isin(stops.layers, layers)])

    to_customers = np.outer(any_of("customer", "depot", "satellite"), any_of("customer"))
    trunk = any_of("satellite", "source")
    return to_customers | to_customers.T | np.outer(trunk, trunk)


def _require_ways_between_customers(reading: Reading, stops: Stops, km: Floats) -> None:
    customers = np.unique(stops.twin[stops.layers == "customer"])
    if len(customers) > 1 and np.isnan(km[np.ix_(customers, customers)]).all():
        raise reading.error(
            "it has no distance from one customer to another, which tours need. Add those, and "
            "check that it uses the ids of the customers."
        )
