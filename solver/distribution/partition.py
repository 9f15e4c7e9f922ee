"""Set partitioning: the cheapest way to combine tours that different runs have found."""

import numpy as np
from scipy import sparse

from solver.arrays import Floats, Ints
from solver.control import Clock
from solver.distribution.kernels.state import TRUCKS, VEHICLES, Pool, new_pool
from solver.distribution.model import Model, Solution
from solver.distribution.programs import Program

_ENTRIES = 16_381
_LONGEST = 40
_MOST_KEPT = 40_000
_MOST_RELAXED = 8_000
_MOST_BRANCHED = 1_000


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
        if (relaxed := program.relax(clock)) is None:
            return None
        bound, reduced = relaxed
        to_beat = program.cost[: len(own)].sum()
        if bound >= to_beat * (1 - 1e-7):
            return None
        reduced[: len(own)] = reduced[len(tours) :] = -np.inf
        promising = np.argsort(reduced, kind="stable")[: len(own) + _MOST_BRANCHED]
        kept = np.zeros(len(reduced), bool)
        kept[promising[reduced[promising] < to_beat - bound]] = True
        columns = np.flatnonzero(kept[: len(tours)])
        values = program.restricted(kept).solve(clock, (columns < len(own)).astype(float))
        if values is None:
            return None
        chosen = columns[values[: len(columns)] > 0.5]
        if (saving := to_beat - program.cost[chosen].sum()) <= 1e-9 * to_beat:
            return None
        sequence = np.concatenate([tours[column] for column in chosen])
        return Solution(sequence, best.depots, best.cost - saving * model.short_leg, feasible=False)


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
