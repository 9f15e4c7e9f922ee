"""Lower bounds for a part of the search tree, from the strong linear relaxation.

The bound is Lagrangian and is computed over all routes, so it holds whatever the multipliers are:
slow convergence can cost time, but never truth.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Mask
from solver.terminals.exact import working_set
from solver.terminals.exact.primal_dual import Master, Pairs, iterate, primal_estimate, step_sizes
from solver.terminals.exact.rules import TERMINAL_COUNT, Rows, binding, propagate, rule_rows
from solver.terminals.exact.working_set import Intake, Tariff, WorkingSet, reprice
from solver.terminals.model import Model
from solver.terminals.pricing import ascend, best_legs
from solver.terminals.routing import start_ascent

P = dict(
    tune=(1, 1, 1, 1, 1),
    maxsteps=600,
    rootmax=2000,
    wide=0.01,
    margin=0.02,
    new=8,
    n0=20,
    grow=0.2,
    nmax=100,
    adapt=0.3,
    b0=0.3,
    stall=0.5,
    minp=2,
    bmin=0.01,
    count=1,
    dive=1,
    rootstall=0.2,
    depth=4,
    small=3e4,
    pseudo=1,
    polish=30,
)


class Point(NamedTuple):
    """Where the primal-dual method stands. Never changed, so branches share their parent's."""

    work: WorkingSet
    built: Floats
    price: Floats
    penalty: Floats
    balance: float
    """The size of dual steps against primal ones."""

    @property
    def size(self) -> int:
        """In bytes."""
        return sum(array.nbytes for array in (*self.work, self.built, self.price, self.penalty))


@dataclass(frozen=True)
class Node:
    """The designs between `required` and `allowed` with a terminal count in a range."""

    required: Mask
    allowed: Mask
    least: int
    most: int
    bound: float
    point: Point
    doubt: float = np.inf
    """Roughly how far the last pass was from the relaxation's optimum."""
    passes: int = 0
    steps: int = 0

    @property
    def undecided(self) -> Mask:
        return self.allowed & ~self.required


class Tightened(NamedTuple):
    node: Node | None
    """None where nothing in it can beat the cutoff."""
    discarded: float
    """A lower bound on the designs that were ruled out."""
    reduced_cost: Floats
    """(assets,) at least what building each adds to the bound or, if negative, what losing it does."""


class Relaxation:
    def __init__(self, model: Model, cost: Floats, halt: Mask) -> None:
        """`cost` is what each asset adds to the objective. `halt[0]` ends all work in progress."""
        self._model, self._cost, self._halt = model, cost, halt
        self._rows = rule_rows(model.assets)
        self._row_of_entry = np.repeat(np.arange(len(self._rows.most)), np.diff(self._rows.first))
        network, ends = model.network, model.assets.ends
        capacity = np.concatenate(
            [model.capacity, model.capacity[ends].min(axis=1, initial=np.inf)]
        )
        self._usable = capacity > 0
        self._capacity = np.where(capacity < network.quantity.sum(), capacity, 0.0)
        self._rail_back = network.rail.T.copy()
        # A small pair without a road can force a terminal open, so its tolls must be able to soar.
        usual = network.quantity.sum() / max(1, len(network.quantity))
        weight = np.where(model.roadless, np.maximum(network.quantity, usual), network.quantity)
        self._pairs = Pairs(network.quantity, network.road, weight)

    def root(self) -> Node:
        """Starts from the prices of the weak relaxation, where a site's cost is spread over its room."""
        model, assets = self._model, self._model.assets
        network, sites = model.restrict(assets.allowed)
        binding = self._capacity[sites] > 0
        floor = self._cost[sites] / model.capacity[sites] * (binding & ~assets.required[sites])
        ascent = start_ascent(floor, 0.1 * model.typical_saving, floor)
        steps = int(np.clip(2e8 // max(1, len(network.quantity) * len(sites)), 1, 30))
        _, choice = ascend(network, model.capacity[sites], ascent, -np.inf, steps, np.inf)
        built, price = np.zeros(len(assets)), np.zeros(len(assets))
        built[sites] = np.minimum(1, choice.load / model.capacity[sites])
        price[sites] = ascent.best_prices * binding
        work = working_set.empty(3 if assets.chooses_links else 2)
        point = Point(
            work, built, price, np.zeros(len(self._rows.most)), P["b0"] * model.typical_saving
        )
        return Node(
            assets.required, assets.allowed, assets.least, assets.most, model.base_cost, point
        )

    def tighten(self, node: Node, cutoff: float) -> Tightened:
        """One pass: primal-dual steps, a new bound, and the decisions that it forces."""
        required, allowed, rows = node.required.copy(), node.allowed.copy(), self._rows_of(node)
        if not propagate(rows, required, allowed):
            return Tightened(None, np.inf, self._cost)
        point, work = node.point, node.point.work
        live_rows = binding(rows, required, allowed)
        penalty = np.zeros(len(rows.most))
        penalty[live_rows] = point.penalty[live_rows]
        built, price = np.clip(point.built, required, allowed), point.price * allowed
        capacity = self._capacity * allowed
        master = Master(self._cost, capacity, required, allowed, live_rows, built, price, penalty)
        steps, balance, estimate = 0, point.balance, np.inf
        if node.passes:
            steps = int(np.clip(P["grow"] * node.steps, P["n0"], P["nmax"]))
            work = work._replace(share=work.share.copy(), toll=work.toll.copy())
            sizes = step_sizes(work, master, rows, self._pairs, balance, np.array(P["tune"], float))
            primal, dual = iterate(work, master, rows, sizes, steps, self._halt)
            estimate = self._model.base_cost + primal_estimate(work, master, rows, self._pairs)
            if primal > 0 and dual > 0:
                balance *= min(10.0, max(0.1, (dual / primal) ** 0.5)) ** P["adapt"]
                balance = max(balance, P["bmin"] * self._model.typical_saving)

        work, paid = self._reprice(work, master.price, required, allowed)
        reduced = self._reduced_cost(work, master, rows)
        cheapest_design = np.where(reduced < 0, allowed, required)
        bound = self._model.base_cost + paid + reduced[cheapest_design].sum()
        bound = float(bound - (penalty * np.where(penalty < 0, rows.least, rows.most)).sum())
        if bound >= cutoff:
            return Tightened(None, bound, reduced)

        forced = allowed & ~required & (bound + np.abs(reduced) >= cutoff)
        required[forced] = allowed[forced] = cheapest_design[forced]
        discarded = bound + float(np.abs(reduced[forced]).min(initial=np.inf))
        node = replace(
            node,
            required=required,
            allowed=allowed,
            bound=max(node.bound, bound),
            point=Point(work, master.built, master.price, master.penalty, balance),
            passes=node.passes + 1,
            doubt=estimate - bound,
            steps=node.steps + steps,
        )
        return Tightened(node, discarded, reduced)

    def _rows_of(self, node: Node) -> Rows:
        least, most = self._rows.least.copy(), self._rows.most.copy()
        least[TERMINAL_COUNT], most[TERMINAL_COUNT] = node.least, node.most
        return self._rows._replace(least=least, most=most)

    def _reprice(
        self, work: WorkingSet, price: Floats, required: Mask, allowed: Mask
    ) -> tuple[WorkingSet, float]:
        network, assets = self._model.network, self._model.assets
        price = np.where(allowed & self._usable, price, np.inf)
        site_price, rail, rail_back = price[: assets.site_count], network.rail, self._rail_back
        if assets.chooses_links:
            rail, rail_back = rail + price[assets.link_at], rail_back + price[assets.link_at]
        onward = best_legs(network.egress, rail_back, site_price)[0]
        inward = best_legs(network.access, rail, site_price)[0]
        tariff = Tariff(price, allowed & ~required, assets.link_at, onward, inward)
        intake = Intake(P["margin"] * self._model.typical_saving, P["new"])
        return reprice(network, tariff, work, intake, self._halt)

    def _reduced_cost(self, work: WorkingSet, master: Master, rows: Rows) -> Floats:
        quantity = np.repeat(self._pairs.quantity[work.pair], np.diff(work.first_slot))
        count = len(self._cost)
        tolls = np.bincount(work.asset, quantity * work.toll, count)
        penalties = np.bincount(rows.asset, rows.factor * master.penalty[self._row_of_entry], count)
        return self._cost + penalties - tolls - master.capacity * master.price
