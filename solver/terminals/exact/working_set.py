"""The routes that the relaxation holds explicitly, and the pass that prices all the others.

A route uses two sites and, where links are chosen, a link. A slot is one pair's use of one asset:
the share of the pair that uses the asset may not exceed the share of the asset that is built.
The slot's multiplier is a toll that only this pair pays.
"""

from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints, Mask, kernel
from solver.terminals.pricing import Network


class WorkingSet(NamedTuple):
    pair: Ints
    """(members,) the pairs that have a route or a toll here, rising."""
    first_route: Ints
    """(members + 1,)"""
    first_slot: Ints
    """(members + 1,)"""
    slots: Ints
    """(2 or 3, routes) each route's slots: its sites, then its link."""
    cost: Floats
    """(routes,) per unit, in the cheaper direction."""
    share: Floats
    """(routes,) of the pair's quantity."""
    asset: Ints
    """(slots,)"""
    toll: Floats
    """(slots,) per unit."""


class Tariff(NamedTuple):
    """What every pair pays, apart from its own tolls."""

    price: Floats
    """(assets,) of capacity; inf for an asset that cannot be built."""
    tolled: Mask
    """(assets,) undecided ones. A toll on any other could only lower the bound."""
    link_at: Ints
    """(sites, sites), or empty where all terminals are connected."""
    onward: Floats
    """(destinations, sites) the least priced cost from an entry to the destination."""
    inward: Floats
    """(origins, sites) the least priced cost from the origin to an exit."""


class Intake(NamedTuple):
    margin: float
    """A route is worth holding if it costs at most this much more than its pair's best."""
    most_new: int
    """Per pair and pass."""


def empty(width: int) -> WorkingSet:
    none, start = np.empty(0), np.zeros(1, np.int64)
    slots, assets = np.empty((width, 0), np.uint32), np.empty(0, np.uint32)
    return WorkingSet(np.empty(0, np.int64), start, start, slots, none, none, assets, none)


@kernel
def _reachable(drayage: Floats, price: Floats) -> tuple[Ints, Ints]:
    """Each zone's usable sites, and how many it has."""
    sites, count = np.empty(drayage.shape, np.uint32), np.zeros(len(drayage), np.int64)
    for zone in range(len(drayage)):
        for site in range(drayage.shape[1]):
            sites[zone, count[zone]] = site
            count[zone] += drayage[zone, site] + price[site] < np.inf
    return sites, count


@kernel
def reprice(
    network: Network, tariff: Tariff, old: WorkingSet, intake: Intake, halt: Mask
) -> tuple[WorkingSet, float]:
    """A fresh working set, and what all pairs pay on their cheapest routes, held or not.

    Gives up, with a payment of -inf, once `halt[0]` is set.
    """
    pairs, sites, width = len(network.quantity), len(network.rail), len(old.slots)
    most_routes = len(old.cost) + intake.most_new * pairs
    most_slots = len(old.toll) + width * intake.most_new * pairs
    new = WorkingSet(
        np.empty(pairs, np.int64),
        np.zeros(pairs + 1, np.int64),
        np.zeros(pairs + 1, np.int64),
        np.empty((width, most_routes), np.uint32),
        np.empty(most_routes),
        np.empty(most_routes),
        np.empty(most_slots, np.uint32),
        np.empty(most_slots),
    )
    entries, entry_count = _reachable(network.access, tariff.price)
    exits, exit_count = _reachable(network.egress, tariff.price)
    charge = tariff.price.copy()
    slot_of = np.full(len(charge), -1)
    held_by = np.full((sites, sites), -1, np.int32)
    near_exits, near_exit_cost = np.empty(sites, np.uint32), np.empty(sites)
    found = np.empty((intake.most_new + 1, 3), np.uint32)
    found_value = np.empty(intake.most_new + 1)
    old_value = np.empty(len(old.cost))
    member = members = routes = slots = 0
    paid = 0.0

    for pair in range(pairs):
        if halt[0]:
            return old, -np.inf
        origin, destination = network.origin[pair], network.destination[pair]
        first_route = last_route = first_slot = last_slot = 0
        if member < len(old.pair) and old.pair[member] == pair:
            first_route, last_route = old.first_route[member], old.first_route[member + 1]
            first_slot, last_slot = old.first_slot[member], old.first_slot[member + 1]
            member += 1

        for slot in range(first_slot, last_slot):
            asset = old.asset[slot]
            if old.toll[slot] > 0 and tariff.tolled[asset]:
                charge[asset] += old.toll[slot]
                slot_of[asset], new.asset[slots], new.toll[slots] = slots, asset, old.toll[slot]
                slots += 1
        best = network.road[pair]
        for route in range(first_route, last_route):
            value = old.cost[route]
            for end in range(width):
                value += charge[old.asset[old.slots[end, route]]]
            old_value[route], best = value, min(best, value)
            k, m = old.asset[old.slots[0, route]], old.asset[old.slots[1, route]]
            held_by[k, m] = held_by[m, k] = pair

        # Only sites that could beat the limit with their best untolled partner are combined.
        limit, count, near = best + intake.margin, 0, 0
        for place in range(exit_count[destination]):
            m = exits[destination, place]
            near_exits[near], near_exit_cost[near] = m, charge[m] + network.egress[destination, m]
            near += tariff.inward[origin, m] + near_exit_cost[near] < limit
        for place in range(entry_count[origin] if near else 0):
            k = entries[origin, place]
            start = network.access[origin, k] + charge[k]
            if start + tariff.onward[destination, k] >= limit:
                continue
            for other in range(near):
                m = near_exits[other]
                value = start + network.rail[k, m] + near_exit_cost[other]
                if value >= limit or held_by[k, m] == pair:
                    continue
                link = tariff.link_at[k, m] if width == 3 else 0
                value += charge[link] if width == 3 else 0.0
                cost = (
                    network.access[origin, k] + network.rail[k, m] + network.egress[destination, m]
                )
                back = (
                    network.access[origin, m] + network.rail[m, k] + network.egress[destination, k]
                )
                if value >= limit or cost >= network.road[pair] or (back, m) < (cost, k):
                    continue
                rank = count
                while rank > 0 and found_value[rank - 1] > value:
                    found_value[rank] = found_value[rank - 1]
                    for end in range(3):
                        found[rank, end] = found[rank - 1, end]
                    rank -= 1
                found_value[rank], found[rank, 0], found[rank, 1], found[rank, 2] = (
                    value,
                    k,
                    m,
                    link,
                )
                count = min(count + 1, intake.most_new)
                if count == intake.most_new:
                    limit = found_value[count - 1]
        paid += network.quantity[pair] * (min(best, found_value[0]) if count else best)

        for route in range(first_route, last_route + count):
            fresh = route - last_route
            if fresh >= 0:
                k, m = found[fresh, 0], found[fresh, 1]
                cost = (
                    network.access[origin, k] + network.rail[k, m] + network.egress[destination, m]
                )
                new.cost[routes], new.share[routes] = cost, 0.0
            elif old_value[route] < (np.inf if old.share[route] > 0 else best + intake.margin):
                new.cost[routes], new.share[routes] = old.cost[route], old.share[route]
            else:
                continue
            for end in range(width):
                asset = found[fresh, end] if fresh >= 0 else old.asset[old.slots[end, route]]
                if slot_of[asset] < 0:
                    slot_of[asset], new.asset[slots], new.toll[slots] = slots, asset, 0.0
                    slots += 1
                new.slots[end, routes] = slot_of[asset]
            routes += 1
        if slots > new.first_slot[members]:
            for slot in range(new.first_slot[members], slots):
                asset = new.asset[slot]
                charge[asset], slot_of[asset] = tariff.price[asset], -1
            new.pair[members] = pair
            members += 1
            new.first_route[members], new.first_slot[members] = routes, slots

    return WorkingSet(
        new.pair[:members].copy(),
        new.first_route[: members + 1].copy(),
        new.first_slot[: members + 1].copy(),
        new.slots[:, :routes].copy(),
        new.cost[:routes].copy(),
        new.share[:routes].copy(),
        new.asset[:slots].copy(),
        new.toll[:slots].copy(),
    ), paid
