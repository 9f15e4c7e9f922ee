"""The sizes in the four tables of Oudani's paper: python -m tests.benchmarks.links [SECTION ...]"""

import math
import threading
from dataclasses import replace

import numpy as np

from solver import terminals
from tests.benchmarks.harness import judge, run_sections, timed_solve
from tests.real_cases import SHARED, has_shared
from tests.study.cases import europe_problem

FEW, MANY = range(2, 13, 2), range(4, 21, 4)
LARGE = [((40, 40), MANY), ((50, 50), MANY[1:]), ((60, 60), MANY)]
SMALL = [((10, 10), FEW[:-1]), ((20, 20), MANY[:3])]
SOLVED = {
    "base": [((10, 10), FEW), ((20, 10), FEW), ((40, 10), FEW), ((80, 10), FEW[:-1])],
    "priced links": [*SMALL, ((30, 30), [4])],
    "handling per link": SMALL,
    "both counts": SMALL,
}
UNSOLVED = {
    "priced links": [((20, 20), MANY[3:]), ((30, 30), MANY[1:]), *LARGE],
    "handling per link": LARGE,
    "both counts": LARGE,
}


def cases(tables):
    for variant, rows in tables.items():
        for (zones, sites), counts in rows:
            problem, free = terminals.generate(zones, sites), np.zeros(sites)
            length = 2 * np.nan_to_num(problem.rail, posinf=0)
            # The paper gives no range for the handling costs; this is that of a terminal's cost.
            handling = np.random.default_rng(0).uniform(0, 250_000, (sites, sites))
            for count in counts:
                changes = {
                    "base": {"link_count": count},
                    "priced links": {
                        "terminal_count": count,
                        "link_cost": length,
                        "fixed_cost": free,
                    },
                    "handling per link": {"link_count": count, "link_cost": handling + handling.T},
                    "both counts": {
                        "terminal_count": count,
                        "link_count": count,
                        "fixed_cost": free,
                    },
                }
                yield f"{variant} {zones}x{sites} {count}", replace(problem, **changes[variant])


def solved():
    times, proven = {}, 0
    for name, problem in cases(SOLVED):
        plan, times[name] = timed_solve(problem, time_limit=10)
        impossible = (problem.link_count or 0) > math.comb(problem.terminal_range[1], 2)
        proven += plan.status == ("infeasible" if impossible else "optimal")
    slowest = max(times, key=times.get)
    figures = f"{proven} of {len(times)} proven, slowest {times[slowest]:.2f} s ({slowest})"
    return judge(figures, proven == len(times))


def unsolved():
    """Each case has 30 s, but is stopped after 8 s if it is within the target by then."""
    gaps, proven = [], 0
    for name, problem in cases(UNSOLVED):
        cancel = threading.Event()

        def watch(event, cancel=cancel):
            if event.elapsed > 8 and event.lower_bound >= 0.995 * event.incumbent.total_cost:
                cancel.set()

        plan, seconds = timed_solve(problem, time_limit=30, on_progress=watch, cancel=cancel)
        gaps.append(plan.gap)
        proven += plan.status == "optimal"
        print(f"{name}: gap {plan.gap:.3%}, {seconds:.1f} s", flush=True)
    return judge(f"{proven} of {len(gaps)} proven, worst gap {max(gaps):.3%}", max(gaps) <= 0.005)


def europe():
    if not has_shared():
        return True
    problem = replace(europe_problem(SHARED), link_count=40)
    plan, _ = timed_solve(problem, time_limit=60)
    saving = problem.road_only_cost - plan.total_cost
    return judge(f"40 links save {saving:,.0f}, gap {plan.gap:.2%} after 60 s", saving > 0)


if __name__ == "__main__":
    run_sections(__doc__, [solved, unsolved, europe])
