"""The front against the 2013 paper's: python -m tests.benchmarks.trade_off [SECTION ...]"""

import time

import numpy as np

from itlp_desktop.study.distances.measure import measure
from itlp_desktop.study.example import load_example
from itlp_desktop.study.model import Model
from solver import terminals
from tests.benchmarks.harness import judge, run_sections

SECONDS = 5


def equal_time():
    """GRASP constructs for as long as auto runs, and then routes its front in extra time."""
    study, met = load_example(), True
    problems = {f"{size}x{size}": terminals.generate(size, size) for size in (30, 50, 100)}
    for name, problem in {**problems, "example": Model(study, measure(study)).problem()}.items():
        iterations = round(20 * SECONDS / constructing_time(problem, 20))
        paper = terminals.pareto(problem, "grasp", iterations=iterations).measures
        front = terminals.pareto(problem, time_limit=SECONDS)
        assert not any(terminals.check_plan(problem, plan) for plan in front)
        gaps = [1 - np.interp(p.fixed_cost, *front.bound_curve.T) / p.transport_cost for p in front]
        gain = front.measures.hypervolume / paper.hypervolume - 1
        figures = (
            f"{name}: {len(front)} points against {paper.points} ({iterations} iterations), "
            f"hypervolume {gain:+.1%}, median gap to the bound {np.median(gaps):.2%}"
        )
        met &= judge(figures, gain > 0)
    return met


def constructing_time(problem, iterations):
    events = []
    terminals.pareto(
        problem,
        "grasp",
        iterations=iterations,
        on_progress=events.append,
        cancel=lambda: bool(events) and events[-1].phase.startswith("Routing"),
    )
    return (
        next(event.elapsed for event in events if event.phase.startswith("Routing"))
        - events[0].elapsed
    )


def twelve_sites():
    met = True
    for sizes in {}, {"fixed_cost": (5e6, 15e6), "capacity": (5e4, 1e5)}:
        began = time.perf_counter()
        front = terminals.pareto(terminals.generate(30, 12, **sizes))
        seconds = time.perf_counter() - began
        met &= judge(
            f"30x12 {sizes}: {len(front)} points, complete in {seconds:.1f} s", front.complete
        )
    return met


if __name__ == "__main__":
    run_sections(__doc__, [equal_time, twelve_sites])
