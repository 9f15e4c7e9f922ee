"""The paper's quick estimate of a layout's cost.

Each pair has a list of the routes that beat its road, cheapest first. The pairs that would lose
most by missing their first route take capacity first.
"""

from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints, Mask, kernel
from solver.control import Clock
from solver.terminals.model import Model
from solver.terminals.pricing import Network, best_legs
from solver.terminals.problem import TooLargeError

MOST_ROUTES = 100_000_000
_STEPS_BETWEEN_CLOCKS = 20_000_000


class RouteLists(NamedTuple):
    order: Ints
    """(pairs,) by falling regret."""
    first_route: Ints
    """(pairs + 1,)"""
    ends: Ints
    """(routes, 2) entry and exit."""


class RegretEstimate:
    def __init__(self, model: Model, lists: RouteLists) -> None:
        self._model, self.lists = model, lists

    @classmethod
    def prepare(cls, model: Model, clock: Clock) -> "RegretEstimate | None":
        """None where the clock expires before the lists are ready."""
        network, usable = model.network, model.assets.allowed & (model.capacity > 0)
        barred = np.where(usable, 0.0, np.inf)
        onward = best_legs(network.egress, network.rail.T.copy(), barred)[0]
        batch = max(1, _STEPS_BETWEEN_CLOCKS // max(1, len(barred)) ** 2)
        ends: list[Ints] = [np.empty((0, 2), np.int16)]
        counts: list[Ints] = [np.zeros(1, int)]
        regrets = [np.empty(0)]
        listed = 0
        for first in range(0, len(network.quantity), batch):
            if clock.expired():
                return None
            pairs = np.arange(first, min(first + batch, len(network.quantity)))
            routes, count, regret = _list_routes(network, barred, onward, pairs)
            ends.append(routes)
            counts.append(count)
            regrets.append(regret)
            listed += len(routes)
            if listed > MOST_ROUTES:
                raise TooLargeError(
                    f"The paper's methods list every route that beats the road, and here there "
                    f"are over {MOST_ROUTES:,}. Use the method auto, or limit the drayage."
                )
        order = np.argsort(-np.concatenate(regrets), kind="stable")
        return cls(
            model, RouteLists(order, np.cumsum(np.concatenate(counts)), np.concatenate(ends))
        )

    def transport_cost(self, design: Mask) -> float:
        """Never below the exact cost. Above the model's ceiling where a pair is left stranded."""
        model = self._model
        return model.base_cost + _assign(model.network, self.lists, model.capacity * design)


@kernel
def _list_routes(
    network: Network, barred: Floats, onward: Floats, pairs: Ints
) -> tuple[Ints, Ints, Floats]:
    """The pairs' sorted routes, how many each has, and each one's regret."""
    sites = len(barred)
    routes = np.empty((len(pairs) * sites * sites, 2), np.int16)
    count, regret = np.zeros(len(pairs), np.int64), np.zeros(len(pairs))
    cost, found = np.empty(sites * sites), np.empty(sites * sites, np.int64)
    listed = 0
    for place, pair in enumerate(pairs):
        origin, destination, road = (
            network.origin[pair],
            network.destination[pair],
            network.road[pair],
        )
        length = 0
        for entry in range(sites):
            start = network.access[origin, entry] + barred[entry]
            if start + onward[destination, entry] < road:
                for exit_ in range(sites):
                    rest = network.rail[entry, exit_] + network.egress[destination, exit_]
                    if start + rest + barred[exit_] < road:
                        cost[length], found[length] = start + rest, entry * sites + exit_
                        length += 1
        ranked = np.argsort(cost[:length])
        for route in ranked:
            routes[listed, 0], routes[listed, 1] = found[route] // sites, found[route] % sites
            listed += 1
        count[place] = length
        if length:
            regret[place] = (cost[ranked[1]] if length > 1 else road) - cost[ranked[0]]
    return routes[:listed].copy(), count, regret


@kernel
def _route_cost(network: Network, pair: int, entry: int, exit_: int) -> float:
    return (
        network.access[network.origin[pair], entry]
        + network.rail[entry, exit_]
        + network.egress[network.destination[pair], exit_]
    )


@kernel
def _assign(network: Network, lists: RouteLists, room: Floats) -> float:
    """The cost of the paper's Algorithm 1. `room` is 0 at closed sites, and is used up."""
    alive: Ints = np.flatnonzero(room)
    total = 0.0
    for pair in lists.order:
        left = network.quantity[pair]
        route, last = lists.first_route[pair], lists.first_route[pair + 1]
        while left > 0:
            entry, exit_, cost = -1, -1, network.road[pair]
            if len(alive) ** 2 < last - route:
                # So few terminals have room that trying them all beats walking the list.
                for near in alive:
                    for far in alive:
                        offer = _route_cost(network, pair, near, far)
                        if offer < cost:
                            entry, exit_, cost = near, far, offer
            else:
                while (
                    route < last
                    and min(room[lists.ends[route, 0]], room[lists.ends[route, 1]]) <= 0
                ):
                    route += 1
                if route < last:
                    entry, exit_ = lists.ends[route, 0], lists.ends[route, 1]
                    cost = _route_cost(network, pair, entry, exit_)
            moved = left
            if entry >= 0:
                moved = min(left, room[entry], room[exit_])
                room[entry] -= moved
                room[exit_] -= moved
                if min(room[entry], room[exit_]) <= 0:
                    alive = np.flatnonzero(room)
            total += moved * cost
            left -= moved
    return total
