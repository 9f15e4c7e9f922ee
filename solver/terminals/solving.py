"""The entry points: solve a problem, or route a given layout."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from solver.arrays import Mask
from solver.control import GRACE_SECONDS, Cancel, Clock
from solver.terminals import diagnosis
from solver.terminals.exact.polishing import add_rivals
from solver.terminals.exact.tree import SMALLEST_GAP, TreeSearch
from solver.terminals.generator import generate
from solver.terminals.heuristics.search import require_all_connected, run_paper
from solver.terminals.heuristics.settings import HeuristicSettings
from solver.terminals.model import Model
from solver.terminals.plan import Layout, Link, Plan, Progress, Status
from solver.terminals.problem import Problem, link_positions, site_positions
from solver.terminals.reporting import Reporter
from solver.terminals.routing import route
from solver.terminals.shortlist import Shortlist

METHODS = ("auto", "grasp", "abhc")
_SHORTLIST = 10


def solve(
    problem: Problem,
    method: str = "auto",
    time_limit: float | None = None,
    gap: float = 1e-4,
    seed: int = 0,
    on_progress: Callable[[Progress], object] | None = None,
    cancel: Cancel = None,
    start: Iterable[int] | Layout | Plan | None = None,
    settings: HeuristicSettings | None = None,
    rivals: bool = False,
) -> Plan:
    """The best plan found by the time of a proof within `gap`, the time limit or a cancel.

    "auto" is the exact search, which uses no randomness. `start`, a layout or its open sites, gives
    it a first plan; `rivals` makes it add the best layouts one change away to the alternatives.
    "grasp" and "abhc" are the 2012 paper's heuristics, steered by `settings`, and prove nothing.
    `on_progress` is called on the caller's thread.
    """
    if method not in METHODS:
        raise ValueError(f"method must be one of {', '.join(METHODS)}; got {method!r}")
    if not 0 <= gap < 1:
        raise ValueError(f"gap must be at least 0 and below 1; got {gap}")
    gap = float(gap)  # A float32 would round every cutoff to its own precision.
    if method != "auto":
        require_all_connected(problem, method)
    clock = Clock(time_limit, cancel)
    model, reporter = Model(problem), Reporter(on_progress, clock)
    if conflict := diagnosis.evident_conflict(model, clock):
        return Plan.impossible(conflict, problem.site_count)

    shortlist, bound = Shortlist(model, _SHORTLIST), None
    if method != "auto":
        finishing = clock.with_grace(GRACE_SECONDS)
        settings = settings or HeuristicSettings()
        for design in run_paper(model, method, seed, settings, clock, reporter):
            if not (shortlist.best and clock.expired()):
                shortlist.add(route(model, design, finishing).routing)
    # The paper's methods can miss the few layouts that serve demand without a road.
    if method == "auto" or not shortlist.best:
        search = TreeSearch(model, shortlist, gap if method == "auto" else 1.0, clock, reporter)
        search.run(_start_design(model, start))
        if not shortlist.best:
            conflict = (
                diagnosis.searched_conflict(model) if search.finished else diagnosis.OUT_OF_TIME
            )
            return Plan.impossible(conflict, problem.site_count)
        if method == "auto":
            bound = search.lower_bound
            if rivals:
                add_rivals(model, shortlist, search.likeliest, clock)
    plan = _best_plan(model, shortlist, bound, gap)
    reporter.report("Finished", lambda: list(plan.alternatives), plan.lower_bound)
    return plan


def _start_design(model: Model, start: Iterable[int] | Layout | Plan | None) -> Mask:
    if start is None:
        return model.assets.required
    sites, links = (
        (start.open_sites, start.links) if isinstance(start, Layout | Plan) else (start, None)
    )
    count = model.problem.site_count
    links = None if links is None else link_positions("start", links, count)
    return model.assets.design(site_positions("start", sites, count), links)


def _best_plan(model: Model, shortlist: Shortlist, bound: float | None, gap: float) -> Plan:
    plan = model.plan(shortlist.routings[0])
    best, *others = shortlist.layouts()
    plan = replace(plan, alternatives=(replace(best, total_cost=plan.total_cost), *others))
    if bound is None:
        return plan
    proven = plan.total_cost - bound <= max(gap, 2 * SMALLEST_GAP) * plan.total_cost
    status: Status = "optimal" if proven else "feasible"
    return replace(plan, status=status, lower_bound=min(bound, plan.total_cost))


def evaluate(
    problem: Problem,
    open_sites: Iterable[int],
    links: Iterable[Link] | None = None,
    *,
    start: Plan | None = None,
    cancel: Cancel = None,
) -> Plan:
    """The best routing of a layout, whether or not that keeps to the locks, counts and budget.

    With `links` as None, all its terminals are connected. `start`, the plan of a similar layout,
    saves time. The status is "feasible" at best, since nothing is proven about other layouts.
    """
    sites = site_positions("open_sites", open_sites, problem.site_count)
    if links is not None:
        links = link_positions("links", links, problem.site_count)
        problem = problem if problem.chooses_links else replace(problem, link_count=len(links))
    model, clock = Model(problem), Clock(cancel=cancel)
    for link in links or ():
        if not set(link) <= set(sites):
            raise ValueError(f"the link {link} ends at a site that is not in open_sites")
        if not model.assets.joinable[link]:
            raise ValueError(f"the link {link} is forbidden or has no rail service")
    design = model.assets.design(sites, links)
    similar = start is not None and len(start.capacity_prices) == problem.site_count
    prices = np.array(start.capacity_prices) if start and similar else None
    if routing := route(model, design, clock, prices).routing:
        return model.plan(routing)
    conflict = diagnosis.demand_conflict(model, design, "in this layout", clock)
    return Plan.impossible(conflict or diagnosis.OUT_OF_TIME, problem.site_count)


def warm_up() -> None:
    """Compile the kernels, or load them from the cache, so that the next run starts at once."""
    problem = generate(8, 6, fixed_cost=(1e6, 2e6), capacity=(2_000, 4_000))
    for method in ("auto", "abhc"):
        solve(problem, method)
    solve(replace(problem, link_count=2), rivals=True)
