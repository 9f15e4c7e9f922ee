"""The first echelon: the cheapest way to supply the satellites in a given order.

The order is cut into convoys. Within one, a truck calls at satellite after satellite until it is
empty, and the next truck takes over at the satellite where that happened. This gives split
deliveries and full loads out and back, and can always make do with the fewest trucks.
"""

import math

from solver.arrays import Ints
from solver.distribution.kernels.compiling import entry, inner
from solver.distribution.kernels.state import TRUCKS, Network, Records, Search
from solver.distribution.kernels.tours import below, uniform
from solver.distribution.problem import TOLERANCE


@inner
def round_trip(network: Network, satellite: int) -> float:
    there, back = network.trunk_cost[0, satellite + 1], network.trunk_cost[satellite + 1, 0]
    return network.fleets[TRUCKS].fixed_cost + there + back


@inner
def supply(network: Network, search: Search, overflow_price: float) -> tuple[float, int, int]:
    """The cost of supplying the tallied loads, and the last stage's row and column.

    A convoy may save its last truck by paying for the overflow. Row `i` of the stages has served
    the first `i` satellites with a load, which are left in `search.spare`; the column counts the
    trucks used beyond the fewest, where the fleet is too small to ignore that.
    """
    fleet, stages, calls = network.fleets[TRUCKS], search.stages, search.spare
    count, total = 0, 0.0
    for satellite in search.tours.depots:
        if search.tally[satellite].load > 0:
            calls[count] = satellite
            count += 1
            total += search.tally[satellite].load
    spare_trucks = max(fleet.count - math.ceil(total / fleet.capacity), 0)
    limited = spare_trucks < count - 1
    columns = spare_trucks + 1 if limited else 1
    for row in range(count + 1):
        for column in range(columns):
            stages[row, column].cost = math.inf
    stages[0, 0].cost = 0.0

    before = 0.0
    for start in range(count):
        path, load, trucks, last_truck, here = fleet.fixed_cost, 0.0, 1, 0.0, 0
        for end in range(start, count):
            satellite = calls[end]
            path += network.trunk_cost[here, satellite + 1]
            here = satellite + 1
            load += search.tally[satellite].load
            needed = math.ceil(load / fleet.capacity)
            if needed > trucks:
                last_truck = round_trip(network, satellite)
                path += (needed - trucks) * last_truck
                trucks = needed
            cost, overflow = path + network.trunk_cost[here, 0], 0.0
            last_load = load - (trucks - 1) * fleet.capacity
            if overflow_price * last_load < last_truck:
                cost, overflow = cost - last_truck + overflow_price * last_load, last_load
            wasted = 0
            if limited:
                fewest = math.ceil((before + load) / fleet.capacity)
                wasted = max(math.ceil(before / fleet.capacity) + trucks - fewest, 0)
            for column in range(columns - wasted):
                stage = stages[end + 1, column + wasted]
                if stages[start, column].cost + cost < stage.cost:
                    stage.cost, stage.overflow = stages[start, column].cost + cost, overflow
                    stage.start, stage.column = start, column
                    stage.trucks = trucks - (overflow > 0)
            if load >= trucks * fleet.capacity * (1 - 2 * TOLERANCE):
                break  # The last truck is empty, so it has no reason to drive on.
        before += search.tally[calls[start]].load

    best = 0
    for column in range(columns):
        if stages[count, column].cost < stages[count, best].cost:
            best = column
    return stages[count, best].cost, count, best


@inner
def note_convoys(network: Network, search: Search, row: int, column: int) -> bool:
    """Write the convoys that `supply` has just chosen into the tally. Does any overflow?"""
    for satellite in search.tours.depots:
        search.tally[satellite].convoy, search.tally[satellite].trunk_capacity = satellite, 0.0
    overflows = False
    while row:
        stage = search.stages[row, column]
        first = search.spare[stage.start]
        search.tally[first].trunk_capacity = stage.trucks * network.fleets[TRUCKS].capacity
        for index in range(stage.start, row):
            search.tally[search.spare[index]].convoy = first
        overflows |= stage.overflow > 0
        row, column = stage.start, stage.column
    return overflows


@inner
def shuffle_calls(run: Records, order: Ints) -> None:
    """Reverse a stretch of the order, or move one of its ends to the other end."""
    first, last = below(run, len(order)), below(run, len(order))
    step = 1 if first < last else -1
    if uniform(run) < 0.5:
        for index in range(first, last, step):
            order[index], order[index + step] = order[index + step], order[index]
    else:
        for offset in range(0, step * ((abs(last - first) + 1) // 2), step):
            one, other = first + offset, last - offset
            order[one], order[other] = order[other], order[one]


@entry
def plan_trunk(network: Network, search: Search, tries: int) -> float:
    """Improve the order of calls for the tallied loads, note the convoys and return their cost."""
    order, kept = search.tours.depots, search.accepted.depots
    best = math.inf
    for attempt in range(tries + 2):
        if 0 < attempt <= tries:
            for _ in range(1 + attempt % 2):
                shuffle_calls(search.run[0], order)
        cost, row, column = supply(network, search, math.inf)
        source, target = (order, kept) if cost <= best else (kept, order)
        for index in range(len(order)):
            target[index] = source[index]
        best = min(best, cost)
    note_convoys(network, search, row, column)
    return best
