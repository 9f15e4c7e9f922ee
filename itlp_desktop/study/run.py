"""Running a study: distances, the search, an independent check, and the result."""

import math
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import CancelledError
from dataclasses import replace
from functools import cache
from threading import Event

import numpy as np

from itlp_desktop.errors import InputError
from itlp_desktop.study.accounts import account_for
from itlp_desktop.study.distances.measure import measure
from itlp_desktop.study.links import Link, link_between, link_lengths, link_name, links_by_id
from itlp_desktop.study.model import Model
from itlp_desktop.study.parameters import PARAMETERS
from itlp_desktop.study.progress import OnProgress, RunProgress, Steps
from itlp_desktop.study.result import Result
from itlp_desktop.study.scenario import Search
from itlp_desktop.study.study import Study
from solver import terminals
from solver.terminals.conflict import Wording
from solver.terminals.plan import Layout, Plan, Progress

_CAPACITY_STEP = 1e-4


class NoPlanError(Exception):
    """The rules or the demand cannot be met. The message says why, in the planner's words."""

    def __init__(self, reason: str, proven: bool = True) -> None:
        super().__init__(reason)
        self.proven = proven
        """False where the search ran out of time, so that a plan may yet exist."""


@cache
def warm_up() -> None:
    """Compile the solver, or load it from the cache, so that the first run starts at once."""
    terminals.warm_up()


def solve(
    study: Study,
    previous: Result | None = None,
    on_progress: OnProgress | None = None,
    cancel: Event | None = None,
) -> Result:
    """The best plan within the scenario's rules, searched from the previous result's layout.

    A cancelled run gives its best plan so far, or raises CancelledError if it has none.
    """
    began = time.perf_counter()
    steps = Steps(on_progress, cancel)
    model = Model(study, measure(study, steps))
    problem = model.problem()
    if not warm_up.cache_info().currsize:
        # Compiling must not use up the search's time limit.
        steps.report("Loading the solver (the first use ever compiles it, in under a minute)")
        warm_up()
    steps.report("Starting the search")

    def pass_on(progress: Progress) -> None:
        if on_progress is not None:
            on_progress(RunProgress(progress.phase, search=progress))

    start = None if previous is None else _same_layout(previous, study)
    plan = search(problem, study.scenario.search, start, pass_on, cancel, rivals=True)
    return checked_result(model, problem, plan, began, cancel)


def search(
    problem: terminals.Problem,
    settings: Search,
    start: Layout | Plan | Sequence[int] | None = None,
    on_progress: Callable[[Progress], object] | None = None,
    cancel: Event | None = None,
    rivals: bool = False,
) -> Plan:
    """`terminals.solve` with a scenario's settings. `checked_result` takes the plan further."""
    if problem.chooses_links and settings.method != "auto":
        method = dict(PARAMETERS["method"].choices)[settings.method]
        raise InputError(
            f"{method} takes all terminals to be connected, so it cannot choose, count or pay "
            "for links. Use the exact search (method auto), or have all terminals connected."
        )
    try:
        return terminals.solve(
            problem,
            method=settings.method,
            time_limit=settings.time_limit,
            gap=settings.gap,
            seed=settings.seed,
            on_progress=on_progress,
            cancel=cancel,
            rivals=rivals,
            start=start,
            settings=terminals.HeuristicSettings(
                alpha=settings.alpha,
                archive_size=settings.archive_size,
                min_distance=settings.min_distance,
                stop=settings.stop,
                patience=settings.patience,
            ),
        )
    except terminals.TooLargeError as error:
        raise InputError(str(error)) from error


def evaluate(
    study: Study,
    open_sites: Sequence[int],
    near: Result | None = None,
    on_progress: OnProgress | None = None,
    cancel: Event | None = None,
    *,
    links: Iterable[Link] | None = None,
) -> Result:
    """The best routing of a layout, whatever the rules on sites, counts and budget say.

    Where links are chosen, exactly `links` are built and paid for or, given None, every allowed
    link between the terminals. Where all terminals are connected, `links` has no effect.

    `near` is a result of the same study. It speeds the routing and, if the layout is one of its
    alternatives, lends its lower bound.
    """
    began = time.perf_counter()
    steps = Steps(on_progress, cancel)
    chosen = None
    if links is not None and study.scenario.links.chosen:
        chosen = tuple(sorted({link_between(*link) for link in links}))
    if near is not None and not near.is_current(study):
        near = None
    if near is not None and near.has_layout(open_sites, chosen):
        return near
    model = Model(study, near.distances if near else measure(study, steps))
    for link in chosen or ():
        if np.isinf(model.link_costs[link]):
            raise NoPlanError(f"The link {link_name(study, link)} cannot be built.")
    problem = _without_rules(model.problem(), open_sites, chosen)
    steps.report("Routing the freight")
    plan = terminals.evaluate(
        problem, open_sites, chosen, start=near.plan if near else None, cancel=cancel
    )
    # Routing that was cut short is not the cost of this layout.
    steps.report("Adding up")
    if plan.conflict is None:
        bound = None
        if near and near.lower_bound is not None:
            rivals = [(other.open_sites, other.links) for other in near.alternatives]
            if (plan.open_sites, chosen) in rivals:
                bound = min(near.lower_bound, plan.total_cost)
        plan = replace(plan, lower_bound=bound)
    return checked_result(model, problem, plan, began, cancel)


def _without_rules(
    problem: terminals.Problem, open_sites: Sequence[int], links: tuple[Link, ...] | None
) -> terminals.Problem:
    """Only the rules on links that the layout keeps anyway are left, since they shape its plan."""
    required = tuple(link for link in problem.must_link if set(link) <= set(open_sites))
    return replace(
        problem,
        must_open=(),
        must_close=(),
        budget=None,
        terminal_count=None,
        link_count=None,
        must_link=() if problem.chooses_links else required,
        must_not_link=problem.must_not_link if links is None else (),
    )


def capacity_worth(result: Result, site: int, cancel: Event | None = None) -> float:
    """What one more unit of capacity at a terminal saves, found by routing the freight again.

    The result's own figure is only a ceiling: the terminals it trades with may be full too.
    """
    ceiling = float(result.terminals.capacity_worth[result.terminals.site == site][0])
    if ceiling == 0:
        return 0.0
    problem = Model(result.study, result.distances).problem()
    capacity = problem.capacity.copy()
    # At a large terminal, the gain from a single unit would drown in the rounding of the total.
    extra = max(1.0, _CAPACITY_STEP * capacity[site])
    capacity[site] += extra
    links = result.chosen_links
    roomier = terminals.evaluate(
        replace(_without_rules(problem, result.open_sites, links), capacity=capacity),
        result.open_sites,
        links,
        start=result.plan,
        cancel=cancel,
    )
    if cancel is not None and cancel.is_set():
        raise CancelledError
    worth = (result.plan.transport_cost - roomier.transport_cost) / extra
    return min(worth, ceiling) if worth > _CAPACITY_STEP * ceiling else 0.0


def _same_layout(previous: Result, study: Study) -> Layout:
    """By id, because adding or removing a site shifts positions."""
    were_open = set(previous.open_ids)
    sites = tuple(site for site, site_id in enumerate(study.sites.ids) if site_id in were_open)
    links = links_by_id(study, previous.link_ids) if study.scenario.links.chosen else None
    return Layout(sites, previous.total_cost, links)


def checked_result(
    model: Model, problem: terminals.Problem, plan: Plan, began: float, cancel: Event | None
) -> Result:
    """Raises NoPlanError for a plan that is none. `began` is by `time.perf_counter`."""
    if plan.conflict is not None:
        if not plan.conflict.proven and cancel is not None and cancel.is_set():
            raise CancelledError
        reason = plan.conflict.describe(wording(model.study)) + _on_unpriced_links(model, problem)
        raise NoPlanError(reason, plan.conflict.proven)
    faults = terminals.check_plan(problem, plan)
    if faults:
        raise RuntimeError(f"The plan failed its check: {'; '.join(faults)}")
    result = account_for(model, plan, time.perf_counter() - began)
    parts = sum(amount for _, amount in result.costs.labelled())
    if not math.isclose(parts, result.total_cost, rel_tol=1e-6):
        raise RuntimeError(f"The costs add up to {parts}, but the plan says {result.total_cost}")
    return result


def _on_unpriced_links(model: Model, problem: terminals.Problem) -> str:
    """To the solver, a link without a cost looks like one without a rail line."""
    unpriced = np.isinf(model.link_costs) & np.isfinite(link_lengths(model.distances))
    too_few = (problem.link_count or 0) > model.allowed_links.sum() // 2
    if any(unpriced[link] for link in problem.must_link) or (
        too_few and np.triu(unpriced, 1).any()
    ):
        return (
            " A link without a cost in the table of link costs has no rail service: "
            "add it there, or set a cost per km or per link."
        )
    return ""


def wording(study: Study) -> Wording:
    return Wording(
        site=study.sites.names.__getitem__,
        zone=study.dataset.zones.names.__getitem__,
        money=study.units.money,
        quantity=study.units.amount,
    )
