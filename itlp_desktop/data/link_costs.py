"""The user's own fixed cost of each rail link."""

from collections.abc import Sequence

import numpy as np

from itlp_desktop.data import words
from itlp_desktop.data.dataset import Floats
from itlp_desktop.data.ids import IdIndex
from itlp_desktop.data.legs import least_of_each_pair, usable_values
from itlp_desktop.data.pairs import read_pairs
from itlp_desktop.data.reading import Reading, amount, counted, quoted
from itlp_desktop.data.table import Table

_DIRECTIONS = {"whole": "The whole link", "sum": "One direction: add both"}


def read_link_costs(reading: Reading, table: Table, site_ids: Sequence[str]) -> Floats:
    """(sites, sites), symmetric, with NaN for a link that the table leaves out."""
    ids = IdIndex(site_ids)
    pairs = read_pairs(reading, table, ids, "cost", words.COST | {"handling"})
    cells = ids.locate(pairs.origins), ids.locate(pairs.destinations)
    kept = usable_values(reading, pairs, *cells, [site_ids[0], site_ids[-1]], square=True)
    if not kept.any():
        raise reading.error("it gives no cost between two different sites. Check its columns.")
    shape = len(site_ids), len(site_ids)
    given = least_of_each_pair(reading, pairs, cells, pairs.numbers.values, kept, shape)
    costs = _both_directions(reading, given, site_ids)
    if left_out := (np.isnan(costs).sum() - len(costs)) // 2:
        reading.note(
            f"it has no cost for {counted(left_out, 'link')}. These take the scenario's cost per "
            "km and per link, and cannot be built while both of those are 0."
        )
    if free := np.count_nonzero(costs == 0) // 2:
        reading.note(f"a cost of 0 makes {counted(free, 'link')} free. A blank leaves a link out.")
    return costs


def _both_directions(reading: Reading, given: Floats, site_ids: Sequence[str]) -> Floats:
    """A link runs both ways, so two figures for it are either its halves or the same whole."""
    twice = ~np.isnan(given + given.T)
    either = np.fmax(given, given.T)
    if not twice.any():
        return either
    differing = np.argwhere(twice & ~np.isclose(given, given.T, rtol=1e-9, atol=0))
    guess = "sum" if len(differing) else "whole"
    if reading.decide("directions", "A figure covers", _DIRECTIONS, guess=guess) == "sum":
        reading.note("a link given in both directions costs the sum of the two figures.")
        return np.where(twice, given + given.T, either)
    if len(differing):
        one, other = differing[0]
        raise reading.error(
            f"{quoted(site_ids[one])} to {quoted(site_ids[other])} costs "
            f"{amount(given[one, other])} but the way back {amount(given[other, one])}, so they "
            "cannot both be the whole link's cost. Make them equal, or have both directions added."
        )
    reading.note("a link given in both directions, with the same figure, is paid once.")
    return either
