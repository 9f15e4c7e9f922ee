"""The arrays that the kernels work on."""

from typing import Any, NamedTuple

import numpy as np

from solver.arrays import Floats, Ints

Records = Any
"""A structured array, or one row of it, whose fields the kernels use as attributes."""


def _record(floats: str, ints: str = "") -> np.dtype:
    fields = [(name, "f8") for name in floats.split()] + [(name, "i8") for name in ints.split()]
    return np.dtype(fields, align=True)


DEPOT = _record("capacity opening handling", "vehicle_limit locked_open")
FLEET = _record("capacity fixed_cost no_way", "count")
"""`no_way` is what an impossible leg costs: more than any real plan."""
TOUR = _record("load cost", "size touched")
TALLY = _record("load surcharge trunk_capacity trunk_room", "tours convoy")
"""Per depot. A *convoy* is a run of satellites that share trucks, named after the first."""
STAGE = _record("cost overflow", "start column trucks")
PRICE = _record("value least most", "broken broken_for")
"""What one unit over a capacity costs the search, and whether it is paying that now."""
POOLED = _record("cost merit", "key size")
MOVE = _record(
    "change largest_change frequency_price",
    "reverses tour first length other_tour other_first other_length",
)
RUN = _record(
    "objective best_cost opening_cost", "random iteration extent removed touched best_length"
)
"""`extent` is one past the last tour slot in use; `removed` and `touched` are list lengths."""

VEHICLES, DEPOTS, TRUCKS = range(3)
"""Positions in `Network.fleets` (vehicles and trucks) and `Search.prices` (all three)."""


class Network(NamedTuple):
    """A problem in finite costs. Capacities include the tolerance."""

    cost: Floats
    """(places, places) from row to column."""
    cost_to: Floats
    """Its transpose, so that both directions read along a row."""
    demand: Floats
    """(places,)"""
    neighbours: Ints
    """(places, few) the nearest customers, nearest first."""
    depots: Records
    fleets: Records
    trunk_cost: Floats
    """(1 + satellites, 1 + satellites), the source first; empty for one echelon."""


class Tours(NamedTuple):
    """A solution in slots, one per vehicle. A slot of size 0 is free."""

    stops: Ints
    """(slots, longest + 2) the depot, the customers, the depot again."""
    legs: Floats
    """(slots, longest + 2) the cost from each stop to the next."""
    summary: Records
    tour_of: Ints
    """(places,) a customer's slot, or -1."""
    depots: Ints
    """The depots that the search may use, in the order in which trucks call at them."""


class Search(NamedTuple):
    """One thread's working memory."""

    run: Records
    tours: Tours
    accepted: Tours
    """What `tours` goes back to when a move is rejected."""
    tally: Records
    prices: Records
    stages: Records
    """The table of the trunk's dynamic program."""
    removed: Ints
    touched: Ints
    spare: Ints
    sort_keys: Floats
    best: Ints
    """The best feasible sequence."""
    best_depots: Ints


class Pool(NamedTuple):
    """A hash table of the tours met in good solutions. `merit` is the best such solution's cost."""

    entries: Records
    stops: Ints
    """(entries, longest + 1) the depot, then the customers."""


def new_search(network: Network, depots: Ints, longest: int, seed: int) -> Search:
    """Empty tours of up to `longest` customers from `depots`."""
    places, depot_count = len(network.demand), len(network.depots)
    slots = int(network.fleets[VEHICLES]["count"])

    def tours() -> Tours:
        return Tours(
            np.zeros((slots, longest + 2), np.int64),
            np.zeros((slots, longest + 2)),
            np.zeros(slots, TOUR),
            np.full(places, -1, np.int64),
            np.array(depots, np.int64),
        )

    run, tally = np.zeros(1, RUN), np.zeros(depot_count, TALLY)
    run["random"], run["best_cost"] = seed, np.inf
    run["opening_cost"] = network.depots["opening"][depots].sum()
    tally["convoy"], tally["trunk_capacity"] = np.arange(depot_count), np.inf
    stages = len(depots) + 1 if network.trunk_cost.size else 0
    return Search(
        run,
        tours(),
        tours(),
        tally,
        prices=np.zeros(3, PRICE),
        stages=np.zeros((stages, stages), STAGE),
        removed=np.zeros(places, np.int64),
        touched=np.zeros(slots, np.int64),
        spare=np.zeros(2 * places, np.int64),
        sort_keys=np.zeros(places),
        best=np.zeros(2 * places, np.int64),
        best_depots=np.array(depots, np.int64),
    )


def new_pool(entries: int, longest: int) -> Pool:
    return Pool(np.zeros(entries, POOLED), np.zeros((entries, longest + 1), np.int64))
