"""Kernels that find every pair's cheapest way when each terminal charges a price per unit.

Any prices of 0 or more give a lower bound on a layout's transport cost: what the pairs pay, less
the worth of all capacity at those prices.
"""

from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints, kernel

ROAD = -1
"""In place of an entry or exit site."""
ROUNDING = 1e-14
"""The share of its terms that a bound gives up, since huge ones can cancel and leave only noise."""


class Network(NamedTuple):
    """The pairs that rail could serve, sorted by origin and then destination, and their costs."""

    first_pair: Ints
    """(origins + 1,) where each origin's pairs start."""
    origin: Ints
    """(pairs,) a row of `access`."""
    destination: Ints
    """(pairs,) a row of `egress`."""
    quantity: Floats
    road: Floats
    """(pairs,) always finite: a pair without a road has a prohibitive cost."""
    access: Floats
    """(origins, sites)"""
    rail: Floats
    """(sites, sites), with inf on the diagonal."""
    egress: Floats
    """(destinations, sites)"""


class Choice(NamedTuple):
    """Each pair's cheapest way at some prices."""

    entry: Ints
    exit: Ints
    value: Floats
    """(pairs,) unit cost, prices included."""
    load: Floats
    """(sites,)"""


@kernel
def best_legs(drayage: Floats, rail: Floats, prices: Floats) -> tuple[Floats, Ints]:
    """For each zone and far site, the least drayage[zone, near] + prices[near] + rail[near, far].

    Returns the costs and the near sites, both (zones, sites).
    """
    zones, sites = drayage.shape
    cost = np.full((zones, sites), np.inf)
    via = np.zeros((zones, sites), np.int64)
    for zone in range(zones):
        least, through = cost[zone], via[zone]
        for near in range(sites):
            start = drayage[zone, near] + prices[near]
            if start < np.inf:
                onward = rail[near]
                for far in range(sites):
                    offer = start + onward[far]
                    better = offer < least[far]
                    through[far] = near if better else through[far]
                    least[far] = offer if better else least[far]
    return cost, via


@kernel
def cheapest(network: Network, prices: Floats) -> Choice:
    pairs, sites = len(network.quantity), len(prices)
    choice = Choice(
        np.full(pairs, ROAD), np.full(pairs, ROAD), network.road.copy(), np.zeros(sites)
    )
    from_entry, exit_of = best_legs(network.egress, network.rail.T.copy(), prices)
    onward = from_entry.T.copy()
    for origin in range(len(network.access)):
        first, last = network.first_pair[origin], network.first_pair[origin + 1]
        low, high = network.destination[first], network.destination[last - 1] + 1
        # A run of destinations at a time, so that the innermost loop vectorises.
        least, through = np.full(high - low, np.inf), np.zeros(high - low, np.int64)
        for entry in range(sites):
            start = network.access[origin, entry] + prices[entry]
            if start < np.inf:
                rest = onward[entry, low:high]
                for place in range(len(least)):
                    offer = start + rest[place]
                    better = offer < least[place]
                    through[place] = entry if better else through[place]
                    least[place] = offer if better else least[place]
        for pair in range(first, last):
            place = network.destination[pair] - low
            if least[place] < network.road[pair]:
                entry = through[place]
                exit_ = exit_of[low + place, entry]
                choice.entry[pair], choice.exit[pair] = entry, exit_
                choice.value[pair] = least[place]
                choice.load[entry] += network.quantity[pair]
                choice.load[exit_] += network.quantity[pair]
    return choice


@kernel
def priced_bound(network: Network, choice: Choice, capacity: Floats, prices: Floats) -> float:
    bound = 0.0
    for pair in range(len(choice.value)):
        bound += network.quantity[pair] * choice.value[pair]
    for site in range(len(prices)):
        if prices[site] > 0:
            bound -= prices[site] * capacity[site] * (1 + ROUNDING)
    return bound


class Ascent(NamedTuple):
    """The state of a search for the prices with the best bound. All (sites,), changed in place."""

    prices: Floats
    best_prices: Floats
    floor: Floats
    stride: Floats
    """Signed: each price's last move."""


@kernel
def ascend(
    network: Network, capacity: Floats, ascent: Ascent, best: float, steps: int, enough: float
) -> tuple[float, Choice]:
    """Raise the prices of overfull terminals and lower the others'.

    Each price has its own stride, which grows while its direction holds, so no scale is needed.
    Returns the best bound, which was `best` before, and the last choice. Ends early at `enough`.
    """
    prices, stride = ascent.prices, ascent.stride
    while True:
        choice = cheapest(network, prices)
        bound = priced_bound(network, choice, capacity, prices)
        if bound > best:
            best = bound
            for site in range(len(prices)):
                ascent.best_prices[site] = prices[site]
        moved = False
        for site in range(len(prices)):
            excess = choice.load[site] - capacity[site]
            if excess > 0 or (excess < 0 and prices[site] > ascent.floor[site]):
                stride[site] *= 1.25 if (excess > 0) == (stride[site] > 0) else -0.6
                prices[site] = max(ascent.floor[site], prices[site] + stride[site])
                moved = True
        steps -= 1
        if steps <= 0 or best >= enough or not moved:
            return best, choice
