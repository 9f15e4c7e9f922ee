"""Running a study: distances, the search, an independent check, and the result."""

import math
import time
from collections.abc import Sequence
from concurrent.futures import CancelledError
from dataclasses import replace
from functools import cache
from threading import Event

from itlp_desktop.errors import InputError
from itlp_desktop.study.accounts import account_for
from itlp_desktop.study.distances.measure import measure
from itlp_desktop.study.model import Model
from itlp_desktop.study.progress import OnProgress, RunProgress, Steps
from itlp_desktop.study.result import Result
from itlp_desktop.study.study import Study
from solver import terminals
from solver.terminals.conflict import Wording
from solver.terminals.plan import Plan, Progress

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
    """The best plan within the scenario's rules, searched from the previous result's terminals.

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

    search = study.scenario.search
    try:
        plan = terminals.solve(
            problem,
            method=search.method,
            time_limit=search.time_limit,
            gap=search.gap,
            seed=search.seed,
            on_progress=pass_on,
            cancel=cancel,
            rivals=True,
            start=None if previous is None else _same_sites(previous, study),
            settings=terminals.HeuristicSettings(
                alpha=search.alpha,
                archive_size=search.archive_size,
                min_distance=search.min_distance,
                stop=search.stop,
                patience=search.patience,
            ),
        )
    except terminals.TooLargeError as error:
        raise InputError(str(error)) from error
    return _checked_result(model, problem, plan, began, cancel)


def evaluate(
    study: Study,
    open_sites: Sequence[int],
    near: Result | None = None,
    on_progress: OnProgress | None = None,
    cancel: Event | None = None,
) -> Result:
    """The best routing of a layout, whatever the rules on sites, count and budget say.

    `near` is a result of the same study. It speeds the routing and, if the layout is one of its
    alternatives, lends its lower bound.
    """
    began = time.perf_counter()
    steps = Steps(on_progress, cancel)
    if near is not None and not near.is_current(study):
        near = None
    if near is not None and set(open_sites) == set(near.open_sites):
        return near
    model = Model(study, near.distances if near else measure(study, steps))
    problem = replace(
        model.problem(), must_open=(), must_close=(), budget=None, terminal_count=None
    )
    steps.report("Routing the freight")
    plan = terminals.evaluate(problem, open_sites, start=near.plan if near else None, cancel=cancel)
    # Routing that was cut short is not the cost of this layout.
    steps.report("Adding up")
    if plan.conflict is None:
        bound = None
        if near and any(set(open_sites) == set(other.open_sites) for other in near.alternatives):
            bound = None if near.lower_bound is None else min(near.lower_bound, plan.total_cost)
        plan = replace(plan, lower_bound=bound)
    return _checked_result(model, problem, plan, began, cancel)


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
    roomier = terminals.evaluate(
        replace(problem, capacity=capacity), result.open_sites, start=result.plan, cancel=cancel
    )
    if cancel is not None and cancel.is_set():
        raise CancelledError
    worth = (result.plan.transport_cost - roomier.transport_cost) / extra
    return min(worth, ceiling) if worth > _CAPACITY_STEP * ceiling else 0.0


def _same_sites(previous: Result, study: Study) -> tuple[int, ...]:
    """By id, because adding or removing a site shifts positions."""
    were_open = set(previous.open_ids)
    return tuple(site for site, site_id in enumerate(study.sites.ids) if site_id in were_open)


def _checked_result(
    model: Model, problem: terminals.Problem, plan: Plan, began: float, cancel: Event | None
) -> Result:
    if plan.conflict is not None:
        if not plan.conflict.proven and cancel is not None and cancel.is_set():
            raise CancelledError
        raise NoPlanError(plan.conflict.describe(_wording(model.study)), plan.conflict.proven)
    faults = terminals.check_plan(problem, plan)
    if faults:
        raise RuntimeError(f"The plan failed its check: {'; '.join(faults)}")
    result = account_for(model, plan, time.perf_counter() - began)
    parts = sum(amount for _, amount in result.costs.labelled())
    if not math.isclose(parts, result.total_cost, rel_tol=1e-6):
        raise RuntimeError(f"The costs add up to {parts}, but the plan says {result.total_cost}")
    return result


def _wording(study: Study) -> Wording:
    return Wording(
        site=study.sites.names.__getitem__,
        zone=study.dataset.zones.names.__getitem__,
        money=study.units.money,
        quantity=study.units.amount,
    )
