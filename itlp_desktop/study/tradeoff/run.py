"""Searching for a study's trade-off, and turning one of its points into a full result."""

import time
from collections.abc import Callable
from concurrent.futures import CancelledError
from dataclasses import replace
from threading import Event
from typing import Any

import numpy as np

from itlp_desktop.errors import InputError
from itlp_desktop.study import run
from itlp_desktop.study.distances.measure import measure
from itlp_desktop.study.model import Model
from itlp_desktop.study.progress import OnProgress, RunProgress, Steps
from itlp_desktop.study.result import Result
from itlp_desktop.study.study import Study
from itlp_desktop.study.tradeoff.outcome import Point, Settings, TradeOff
from solver import terminals
from solver.terminals.front import Front, FrontProgress
from solver.terminals.plan import Plan, Progress


def find_trade_off(
    study: Study,
    settings: Settings,
    on_progress: OnProgress | None = None,
    cancel: Event | None = None,
    on_growth: Callable[[TradeOff], None] | None = None,
) -> TradeOff:
    """The plans within the scenario's rules that no other found beats on both counts.

    `on_growth` gets the front so far. A cancelled search gives that front, routed exactly, or
    raises CancelledError if it has none. Rules that cannot be met raise `run.NoPlanError`.
    """
    began = time.perf_counter()
    steps = Steps(on_progress, cancel)
    model = Model(study, measure(study, steps))
    problem = model.problem()
    if settings.method == "grasp" and problem.chooses_links:
        raise InputError(
            "GRASP takes all terminals to be connected, so it cannot choose, count or pay for "
            "links. Use the automatic method, or have all terminals connected."
        )
    steps.report("Loading the solver")
    run.warm_up()

    def pass_on(progress: FrontProgress) -> None:
        if on_progress is not None:
            clock = Progress(progress.phase, progress.elapsed, None, ())
            on_progress(RunProgress(progress.phase, search=clock))
        if on_growth is not None and progress.points:
            points = tuple(
                Point(investment, cost, layout.open_sites, layout.links, estimated=layout.estimated)
                for investment, cost, layout in progress.points
            )
            on_growth(_trade_off(study, settings, points, progress, progress.elapsed))

    try:
        front = terminals.pareto(
            problem,
            method=settings.method,
            time_limit=settings.time_limit,
            seed=study.scenario.search.seed,
            on_progress=pass_on,
            cancel=cancel,
            iterations=settings.iterations,
        )
    except terminals.TooLargeError as error:
        raise InputError(str(error)) from error
    if front.conflict is not None:
        if not front.conflict.proven and cancel is not None and cancel.is_set():
            raise CancelledError
        raise run.NoPlanError(front.conflict.describe(run.wording(study)), front.conflict.proven)
    # Not through `steps`: a search that was stopped still gives its front.
    Steps(on_progress).report("Checking the plans")
    points = tuple(_checked_point(model, problem, plan) for plan in front)
    found = _trade_off(study, settings, points, front, time.perf_counter() - began)
    return replace(found, complete=front.complete)


def result_of(
    trade_off: TradeOff,
    point: Point,
    study: Study,
    known: Result | None = None,
    cancel: Event | None = None,
) -> Result:
    """The point's layout, routed in `study`, which has the trade-off's costs and rules.

    A `known` result of that study speeds the routing, and lends its lower bound.
    """
    if known is not None and not known.is_current(study):
        known = None
    result = run.evaluate(study, point.open_sites, near=known, cancel=cancel, links=point.links)
    if result is known:
        return result
    # Every point keeps to the rules, so a bound on the best plan within them applies to it.
    bounds = [] if known is None or known.lower_bound is None else [known.lower_bound]
    if trade_off.complete:
        bounds.append(trade_off.points[trade_off.cheapest].total_cost)
    if not bounds:
        return result
    bound = min(max(bounds), result.total_cost)
    is_close = result.total_cost - bound <= study.scenario.search.gap * result.total_cost
    proof: dict[str, Any] = {"lower_bound": bound, "status": "optimal" if is_close else "feasible"}
    return replace(result, plan=replace(result.plan, **proof), **proof)


def _trade_off(
    study: Study,
    settings: Settings,
    points: tuple[Point, ...],
    front: Front | FrontProgress,
    seconds: float,
) -> TradeOff:
    bound = tuple(map(tuple, front.bound_curve.tolist()))
    _, hypervolume, spacing = front.measures
    return TradeOff(
        study, settings, points, bound, float(hypervolume), float(spacing), seconds=seconds
    )


def _checked_point(model: Model, problem: terminals.Problem, plan: Plan) -> Point:
    if faults := terminals.check_plan(problem, plan):
        raise RuntimeError(f"A plan of the trade-off failed its check: {'; '.join(faults)}")
    total = problem.demand.sum()
    return Point(
        float(plan.fixed_cost),
        float(plan.transport_cost),
        plan.open_sites,
        plan.links if problem.chooses_links else None,
        intermodal_share=float(plan.flows["quantity"].sum() / total) if total else 0.0,
        co2=_co2(model, problem, plan),
    )


def _co2(model: Model, problem: terminals.Problem, plan: Plan) -> float:
    """A full result for each of hundreds of plans would take seconds."""
    km, flows = model.distances.km, plan.flows
    origin, destination, quantity = flows["origin"], flows["destination"], flows["quantity"]
    road_km = np.where(np.isfinite(km["road"]), km["road"], 0.0)
    road = np.sum(problem.demand * road_km) - np.sum(quantity * road_km[origin, destination])
    drayage_km = km["drayage"][origin, flows["entry"]] + km["drayage"][destination, flows["exit"]]
    return float(
        model.co2("road", max(road, 0.0))
        + model.co2("drayage", np.sum(quantity * drayage_km))
        + model.co2("rail", np.sum(quantity * km["rail"][flows["entry"], flows["exit"]]))
    )
