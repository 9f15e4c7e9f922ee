"""Lower bounds for a part of the search tree, from the strong linear relaxation.

The bound is Lagrangian and is computed over all routes, so it holds whatever the multipliers are:
slow convergence can cost time, but never truth.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.terminals.exact import working_set
from solver.terminals.exact.primal_dual import Master, Pairs, iterate
from solver.terminals.exact.rules import binding, propagate, rule_rows
from solver.terminals.exact.steering import primal_estimate, rebalanced, step_sizes
from solver.terminals.exact.working_set import Intake, Tariff, WorkingSet, reprice
from solver.terminals.model import Model
from solver.terminals.pricing import ROUNDING, ascend, best_legs
from solver.terminals.routing import start_ascent

_LEAST_STEPS, _MOST_STEPS = 30, 100
"""Between two repricings. Runs lengthen as a node converges."""
_MARGIN = 0.02
"""Of the typical saving."""
_NEW_ROUTES = 8
_FIRST_BALANCE, _LEAST_BALANCE = 0.3, 0.01
"""Of the typical saving."""
_EFFORT_PER_PASS = 100_000
"""The interpreter's share, in units of one route's step."""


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
    """The designs that hold all that is required, and nothing that is not allowed."""

    required: Mask
    allowed: Mask
    bound: float
    point: Point
    doubt: float = math.inf
    """Roughly how far the last pass was from the relaxation's optimum."""
    steps: int | None = None
    """Primal-dual steps so far; None until the working set has been fitted to this node."""

    @property
    def undecided(self) -> Mask:
        return self.allowed & ~self.required

    def deciding(self, assets: Ints, *, built: bool) -> "Node":
        required, allowed = self.required.copy(), self.allowed.copy()
        required[assets] = allowed[assets] = built
        return Node(required, allowed, self.bound, self.point)


class Tightened(NamedTuple):
    node: Node | None
    """None where nothing in it can beat the cutoff."""
    discarded: float
    """A lower bound on the designs that were ruled out."""
    reduced_cost: Floats
    """(assets,) what building each adds to the bound; if negative, what losing it adds."""
    effort: int
    """In route steps: a measure of time that is the same on every run."""


class Relaxation:
    def __init__(self, model: Model, cost: Floats, halt: Mask) -> None:
        """`cost` is what each asset adds to the objective. `halt[0]` ends all work in progress."""
        self._model, self._cost, self._halt = model, cost, halt
        self._rows = rule_rows(model.assets, model.fewest_terminals)
        self._row_of_entry = np.repeat(np.arange(len(self._rows.most)), np.diff(self._rows.first))
        network = model.network
        link_capacity = model.capacity[model.assets.ends].min(axis=1, initial=np.inf)
        capacity = np.concatenate([model.capacity, link_capacity])
        self._usable = capacity > 0
        self._capacity = np.where(capacity < network.quantity.sum(), capacity, 0.0)
        entries = np.isfinite(network.access).sum(axis=1)[network.origin].sum()
        self._pricing_effort = _EFFORT_PER_PASS + int(entries)
        self._rail_back = network.rail.T.copy()
        # A small pair without a road can force a terminal open, so its tolls must be able to soar.
        usual = network.quantity.sum() / max(1, len(network.quantity))
        weight = np.where(model.roadless, np.maximum(network.quantity, usual), network.quantity)
        self._pairs = Pairs(network.quantity, network.road, weight)

    def root(self) -> Node:
        """Starts from the weak relaxation, in which a site's cost is spread over its capacity."""
        model, assets = self._model, self._model.assets
        network, sites = model.restrict(assets.allowed)
        limited = self._capacity[sites] > 0
        floor = self._cost[sites] / model.capacity[sites] * (limited & ~assets.required[sites])
        ascent = start_ascent(floor, 0.1 * model.typical_saving, floor)
        steps = int(np.clip(2e8 // max(1, len(network.quantity) * len(sites)), 1, 30))
        bound, choice = ascend(network, model.capacity[sites], ascent, -np.inf, steps, np.inf)

        built, price = np.zeros(len(assets)), np.zeros(len(assets))
        built[sites] = np.minimum(1, choice.load / model.capacity[sites])
        price[sites] = ascent.best_prices * limited
        work = working_set.empty(3 if assets.chooses_links else 2)
        balance = _FIRST_BALANCE * model.typical_saving
        point = Point(work, built, price, np.zeros(len(self._rows.most)), balance)
        return Node(assets.required, assets.allowed, model.base_cost + max(0.0, bound), point)

    def tighten(self, node: Node, cutoff: float) -> Tightened:
        """One pass: primal-dual steps, a new bound, and the decisions that it forces."""
        model, rows, point = self._model, self._rows, node.point
        required, allowed = node.required.copy(), node.allowed.copy()
        if not propagate(rows, required, allowed):
            return Tightened(None, math.inf, self._cost, 0)
        master = self._master(point, required, allowed)
        work, balance, steps, estimate = point.work, point.balance, 0, math.inf
        if node.steps is not None:
            steps = min(_MOST_STEPS, max(_LEAST_STEPS, node.steps // 5))
            work = work._replace(share=work.share.copy(), toll=work.toll.copy())
            sizes = step_sizes(work, master, rows, self._pairs, balance)
            moved = iterate(work, master, rows, sizes, steps, self._halt)
            balance = max(rebalanced(balance, *moved), _LEAST_BALANCE * model.typical_saving)
            estimate = model.base_cost + primal_estimate(work, master, rows, self._pairs)
        effort = self._pricing_effort + (steps + 10) * (len(work.cost) + len(master.live_rows))

        work, paid = self._reprice(work, master)
        reduced = self._reduced_cost(work, master)
        cheapest_design = np.where(reduced < 0, allowed, required)
        limits = np.where(master.penalty < 0, rows.least, rows.most)
        bound = float(
            model.base_cost
            + paid * (1 - ROUNDING)
            + reduced[cheapest_design].sum()
            - np.sum((master.penalty + ROUNDING * np.abs(master.penalty)) * limits)
        )
        if bound >= cutoff:
            return Tightened(None, bound, reduced, effort)

        forced = allowed & ~required & (bound + np.abs(reduced) >= cutoff)
        required[forced] = allowed[forced] = cheapest_design[forced]
        node = replace(
            node,
            required=required,
            allowed=allowed,
            bound=max(node.bound, bound),
            point=Point(work, master.built, master.price, master.penalty, balance),
            doubt=estimate - bound,
            steps=(node.steps or 0) + steps,
        )
        discarded = bound + float(np.abs(reduced[forced]).min()) if forced.any() else math.inf
        return Tightened(node, discarded, reduced, effort)

    def _master(self, point: Point, required: Mask, allowed: Mask) -> Master:
        live_rows = binding(self._rows, required, allowed)
        penalty = np.zeros(len(point.penalty))
        penalty[live_rows] = point.penalty[live_rows]
        return Master(
            cost=self._cost,
            capacity=self._capacity * allowed,
            required=required,
            allowed=allowed,
            live_rows=live_rows,
            built=np.clip(point.built, required, allowed),
            price=point.price * allowed,
            penalty=penalty,
        )

    def _reprice(self, work: WorkingSet, master: Master) -> tuple[WorkingSet, float]:
        network, assets = self._model.network, self._model.assets
        price = np.where(master.allowed & self._usable, master.price, np.inf)
        site_price, rail, rail_back = price[: assets.site_count], network.rail, self._rail_back
        if assets.chooses_links:
            rail, rail_back = rail + price[assets.link_at], rail_back + price[assets.link_at]
        onward = best_legs(network.egress, rail_back, site_price)[0]
        inward = best_legs(network.access, rail, site_price)[0]
        tariff = Tariff(price, master.allowed & ~master.required, assets.link_at, onward, inward)
        intake = Intake(_MARGIN * self._model.typical_saving, _NEW_ROUTES)
        return reprice(network, tariff, work, intake, self._halt)

    def _reduced_cost(self, work: WorkingSet, master: Master) -> Floats:
        rows, count = self._rows, len(self._cost)
        quantity = np.repeat(self._pairs.quantity[work.pair], np.diff(work.first_slot))
        tolls = np.bincount(work.asset, quantity * work.toll, count)
        penalties = np.bincount(rows.asset, rows.factor * master.penalty[self._row_of_entry], count)
        return self._cost + penalties - tolls - master.capacity * master.price
