"""A quick estimate of what serving everyone from a set of depots costs."""

import math

from solver.arrays import Floats, Ints
from solver.distribution.kernels.compiling import entry

_STEPS = 20


@entry
def assignment_bound(
    unit_cost: Floats, demand: Floats, capacity: Floats, depots: Ints, scratch: Floats
) -> float:
    """A Lagrangian bound on assigning the demand to `depots` within their capacities.

    `unit_cost` is (all depots, customers), and `scratch` (4, at least either of the two).
    """
    price, load, cheapest, choice = scratch[0], scratch[1], scratch[2], scratch[3]
    customers, best, stride = len(demand), 0.0, 0.0
    for depot in depots:
        price[depot] = 0.0
    for step in range(_STEPS):
        for customer in range(customers):
            cheapest[customer] = math.inf
        for depot in depots:
            load[depot] = 0.0
            row, surcharge = unit_cost[depot], price[depot]
            for customer in range(customers):
                cost = row[customer] + surcharge
                choice[customer] = depot if cost < cheapest[customer] else choice[customer]
                cheapest[customer] = min(cost, cheapest[customer])
        bound = total = 0.0
        for customer in range(customers):
            bound += demand[customer] * cheapest[customer]
            load[int(choice[customer])] += demand[customer]
            total += demand[customer]
        overloaded = False
        for depot in depots:
            bound -= price[depot] * capacity[depot]
            overloaded |= load[depot] > capacity[depot]
        if step == 0 and not overloaded:
            return bound
        stride = 0.7 * bound / total if step == 0 else stride * (0.95 if bound > best else 0.6)
        best = max(best, bound)
        for depot in depots:
            if load[depot] != capacity[depot]:
                surplus = (load[depot] - capacity[depot]) / max(load[depot], capacity[depot])
                price[depot] = max(price[depot] + stride * surplus, 0.0)
    return best
