"""How long the Europe project takes to save and to open.

It has the rail links and three solved scenarios whose distances all differ. Opening is timed in a
fresh process, so it includes importing the libraries and gains nothing from measured distances.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from tests.real_cases import SHARED

TARGET_SECONDS = 5.0
OPEN = """
import pathlib, sys, time
began = time.perf_counter()
from itlp_desktop.study.project.file import load
project = load(pathlib.Path(sys.argv[1]))
print(time.perf_counter() - began, *(entry.result.total_cost for entry in project.entries))
"""


def europe_project(seconds):
    from itlp_desktop.study import run
    from itlp_desktop.study.project import Answer, Entry, Project
    from tests.study.cases import europe_on_rail_links

    study = europe_on_rail_links(SHARED)
    base = study.scenario.with_values(drayage_rate=0.1, handling=3.0, max_drayage_km=150.0)
    entries = []
    for key, detour in enumerate((1.0, 1.1, 1.25)):
        scenario = base.with_values(detour=detour, time_limit=seconds)
        scenario = scenario.with_site("new", lonlat=(5.0 + key, 50.0))
        variant = study.with_scenario(replace(scenario, name=f"Detour {detour}"))
        entries.append(Entry(key, variant.scenario, answer=Answer(variant, run.solve(variant))))
    return Project(study.dataset, study.units, tuple(entries))


def main():
    from itlp_desktop.study.project.file import save

    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--search", type=float, default=5.0, metavar="SECONDS")
    project = europe_project(parser.parse_args().search)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "europe.itlp")
        began = time.perf_counter()
        save(project, path)
        saving, megabytes = time.perf_counter() - began, path.stat().st_size / 1e6
        printed = subprocess.check_output([sys.executable, "-c", OPEN, path])
    opening, *costs = map(float, printed.split())
    is_same = costs == [entry.result.total_cost for entry in project.entries]
    print("Terminals:", *(len(entry.result.open_sites) for entry in project.entries))
    print(f"Save {saving:.2f} s, open {opening:.2f} s, {megabytes:.1f} MB, same costs: {is_same}")
    met = is_same and max(saving, opening) < TARGET_SECONDS
    print("All targets met." if met else "A target was missed.")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
