"""Ruin and recreate by string removal (Christiaens and Vanden Berghe 2020), with many depots."""

import math

from solver.distribution.kernels.compiling import inner
from solver.distribution.kernels.state import DEPOTS, TRUCKS, VEHICLES, Network, Search
from solver.distribution.kernels.tours import (
    added_excess,
    below,
    book,
    free_slot,
    position_of,
    unbook,
    uniform,
)
from solver.distribution.kernels.trunk import round_trip

_MEAN_REMOVED = 10
_LONGEST_STRING = 10
_BLINK = 0.01
"""The chance of overlooking a position, which varies otherwise equal repairs."""


@inner
def tour_count(search: Search) -> int:
    count = 0
    for depot in search.tours.depots:
        count += search.tally[depot].tours
    return count


@inner
def ruin(network: Network, search: Search, centre: int) -> None:
    """Remove one string of customers from each of a few tours near `centre`."""
    run, tours = search.run[0], search.tours
    customers = len(network.demand) - len(network.depots)
    longest = min(float(_LONGEST_STRING), customers / tour_count(search))
    strings = int(uniform(run) * (4 * _MEAN_REMOVED / (1 + longest) - 1) + 1)
    cut = 0
    for customer in network.neighbours[centre]:
        tour = tours.tour_of[customer]
        fresh = tour >= 0
        for index in range(cut):
            fresh &= search.spare[index] != tour
        if fresh:
            length = int(uniform(run) * min(tours.summary[tour].size, longest) + 1)
            _remove_string(network, search, customer, length)
            search.spare[cut] = tour
            cut += 1
            if cut == strings:
                break


@inner
def _remove_string(network: Network, search: Search, customer: int, length: int) -> None:
    """Half the time, a stretch in the middle of the string stays."""
    run, tours = search.run[0], search.tours
    tour, position = tours.tour_of[customer], position_of(tours, customer)
    stops, size = tours.stops[tour], tours.summary[tour].size
    staying = 0
    if 1 < length < size and uniform(run) < 0.5:
        staying = 1 + below(run, size - length)
    span = length + staying
    earliest, latest = max(1, position - span + 1), min(position, size - span + 1)
    first = earliest + below(run, latest - earliest + 1)
    stays_from = first + 1 + below(run, length - 1)
    unbook(search, tour)
    kept = first
    for index in range(first, size + 1):
        place = stops[index]
        if index >= first + span or stays_from <= index < stays_from + staying:
            stops[kept] = place
            kept += 1
        else:
            tours.tour_of[place] = -1
            search.removed[run.removed] = place
            run.removed += 1
    book(network, search, tour, kept - 1)


@inner
def _sort_removed(network: Network, search: Search) -> None:
    """At random, largest first, farthest from a depot first, or nearest first: 4 to 4 to 2 to 1."""
    run, removed, keys = search.run[0], search.removed, search.sort_keys
    rule = below(run, 11)
    for index in range(run.removed):
        customer = removed[index]
        if rule < 4:
            key = uniform(run)
        elif rule < 8:
            key = -network.demand[customer]
        else:
            key = math.inf
            for depot in search.tours.depots:
                key = min(key, network.cost_to[customer, depot])
            key = -key if rule < 10 else key
        slot = index
        while slot and keys[slot - 1] > key:
            keys[slot], removed[slot] = keys[slot - 1], removed[slot - 1]
            slot -= 1
        keys[slot], removed[slot] = key, customer


@inner
def _price_depots(network: Network, search: Search, demand: float) -> None:
    """What this much more demand would cost at each depot, apart from the driving."""
    tally = search.tally
    for depot in search.tours.depots:
        excess = added_excess(tally[depot].load, demand, network.depots[depot].capacity)
        handling = demand * network.depots[depot].handling
        tally[depot].surcharge = handling + search.prices[DEPOTS].value * excess
        tally[depot].trunk_room = tally[depot].trunk_capacity
    if network.trunk_cost.size == 0:
        return
    for depot in search.tours.depots:
        tally[tally[depot].convoy].trunk_room -= tally[depot].load
    for depot in search.tours.depots:
        convoy = tally[tally[depot].convoy]
        if convoy.trunk_capacity > 0:
            excess = min(max(demand - convoy.trunk_room, 0.0), demand)
            extra = min(search.prices[TRUCKS].value * excess, round_trip(network, depot))
            tally[depot].surcharge += extra
        elif tally[depot].tours == 0:
            tally[depot].surcharge += round_trip(network, depot)


@inner
def recreate(network: Network, search: Search, new_tour: bool) -> None:
    """Put each removed customer where it costs least; with `new_tour`, the first rides alone."""
    run, tours, fleet = search.run[0], search.tours, network.fleets[VEHICLES]
    price, longest = search.prices[VEHICLES].value, tours.stops.shape[1] - 2
    _sort_removed(network, search)
    for index in range(run.removed):
        customer = search.removed[index]
        demand = network.demand[customer]
        arriving, leaving = network.cost_to[customer], network.cost[customer]
        _price_depots(network, search, demand)

        best, best_depot, best_tour, best_position = math.inf, -1, -1, 0
        if tour_count(search) < fleet.count:
            for depot in tours.depots:
                tally = search.tally[depot]
                cost = fleet.fixed_cost + arriving[depot] + leaving[depot] + tally.surcharge
                if cost < best and tally.tours < network.depots[depot].vehicle_limit:
                    best, best_depot = cost, depot
        alone = new_tour and index == 0 and best_depot >= 0
        for tour in range(0 if alone else run.extent):
            summary = tours.summary[tour]
            extra = price * min(max(summary.load + demand - fleet.capacity, 0.0), demand)
            if extra >= best or not 0 < summary.size < longest:
                continue
            stops, legs = tours.stops[tour], tours.legs[tour]
            extra += search.tally[stops[0]].surcharge
            if extra >= best:
                continue
            for position in range(summary.size + 1):
                detour = arriving[stops[position]] + leaving[stops[position + 1]] - legs[position]
                if extra + detour < best and (best == math.inf or uniform(run) >= _BLINK):
                    best, best_tour, best_position = extra + detour, tour, position

        if best_tour < 0:
            best_tour = free_slot(search)
            tours.stops[best_tour, 0] = best_depot
        stops, size = tours.stops[best_tour], tours.summary[best_tour].size
        unbook(search, best_tour)
        for position in range(size, best_position, -1):
            stops[position + 1] = stops[position]
        stops[best_position + 1] = customer
        book(network, search, best_tour, size + 1)
    run.removed = 0


@inner
def rehome(network: Network, search: Search, tour: int) -> None:
    """Join a tour's ends, and break the ring open where it suits the better of two depots."""
    run, tours = search.run[0], search.tours
    stops, size = tours.stops[tour], tours.summary[tour].size
    unbook(search, tour)
    best, best_depot, best_cut = math.inf, stops[0], size
    for _ in range(1 + len(tours.depots) // 3):
        depot = tours.depots[below(run, len(tours.depots))]
        if search.tally[depot].tours >= network.depots[depot].vehicle_limit:
            continue
        for cut in range(1, size + 1):
            last, first = stops[cut], stops[cut + 1 if cut < size else 1]
            cost = network.cost_to[depot, last] + network.cost[depot, first]
            cost -= network.cost[last, first]
            if cost < best and (depot != stops[0] or cut < size):
                best, best_depot, best_cut = cost, depot, cut
    for index in range(size):
        search.spare[index] = stops[1 + (best_cut + index) % size]
    stops[0] = best_depot
    for index in range(size):
        stops[1 + index] = search.spare[index]
    book(network, search, tour, size)


@inner
def exchange(
    network: Network, search: Search, one: tuple[int, int, int], other: tuple[int, int, int]
) -> None:
    """Swap two strings, each given as tour, first position and length, which may be 0.

    Within one tour, they must not touch.
    """
    if one[1] < other[1]:
        # The later string is replaced first, so that the earlier one stays where it is.
        one, other = other, one
    tours, spare = search.tours, search.spare
    for index in range(other[2]):
        spare[index] = tours.stops[other[0], other[1] + index]
    for index in range(one[2]):
        spare[other[2] + index] = tours.stops[one[0], one[1] + index]
    for (tour, first, length), offset, incoming in ((one, 0, other[2]), (other, other[2], one[2])):
        stops, size = tours.stops[tour], tours.summary[tour].size
        unbook(search, tour)
        following, shift = size + 1 - first - length, incoming - length
        for step in range(following):
            index = size - step if shift > 0 else first + length + step
            stops[index + shift] = stops[index]
        for index in range(incoming):
            stops[first + index] = spare[offset + index]
        book(network, search, tour, size + shift)


@inner
def reverse(network: Network, search: Search, tour: int, first: int, last: int) -> None:
    stops = search.tours.stops[tour]
    unbook(search, tour)
    for offset in range((last - first + 1) // 2):
        stops[first + offset], stops[last - offset] = stops[last - offset], stops[first + offset]
    book(network, search, tour, search.tours.summary[tour].size)


@inner
def link(network: Network, search: Search, customer: int, successor: int) -> None:
    """Make two customers consecutive by 2-opt: reverse a stretch, or swap two tours' tails."""
    tours = search.tours
    tour, other = tours.tour_of[customer], tours.tour_of[successor]
    if tour != other and uniform(search.run[0]) < 0.5:
        # Reversing first reaches the other way of joining two tours.
        reverse(network, search, other, 1, tours.summary[other].size)
    here, there = position_of(tours, customer), position_of(tours, successor)
    if tour == other:
        reverse(network, search, tour, min(here, there) + 1, max(here, there))
        return
    tail, other_tail = tours.summary[tour].size - here, tours.summary[other].size - there + 1
    if max(here + other_tail, there - 1 + tail) <= tours.stops.shape[1] - 2:
        exchange(network, search, (tour, here + 1, tail), (other, there, other_tail))
