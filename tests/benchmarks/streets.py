"""Time the distances and the first plan of 2,000 customers: python -m tests.benchmarks.streets

Exits with 1 if a target is missed.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import shapely

from itlp_desktop.data.dataset import Network
from itlp_desktop.data.distribution.dataset import Customers, Depots, DistributionData
from itlp_desktop.study.distribution.distances import courses, measure
from itlp_desktop.study.distribution.study import DistributionStudy
from solver.distribution import Plan, Tour
from tests.benchmarks.distances import timed

CUSTOMERS, DEPOTS = 2_000, 20
CORNERS = [2.1, 48.7], [2.6, 49.0]


def town(side):
    """A shaken grid of side by side junctions: a quarter of its streets gone, a fifth one-way."""
    random = np.random.default_rng(0)
    grid = np.stack(np.meshgrid(*np.linspace(*CORNERS, side).T), axis=-1)
    grid += random.uniform(-0.1, 0.1, grid.shape) / side
    starts = np.vstack([grid[:, :-1].reshape(-1, 2), grid[:-1].reshape(-1, 2)])
    ends = np.vstack([grid[:, 1:].reshape(-1, 2), grid[1:].reshape(-1, 2)])
    streets = np.stack([starts, ends], axis=1)[random.random(len(starts)) < 0.75]
    direction = random.choice([-1, 0, 1], len(streets), p=[0.1, 0.8, 0.1]).astype(np.int8)
    return Network(shapely.linestrings(streets), direction)


def study_on(network):
    places = np.random.default_rng(1).uniform(*CORNERS, (CUSTOMERS + DEPOTS, 2))
    ids, blank = tuple(map(str, range(CUSTOMERS))), np.full(DEPOTS, np.nan)
    customers = Customers(ids, ids, places[DEPOTS:], np.ones(CUSTOMERS))
    depots = Depots(ids[:DEPOTS], ids[:DEPOTS], places[:DEPOTS], blank, blank, blank, blank)
    study = DistributionStudy(DistributionData(customers, depots, road_network=network))
    return study.with_scenario(study.scenario.with_values(snap_to="main"))


def strips(study):
    """A plan of 100 tours, each along one strip of the town."""
    lon, lat = study.dataset.customers.lonlat.T
    tours = np.lexsort((lon, np.round(lat, 2))).reshape(100, -1).tolist()
    return Plan("feasible", tours=tuple(Tour(0, tuple(stops), 0, 0, 0) for stops in tours))


def first_plan_from_files():
    """The whole of `itlp route`, with no time to improve on its first plan."""
    data = study_on(None).dataset
    command = [sys.executable, "-m", "itlp_desktop", "route", "--time-limit", "0", "--demand", "50"]
    with tempfile.TemporaryDirectory() as folder:
        for name, places in (("customers", data.customers), ("depots", data.depots)):
            rows = (f"{name}{n},{lon},{lat}\n" for n, (lon, lat) in enumerate(places.lonlat))
            Path(folder, f"{name}.csv").write_text("id,lon,lat\n" + "".join(rows))
            command += [f"--{name}", f"{folder}/{name}.csv"]
        subprocess.run(command, check=True, capture_output=True)


def main():
    met = [timed("Direct distances", lambda: measure(study_on(None)), 4)]
    first_plan_from_files()  # Compiles, if need be.
    met.append(timed("itlp route, from start to exit", first_plan_from_files, 10))
    for side, target in ((100, 5), (300, 20)):
        study = study_on(town(side))
        met.append(timed(f"{side**2:,} junctions", lambda study=study: measure(study), target))
        timed("  after adding a depot", lambda s=study: measure(s.with_new_site((2.3, 48.8))))
        timed("  the courses of 100 tours", lambda study=study: courses(study, strips(study)))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
