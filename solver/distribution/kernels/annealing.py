"""Simulated annealing over the moves, with capacities as penalties whose prices adapt."""

import math

import numpy as np

from solver.arrays import Ints
from solver.distribution.kernels.compiling import entry, inner
from solver.distribution.kernels.moves import link, recreate, rehome, ruin
from solver.distribution.kernels.state import DEPOTS, TRUCKS, VEHICLES, Network, Pool, Search
from solver.distribution.kernels.tours import (
    below,
    copy_touched,
    read_sequence,
    recount,
    uniform,
    write_sequence,
)
from solver.distribution.kernels.trunk import note_convoys, shuffle_calls, supply

_REPRICE_EVERY = 40
_PRICE_STEP = 0.2


@inner
def totals(network: Network, search: Search) -> tuple[float, float, float]:
    """The cost of the tours and the handling, and the loads over vehicle and depot capacity."""
    fleet = network.fleets[VEHICLES]
    cost = over_vehicles = over_depots = 0.0
    recount(search)
    for tour in range(search.run[0].extent):
        summary = search.tours.summary[tour]
        if summary.size:
            cost += fleet.fixed_cost + summary.cost
            over_vehicles += max(summary.load - fleet.capacity, 0.0)
    for depot in search.tours.depots:
        load = search.tally[depot].load
        cost += load * network.depots[depot].handling
        over_depots += max(load - network.depots[depot].capacity, 0.0)
    return cost, over_vehicles, over_depots


@inner
def with_opening(network: Network, search: Search, cost: float) -> float:
    for depot in search.tours.depots:
        if search.tally[depot].tours or network.depots[depot].locked_open:
            cost += network.depots[depot].opening
    return cost


@inner
def keep_if_best(network: Network, search: Search, total_cost: float) -> bool:
    """The tours keep to every capacity."""
    run = search.run[0]
    if total_cost >= min(run.best_cost * (1 - 1e-12), network.fleets[VEHICLES].no_way):
        return False
    run.best_cost = total_cost
    run.best_length = write_sequence(search.tours, run.extent, search.best)
    for index in range(len(search.best_depots)):
        search.best_depots[index] = search.tours.depots[index]
    return True


@inner
def reprice(search: Search, feasible_share: float) -> None:
    """Steer each price so that its capacity is kept in about this share of the iterations."""
    run = search.run[0]
    for price in search.prices:
        price.broken_for += price.broken
        if run.iteration % _REPRICE_EVERY == 0:
            kept = 1 - price.broken_for / _REPRICE_EVERY
            value = price.value * math.exp(_PRICE_STEP * (feasible_share - kept))
            price.value, price.broken_for = min(max(value, price.least), price.most), 0


@inner
def _remember(network: Network, search: Search, pool: Pool) -> None:
    run, tours = search.run[0], search.tours
    for index in range(run.touched):
        tour = search.touched[index]
        summary = tours.summary[tour]
        fits = 0 < summary.size < pool.stops.shape[1]
        if not fits or summary.load > network.fleets[VEHICLES].capacity:
            continue
        # A sum of scrambled places names the set, whatever its order.
        scrambled = np.uint64(0)
        for position in range(summary.size + 1):
            bits = np.uint64(tours.stops[tour, position] + 1) * np.uint64(0x9E3779B97F4A7C15)
            bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
            scrambled += bits ^ (bits >> np.uint64(27))
        key = np.int64(scrambled >> np.uint64(1))
        slot = key % len(pool.entries)
        held, merit = pool.entries[slot], run.objective + run.opening_cost
        if held.key != key:
            if held.size and held.merit <= merit:
                continue
            held.key, held.size, held.cost, held.merit = key, summary.size, math.inf, merit
        held.merit = min(held.merit, merit)
        if summary.cost < held.cost:
            held.cost = summary.cost
            for position in range(summary.size + 1):
                pool.stops[slot, position] = tours.stops[tour, position]


@inner
def _propose(network: Network, search: Search, centres: Ints) -> bool:
    """Change the tours, leaving some customers removed. Should the first start a new tour?"""
    run, tours = search.run[0], search.tours
    centre, draw = centres[below(run, len(centres))], uniform(run)
    if draw > 0.92 and network.trunk_cost.size:
        shuffle_calls(run, tours.depots)
    elif draw < 0.08:
        rehome(network, search, tours.tour_of[centre])
    elif draw < 0.15:
        near = network.neighbours[centre]
        link(network, search, centre, near[min(1 + below(run, 10), len(near) - 1)])
    if 0.15 <= draw <= 0.92 or uniform(run) < 0.5:
        ruin(network, search, centre)
    return uniform(run) < 0.06


@entry
def begin(network: Network, search: Search, sequence: Ints) -> None:
    """Load a sequence. The first iteration of `anneal` inserts the customers that it lacks."""
    run = search.run[0]
    read_sequence(network, search, sequence)
    for customer in range(len(network.depots), len(network.demand)):
        if search.tours.tour_of[customer] < 0:
            search.removed[run.removed] = customer
            run.removed += 1


@entry
def anneal(
    network: Network,
    search: Search,
    pool: Pool,
    centres: Ints,
    iterations: int,
    temperature: float,
    feasible_share: float,
) -> int:
    """Ruin around customers drawn from `centres`. Leaves the sequence reached in `search.spare`
    and returns its length.

    The objective leaves out the opening costs: the choice of depots is the caller's.
    """
    run, prices, two_echelons = search.run[0], search.prices, network.trunk_cost.size > 0
    for _ in range(iterations):
        # The first iteration, and the one after each change of prices, only take stock.
        threshold, new_tour = math.inf, False
        if run.iteration % _REPRICE_EVERY:
            threshold = run.objective - temperature * math.log(1 - uniform(run))
            new_tour = _propose(network, search, centres)
        recreate(network, search, new_tour)

        cost, over_vehicles, over_depots = totals(network, search)
        objective = cost + prices[VEHICLES].value * over_vehicles
        objective += prices[DEPOTS].value * over_depots
        trunk, row, column = 0.0, 0, 0
        if two_echelons and objective < threshold:
            trunk, row, column = supply(network, search, prices[TRUCKS].value)
        accepted = objective + trunk < threshold
        if accepted:
            run.objective = objective + trunk
            prices[VEHICLES].broken, prices[DEPOTS].broken = over_vehicles > 0, over_depots > 0
            if two_echelons:
                prices[TRUCKS].broken = note_convoys(network, search, row, column)
            if len(pool.entries):
                _remember(network, search, pool)
        if over_vehicles + over_depots == 0 and (accepted or not two_echelons):
            cost = with_opening(network, search, cost)
            if prices[TRUCKS].broken and cost + trunk < run.best_cost:
                trunk = supply(network, search, math.inf)[0]
            keep_if_best(network, search, cost + trunk)

        if accepted:
            copy_touched(search, search.tours, search.accepted)
        else:
            copy_touched(search, search.accepted, search.tours)
            recount(search)
        run.iteration += 1
        reprice(search, feasible_share)
    return write_sequence(search.tours, run.extent, search.spare)
