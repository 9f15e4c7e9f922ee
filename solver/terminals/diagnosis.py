"""Finds and words the reason why a problem has no plan."""

import math
from collections.abc import Iterator

import numpy as np

from solver.arrays import Mask
from solver.control import Clock
from solver.terminals.conflict import Conflict
from solver.terminals.model import Model
from solver.terminals.pricing import ROAD, cheapest
from solver.terminals.routing import serves, unserved

OUT_OF_TIME = Conflict(
    "The search stopped before it found a plan that meets the rules and serves all demand. "
    "Give it more time, or ease the rules.",
    proven=False,
)


def evident_conflict(model: Model, clock: Clock) -> Conflict | None:
    """A conflict that takes no search to see."""
    conflict = next(_site_conflicts(model), None) or next(_link_conflicts(model), None)
    where = "even with every allowed site open"
    conflict = conflict or demand_conflict(model, model.assets.allowed, where, clock)
    if conflict is None and not clock.expired() and _needs_too_much(model):
        return searched_conflict(model)
    return conflict


def _needs_too_much(model: Model) -> bool:
    """Whether the terminals that the links and the demand need exceed the count or the budget.

    The search is slow to prove this where they do so narrowly.
    """
    assets, fewest = model.assets, model.fewest_terminals
    cost = model.problem.fixed_cost
    by_count = np.sort(cost[assets.open_sites(assets.allowed)])[:fewest].sum()
    room, needed = model.room_without_roads()
    cost, room = cost[room > 0], room[room > 0]
    order = np.argsort(cost / room)
    bought, paid = (np.cumsum(np.append(0, values[order])) for values in (room, cost))
    return bool(
        fewest > assets.most or max(by_count, np.interp(needed, bought, paid)) > assets.budget
    )


def searched_conflict(model: Model) -> Conflict:
    """The reason to give once the search has ruled out every layout."""
    problem, assets = model.problem, model.assets
    limits = []
    if problem.budget is not None:
        limits.append("the budget of {money[0]}")
    if assets.most < problem.site_count:
        limits.append(f"the limit of {_counted(assets.most, 'terminal')}")
    elif assets.least > 0:
        limits.append(f"the minimum of {_counted(assets.least, 'terminal')}")
    if assets.link_count is not None:
        limits.append(f"the number of links ({assets.link_count})")
    template = f"No layout meets {' and '.join(limits)}"
    if model.roadless.any():
        template += " and also carries the {quantity[0]} that has no road ({pairs})"
    return Conflict(
        f"{template}. Ease {'that rule' if len(limits) == 1 else 'one of these rules'}.",
        pairs=_pairs(model, model.roadless),
        money=(problem.budget or 0.0,),
        quantity=(float(model.network.quantity[model.roadless].sum()),),
    )


def demand_conflict(model: Model, design: Mask, where: str, clock: Clock) -> Conflict | None:
    """Demand without a road that the design cannot carry."""
    if not model.roadless.any():
        return None
    network, sites = model.restrict(design)
    cut_off = model.roadless & (cheapest(network, np.zeros(len(sites))).entry == ROAD)
    if cut_off.any():
        return Conflict(
            f"{{quantity[0]}} has neither a road nor a route through two terminals, {where}: "
            "{pairs}. Connect these zones, allow a longer drayage or more sites, "
            "or leave out this demand.",
            pairs=_pairs(model, cut_off),
            quantity=(float(network.quantity[cut_off].sum()),),
        )
    left = unserved(model, design, clock)
    if serves(model, left) or clock.expired():
        return None
    return Conflict(
        f"{{quantity[0]}} has no road, and the terminals have room for only {{quantity[1]}} of it, "
        f"{where}. Left over: {{pairs}}. Raise the capacities, add sites, "
        "or leave out this demand.",
        pairs=_pairs(model, left > 0),
        quantity=(
            total := float(network.quantity[model.roadless].sum()),
            total - float(left.sum()),
        ),
    )


def _site_conflicts(model: Model) -> Iterator[Conflict]:
    problem, assets = model.problem, model.assets
    locked = tuple(assets.open_sites(assets.required).tolist())
    available = len(assets.open_sites(assets.allowed))
    if both := tuple(site for site in locked if site in problem.must_close):
        yield Conflict(
            "Locked closed, but also locked open or the end of a required link: {sites}. "
            "Lift one of the two rules.",
            sites=both,
        )
    if len(locked) > assets.most:
        yield Conflict(
            f"{_counted(len(locked), 'site')} must open ({{sites}}), but the most terminals "
            f"allowed is {assets.most}. Unlock a site, or allow more terminals.",
            sites=locked,
        )
    if available < assets.least:
        yield Conflict(
            f"The rules ask for {_counted(assets.least, 'terminal')}, but only "
            f"{_counted(available, 'site')} can open. Ask for fewer, or unlock or add sites."
        )
    spent = assets.spent(assets.required)
    if spent > assets.budget:
        what = "locked site" if len(locked) == 1 else f"{len(locked)} locked sites"
        links = " and the required links" if problem.must_link else ""
        verb = "costs" if len(locked) == 1 else "cost"
        yield Conflict(
            f"The {what} ({{sites}}){links} {verb} {{money[0]}}; the budget is {{money[1]}}. "
            "Raise the budget, or lift a lock.",
            sites=locked,
            money=(spent, problem.budget or 0.0),
        )
    least_cost = assets.least_outlay(assets.required)
    if least_cost > assets.budget:
        yield Conflict(
            f"The cheapest way to open {_counted(assets.least, 'terminal')} costs {{money[0]}}; "
            "the budget is {money[1]}. Raise the budget, or ask for fewer terminals.",
            money=(least_cost, problem.budget or 0.0),
        )


def _link_conflicts(model: Model) -> Iterator[Conflict]:
    problem, assets = model.problem, model.assets
    for link in problem.must_link:
        if not assets.joinable[link]:
            why = "is also forbidden" if link in problem.must_not_link else "has no rail service"
            yield Conflict(f"The required link ({{sites}}) {why}. Lift the rule.", sites=link)
    wanted = assets.link_count
    if wanted is None:
        return
    asked = f"The rules ask for {_counted(wanted, 'link')}"
    if len(problem.must_link) > wanted:
        yield Conflict(
            f"{asked}, but require {len(problem.must_link)}. Ask for more, or require fewer."
        )
    terminals = min(assets.most, len(assets.open_sites(assets.allowed)))
    if wanted > math.comb(terminals, 2):
        yield Conflict(
            f"{asked}, but {_counted(terminals, 'terminal')} can have at most "
            f"{math.comb(terminals, 2)}. Ask for fewer links, or allow more terminals."
        )
    possible = np.count_nonzero(assets.allowed[assets.site_count :])
    if wanted > possible:
        yield Conflict(
            f"{asked}, but only {possible} can be built: the others are forbidden, have no rail "
            "service or end at a closed site. Ask for fewer links, or lift those rules."
        )


def _pairs(model: Model, chosen: Mask) -> tuple[tuple[int, int], ...]:
    """Largest first, each in a direction that has demand."""
    order = np.argsort(-model.network.quantity[chosen], kind="stable")
    demand = model.problem.demand
    return tuple((i, j) if demand[i, j] else (j, i) for i, j in model.zones[chosen][order].tolist())


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")
