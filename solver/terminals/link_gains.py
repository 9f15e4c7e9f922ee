"""What each further link would save a design, and a first design built on that."""

from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints, Mask, kernel
from solver.control import Clock
from solver.terminals.model import Model
from solver.terminals.pricing import Network, ascend
from solver.terminals.routing import start_ascent

_MOST_ROUTES_SCANNED = 1e8
"""Beyond this, a sample of the pairs stands for all."""
_ASCENT_STEPS = 6


class LinkGains(NamedTuple):
    """All (links,), were each added to a design with those of its ends that are not open yet."""

    saving: Floats
    """An estimate; -inf for a link that is built or not allowed."""
    outlay: Floats
    new_terminals: Ints


def link_gains(model: Model, design: Mask, prices: Floats) -> LinkGains:
    assets, network = model.assets, model.network
    restricted, sites = model.restrict(design)
    ascent = start_ascent(prices[sites], 0.1 * model.typical_saving)
    _, choice = ascend(restricted, model.capacity[sites], ascent, -np.inf, _ASCENT_STEPS, np.inf)
    price = np.zeros(assets.site_count)
    price[sites] = ascent.prices

    entries, exits = (np.isfinite(leg).sum(axis=1) for leg in (network.access, network.egress))
    routes = np.sum(entries[network.origin] * exits[network.destination])
    stride = 1 + int(routes // _MOST_ROUTES_SCANNED)
    saving, load = _attraction(network, choice.value, price, stride)

    near, far = assets.ends.T
    links, closed = slice(assets.site_count, None), 1 - design[: assets.site_count]
    room, opening = np.minimum(model.capacity[near], model.capacity[far]), assets.outlay * ~design
    fits = room / np.maximum((load + load.T)[near, far], room + 1e-300)
    return LinkGains(
        np.where((assets.allowed & ~design)[links], (saving + saving.T)[near, far] * fits, -np.inf),
        opening[links] + opening[near] + opening[far],
        closed[near] + closed[far],
    )


def ranked_links(model: Model, design: Mask, prices: Floats) -> Ints:
    """The links that could be added, those that save most for their outlay first."""
    gains = link_gains(model, design, prices)
    order = np.argsort(gains.outlay - gains.saving, kind="stable")
    return model.assets.site_count + order[np.isfinite(gains.saving[order])]


def greedy_links(model: Model, investment_weight: float, clock: Clock) -> Mask:
    """Adds the best link that fits the rules, until the count is met or none pays."""
    assets = model.assets
    design, wanted = assets.required.copy(), assets.link_count
    while not clock.expired() and design[assets.site_count :].sum() != wanted:
        gains = link_gains(model, design, np.zeros(assets.site_count))
        fitting = len(assets.open_sites(design)) + gains.new_terminals <= assets.most
        fitting &= assets.spent(design) + gains.outlay <= assets.budget
        gain = np.where(fitting, gains.saving - investment_weight * gains.outlay, -np.inf)
        best = np.argmax(gain)
        if gain[best] <= (0 if wanted is None else -np.inf):
            break
        design[[assets.site_count + best, *assets.ends[best]]] = True
    return design


@kernel
def _attraction(
    network: Network, value: Floats, price: Floats, stride: int
) -> tuple[Floats, Floats]:
    """(sites, sites) the saving and quantity of the pairs that a route would win from `value`."""
    sites = len(price)
    saving, load = np.zeros((sites, sites)), np.zeros((sites, sites))
    exits = np.empty(sites, np.int64)
    for pair in range(0, len(value), stride):
        access, egress = (
            network.access[network.origin[pair]],
            network.egress[network.destination[pair]],
        )
        quantity, count = stride * network.quantity[pair], 0
        for exit_ in range(sites):
            exits[count] = exit_
            count += egress[exit_] + price[exit_] < value[pair]
        for entry in range(sites):
            left = value[pair] - access[entry] - price[entry]
            for place in range(count if left > 0 else 0):
                exit_ = exits[place]
                margin = left - network.rail[entry, exit_] - price[exit_] - egress[exit_]
                if margin > 0:
                    saving[entry, exit_] += quantity * margin
                    load[entry, exit_] += quantity
    return saving, load
