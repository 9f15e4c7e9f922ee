"""Recomputes a plan's cost and feasibility from its flows. Shares no code with the searches."""

import math
from collections.abc import Iterator

import numpy as np

from solver.terminals.plan import Plan
from solver.terminals.problem import Problem

_TOLERANCE = 1e-7


def check_plan(problem: Problem, plan: Plan, *, rules: bool = True) -> list[str]:
    """What is wrong with the plan; empty when it is sound.

    `rules=False` suits plans from `evaluate`, which may break the locks, counts and budget.
    """
    if plan.status == "infeasible":
        return [] if plan.conflict else ["the plan is infeasible, but gives no reason"]
    faults = list(_position_faults(problem, plan))
    if not faults:
        faults += [*_flow_faults(problem, plan), *_cost_faults(problem, plan)]
        faults += _rule_faults(problem, plan) if rules else []
    return faults


def _position_faults(problem: Problem, plan: Plan) -> Iterator[str]:
    flows, sites = plan.flows, set(plan.open_sites)
    if len(sites) < len(plan.open_sites) or not sites <= set(range(problem.site_count)):
        yield "the open sites repeat or lie outside the problem"
    if len({frozenset(link) for link in plan.links}) < len(plan.links):
        yield "a link is listed twice"
    if any(k == m or not {k, m} <= sites for k, m in plan.links):
        yield "a link does not join two open terminals"
    zones = np.concatenate([flows["origin"], flows["destination"]])
    if ((zones < 0) | (zones >= problem.zone_count)).any():
        yield "a flow has a zone outside the problem"
    if not np.isin(np.concatenate([flows["entry"], flows["exit"]]), plan.open_sites).all():
        yield "a flow passes through a closed site"


def _flow_faults(problem: Problem, plan: Plan) -> Iterator[str]:
    flows = plan.flows
    if not (flows["quantity"] > 0).all():
        yield "a flow's quantity is not positive"
    linked = np.zeros((problem.site_count, problem.site_count), bool)
    for k, m in plan.links:
        linked[k, m] = linked[m, k] = True
    if not linked[flows["entry"], flows["exit"]].all():
        yield "a flow runs between terminals that no link joins"
    left, slack = _left_for_road(problem, plan), _TOLERANCE * problem.demand
    for i, j in np.argwhere(left < -slack)[:1]:
        yield f"more than the demand is carried from zone {i} to zone {j}"
    for i, j in np.argwhere((left > slack) & np.isinf(problem.road))[:1]:
        yield f"demand from zone {i} to zone {j} is left without a road"
    for site in plan.open_sites:
        load = sum(flows["quantity"][flows[end] == site].sum() for end in ("entry", "exit"))
        if load > problem.capacity[site] * (1 + _TOLERANCE):
            yield f"site {site} handles {load}, above its capacity of {problem.capacity[site]}"


def _cost_faults(problem: Problem, plan: Plan) -> Iterator[str]:
    flows, left = plan.flows, _left_for_road(problem, plan)
    unit_cost = (
        problem.access[flows["origin"], flows["entry"]]
        + problem.rail[flows["entry"], flows["exit"]]
        + problem.egress[flows["exit"], flows["destination"]]
    )
    driven = (left > 1e-12 * problem.demand) & np.isfinite(problem.road)
    transport = (unit_cost * flows["quantity"]).sum() + (left[driven] * problem.road[driven]).sum()
    for name, stated, true in (
        ("transport", plan.transport_cost, transport),
        ("fixed", plan.fixed_cost, _investment(problem, plan)),
    ):
        if not (math.isfinite(true) and math.isclose(stated, true, rel_tol=_TOLERANCE)):
            yield f"the {name} cost is stated as {stated}, but is {true}"
    if plan.lower_bound is not None and plan.lower_bound > plan.total_cost:
        yield "the lower bound is above the plan's own cost"
    if plan.status == "optimal" and plan.lower_bound is None:
        yield "the plan is called optimal without a lower bound"


def _rule_faults(problem: Problem, plan: Plan) -> Iterator[str]:
    sites, links = set(plan.open_sites), {tuple(sorted(link)) for link in plan.links}
    least, most = problem.terminal_range
    budget = math.inf if problem.budget is None else problem.budget
    kept = {
        "a site that must open is closed": set(problem.must_open) <= sites,
        "a site that must close is open": not sites & set(problem.must_close),
        "the number of terminals is out of range": least <= len(sites) <= most,
        "the budget is exceeded": _investment(problem, plan) <= budget * (1 + 1e-9),
        "the number of links is wrong": problem.link_count in (None, len(links)),
        "a required link is missing": set(problem.must_link) <= links,
        "a forbidden link is built": not links & set(problem.must_not_link),
        "a link has no rail service": all(
            min(problem.rail[k, m], problem.rail[m, k]) < math.inf for k, m in links
        ),
    }
    return (fault for fault, holds in kept.items() if not holds)


def _left_for_road(problem: Problem, plan: Plan) -> np.ndarray:
    left = np.array(problem.demand)
    np.subtract.at(left, (plan.flows["origin"], plan.flows["destination"]), plan.flows["quantity"])
    return left


def _investment(problem: Problem, plan: Plan) -> float:
    costs = [problem.fixed_cost[site] for site in plan.open_sites]
    if problem.link_cost is not None:
        costs += [problem.link_cost[k, m] for k, m in plan.links]
    return math.fsum(costs)
