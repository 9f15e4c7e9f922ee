"""The entry points: solve a problem, or route a given layout."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from solver.control import Cancel, Clock
from solver.terminals import diagnosis
from solver.terminals.generator import generate
from solver.terminals.heuristics.regret import RegretEstimate
from solver.terminals.heuristics.search import PaperSearch
from solver.terminals.heuristics.settings import HeuristicSettings
from solver.terminals.model import Model, Routing
from solver.terminals.plan import Link, Plan, Progress
from solver.terminals.problem import Problem, link_positions, site_positions
from solver.terminals.reporting import Reporter
from solver.terminals.routing import route

METHODS = ("auto", "grasp", "abhc")
_GRACE_SECONDS = 0.6


def solve(
    problem: Problem,
    method: str = "auto",
    time_limit: float | None = None,
    gap: float = 1e-4,
    seed: int = 0,
    on_progress: Callable[[Progress], object] | None = None,
    cancel: Cancel = None,
    start: Iterable[int] | Plan | None = None,
    settings: HeuristicSettings | None = None,
) -> Plan:
    """The best plan found."""
    if method not in METHODS:
        raise ValueError(f"method must be one of {', '.join(METHODS)}; got {method!r}")
    clock = Clock(time_limit, cancel)
    model, reporter = Model(problem), Reporter(on_progress, clock)
    if conflict := diagnosis.evident_conflict(model, clock):
        return Plan.impossible(conflict, problem.site_count)
    routings = _run_paper(model, method, seed, settings or HeuristicSettings(), clock, reporter)
    if not routings:
        return Plan.impossible(diagnosis.OUT_OF_TIME, problem.site_count)
    assets = model.assets
    layouts = [assets.layout(r.design, r.transport_cost + assets.spent(r.design)) for r in routings]
    return replace(model.plan(routings[0]), alternatives=tuple(layouts))


def _run_paper(
    model: Model,
    method: str,
    seed: int,
    settings: HeuristicSettings,
    clock: Clock,
    reporter: Reporter,
) -> list[Routing]:
    """The archive, routed exactly, cheapest first."""
    assets, designs = model.assets, []
    reporter.report("Listing routes", list)
    if estimate := RegretEstimate.prepare(model, clock):
        archive = PaperSearch(model, estimate, settings, clock, reporter).run(method, seed)
        designs = [entry.design for entry in archive]
    elif assets.permits(assets.required):
        designs = [assets.required]
    grace = clock.with_grace(_GRACE_SECONDS)
    routings: list[Routing] = []
    for design in designs:
        if routings and clock.expired():
            break
        if routing := route(model, design, grace).routing:
            routings.append(routing)
    return sorted(routings, key=lambda r: r.transport_cost + assets.spent(r.design))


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
