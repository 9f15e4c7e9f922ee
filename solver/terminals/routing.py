"""The exact routing of a design, by route generation on HiGHS.

At nearly right capacity prices most pairs have one clear best way. They are settled outside the
linear program, which holds only the contested pairs and takes in others as its prices unsettle them.
"""

from typing import NamedTuple

import highspy
import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.control import Clock
from solver.terminals.model import Model, Routing
from solver.terminals.pricing import ROAD, Ascent, Choice, Network, ascend, cheapest, priced_bound

_TOLERANCE = 1e-9
_ASCENT_STEPS = 24
_SAMPLED_STEPS = 8
_STEPS_BETWEEN_CLOCKS = 4


class Verdict(NamedTuple):
    bound: float
    """No routing of the design has a lower transport cost; inf where none serves all demand."""
    routing: Routing | None
    """None where there is none, where it cannot beat the cutoff, or where time ran out first."""


class Flows(NamedTuple):
    pair: Ints
    entry: Ints
    exit: Ints
    quantity: Floats


def start_ascent(prices: Floats, stride: float, floor: Floats | None = None) -> Ascent:
    floor = np.zeros(len(prices)) if floor is None else floor
    return Ascent(prices.copy(), prices.copy(), floor, np.full(len(prices), stride))


def route(
    model: Model, design: Mask, clock: Clock, prices: Floats | None = None, cutoff: float = np.inf
) -> Verdict:
    """The cheapest routing, or the best so far once the clock expires.

    `prices` (sites,) are a guess at the capacity prices. `cutoff` is a transport cost to beat.
    """
    network, sites = model.restrict(design)
    capacity, scale = model.capacity[sites], model.typical_saving
    guess = np.zeros(len(sites)) if prices is None else prices[sites]
    # A prohibitive cost would drown the others in the linear program, so begin with a mild one.
    penalty = 100 * (model.dearest_route + scale + network.road[~model.roadless].max(initial=0))
    while True:
        network = network._replace(road=np.where(model.roadless, penalty, network.road))
        ascent = start_ascent(guess, scale * (0.1 if prices is None else 0.02))
        bound, flows, guess = _solve(
            network, capacity, ascent, scale, clock, cutoff - model.base_cost
        )
        if flows is None:
            return Verdict(model.base_cost + bound, None)
        left = _left(network, flows)
        if serves(model, left):
            break
        if clock.expired():
            return Verdict(model.base_cost + bound, None)
        if not serves(model, unserved(model, design, clock)):
            return Verdict(model.base_cost + bound if clock.expired() else np.inf, None)
        penalty *= 100

    by_road = np.sum(left * network.road, where=~model.roadless)
    by_rail = np.sum(flows.quantity * _unit_cost(network, flows.pair, flows.entry, flows.exit))
    site_prices = np.zeros(model.assets.site_count)
    site_prices[sites] = guess
    cost = model.base_cost + float(by_road + by_rail)
    entry, exit_ = sites[flows.entry], sites[flows.exit]
    routing = Routing(design, flows.pair, entry, exit_, flows.quantity, site_prices, cost)
    return Verdict(min(model.base_cost + bound, cost), routing)


def unserved(model: Model, design: Mask, clock: Clock) -> Floats:
    """(pairs,) the quantity without a road that is left when the design carries all it can."""
    network, sites = model.restrict(design)
    access, rail, egress = (
        np.where(np.isfinite(leg), 0.0, np.inf)
        for leg in (network.access, network.rail, network.egress)
    )
    free = network._replace(road=model.roadless * 1.0, access=access, rail=rail, egress=egress)
    ascent = start_ascent(np.zeros(len(sites)), 0.1)
    _, flows, _ = _solve(free, model.capacity[sites], ascent, 1.0, clock, np.inf)
    assert flows is not None
    return _left(free, flows) * model.roadless


def serves(model: Model, left: Floats) -> bool:
    return not (left > _TOLERANCE * model.network.quantity)[model.roadless].any()


def _left(network: Network, flows: Flows) -> Floats:
    carried = np.bincount(flows.pair, flows.quantity, len(network.quantity))
    left = network.quantity - carried
    return np.where(left > 1e-13 * network.quantity, left, 0.0)


def _unit_cost(network: Network, pair: Ints, entry: Ints, exit_: Ints) -> Floats:
    return (
        network.access[network.origin[pair], entry]
        + network.rail[entry, exit_]
        + network.egress[network.destination[pair], exit_]
    )


def _solve(
    network: Network, capacity: Floats, ascent: Ascent, scale: float, clock: Clock, cutoff: float
) -> tuple[float, Flows | None, Floats]:
    """A lower bound, the flows unless the bound reaches the cutoff, and the capacity prices."""
    bound = -np.inf
    for _ in range(_ASCENT_STEPS // _STEPS_BETWEEN_CLOCKS):
        bound, _ = ascend(network, capacity, ascent, bound, _STEPS_BETWEEN_CLOCKS, cutoff)
        if bound >= cutoff:
            return bound, None, ascent.best_prices
        if clock.expired():
            break
    prices = centre = ascent.best_prices.copy()
    settled = cheapest(network, prices)
    if (settled.load <= capacity).all() and not prices.any():
        pairs = np.flatnonzero(settled.entry != ROAD)
        flows = Flows(pairs, settled.entry[pairs], settled.exit[pairs], network.quantity[pairs])
        return bound, flows, prices

    program = _Program(network, capacity, settled, scale)
    # Further steps circle the best prices, which shows the pairs that waver and between what.
    for _ in range(_SAMPLED_STEPS):
        if not clock.expired():
            bound, choice = ascend(network, capacity, ascent, bound, 1, np.inf)
            program.offer(np.flatnonzero(_differ(choice, settled)), choice)
    program.make_room()

    while bound < cutoff and not clock.expired() and (solved := program.solve(clock)) is not None:
        prices = solved
        choice = cheapest(network, prices)
        bound = max(bound, priced_bound(network, choice, capacity, prices))
        unsettled = program.unsettled(prices, choice)
        if len(unsettled) > program.batch:
            # Prices this wild would flood the program: take the pairs that react to a part of them.
            for part in (0.05, 0.25):
                calmer = centre + part * (prices - centre)
                nearby = cheapest(network, calmer)
                program.offer(program.unsettled(calmer, nearby)[: program.batch], nearby)
        if not program.offer(unsettled[: program.batch], choice):
            break
    return bound, None if bound >= cutoff else program.flows(), prices


def _differ(one: Choice, other: Choice) -> Mask:
    return (one.entry != other.entry) | (one.exit != other.exit)


class _Program:
    """Maximises the saving against road. A row per terminal and contested pair, a column per route."""

    def __init__(self, network: Network, capacity: Floats, settled: Choice, scale: float) -> None:
        self.batch = 200 + 10 * len(capacity) + len(network.quantity) // 100
        self._network, self._capacity, self._settled = network, capacity, settled
        self._money = scale
        self._unit = min(float(np.median(network.quantity)), float(capacity.min()))
        self._row = np.full(len(network.quantity), -1)
        self._routes = np.empty(0, np.int64)
        """Pair, entry and exit in one number."""
        self._solved = np.empty(0)
        self._highs = highspy.Highs()
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("presolve", "off")
        self._highs.setOptionValue("primal_feasibility_tolerance", _TOLERANCE)
        self._highs.setOptionValue("dual_feasibility_tolerance", _TOLERANCE)
        self._add_rows(capacity)

    def offer(self, pairs: Ints, choice: Choice) -> bool:
        """Contest these pairs and give them the choice's routes. Whether anything was new."""
        fresh = pairs[self._row[pairs] < 0]
        self._row[fresh] = self._highs.getNumRow() + np.arange(len(fresh))
        self._add_rows(self._network.quantity[fresh])
        routes = np.union1d(self._keys(fresh, self._settled), self._keys(pairs, choice))
        routes = routes[~np.isin(routes, self._routes)]
        self._routes = np.concatenate([self._routes, routes])

        pair, entry, exit_ = self._unpack(routes)
        cost = _unit_cost(self._network, pair, entry, exit_) - self._network.road[pair]
        count, rows = len(routes), np.column_stack([entry, exit_, self._row[pair]]).ravel()
        self._highs.addCols(
            count,
            cost / self._money,
            np.zeros(count),
            self._network.quantity[pair] / self._unit,
            len(rows),
            np.arange(0, len(rows), 3, dtype=np.int32),
            rows.astype(np.int32),
            np.ones(len(rows)),
        )
        return bool(len(fresh) or count)

    def make_room(self) -> None:
        """Contest the settled pairs that save least, until the rest fit every terminal."""
        network, settled = self._network, self._settled
        for site in np.flatnonzero(self._room() < 0):
            users = np.flatnonzero((settled.entry == site) | (settled.exit == site))
            users = users[self._row[users] < 0]
            users = users[np.argsort(settled.value[users] - network.road[users], kind="stable")]
            self.offer(users[np.cumsum(network.quantity[users]) > self._capacity[site]], settled)

    def solve(self, clock: Clock) -> Floats | None:
        """The capacity prices, or None where time ran out."""
        highs, sites = self._highs, len(self._capacity)
        if not len(self._routes):
            return np.zeros(sites)
        for site, room in enumerate(np.maximum(self._room(), 0) / self._unit):
            highs.changeRowBounds(site, -np.inf, room)
        while True:
            # Short slices keep a cancel prompt; HiGHS goes on from its basis.
            highs.setOptionValue("time_limit", highs.getRunTime() + 0.25)
            highs.run()
            if highs.getModelStatus() != highspy.HighsModelStatus.kTimeLimit:
                break
            if clock.expired():
                return None
        solution = highs.getSolution()
        self._solved = np.array(solution.col_value) * self._unit
        return np.maximum(0.0, -np.array(solution.row_dual[:sites]) * self._money)

    def unsettled(self, prices: Floats, choice: Choice) -> Ints:
        """The pairs for which the choice beats all they have here, the clearest cases first."""
        network = self._network
        held = np.where(self._row < 0, np.inf, network.road)
        held[self._settled.entry == ROAD] = network.road[self._settled.entry == ROAD]
        pair, entry, exit_ = self._columns_and_settled()
        priced = _unit_cost(network, pair, entry, exit_) + prices[entry] + prices[exit_]
        np.minimum.at(held, pair, priced)
        gain = held - choice.value
        pairs = np.flatnonzero(gain > 1e-13 * held)
        return pairs[np.argsort(-gain[pairs] * np.sqrt(network.quantity[pairs]), kind="stable")]

    def flows(self) -> Flows:
        """The last solution, within every capacity and demand whatever HiGHS's tolerances."""
        network = self._network
        pair, entry, exit_ = self._columns_and_settled()
        quantity = network.quantity[pair]
        # A column that is newer than the last solution carries its pair if that was settled then.
        contested = slice(len(self._routes))
        was_settled = np.isin(self._routes, self._keys(pair[contested], self._settled))
        was_settled &= ~np.isin(pair[contested], pair[: len(self._solved)])
        quantity[contested] *= was_settled
        quantity[: len(self._solved)] = self._solved
        quantity[quantity < 1e-12 * np.minimum(network.quantity[pair], self._unit)] = 0

        carried = np.bincount(pair, quantity, len(network.quantity))
        quantity *= (network.quantity / np.maximum(carried, network.quantity))[pair]
        fits = self._capacity / np.maximum(self._load(entry, exit_, quantity), self._capacity)
        fits[fits > 1 - 1e-13] = 1
        quantity *= np.minimum(fits[entry], fits[exit_])
        used = quantity > 0
        return Flows(pair[used], entry[used], exit_[used], quantity[used])

    def _columns_and_settled(self) -> tuple[Ints, Ints, Ints]:
        settled = self._keys(np.flatnonzero(self._row < 0), self._settled)
        return self._unpack(np.concatenate([self._routes, settled]))

    def _room(self) -> Floats:
        pairs = np.flatnonzero((self._row < 0) & (self._settled.entry != ROAD))
        entry, exit_ = self._settled.entry[pairs], self._settled.exit[pairs]
        return self._capacity - self._load(entry, exit_, self._network.quantity[pairs])

    def _load(self, entry: Ints, exit_: Ints, quantity: Floats) -> Floats:
        sites = len(self._capacity)
        return np.bincount(entry, quantity, sites) + np.bincount(exit_, quantity, sites)

    def _keys(self, pairs: Ints, choice: Choice) -> Ints:
        pairs, sites = pairs[choice.entry[pairs] != ROAD], len(self._capacity)
        return (pairs * sites + choice.entry[pairs]) * sites + choice.exit[pairs]

    def _unpack(self, keys: Ints) -> tuple[Ints, Ints, Ints]:
        rest, exit_ = np.divmod(keys, len(self._capacity))
        pair, entry = np.divmod(rest, len(self._capacity))
        return pair, entry, exit_

    def _add_rows(self, most: Floats) -> None:
        count, none = len(most), np.empty(0, np.int32)
        starts = np.zeros(count, np.int32)
        lower, upper = np.full(count, -np.inf), most / self._unit
        self._highs.addRows(count, lower, upper, 0, starts, none, np.empty(0))
