"""Time imports and distances at real sizes: python -m tests.benchmarks.distances

Exits with 1 if a target is missed. Europe is skipped where ITLP_DATA holds no real cases.
"""

import sys
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import shapely

from itlp_desktop.data.dataset import Dataset, Demand, Network, Sites, Zones
from itlp_desktop.study.distances.measure import measure
from itlp_desktop.study.study import Study
from tests.real_cases import SHARED, has_shared
from tests.study.cases import europe_on_rail_links
from tests.study.corridor import with_site, with_values

ZONES, SITES = 300, 100


def grid_study(side, pieces):
    """A shaken grid of side by side junctions, each road between them in separate pieces."""
    random = np.random.default_rng(0)
    grid = np.stack(np.meshgrid(*np.linspace([0, 44], [15, 54], side).T), axis=-1)
    grid += random.uniform(-0.005, 0.005, grid.shape)
    starts = np.vstack([grid[:, :-1].reshape(-1, 2), grid[:-1].reshape(-1, 2)])
    ends = np.vstack([grid[:, 1:].reshape(-1, 2), grid[1:].reshape(-1, 2)])
    joints = np.linspace(starts, ends, pieces + 1)
    segments = np.stack([joints[:-1], joints[1:]], axis=2).reshape(-1, 2, 2)
    places = random.uniform([0, 44], [15, 54], (ZONES + SITES, 2))
    ids, ones = tuple(map(str, range(ZONES))), np.ones(SITES)
    return Study(
        Dataset(
            Zones(ids, ids, places[:ZONES]),
            Sites(ids[:SITES], ids[:SITES], places[ZONES:], ones, ones),
            Demand(1 - np.eye(ZONES)),
            road_network=Network(shapely.linestrings(segments)),
        )
    )


def timed(title, work, target=None):
    """Run in a worker, as the window does, and see how long the main thread is kept waiting."""
    began, cpu, longest_wait = time.perf_counter(), time.process_time(), 0.0
    with ThreadPoolExecutor(1) as pool:
        job = pool.submit(work)
        while not job.done():
            asleep = time.perf_counter()
            time.sleep(0.005)
            longest_wait = max(longest_wait, time.perf_counter() - asleep - 0.005)
        job.result()
    seconds, cpu = time.perf_counter() - began, time.process_time() - cpu
    met = target is None or seconds <= target
    verdict = "" if target is None else f"  target {target} s: {'met' if met else 'MISSED'}"
    print(
        f"{title:42}{seconds:7.2f} s  CPU {cpu:6.2f} s  stall {longest_wait * 1e3:4.0f} ms{verdict}"
    )
    return met


def main():
    met = []
    if has_shared():
        title = "Europe: import, direct and rail distances"
        met.append(timed(title, lambda: measure(europe_on_rail_links(SHARED)), 10))
    print(f"About 500,000 separate segments, {ZONES} zones, {SITES} sites")
    study = grid_study(side=160, pieces=10)
    met.append(timed("  ten segments between junctions", lambda: measure(study), 60))
    study = grid_study(side=501, pieces=1)
    met.append(timed("  every vertex a junction", lambda: measure(study), 60))
    timed("  after changing a rate", lambda: measure(with_values(study, road_rate=0.1)))
    timed("  after moving a site", lambda: measure(with_site(study, "0", lonlat=(7.0, 50.0))))
    starts, ends = np.triu_indices(ZONES, 1)
    trace = measure(study).trace
    timed(
        "  all pairs summed on the lines", lambda: trace("road", starts, ends, np.ones(len(ends)))
    )
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
