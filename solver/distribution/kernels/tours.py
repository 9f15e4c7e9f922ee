"""Editing tours, and undoing the edits."""

import numpy as np

from solver.arrays import Ints
from solver.distribution.kernels.compiling import inner
from solver.distribution.kernels.state import Network, Records, Search, Tours


@inner
def uniform(run: Records) -> float:
    """From 0 up to 1, by Knuth's 64-bit linear congruential generator."""
    state = np.uint64(run.random) * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    run.random = np.int64(state)
    return float(np.int64(state >> np.uint64(11))) * 2.0**-53


@inner
def below(run: Records, count: int) -> int:
    return int(uniform(run) * count)


@inner
def added_excess(load: float, extra: float, capacity: float) -> float:
    """How much further over the capacity `extra` takes `load`; negative for a relief."""
    return max(load + extra - capacity, 0.0) - max(load - capacity, 0.0)


@inner
def position_of(tours: Tours, customer: int) -> int:
    tour, position = tours.tour_of[customer], 1
    while tours.stops[tour, position] != customer:
        position += 1
    return position


@inner
def free_slot(search: Search) -> int:
    """The caller knows that the fleet has a vehicle left."""
    run, tour = search.run[0], 0
    while search.tours.summary[tour].size:
        tour += 1
    run.extent = max(run.extent, tour + 1)
    return tour


@inner
def unbook(search: Search, tour: int) -> None:
    """Call before changing a tour's stops, and `book` afterwards."""
    run, summary = search.run[0], search.tours.summary[tour]
    if not summary.touched:
        summary.touched = 1
        search.touched[run.touched] = tour
        run.touched += 1
    if summary.size:
        tally = search.tally[search.tours.stops[tour, 0]]
        tally.load -= summary.load
        tally.tours -= 1


@inner
def book(network: Network, search: Search, tour: int, size: int) -> None:
    """Close a tour whose depot and `size` customers are written, and total it afresh."""
    tours = search.tours
    stops, summary = tours.stops[tour], tours.summary[tour]
    stops[size + 1] = stops[0]
    load = cost = 0.0
    for position in range(size + 1):
        place = stops[position]
        leg = network.cost[place, stops[position + 1]]
        tours.legs[tour, position] = leg
        tours.tour_of[place] = tour
        cost += leg
        load += network.demand[place]
    summary.size, summary.load, summary.cost = size, load, cost
    if size:
        search.tally[stops[0]].load += load
        search.tally[stops[0]].tours += 1


@inner
def recount(search: Search) -> None:
    """Total the depots from their tours, so that fractional loads cannot drift."""
    tours = search.tours
    for depot in tours.depots:
        search.tally[depot].load, search.tally[depot].tours = 0.0, 0
    for tour in range(search.run[0].extent):
        if tours.summary[tour].size:
            tally = search.tally[tours.stops[tour, 0]]
            tally.load += tours.summary[tour].load
            tally.tours += 1


@inner
def copy_touched(search: Search, source: Tours, target: Tours) -> None:
    """Accept or undo the edits since the last call, according to the direction."""
    run = search.run[0]
    for index in range(run.touched):
        tour = search.touched[index]
        search.tours.summary[tour].touched = 0
        target.summary[tour] = source.summary[tour]
        for position in range(source.summary[tour].size + 2):
            place = source.stops[tour, position]
            target.stops[tour, position] = place
            target.legs[tour, position] = source.legs[tour, position]
            search.tours.tour_of[place] = tour
    for index in range(len(source.depots)):
        target.depots[index] = source.depots[index]
    run.touched = 0


@inner
def read_sequence(network: Network, search: Search, sequence: Ints) -> None:
    """Fill the empty slots of a new search."""
    start = 0
    for end in range(1, len(sequence) + 1):
        if end == len(sequence) or sequence[end] < len(network.depots):
            tour = free_slot(search)
            unbook(search, tour)
            for index in range(start, end):
                search.tours.stops[tour, index - start] = sequence[index]
            book(network, search, tour, end - start - 1)
            start = end


@inner
def write_sequence(tours: Tours, extent: int, sequence: Ints) -> int:
    """Returns its length."""
    length = 0
    for tour in range(extent):
        if tours.summary[tour].size:
            for position in range(tours.summary[tour].size + 1):
                sequence[length] = tours.stops[tour, position]
                length += 1
    return length
