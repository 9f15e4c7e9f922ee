"""The granular tabu search of Escobar, Linfati and Toth (2012)."""

import math
from typing import NamedTuple

from solver.arrays import Ints
from solver.distribution.kernels.annealing import keep_if_best, reprice, totals, with_opening
from solver.distribution.kernels.compiling import entry, inner
from solver.distribution.kernels.moves import exchange, reverse, tour_count
from solver.distribution.kernels.state import DEPOTS, VEHICLES, Network, Records, Search
from solver.distribution.kernels.tours import added_excess, below, copy_touched, position_of

_TENURE = 3, 8
_FREQUENCY_WEIGHT = 0.01
"""The paper's scaling factor g."""

_String = tuple[int, int, int]
"""A tour, a first position and a length."""


class Memory(NamedTuple):
    tabu_until: Ints
    """A hash table of arcs: the iteration from which each may come back."""
    moved: Ints
    """(places,) how often each customer's move was chosen."""
    state: Records
    """The chosen move, and the largest change of the objective so far."""


@inner
def _arc(memory: Memory, tail: int, head: int) -> int:
    return (min(tail, head) * 40_503 + max(tail, head)) % len(memory.tabu_until)


@inner
def _replacement(
    network: Network, search: Search, memory: Memory, old: _String, new: _String
) -> tuple[float, float, bool]:
    """Putting `new` in place of `old`: the change in cost, the load of `new`, and if it is tabu."""
    tours, now = search.tours, search.run[0].iteration
    tour, first, length = old
    before, after = tours.stops[tour, first - 1], tours.stops[tour, first + length]
    change = -tours.legs[tour, first - 1] - (tours.legs[tour, first + length - 1] if length else 0)
    if new[2] == 0:
        tabu = memory.tabu_until[_arc(memory, before, after)] > now
        return change + network.cost[before, after], 0.0, tabu and length > 0
    head, tail = tours.stops[new[0], new[1]], tours.stops[new[0], new[1] + new[2] - 1]
    load = 0.0
    for position in range(new[1], new[1] + new[2]):
        load += network.demand[tours.stops[new[0], position]]
    until = max(
        memory.tabu_until[_arc(memory, before, head)], memory.tabu_until[_arc(memory, tail, after)]
    )
    return change + network.cost[before, head] + network.cost[tail, after], load, until > now


@inner
def _exchange_change(
    network: Network, search: Search, memory: Memory, one: _String, other: _String
) -> tuple[float, bool]:
    """The change in the penalised cost, which is inf if the strings cannot be swapped."""
    tours, fleet = search.tours, network.fleets[VEHICLES]
    for tour, first, length in (one, other):
        if first < 1 or length < 0 or first + length > tours.summary[tour].size + 1:
            return math.inf, False
    same = one[0] == other[0]
    if same and one[1] <= other[1] + other[2] and other[1] <= one[1] + one[2]:
        return math.inf, False
    change, arriving, tabu = _replacement(network, search, memory, one, other)
    other_change, leaving, other_tabu = _replacement(network, search, memory, other, one)
    change += other_change
    crosses = tours.stops[one[0], 0] != tours.stops[other[0], 0]
    for tour, sign in ((one[0], 1), (other[0], -1)):
        summary, depot = tours.summary[tour], tours.stops[tour, 0]
        size, extra = summary.size + sign * (other[2] - one[2]), sign * (arriving - leaving)
        # Within one tour too: it holds the longer string twice while they are being swapped.
        if size > tours.stops.shape[1] - 2:
            return math.inf, False
        if same:
            continue
        change += fleet.fixed_cost * ((size > 0) - (summary.size > 0))
        change += search.prices[VEHICLES].value * added_excess(summary.load, extra, fleet.capacity)
        if crosses:
            excess = added_excess(search.tally[depot].load, extra, network.depots[depot].capacity)
            change += search.prices[DEPOTS].value * excess + extra * network.depots[depot].handling
    return change, tabu or other_tabu


@inner
def _reversal_change(
    network: Network, search: Search, memory: Memory, tour: int, first: int, last: int
) -> tuple[float, bool]:
    if last <= first:
        return math.inf, False
    stops, legs = search.tours.stops[tour], search.tours.legs[tour]
    change = network.cost[stops[first - 1], stops[last]] - legs[first - 1]
    change += network.cost[stops[first], stops[last + 1]] - legs[last]
    for position in range(first, last):
        change += network.cost_to[stops[position], stops[position + 1]] - legs[position]
    until = max(
        memory.tabu_until[_arc(memory, stops[first - 1], stops[last])],
        memory.tabu_until[_arc(memory, stops[first], stops[last + 1])],
    )
    return change, until > search.run[0].iteration


@inner
def _consider(
    network: Network, search: Search, memory: Memory, tour: int, gap: int, customer: int
) -> None:
    """Try the five moves that put `customer` at position `gap` of `tour`."""
    run, tours, state = search.run[0], search.tours, memory.state[0]
    home, position = tours.tour_of[customer], search.spare[customer]
    rest, other_rest = tours.summary[tour].size + 1 - gap, tours.summary[home].size + 1 - position
    # Insertion, swap, exchange, inter-tour exchange and two-opt, by the lengths that they swap.
    for kind, (length, other_length) in enumerate(((0, 1), (1, 1), (0, 2), (2, 2), (-1, -1))):
        reverses = kind == 4 and tour == home
        one = tour, gap, rest if kind == 4 else length
        other = home, position, other_rest if kind == 4 else other_length
        if reverses:
            change, tabu = _reversal_change(network, search, memory, tour, gap, position)
        else:
            change, tabu = _exchange_change(network, search, memory, one, other)
        if tabu and run.objective + change + run.opening_cost >= run.best_cost * (1 - 1e-9):
            continue
        if change >= 0:
            change += state.frequency_price * memory.moved[customer]
        if change < state.change:
            state.change, state.reverses = change, reverses
            state.tour, state.first, state.length = one
            state.other_tour, state.other_first, state.other_length = other


@inner
def _choose(network: Network, search: Search, memory: Memory, arcs: Ints) -> None:
    """The best move that brings in an arc of the sparse graph, or one from a depot."""
    tours, extent, customers = search.tours, search.run[0].extent, len(network.demand)
    memory.state[0].change = math.inf
    for customer in range(len(network.depots), customers):
        search.spare[customer] = position_of(tours, customer)
    from_depots = extent * (customers - len(network.depots))
    for index in range(len(arcs) + from_depots):
        if index < len(arcs):
            tail, customer = arcs[index, 0], arcs[index, 1]
            tour, gap = tours.tour_of[tail], search.spare[tail] + 1
        else:
            offset, tour = divmod(index - len(arcs), extent)
            customer, gap = len(network.depots) + offset, 1
        if tours.summary[tour].size:
            _consider(network, search, memory, tour, gap, customer)


@inner
def _apply(network: Network, search: Search, memory: Memory) -> None:
    run, move, stops = search.run[0], memory.state[0], search.tours.stops
    memory.moved[stops[move.other_tour, move.other_first]] += 1
    one = move.tour, move.first, move.length
    other = move.other_tour, move.other_first, move.other_length
    if move.reverses:
        one = other = move.tour, move.first, move.other_first - move.first + 1
    for tour, first, length in (one, other):
        for cut in (first, first + length):
            tenure = _TENURE[0] + below(run, _TENURE[1] - _TENURE[0] + 1)
            arc = _arc(memory, stops[tour, cut - 1], stops[tour, cut])
            memory.tabu_until[arc] = run.iteration + 1 + tenure
    if move.reverses:
        reverse(network, search, move.tour, move.first, move.other_first)
    else:
        exchange(network, search, one, other)


@entry
def tabu_search(
    network: Network, search: Search, memory: Memory, arcs: Ints, iterations: int
) -> None:
    """Go on from complete tours. `arcs` is (arcs, 2): the sparse graph between customers."""
    run, prices, state = search.run[0], search.prices, memory.state[0]
    for iteration in range(iterations + 1):
        cost, over_vehicles, over_depots = totals(network, search)
        prices[VEHICLES].broken, prices[DEPOTS].broken = over_vehicles > 0, over_depots > 0
        run.objective = cost + prices[VEHICLES].value * over_vehicles
        run.objective += prices[DEPOTS].value * over_depots
        if over_vehicles + over_depots == 0:
            keep_if_best(network, search, with_opening(network, search, cost))
        copy_touched(search, search.tours, search.accepted)
        if iteration == iterations:
            break
        run.iteration += 1
        scale = _FREQUENCY_WEIGHT * state.largest_change * math.sqrt(tour_count(search))
        state.frequency_price = scale / run.iteration
        _choose(network, search, memory, arcs)
        if state.change < network.fleets[VEHICLES].no_way / 2:
            state.largest_change = max(state.largest_change, abs(state.change))
            _apply(network, search, memory)
        reprice(search, 0.5)
