"""The linear program that shares out capacity among the contested pairs."""

from typing import NamedTuple

import highspy
import numpy as np

from solver.arrays import Floats, Ints
from solver.control import Clock
from solver.terminals.pricing import ROAD, Choice, Network

_OPTIONS: dict[str, bool | int | float | str] = {
    "output_flag": False,
    "presolve": "off",
    "simplex_scale_strategy": 0,
    # Devex: setting up steepest-edge weights costs more than a re-solve's few pivots.
    "simplex_dual_edge_weight_strategy": 1,
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
}
_FIRST_LEEWAY = 0.05
"""How far a price may move in one solve, as a share of the typical saving."""
_SLICE_SECONDS = 0.25


class Flows(NamedTuple):
    pair: Ints
    entry: Ints
    exit: Ints
    quantity: Floats


def unit_cost(network: Network, pair: Ints, entry: Ints, exit_: Ints) -> Floats:
    return (
        network.access[network.origin[pair], entry]
        + network.rail[entry, exit_]
        + network.egress[network.destination[pair], exit_]
    )


class RoutingProgram:
    """Maximises the saving against road, with a row per terminal and per contested pair.

    Besides a column per route, each terminal can buy and sell capacity near its last price. That
    keeps prices from leaping while routes are missing. At the optimum, nothing is traded.
    """

    def __init__(
        self, network: Network, capacity: Floats, settled: Choice, prices: Floats, scale: float
    ) -> None:
        self.prices = prices
        self.strained = True
        """Whether the last solution traded capacity."""
        self._network, self._capacity, self._settled = network, capacity, settled
        self._money = scale
        self._unit = min(float(np.median(network.quantity)), float(capacity.min()))
        self._leeway = np.full(len(capacity), _FIRST_LEEWAY * scale)
        self._row = np.full(len(network.quantity), -1)
        self._routes = np.empty(0, np.int64)
        """Each column's pair, entry and exit in one number."""
        self._carried = np.empty(0)
        """By each route."""

        self._highs = highspy.Highs()
        for option, value in _OPTIONS.items():
            self._highs.setOptionValue(option, value)
        self._add_rows(capacity)
        terminals = np.arange(len(capacity))[:, None]
        for direction in (-1.0, 1.0):
            self._add_columns(
                np.zeros(len(capacity)), np.full(len(capacity), np.inf), terminals, direction
            )

    def offer(self, offers: list[tuple[Ints, Choice]]) -> bool:
        """Contests each offer's pairs and gives them its routes. Whether anything was new."""
        network, none = self._network, np.empty(0, np.int64)
        fresh = np.unique(np.concatenate([none, *(pairs for pairs, _ in offers)]))
        fresh = fresh[self._row[fresh] < 0]
        self._row[fresh] = self._highs.getNumRow() + np.arange(len(fresh))
        self._add_rows(network.quantity[fresh])

        held = self._keys(fresh, self._settled)
        offered = np.concatenate([none, *(self._keys(pairs, choice) for pairs, choice in offers)])
        routes = np.concatenate([held, np.setdiff1d(offered, np.concatenate([self._routes, held]))])
        pair, entry, exit_ = self._unpack(routes)
        quantity = network.quantity[pair]
        self._routes = np.concatenate([self._routes, routes])
        self._carried = np.concatenate(
            [self._carried, quantity * (np.arange(len(pair)) < len(held))]
        )
        cost = unit_cost(network, pair, entry, exit_) - network.road[pair]
        # A limit far above the capacity cannot bind at the optimum, and a vast one upsets HiGHS.
        most = quantity.clip(max=1_000 * np.minimum(self._capacity[entry], self._capacity[exit_]))
        self._add_columns(cost, most, np.column_stack([entry, exit_, self._row[pair]]), 1.0)
        return bool(len(fresh) or len(routes))

    def solve(self, clock: Clock) -> bool:
        """Updates `prices` and `strained`. False where time ran out."""
        highs, sites = self._highs, len(self._capacity)
        pair, entry, exit_ = self._unpack(self._settled_routes())
        room = self._capacity - self._load(entry, exit_, self._network.quantity[pair])
        for site, most in enumerate((room / self._unit).tolist()):
            highs.changeRowBounds(site, -np.inf, most)
        buying, selling = self.prices + self._leeway, np.maximum(0, self.prices - self._leeway)
        trades = np.concatenate([buying, -selling]) / self._money
        highs.changeColsCost(2 * sites, np.arange(2 * sites, dtype=np.int32), trades)
        if not self._run(clock):
            return False

        solution = highs.getSolution()
        values = np.array(solution.col_value) * self._unit
        bought, sold, self._carried = np.split(values, [sites, 2 * sites])
        traded = np.maximum(bought, sold * (selling > 0)) > 1e-11 * self._capacity
        self._leeway[traded] *= 3
        self.strained = bool(traded.any())
        self.prices = np.maximum(0.0, -np.array(solution.row_dual[:sites]) * self._money)
        return True

    def unsettled(self, choice: Choice) -> Ints:
        """The pairs for which the choice, made at `prices`, beats all that they have here."""
        network = self._network
        pair, entry, exit_ = self._unpack(np.concatenate([self._routes, self._settled_routes()]))
        held = np.where((self._row < 0) & (self._settled.entry != ROAD), np.inf, network.road)
        priced = unit_cost(network, pair, entry, exit_) + self.prices[entry] + self.prices[exit_]
        np.minimum.at(held, pair, priced)
        return np.flatnonzero(held - choice.value > 1e-13 * held)

    def flows(self) -> Flows:
        """The last solution, cut back to every capacity and demand that it exceeds."""
        network = self._network
        pair, entry, exit_ = self._unpack(np.concatenate([self._routes, self._settled_routes()]))
        quantity = network.quantity[pair]
        noise = 1e-11 * quantity.clip(max=self._capacity[entry]).clip(max=self._capacity[exit_])
        quantity[: len(self._carried)] = self._carried
        quantity[quantity < noise] = 0

        carried = np.bincount(pair, quantity, len(network.quantity))
        quantity *= (network.quantity / np.maximum(carried, network.quantity))[pair]
        fits = self._capacity / np.maximum(self._load(entry, exit_, quantity), self._capacity)
        fits[fits > 1 - 1e-13] = 1
        quantity *= np.minimum(fits[entry], fits[exit_])
        used = quantity > 0
        return Flows(pair[used], entry[used], exit_[used], quantity[used])

    def _run(self, clock: Clock) -> bool:
        highs, solved = self._highs, highspy.HighsModelStatus.kOptimal
        restarted = False
        while not clock.expired():
            # Short slices keep a cancel prompt; HiGHS goes on from its basis.
            highs.setOptionValue("time_limit", highs.getRunTime() + _SLICE_SECONDS)
            highs.run()
            status = highs.getModelStatus()
            if status == solved:
                return True
            if status != highspy.HighsModelStatus.kTimeLimit:
                if restarted:
                    raise ArithmeticError(f"HiGHS could not route a layout: {status.name}")
                # The program always has an optimum, so this is rounding: start afresh.
                restarted = True
                highs.resetOptions()
                highs.setOptionValue("output_flag", False)
                highs.clearSolver()
        return False

    def _settled_routes(self) -> Ints:
        return self._keys(np.flatnonzero(self._row < 0), self._settled)

    def _load(self, entry: Ints, exit_: Ints, quantity: Floats) -> Floats:
        sites = len(self._capacity)
        load = np.bincount(entry, quantity, sites) + np.bincount(exit_, quantity, sites)
        return load.astype(float)

    def _keys(self, pairs: Ints, choice: Choice) -> Ints:
        pairs, sites = pairs[choice.entry[pairs] != ROAD], len(self._capacity)
        return (pairs * sites + choice.entry[pairs]) * sites + choice.exit[pairs]

    def _unpack(self, keys: Ints) -> tuple[Ints, Ints, Ints]:
        rest, exit_ = np.divmod(keys, len(self._capacity))
        pair, entry = np.divmod(rest, len(self._capacity))
        return pair, entry, exit_

    def _add_rows(self, most: Floats) -> None:
        count = len(most)
        starts, none = np.zeros(count, np.int32), np.empty(0, np.int32)
        lower, upper = np.full(count, -np.inf), most / self._unit
        self._highs.addRows(count, lower, upper, 0, starts, none, np.empty(0))

    def _add_columns(self, cost: Floats, most: Floats, rows: Ints, factor: float) -> None:
        """`rows` is (columns, entries per column)."""
        self._highs.addCols(
            len(cost),
            cost / self._money,
            np.zeros(len(cost)),
            most / self._unit,
            rows.size,
            np.arange(0, rows.size, rows.shape[1], dtype=np.int32),
            rows.ravel().astype(np.int32),
            np.full(rows.size, factor),
        )
