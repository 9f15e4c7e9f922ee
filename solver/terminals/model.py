"""A problem in the form that the searches work on, and the way back to a plan."""

import copy
import math
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.terminals.assets import BUDGET_SLACK, Assets
from solver.terminals.plan import FLOW, Plan
from solver.terminals.pricing import ROAD, Network, cheapest
from solver.terminals.problem import Problem


class Routing(NamedTuple):
    """The intermodal flows of a design, by the model's pairs."""

    design: Mask
    pair: Ints
    entry: Ints
    exit: Ints
    quantity: Floats
    prices: Floats
    """(sites,) of capacity."""
    transport_cost: float


class Model:
    """Drops the pairs that rail cannot win, and merges the two directions where costs allow."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.assets = Assets(problem)
        self.merged = _is_symmetric(problem)
        demand = problem.demand
        if self.merged:
            demand = np.triu(demand) + np.tril(demand, -1).T
        rail = np.where(self.assets.joinable, problem.rail, np.inf)

        origin, destination = np.nonzero(demand)
        everything = _network(problem, rail, demand, origin, destination)
        best = cheapest(everything, np.where(problem.capacity > 0, 0.0, np.inf))
        kept = (best.entry != ROAD) | np.isinf(everything.road)
        self.zones: Ints = np.column_stack([origin[kept], destination[kept]])
        """(pairs, 2) the origin and destination, as the problem numbers them."""
        self.base_cost = float(np.sum(everything.quantity[~kept] * everything.road[~kept]))
        """Of the pairs that go by road whatever is built."""

        network = self.network = _network(problem, rail, demand, origin[kept], destination[kept])
        self.roadless: Mask = np.isinf(network.road)
        self.dearest_route = sum(_largest(leg) for leg in (network.access, rail, network.egress))
        worst = np.where(self.roadless, self.dearest_route, network.road)
        spent = float(self.assets.outlay.sum())
        self.ceiling = 2 * (self.base_cost + float(np.sum(network.quantity * worst)) + spent) or 1.0
        """More than any plan can cost."""
        network.road[self.roadless] = 10 * self.ceiling / network.quantity[self.roadless]

        self.capacity: Floats = np.minimum(problem.capacity, 2 * network.quantity.sum())
        """(sites,) finite: twice all the freight is as good as unlimited."""
        self.prohibitive = _prohibitive(np.append(best.value[kept], everything.road[kept]))
        """A unit cost above this is likely to stand in for "impossible", as 1e12 does."""
        self.typical_saving = _typical_saving(network, best.value[kept], self.prohibitive)
        """Per unit: the scale of capacity prices."""

    @property
    def is_large(self) -> bool:
        """Whether the kernels run long enough for threads to pay."""
        return len(self.network.quantity) * self.assets.site_count > 30_000

    @property
    def fewest_terminals(self) -> int:
        """What the terminal count, the link count and the demand without a road each call for."""
        assets = self.assets
        for_links = (
            math.ceil((1 + math.sqrt(1 + 8 * assets.link_count)) / 2) if assets.link_count else 0
        )
        room, needed = self.room_without_roads()
        for_room = np.searchsorted(np.cumsum(np.append(0, -np.sort(-room))), needed)
        return max(assets.least, for_links, int(for_room))

    def room_without_roads(self) -> tuple[Floats, float]:
        """(sites,) what each can handle of the demand without a road, and the total needed."""
        quantity = float(self.network.quantity[self.roadless].sum())
        room = self.capacity.clip(max=quantity) * self.assets.allowed[: len(self.capacity)]
        # A unit passes two terminals. Room that is short by rounding alone must count as enough.
        return room, 2 * quantity * (1 - 1e-8)

    def with_budget(self, budget: float) -> "Model":
        """The same model, sharing its arrays, under a tighter budget."""
        model, assets = copy.copy(self), copy.copy(self.assets)
        model.assets, assets.budget = assets, min(assets.budget, budget * (1 + BUDGET_SLACK))
        return model

    def restrict(self, design: Mask) -> tuple[Network, Ints]:
        """The network of a design's usable terminals alone, and which sites those are."""
        assets, network = self.assets, self.network
        sites = np.flatnonzero(design[: assets.site_count] & (self.capacity > 0))
        rail = network.rail[sites].take(sites, axis=1)
        if assets.chooses_links:
            rail[~design[assets.link_at[sites].take(sites, axis=1)]] = np.inf
        access, egress = network.access.take(sites, axis=1), network.egress.take(sites, axis=1)
        return network._replace(access=access, rail=rail, egress=egress), sites

    def plan(self, routing: Routing) -> Plan:
        """The routing by the problem's own zones, costed from the problem's own arrays."""
        problem, flows = self.problem, self._flows(routing)
        i, j, k, m = (flows[field] for field in ("origin", "destination", "entry", "exit"))
        by_rail = problem.access[i, k] + problem.rail[k, m] + problem.egress[m, j]
        left = problem.demand.copy()
        np.subtract.at(left, (i, j), flows["quantity"])
        driven = (left > 1e-13 * problem.demand) & np.isfinite(problem.road)
        transport = np.sum(flows["quantity"] * by_rail) + np.sum(
            left[driven] * problem.road[driven]
        )

        links = self.assets.links(routing.design)
        if links is None:
            used = np.unique(np.minimum(k, m) * problem.site_count + np.maximum(k, m))
            carrying = {divmod(key, problem.site_count) for key in used.tolist()}
            required = {link for link in problem.must_link if routing.design[list(link)].all()}
            links = tuple(sorted(carrying | required))
        return Plan(
            status="feasible",
            transport_cost=float(transport),
            fixed_cost=self.assets.spent(routing.design),
            lower_bound=None,
            open_sites=tuple(self.assets.open_sites(routing.design).tolist()),
            links=links,
            flows=flows,
            capacity_prices=routing.prices.copy(),
        )

    def _flows(self, routing: Routing) -> np.ndarray:
        i, j = self.zones[routing.pair].T
        parts = [(i, j, routing.entry, routing.exit, routing.quantity)]
        if self.merged:
            demand, share = self.problem.demand, routing.quantity
            share = share / self.network.quantity[routing.pair]
            parts = [
                (i, j, routing.entry, routing.exit, share * demand[i, j]),
                (j, i, routing.exit, routing.entry, share * demand[j, i] * (i != j)),
            ]
        flows = np.empty(len(parts) * len(i), FLOW)
        for field, columns in zip(FLOW.names or (), zip(*parts, strict=True), strict=True):
            flows[field] = np.concatenate(columns)
        flows = flows[flows["quantity"] > 0]
        return flows[np.lexsort((flows["destination"], flows["origin"]))]


def _is_symmetric(problem: Problem) -> bool:
    mirrors = (
        (problem.road, problem.road),
        (problem.rail, problem.rail),
        (problem.access, problem.egress),
    )
    return all(np.allclose(there, back.T, rtol=1e-13, atol=0) for there, back in mirrors)


def _network(
    problem: Problem, rail: Floats, demand: Floats, origin: Ints, destination: Ints
) -> Network:
    origins, row = np.unique(origin, return_inverse=True)
    destinations, column = np.unique(destination, return_inverse=True)
    return Network(
        first_pair=np.searchsorted(row, np.arange(len(origins) + 1)),
        origin=row,
        destination=column,
        quantity=demand[origin, destination],
        road=problem.road[origin, destination],
        access=problem.access[origins],
        rail=rail,
        egress=np.ascontiguousarray(problem.egress.T[destinations]),
    )


def _largest(costs: Floats) -> float:
    return float(costs.max(initial=0.0, where=np.isfinite(costs)))


def _prohibitive(costs: Floats) -> float:
    costs = costs[np.isfinite(costs) & (costs > 0)]
    return 1_000 * (float(np.quantile(costs, 0.25, method="lower")) if len(costs) else 1.0)


def _typical_saving(network: Network, best: Floats, prohibitive: float) -> float:
    """Capped by the cost of the legs, since a missing road makes any saving look huge."""
    legs = np.concatenate([leg.ravel() for leg in (network.access, network.rail, network.egress)])
    legs = legs[(legs < prohibitive) & (legs > 0)]
    saving = np.minimum(network.road - best, np.median(legs) if len(legs) else prohibitive)
    served = saving > 0
    if not served.any():
        return 1.0
    return float(np.average(saving[served], weights=network.quantity[served]))
