"""Terminal location against its targets: python -m tests.benchmarks.terminals [SECTION ...]"""

import itertools
import os
import subprocess
import sys
import tempfile
import time
from statistics import geometric_mean, mean, median

from solver import terminals
from tests.benchmarks.harness import (
    judge,
    peak_mebibytes,
    run_sections,
    timed_solve,
)
from tests.real_cases import SHARED, has_shared
from tests.solver.terminals.cases import facility_cases, facility_problem
from tests.solver.terminals.textbook import textbook_optimum
from tests.study.cases import europe_problem

SIZES = list(itertools.product(range(10, 101, 10), repeat=2))


def papers_cases():
    return (terminals.generate(*size, seed) for seed, size in enumerate(SIZES))


def compilation():
    with tempfile.TemporaryDirectory() as cache:
        command = [sys.executable, "-c", "from solver import terminals; terminals.warm_up()"]
        began = time.perf_counter()
        subprocess.run(command, env={**os.environ, "NUMBA_CACHE_DIR": cache}, check=True)
        seconds = time.perf_counter() - began
    return judge(f"first use, {seconds:.1f} s", seconds < 45)


def heuristics():
    met, optima = True, [terminals.solve(problem).lower_bound for problem in papers_cases()]
    for method in ("abhc", "grasp"):
        runs = [timed_solve(problem, method) for problem in papers_cases()]
        above = [plan.total_cost / best - 1 for (plan, _), best in zip(runs, optima, strict=True)]
        figures = f"mean {mean(above):.2%} and worst {max(above):.2%} above the bound"
        seconds = runs[-1][1]
        met &= judge(
            f"{method}: {figures}, 100x100 in {seconds:.1f} s", mean(above) < 0.02 and seconds < 10
        )
    return met


def papers_sizes():
    plans, seconds = zip(*map(timed_solve, papers_cases()), strict=True)
    proven = sum(plan.status == "optimal" for plan in plans)
    slowest = max(seconds)
    figures = (
        f"median {median(seconds):.2f} s, slowest {slowest:.2f} s {SIZES[seconds.index(slowest)]}"
    )
    return judge(f"{proven} of 100 proven, {figures}", proven == 100 and slowest < 1)


def textbook():
    """The MIP is stopped after 40 s, which can only understate the ratio."""
    ratios = []
    for size in (30, 30), (20, 50), (50, 50), (40, 60):
        problem = terminals.generate(*size)
        plan, seconds = timed_solve(problem)
        began = time.perf_counter()
        reference = textbook_optimum(problem, gap=1e-4, time_limit=40)
        slow = time.perf_counter() - began
        assert plan.status == "optimal"
        assert reference is None or abs(plan.total_cost / reference - 1) <= 1e-4
        ratios.append(slow / seconds)
        print(
            f"{size}: {seconds:.3f} s against {slow:.1f} s{'' if reference else ', stopped'}",
            flush=True,
        )
    return judge(f"{geometric_mean(ratios):.0f} times faster", geometric_mean(ratios) >= 50)


def few_large():
    met = True
    for size, fixed_cost, capacity, target in (
        ((50, 50), (25e6, 50e6), (1e5, 2e5), 2),
        ((100, 50), (150e6, 300e6), (5e5, 1e6), 6),
        ((100, 100), (100e6, 200e6), (5e5, 1e6), None),
    ):
        problems = (
            terminals.generate(*size, seed, fixed_cost=fixed_cost, capacity=capacity)
            for seed in range(5)
        )
        plans, seconds = zip(*(timed_solve(p, time_limit=30) for p in problems), strict=True)
        proven, gap = sum(plan.status == "optimal" for plan in plans), max(p.gap for p in plans)
        figures = (
            f"median {median(seconds):.2f} s, slowest {max(seconds):.2f} s, worst gap {gap:.3%}"
        )
        reached = proven == 5 and median(seconds) < target if target else gap <= 0.002
        met &= judge(f"{size}: {proven} of 5 proven, {figures}", reached)
    return met


def facilities():
    if not has_shared():
        return True
    exact, small = 0, []
    for name, path, capacity, optimum in facility_cases(SHARED):
        problem = facility_problem(path, capacity)
        plan, seconds = timed_solve(problem, gap=1e-4 if capacity else 0, time_limit=30)
        if capacity:
            above = plan.total_cost / optimum - 1
            print(
                f"{name}: {above:+.4%} from the optimum, gap {plan.gap:.3%}, {seconds:.1f} s",
                flush=True,
            )
        else:
            exact += plan.status == "optimal" and abs(plan.total_cost - optimum) < 0.01
            small.append(seconds)
    return judge(f"{exact} of {len(small)} small optima, slowest {max(small):.2f} s", exact == 37)


def limited_run(problem, limit):
    """Prints the course of a run. Its plan, when the first saving came, and the peak in GiB."""
    events = []
    plan, seconds = timed_solve(problem, time_limit=limit, on_progress=events.append)
    saving = [e for e in events if e.incumbent and e.incumbent.total_cost < problem.road_only_cost]
    for share in (0.01, 0.001):
        within = (e for e in saving if e.lower_bound >= (1 - share) * e.incumbent.total_cost)
        print(f"within {share:.1%}:", next((f"{e.elapsed:.1f} s" for e in within), "not reached"))
    first, peak = saving[0].elapsed, (peak_mebibytes() or 0) / 1024
    print(
        f"first plan {first:.1f} s; after {seconds:.1f} s cost {plan.total_cost:,.0f}, "
        f"bound {plan.lower_bound:,.0f}, {len(plan.open_sites)} terminals; peak {peak:.2f} GiB"
    )
    return plan, first, peak


def europe():
    if not has_shared():
        return True
    plan, first, peak = limited_run(europe_problem(SHARED), 60)
    return judge(f"gap {plan.gap:.3%}", first < 5 and plan.gap <= 0.01 and peak < 2)


def thousand_zones():
    problem = terminals.generate(1000, 300, fixed_cost=(5e9, 1e10), capacity=(1e7, 2e7))
    plan, _, peak = limited_run(problem, 120)
    return judge(f"gap {plan.gap:.2%}", peak < 8)


if __name__ == "__main__":
    # The peak memory only rises, so the largest cases come last.
    sections = compilation, heuristics, papers_sizes, textbook, few_large, facilities
    run_sections(__doc__, [*sections, europe, thousand_zones])
