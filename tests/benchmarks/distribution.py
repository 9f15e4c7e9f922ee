"""Location-routing and two-echelon routing against the best known values.

    python -m tests.benchmarks.distribution [--set NAME ...] [--sample N] [--time-scale 0.33]
    python -m tests.benchmarks.distribution --set large

Each result is checked and appended to a file, so a run that was stopped goes on where it ended.
Exits 1 if a plan is unsound or the default method misses a target.
"""

import argparse
import csv
import json
import statistics
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

from solver import distribution
from tests.benchmarks.harness import peak_mebibytes
from tests.real_cases import SHARED
from tests.solver.distribution.cases import scattered

DOUBTFUL = "tuzun/coordP131112.dat"


class Suite(NamedTuple):
    family: str
    folders: tuple[str, ...]
    seconds: float
    mean_target: float
    """Per cent above the best known values."""
    worst_target: float = float("inf")


SUITES = {
    "classic": Suite("clrp", ("prodhon", "tuzun", "barreto"), 30, 0.25, 1.5),
    "schneider": Suite("clrp", ("schneider",), 120, 1.5),
    "sets2-4": Suite("2evrp", ("set2a", "set2b", "set2c", "set3", "set4a", "set4b"), 10, 0.1),
    "sets5-6": Suite("2evrp", ("set5", "set6a"), 30, 0.6),
}


def best_known(suite, sample):
    with (SHARED / "benchmarks" / suite.family / "best_known.csv").open(encoding="utf-8") as table:
        rows = [row for row in csv.DictReader(table) if row["file"].split("/")[0] in suite.folders]
    count = min(sample or len(rows), len(rows))
    spread = [rows[(2 * index + 1) * len(rows) // (2 * count)] for index in range(count)]
    return {row["file"]: float(row["value"]) for row in spread}


def measure(path, run):
    problem = distribution.read_instance(path).problem
    method = distribution.methods_for(problem)[run["method"] == "paper"]
    distribution.warm_up(method)
    began = time.perf_counter()
    plan = distribution.solve(problem, method, run["limit"], run["seed"], threads=run["threads"])
    seconds = time.perf_counter() - began
    return {
        "cost": plan.total_cost,
        "seconds": seconds,
        "faults": distribution.check_plan(problem, plan),
    }


def run_suite(name, options):
    suite, results = SUITES[name], {}
    limit = options.time_limit or suite.seconds * options.time_scale
    settings = {
        "method": options.method,
        "limit": limit,
        "seed": options.seed,
        "threads": options.threads,
    }
    lines = options.results.read_text().splitlines() if options.results.exists() else []
    earlier = {row["file"]: row for row in map(json.loads, lines) if row["run"] == settings}
    for file, value in best_known(suite, options.sample).items():
        if not (row := earlier.get(file)):
            row = {"file": file, "run": settings}
            row |= measure(SHARED / "benchmarks" / suite.family / file, settings)
            with options.results.open("a") as out:
                print(json.dumps(row), file=out)
        results[file] = row | {"gap": 100 * (row["cost"] / value - 1)}
        print(
            f"{file:46}{row['cost']:14.2f}{results[file]['gap']:8.3f} %{row['seconds']:7.1f} s",
            *row["faults"],
            flush=True,
        )

    for folder in suite.folders:
        summarise(folder, {f: row for f, row in results.items() if f.startswith(f"{folder}/")})
    mean, worst = summarise(
        f"{name}, {options.method}, {limit:g} s, target {suite.mean_target} %", results
    )
    on_target = mean <= suite.mean_target and worst <= suite.worst_target
    return not any(row["faults"] for row in results.values()) and (
        on_target or options.method == "paper"
    )


def summarise(title, results):
    """The doubtful value counts towards the mean, but not as the worst."""
    if not results:
        return None
    mean = statistics.fmean(row["gap"] for row in results.values())
    worst = max((row["gap"] for file, row in results.items() if file != DOUBTFUL), default=0.0)
    seconds = statistics.fmean(row["seconds"] for row in results.values())
    print(
        f"= {title}: {len(results)} cases, mean {mean:.3f} %, worst {worst:.3f} %, {seconds:.1f} s"
    )
    return mean, worst


def run_large(options):
    """2,000 customers: a first plan within 10 s, and under 1 GiB."""
    distribution.warm_up()
    passed = True
    for two_echelons in (False, True):
        problem, events = scattered(2_000, 30, options.seed, two_echelons), []
        method = distribution.methods_for(problem)[options.method == "paper"]
        limit, began = options.time_limit or 10, time.perf_counter()
        plan = distribution.solve(
            problem, method, limit, options.seed, events.append, threads=options.threads
        )
        seconds, faults = time.perf_counter() - began, distribution.check_plan(problem, plan)
        first = min((event.elapsed for event in events if event.incumbent), default=np.inf)
        print(
            f"{type(problem).__name__}, 2,000 customers: first plan after {first:.2f} s, "
            f"cost {plan.total_cost:.0f} after {seconds:.2f} s",
            *faults,
        )
        passed &= first <= 10 and not faults
    return passed


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--set", nargs="+", choices=[*SUITES, "large"], default=[*SUITES, "large"])
    parser.add_argument("--sample", type=int, help="this many cases of each set, evenly spread")
    parser.add_argument("--method", choices=["auto", "paper"], default="auto")
    parser.add_argument("--time-limit", type=float, help="seconds per case, for every set")
    parser.add_argument("--time-scale", type=float, default=1.0, help="times each set's own limit")
    parser.add_argument("--threads", type=int)
    parser.add_argument("--seed", type=int, default=0)
    default_results = Path(tempfile.gettempdir()) / "itlp-distribution.jsonl"
    parser.add_argument(
        "--results", type=Path, default=default_results, help="delete it to start anew"
    )
    options = parser.parse_args()

    passed = [
        run_large(options) if name == "large" else run_suite(name, options) for name in options.set
    ]
    if peak := peak_mebibytes():
        print(f"Peak memory {peak:.0f} MiB, target 1024 MiB")
        passed.append(peak < 1024)
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
