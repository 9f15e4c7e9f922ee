"""Set partitioning: the cheapest way to combine tours that different runs have found."""

import numpy as np
from scipy import sparse

from solver.arrays import Floats, Ints, Mask
from solver.control import Clock
from solver.distribution.kernels.state import TRUCKS, VEHICLES, Pool, new_pool
from solver.distribution.model import Model, Solution
from solver.distribution.programs import Program

_ENTRIES = 16_381
_LONGEST = 40
_MOST_KEPT = 40_000
_MOST_RELAXED = 8_000
_ATTEMPTS = ((1.0, 400), (0.1, 400), (0.3, 500), (1.0, 600), (0.15, 700), (1.0, 900))
"""The share of the pool to draw on, best first, and the columns to branch on. The time that a
program takes grows so steeply with its size that several small ones beat one large one."""


class TourPool:
    def __init__(self, model: Model) -> None:
        self._model, self._longest = model, min(model.longest, _LONGEST)
        self._pool = new_pool(0, self._longest)

    def collector(self) -> Pool:
        """An empty table for one trial."""
        return new_pool(_ENTRIES, self._longest)

    def absorb(self, collectors: list[Pool]) -> None:
        """Keeps the cheapest order of each tour, and the tours of the best solutions first."""
        pools = [(pool, pool.entries["size"] > 0) for pool in (self._pool, *collectors)]
        entries = np.concatenate([pool.entries[filled] for pool, filled in pools])
        stops = np.concatenate([pool.stops[filled] for pool, filled in pools])
        order = np.lexsort((entries["cost"], entries["key"]))
        firsts = np.flatnonzero(np.diff(entries["key"][order], prepend=-1))
        merit = np.minimum.reduceat(entries["merit"][order], firsts)
        entries["merit"][order[firsts]] = merit
        kept = order[firsts][np.argsort(merit, kind="stable")[:_MOST_KEPT]]
        self._pool = Pool(entries[kept], stops[kept])

    def recombine(self, best: Solution, clock: Clock) -> Solution | None:
        """Tours from the depots and trucks of `best`, if they cost less. Not yet checked."""
        model, (entries, stops) = self._model, self._pool
        own = model.tours(best.sequence)
        rows = np.flatnonzero(np.isin(stops[:, 0], model.used(best)))[:_MOST_RELAXED]
        tours = own + [stops[row, : entries["size"][row] + 1] for row in rows]
        program = _program(model, tours, best)
        chosen: Ints = np.arange(len(own))
        for share, branched in _ATTEMPTS:
            if clock.expired():
                break
            offered = ~program.binary
            offered[: max(int(share * len(tours)), branched)] = True
            chosen, easy = _improve(program, chosen, offered, branched, clock)
            if not easy or len(tours) <= branched:
                break
        saving = (program.cost[: len(own)].sum() - program.cost[chosen].sum()) * model.short_leg
        if saving <= 1e-9 * best.cost:
            return None
        sequence = np.concatenate([tours[column] for column in chosen])
        return Solution(sequence, best.depots, best.cost - saving, feasible=False)


def _improve(
    program: Program, chosen: Ints, offered: Mask, branched: int, clock: Clock
) -> tuple[Ints, bool]:
    """The best tours among `chosen` and the offered of least reduced cost. Was that proven?"""
    offered[chosen] = True
    if (relaxed := program.restricted(offered).relax(clock)) is None:
        return chosen, False
    reduced = np.full(len(offered), np.inf)
    bound, reduced[offered] = relaxed
    if (gap := program.cost[chosen].sum() - bound) <= 1e-7 * bound:
        return chosen, True
    reduced[chosen] = reduced[~program.binary] = -np.inf
    kept = reduced < gap
    kept[np.argsort(reduced, kind="stable")[np.isneginf(reduced).sum() + branched :]] = False
    columns = np.flatnonzero(kept)
    found = program.restricted(kept).solve(clock, np.isin(columns, chosen).astype(float))
    if found is None:
        return chosen, False
    picked = columns[(found.values > 0.5) & program.binary[columns]]
    return min(chosen, picked, key=lambda tours: program.cost[tours].sum()), found.proven


def _program(model: Model, tours: list[Ints], best: Solution) -> Program:
    """A column per tour, then one per call of a truck. Loads are in vehicle loads."""
    network, count, unit = model.network, model.depot_count, model.vehicle_capacity
    fleet, depots = network.fleets[VEHICLES], network.depots
    places = np.concatenate(tours)
    starts = np.flatnonzero(places < count)
    ends = np.append(starts[1:], len(places))
    following = np.roll(places, -1)
    following[ends - 1] = places[starts]
    load = np.add.reduceat(network.demand[places], starts)
    cost = np.add.reduceat(network.cost[places, following], starts)
    cost += fleet["fixed_cost"] + load * depots["handling"][places[starts]]

    visits = sparse.csc_array(
        (np.ones(len(places)), places, np.append(starts, len(places))),
        shape=(len(network.demand), len(tours)),
    )
    delivered = visits[:count].multiply(load / unit)
    once = np.ones(len(model.customers))
    blocks = [[visits[count:]], [visits[:count]], [np.ones((1, len(tours)))], [delivered]]
    most = [once, depots["vehicle_limit"], [fleet["count"]], depots["capacity"] / unit]
    if model.two_echelons:
        received, carried = _calls(model, best)
        blocks = [[*row, None] for row in blocks] + [[delivered, -received], [None, carried]]
        most += [np.zeros(count), np.full(len(carried), network.fleets[TRUCKS]["capacity"] / unit)]
    matrix = sparse.block_array(blocks, format="csc")
    rows, columns = matrix.shape
    return Program(
        np.pad(cost / model.short_leg, (0, columns - len(tours))),
        matrix,
        np.pad(once, (0, rows - len(once)), constant_values=-np.inf),
        np.concatenate(most),
        np.arange(columns) < len(tours),
    )


def _calls(model: Model, best: Solution) -> tuple[Floats, Floats]:
    """(satellites, calls) and (trucks, calls): where each call is, and which truck makes it."""
    trucks = model.plan(best).trunk_tours
    where = [satellite for truck in trucks for satellite in truck.satellites]
    which = [number for number, truck in enumerate(trucks) for _ in truck.satellites]
    return np.eye(model.depot_count)[:, where], np.eye(len(trucks))[:, which]
