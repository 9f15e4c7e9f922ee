"""What the solver benchmarks share."""

import argparse
import sys
import time

from solver import terminals


def timed_solve(problem, method="auto", **options):
    """The checked plan, and the seconds that it took."""
    began = time.perf_counter()
    plan = terminals.solve(problem, method, **options)
    seconds = time.perf_counter() - began
    if faults := terminals.check_plan(problem, plan):
        sys.exit(f"Unsound plan: {faults}")
    return plan, seconds


def judge(figures, met):
    print(f"{figures}: {'met' if met else 'MISSED'}", flush=True)
    return met


def peak_mebibytes():
    """None on Windows, which has no `resource` module."""
    if sys.platform == "win32":
        return None
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def run_sections(description, sections):
    """Runs those named on the command line, or all, warm. Exits with 1 if a target is missed."""
    by_name = {section.__name__: section for section in sections}
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("sections", nargs="*", help=", ".join(by_name))
    names = parser.parse_args().sections or list(by_name)
    terminals.warm_up()
    met = True
    for name in names:
        print(f"\n{name}", flush=True)
        met &= by_name[name]()
    sys.exit(0 if met else 1)
