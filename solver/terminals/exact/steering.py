"""What steers the primal-dual method: its step sizes, and how far it still has to go."""

import numpy as np

from solver.arrays import kernel
from solver.terminals.exact.primal_dual import Master, Pairs, Steps
from solver.terminals.exact.rules import Rows
from solver.terminals.exact.working_set import WorkingSet

_DAMPING = 0.3


def rebalanced(balance: float, primal_moved: float, dual_moved: float) -> float:
    """Gives longer steps to the side that had further to go, by their squared distances."""
    if primal_moved == 0 or dual_moved == 0:
        return balance
    return float(balance * np.clip(np.sqrt(dual_moved / primal_moved), 0.1, 10) ** _DAMPING)


@kernel
def step_sizes(work: WorkingSet, master: Master, rows: Rows, pairs: Pairs, balance: float) -> Steps:
    """Pock and Chambolle's diagonal rule: the more a variable touches, the smaller its step."""
    width, routes = work.slots.shape
    slots, assets = len(work.toll), len(master.cost)
    steps = Steps(
        np.empty(routes),
        np.zeros(slots),
        np.zeros(assets),
        np.zeros(assets),
        np.zeros(len(rows.most)),
        np.empty(routes, np.uint32),
        np.empty(slots),
        np.empty(len(work.pair)),
    )
    undecided = master.allowed & ~master.required
    crowd = np.zeros(slots)
    for route in range(routes):
        for end in range(width):
            crowd[work.slots[end, route]] += 1
    mass, through = master.capacity.copy(), master.capacity.copy()
    for member, pair in enumerate(work.pair):
        quantity, weight = pairs.quantity[pair], pairs.weight[pair]
        step = quantity / (balance * width * (weight + quantity))
        steps.road_level[member] = -step * pairs.road[pair]
        for route in range(work.first_route[member], work.first_route[member + 1]):
            steps.share[route], steps.member[route] = step, member
        for slot in range(work.first_slot[member], work.first_slot[member + 1]):
            asset = work.asset[slot]
            steps.quantity[slot] = quantity
            through[asset] += quantity * crowd[slot]
            if undecided[asset]:
                steps.toll[slot] = balance * weight / quantity / (crowd[slot] + 1)
                mass[asset] += weight

    least_mass, ties = 0.01 * (pairs.weight.mean() if len(pairs.weight) else 1.0), np.zeros(assets)
    for row in master.live_rows[rows.totals :]:
        for entry in range(rows.first[row], rows.first[row + 1]):
            ties[rows.asset[entry]] += 1
    tied = np.zeros(assets)
    for row in master.live_rows[rows.totals :]:
        reach = weight = 0.0
        for entry in range(rows.first[row], rows.first[row + 1]):
            asset = rows.asset[entry]
            reach += abs(rows.factor[entry]) * undecided[asset]
            weight += (mass[asset] + least_mass) / ties[asset] * undecided[asset]
        if reach > 0:
            steps.penalty[row] = balance * weight / reach**2
            for entry in range(rows.first[row], rows.first[row + 1]):
                tied[rows.asset[entry]] += weight / reach * abs(rows.factor[entry])
    for asset in range(assets):
        if undecided[asset]:
            steps.built[asset] = 1 / (balance * (mass[asset] + tied[asset] + least_mass))
        if master.capacity[asset] > 0:
            steps.price[asset] = balance / through[asset]
    return steps


@kernel
def primal_estimate(work: WorkingSet, master: Master, rows: Rows, pairs: Pairs) -> float:
    """Roughly what the shares would cost once mended: breaches are paid at twice their multiplier.

    It meets the bound as the method converges, so their difference shows how much is still to gain.
    """
    usage, load = np.zeros(len(work.toll)), np.zeros(len(master.cost))
    total, member = 0.0, 0
    for pair, quantity in enumerate(pairs.quantity):
        left = 1.0
        if member < len(work.pair) and work.pair[member] == pair:
            for route in range(work.first_route[member], work.first_route[member + 1]):
                left -= work.share[route]
                total += quantity * work.share[route] * work.cost[route]
                for end in range(len(work.slots)):
                    usage[work.slots[end, route]] += work.share[route]
            for slot in range(work.first_slot[member], work.first_slot[member + 1]):
                asset = work.asset[slot]
                load[asset] += quantity * usage[slot]
                total += (
                    2 * quantity * work.toll[slot] * max(0.0, usage[slot] - master.built[asset])
                )
            member += 1
        total += quantity * left * pairs.road[pair] if left > 1e-9 else 0.0
    for asset, built in enumerate(master.built):
        excess = max(0.0, load[asset] - master.capacity[asset] * built)
        total += master.cost[asset] * built + 2 * master.price[asset] * excess
    for row in master.live_rows:
        amount = 0.0
        for entry in range(rows.first[row], rows.first[row + 1]):
            amount += rows.factor[entry] * master.built[rows.asset[entry]]
        excess = max(0.0, amount - rows.most[row], rows.least[row] - amount)
        total += 2 * abs(master.penalty[row]) * excess
    return total
