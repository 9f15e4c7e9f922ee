"""Routing a public benchmark file, whose places are numbered from 0 and lie on no map."""

import time
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from itlp_desktop.cli.routing.answer import RouteAnswer
from itlp_desktop.cli.routing.progress import show_routing
from itlp_desktop.cli.routing.scenario_options import TourOptions
from itlp_desktop.cli.settings import given_rules
from itlp_desktop.cli.terminal import Monitor, say
from itlp_desktop.errors import InputError
from itlp_desktop.study.distribution.run import search
from itlp_desktop.study.distribution.scenario import DistributionScenario
from itlp_desktop.study.units import counted
from solver import distribution


def route_benchmark(path: Path, options: TourOptions, monitor: Monitor) -> RouteAnswer:
    instance = _read(path)
    two_echelons = instance.source is not None
    noun = "satellite" if two_echelons else "depot"
    settings = DistributionScenario().with_values(**options.values_for(two_echelons)).search
    problem = _with_locks(instance.problem, options, noun)
    say(
        f"{path.name}: {counted(problem.customer_count, 'customer')} and "
        f"{counted(problem.depot_count, noun)}, in the {instance.layout} layout"
    )
    on_progress = partial(show_routing, monitor, settings.time_limit, "{:,.2f}".format)
    began = time.monotonic()
    plan = search(problem, settings, on_progress, monitor.cancel)
    return RouteAnswer(
        plan,
        two_echelons,
        range(problem.depot_count),
        range(problem.customer_count),
        problem.depot_capacity,
        problem.opening_cost,
        time.monotonic() - began,
        {"layout": instance.layout},
    )


def _read(path: Path) -> distribution.Instance:
    try:
        with np.errstate(over="raise"):
            return distribution.read_instance(path)
    except (ArithmeticError, RecursionError) as error:
        raise InputError(
            f"{path} is damaged: it holds far too large a number, or too deep a nesting. "
            "Get a fresh copy."
        ) from error
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check the path.") from error
    except ValueError as error:
        message = str(error).rstrip(".")
        raise InputError(
            f"{message}. Your own layers go after --customers and --depots."
        ) from error


def _with_locks(
    problem: distribution.Problem, options: TourOptions, noun: str
) -> distribution.Problem:
    numbers = [str(depot) for depot in range(problem.depot_count)]
    rules = given_rules(options, numbers, numbers, noun)
    if not rules:
        return problem
    return replace(
        problem,
        must_open=tuple(depot for depot, rule in rules.items() if rule == "open"),
        must_close=tuple(depot for depot, rule in rules.items() if rule == "closed"),
    )
