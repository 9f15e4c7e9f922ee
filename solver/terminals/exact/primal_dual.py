"""Primal-dual steps (PDHG) on the working set, with Halpern's anchoring and reflection.

Primal: each pair's shares of its routes, and the share of each asset that is built. Dual: the
tolls, the capacity prices and the penalties of the rules. A pair's shares and the rules' totals are
kept by projection; all else is kept by its multiplier.
"""

from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints, Mask, kernel
from solver.terminals.exact.rules import Rows
from solver.terminals.exact.working_set import WorkingSet


class Master(NamedTuple):
    """The part of the relaxation that all pairs share. Arrays are (assets,) unless stated."""

    cost: Floats
    capacity: Floats
    """0 where it can never bind."""
    required: Mask
    allowed: Mask
    live_rows: Ints
    """The rows that can bind, totals first."""
    built: Floats
    price: Floats
    penalty: Floats
    """(rows,) negative where a total is held up to its least."""


class Pairs(NamedTuple):
    quantity: Floats
    road: Floats
    weight: Floats
    """Of a pair's slots in the step sizes; as a rule, its quantity."""


class Steps(NamedTuple):
    """Each variable's step size, and what else stays the same over a run of steps."""

    share: Floats
    toll: Floats
    built: Floats
    price: Floats
    penalty: Floats
    member: Ints
    """(routes,)"""
    quantity: Floats
    """(slots,)"""
    road_level: Floats
    """(members,) the level under which the road takes what is left."""


class Blend(NamedTuple):
    """The weights of the plain step's value, of the old one (subtracted) and of the anchor's."""

    leap: float
    back: float
    anchor: float


@kernel
def iterate(
    work: WorkingSet, master: Master, rows: Rows, steps: Steps, count: int, halt: Mask
) -> tuple[float, float]:
    """Takes `count` steps, in place, or fewer once `halt[0]` is set.

    Returns the squared distances moved by the primal and the dual, each in its own step sizes.
    """
    share, toll = work.share.copy(), work.toll.copy()
    built, price, penalty = master.built.copy(), master.price.copy(), master.penalty.copy()
    usage, value, level = np.empty(len(toll)), np.empty(len(share)), steps.road_level.copy()
    charge, ahead = np.empty(len(toll)), np.empty(len(built))
    worth, load = np.zeros(len(built)), np.zeros(len(built))
    for slot in range(len(toll)):
        worth[work.asset[slot]] += steps.quantity[slot] * toll[slot]

    for step in range(count):
        # The last step is a plain one, which leaves every multiplier at 0 or more.
        last = step == count - 1 or halt[0]
        anchor = 1 / (step + 2)
        blend = Blend(1.0, 0.0, 0.0) if last else Blend(2 * (1 - anchor), 1 - anchor, anchor)

        _step_assets(master, rows, steps, worth, ahead)
        for asset in range(len(built)):
            moved, old = ahead[asset], master.built[asset]
            master.built[asset] = _blended(blend, moved, old, built[asset])
            ahead[asset], worth[asset], load[asset] = 2 * moved - old, 0.0, 0.0

        for slot in range(len(toll)):
            charge[slot], usage[slot] = work.toll[slot] + master.price[work.asset[slot]], 0.0
        _step_shares(work, steps, blend, share, charge, value, level, usage)

        for slot in range(len(toll)):
            asset, old = work.asset[slot], work.toll[slot]
            moved = max(0.0, old + steps.toll[slot] * (usage[slot] - ahead[asset]))
            work.toll[slot] = _blended(blend, moved, old, toll[slot])
            worth[asset] += steps.quantity[slot] * work.toll[slot]
            load[asset] += steps.quantity[slot] * usage[slot]
        for asset in range(len(built)):
            excess, old = load[asset] - master.capacity[asset] * ahead[asset], master.price[asset]
            moved = max(0.0, old + steps.price[asset] * excess)
            master.price[asset] = _blended(blend, moved, old, price[asset])
        for row in master.live_rows[rows.totals :]:
            excess, old = -rows.most[row], master.penalty[row]
            for entry in range(rows.first[row], rows.first[row + 1]):
                excess += rows.factor[entry] * ahead[rows.asset[entry]]
            moved = max(0.0, old + steps.penalty[row] * excess)
            master.penalty[row] = _blended(blend, moved, old, penalty[row])
        if last:
            break

    primal = _distance(master.built, built, steps.built)
    dual = _distance(master.price, price, steps.price)
    dual += _distance(master.penalty, penalty, steps.penalty)
    for route in range(len(share)):
        quantity = steps.quantity[work.slots[0, route]]
        primal += quantity * (work.share[route] - share[route]) ** 2 / steps.share[route]
    return primal, dual + _distance(work.toll, toll, steps.toll / steps.quantity)


@kernel
def _blended(blend: Blend, moved: float, old: float, anchor: float) -> float:
    return blend.leap * moved - blend.back * old + blend.anchor * anchor


@kernel
def _distance(new: Floats, old: Floats, step: Floats) -> float:
    total = 0.0
    for place in range(len(new)):
        total += (new[place] - old[place]) ** 2 / step[place] if step[place] > 0 else 0.0
    return total


@kernel
def _step_shares(
    work: WorkingSet,
    steps: Steps,
    blend: Blend,
    anchor: Floats,
    charge: Floats,
    value: Floats,
    level: Floats,
    usage: Floats,
) -> None:
    """Moves the shares away from dear routes, and adds their extrapolation to `usage`."""
    first, second, third = work.slots[0], work.slots[1], work.slots[-1]
    linked, share = len(work.slots) == 3, work.share
    for route in range(len(share)):
        cost = work.cost[route] + charge[first[route]] + charge[second[route]]
        if linked:
            cost += charge[third[route]]
        value[route] = share[route] - steps.share[route] * cost
    for member in range(len(level)):
        routes = np.uint64(work.first_route[member]), np.uint64(work.first_route[member + 1])
        level[member] = _water_level(value, routes, steps.road_level[member], level[member])
    for route in range(len(share)):
        moved = max(0.0, value[route] - level[steps.member[route]])
        ahead = 2 * moved - share[route]
        share[route] = _blended(blend, moved, share[route], anchor[route])
        usage[first[route]] += ahead
        usage[second[route]] += ahead
        if linked:
            usage[third[route]] += ahead


@kernel
def _water_level(
    values: Floats, span: tuple[np.uint64, np.uint64], floor: float, guess: float
) -> float:
    """The lowest level, not under `floor`, above which the values sum to at most 1."""
    first, last = span
    level, previous = guess, -1
    # Newton's method, which after its first step only rises. The cap guards against rounding.
    for _ in range(np.int64(last - first) + 3):
        total, count = 0.0, 0
        for place in range(first, last):
            above = values[place] > level
            total += values[place] if above else 0.0
            count += above
        if count == previous or (level == floor and total - count * floor <= 1):
            break
        if count == 0:
            total = -np.inf
            for place in range(first, last):
                total = max(total, values[place])
        level, previous = max(floor, (total - 1) / max(count, 1)), count
    return level


@kernel
def _step_assets(master: Master, rows: Rows, steps: Steps, worth: Floats, moved: Floats) -> None:
    """Fills `moved` with the next shares built, and sets the penalties that keep the totals."""
    for row in master.live_rows:
        for entry in range(rows.first[row], rows.first[row + 1]):
            worth[rows.asset[entry]] -= master.penalty[row] * rows.factor[entry]
    for asset in range(len(moved)):
        slope = master.cost[asset] - worth[asset] - master.capacity[asset] * master.price[asset]
        moved[asset] = master.built[asset] - steps.built[asset] * slope
    for row in range(rows.totals):
        change = _total_penalty(master, rows, row, steps.built, moved) - master.penalty[row]
        master.penalty[row] += change
        for entry in range(rows.first[row], rows.first[row + 1]):
            moved[rows.asset[entry]] -= change * rows.factor[entry] * steps.built[rows.asset[entry]]
    for asset in range(len(moved)):
        moved[asset] = min(1.0, max(0.0, moved[asset]))


@kernel
def _total_penalty(master: Master, rows: Rows, row: int, step: Floats, moved: Floats) -> float:
    """The penalty nearest 0 at which the row's total, of shares cut to [0, 1], is in range."""
    penalty, low, high = master.penalty[row], -np.inf, np.inf
    for _ in range(40):
        total = slope = 0.0
        below, above = -np.inf, np.inf
        for entry in range(rows.first[row], rows.first[row + 1]):
            asset, factor = rows.asset[entry], rows.factor[entry]
            rate = factor * step[asset]
            share = moved[asset] - (penalty - master.penalty[row]) * rate
            total += factor * min(1.0, max(0.0, share))
            if 0 < share < 1:
                slope += factor * rate
            elif rate > 0 and share >= 1:
                above = min(above, penalty + (share - 0.5) / rate)
            elif rate > 0:
                below = max(below, penalty + (share - 0.5) / rate)
        held_down = penalty > 0 or (penalty == 0 and total > rows.most[row])
        excess = total - (rows.most[row] if held_down else rows.least[row])
        if abs(excess) <= 1e-10 * total or (penalty == 0 and not held_down and excess > 0):
            break
        low, high = (penalty, high) if excess > 0 else (low, penalty)
        # Newton's step or, on a flat stretch, a jump to the next share that can move.
        guess = penalty + excess / slope if slope > 0 else above if excess > 0 else below
        guess = 0.0 if guess * penalty < 0 or (np.isinf(guess) and penalty == 0) else guess
        guess = guess if low < guess < high else (low + high) / 2
        if not np.isfinite(guess):
            break
        penalty = guess
    return penalty
