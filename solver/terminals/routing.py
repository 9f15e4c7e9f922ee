"""The exact routing of a design, by route generation on HiGHS.

At nearly right capacity prices most pairs have one clear best way. They are settled outside the
linear program, which holds the contested pairs and takes in others as its prices unsettle them.
"""

from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Mask
from solver.control import Clock
from solver.terminals.model import Model, Routing
from solver.terminals.pricing import ROAD, Ascent, Choice, Network, ascend, cheapest, priced_bound
from solver.terminals.routing_program import Flows, RoutingProgram, unit_cost

_TOLERANCE = 1e-9
_WIDEST_RANGE = 1e6
"""Of the dearest cost in the linear program to its unit of money."""
_ASCENT_STEPS = 16
_SAMPLED_STEPS = 8
_STEPS_BETWEEN_CLOCKS = 4


class Verdict(NamedTuple):
    bound: float
    """No routing of the design has a lower transport cost; inf where none serves all demand."""
    routing: Routing | None
    """None where there is none, where it cannot beat the cutoff, or where time ran out first."""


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
    # A prohibitive road would drown the other costs in the linear program. So it is charged a mild
    # penalty, which rises for as long as freight takes that road. Every round's bound is valid.
    road, penalty = np.where(model.roadless, np.inf, network.road), model.prohibitive
    avoidable = _avoidable(model, network)
    while True:
        network = network._replace(road=np.where(avoidable, np.minimum(road, penalty), road))
        scale = max(scale, penalty / _WIDEST_RANGE)
        ascent = start_ascent(guess.clip(max=penalty), scale * (0.1 if prices is None else 0.02))
        bound, flows, guess = _solve(
            network, capacity, ascent, scale, clock, cutoff - model.base_cost
        )
        if flows is None:
            return Verdict(model.base_cost + bound, None)
        left = _left(network, flows)
        if serves(model, left):
            if clock.expired() or not left[(network.road < road) & ~model.roadless].any():
                break
        elif clock.expired():
            return Verdict(model.base_cost + bound, None)
        elif not serves(model, unserved(model, design, clock)):
            return Verdict(model.base_cost + bound if clock.expired() else np.inf, None)
        penalty *= 100

    by_road = np.sum(left * model.network.road, where=~model.roadless)
    by_rail = np.sum(flows.quantity * unit_cost(network, flows.pair, flows.entry, flows.exit))
    site_prices = np.zeros(model.assets.site_count)
    site_prices[sites] = guess
    cost = model.base_cost + float(by_road + by_rail)
    entry, exit_ = sites[flows.entry], sites[flows.exit]
    routing = Routing(design, flows.pair, entry, exit_, flows.quantity, site_prices, cost)
    return Verdict(min(model.base_cost + bound, cost), routing)


def _avoidable(model: Model, network: Network) -> Mask:
    """(pairs,) those whose road is missing, or is prohibitive and beaten by a route."""
    dear = (network.road > model.prohibitive) & ~model.roadless
    if dear.any():
        dear &= cheapest(network, np.zeros(len(network.rail))).entry != ROAD
    return dear | model.roadless


def unserved(model: Model, design: Mask, clock: Clock) -> Floats:
    """(pairs,) the quantity without a road that is left when the design carries all it can."""
    network, sites = model.restrict(design)
    access, rail, egress = (
        np.where(np.isfinite(leg), 0.0, np.inf)
        for leg in (network.access, network.rail, network.egress)
    )
    free = network._replace(
        road=model.roadless.astype(float), access=access, rail=rail, egress=egress
    )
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
    prices = ascent.best_prices.copy()
    settled = cheapest(network, prices)
    if (settled.load <= capacity).all() and not prices.any():
        pairs = np.flatnonzero(settled.entry != ROAD)
        flows = Flows(pairs, settled.entry[pairs], settled.exit[pairs], network.quantity[pairs])
        return bound, flows, prices

    program = RoutingProgram(network, capacity, settled, prices, scale)
    # Further steps circle the best prices, which shows the pairs that waver and between what.
    samples: list[Choice] = []
    while len(samples) < _SAMPLED_STEPS and not clock.expired():
        bound, choice = ascend(network, capacity, ascent, bound, 1, np.inf)
        samples.append(choice)
    program.offer([(np.flatnonzero(_differ(choice, settled)), choice) for choice in samples])

    while bound < cutoff and program.solve(clock):
        prices = program.prices
        choice = cheapest(network, prices)
        bound = max(bound, priced_bound(network, choice, capacity, prices))
        if not program.offer([(program.unsettled(choice), choice)]) and not program.strained:
            break
    return bound, None if bound >= cutoff else program.flows(), prices


def _differ(one: Choice, other: Choice) -> Mask:
    return (one.entry != other.entry) | (one.exit != other.exit)
