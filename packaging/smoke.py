"""Checks a build as a user gets it: unpacked into a read-only folder, in a bare environment."""

import argparse
import json
import math
import os
import shutil
import stat
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import smoke_cases as cases
from contents import MAC_APP, NOTICES, VERSION

_MOST_MIB = 600
_PATIENCE_SECONDS = 600
_EXECUTABLE = "itlp.exe" if sys.platform == "win32" else "itlp"
_NEEDED_BY_WINDOWS = ("SYSTEMROOT", "TEMP", "USERNAME")
_EXPORTS = ("result.gpkg", "result.xlsx", "result_map.png", "result_map.svg", "report.pdf")


@dataclass(frozen=True)
class Application:
    executable: Path
    home: Path
    """Also the working directory."""

    def run(self, *arguments: str) -> str:
        environment = {name: os.environ[name] for name in _NEEDED_BY_WINDOWS if name in os.environ}
        environment["HOME"] = str(self.home)
        if sys.platform == "linux":
            environment["QT_QPA_PLATFORM"] = "offscreen"
        else:
            environment["NUMBA_CACHE_DIR"] = str(self.home / "compiled")
        command, began = " ".join(arguments).split(), time.monotonic()
        done = subprocess.run(
            [self.executable, *command],
            cwd=self.home,
            env=environment,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=_PATIENCE_SECONDS,
        )
        failure = f"itlp {' '.join(command)} ended with {done.returncode}:\n{done.stderr}"
        require(done.returncode == 0 and "Traceback" not in done.stderr, failure)
        print(f"{time.monotonic() - began:5.1f} s  itlp {command[0]}", flush=True)
        return done.stdout

    def answer(self, *arguments: str) -> Any:
        return json.loads(self.run(*arguments, "--json"))

    def compiled_code(self) -> dict[Path, float]:
        return {path: path.stat().st_mtime for path in self.home.rglob("*.nb[ic]")}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path, metavar="DIR", help="What build.py got as --out.")
    out = parser.parse_args().out.resolve()
    check_contents(out / "itlp")
    with tempfile.TemporaryDirectory() as scratch:
        home = Path(scratch, "Zoé's home")
        home.mkdir()
        cases.write(home)
        unpacked = Application(unpack(out, Path(scratch, "logiciels à côté")), home)
        # Side by side, because most of the time goes on compiling the two solvers.
        with ThreadPoolExecutor() as pool:
            list(pool.map(lambda check: check(unpacked), (check_terminals, check_distribution)))
        check_moved(Application(out / "itlp" / _EXECUTABLE, home))
    print("The build works.")


def require(holds: object, failure: str) -> None:
    if not holds:
        sys.exit(f"The build is faulty: {failure}")


def require_plan(plan: Any, cost: float, key: str, sites: set[str]) -> None:
    is_right = math.isclose(plan["total_cost"], cost, rel_tol=1e-6) and set(plan[key]) == sites
    require(is_right, f"expected {sorted(sites)} at a cost of {cost}, but got {plan}")


def check_contents(bundle: Path) -> None:
    require((bundle / _EXECUTABLE).is_file(), f"there is no {bundle / _EXECUTABLE}")
    size = sum(path.lstat().st_size for path in bundle.rglob("*")) / 2**20
    print(f"{size:5.0f} MiB")
    require(size <= _MOST_MIB, f"it takes more than {_MOST_MIB} MiB")
    for name in ("README.md", "docs/install.md", "docs/images/example.png", NOTICES):
        require((bundle / "_internal" / "itlp_desktop" / name).is_file(), f"it lacks {name}")
    notices = (bundle / NOTICES).read_text(encoding="utf-8")
    for words in ("PYTHON SOFTWARE FOUNDATION", "GNU LESSER GENERAL PUBLIC LICENSE", "\nnumba "):
        require(words in notices, f"its notices lack {words.strip()}")


def unpack(out: Path, folder: Path) -> Path:
    """Gives the executable."""
    suffix = "zip" if sys.platform == "win32" else "tar.gz"
    shutil.unpack_archive(next(out.glob(f"itlp-{VERSION}-*.{suffix}")), folder)
    for path in folder.rglob("*"):
        path.chmod(path.stat().st_mode & ~(stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH))
    return (
        folder / (f"{MAC_APP}/Contents/MacOS" if sys.platform == "darwin" else "itlp") / _EXECUTABLE
    )


def check_terminals(itlp: Application) -> None:
    itlp.run("self-test window")
    require((itlp.home / "window" / "window.png").is_file(), "the self-test saved no picture")
    files = "--out plan --report plan/report.pdf --save study.itlp"
    plan = itlp.answer("solve", cases.TERMINAL_DATA, cases.TERMINAL_COSTS, files)
    require_plan(plan, cases.terminal_cost(0.02), "open_sites", {"west", "east"})
    for name in _EXPORTS:
        require((itlp.home / "plan" / name).is_file(), f"the export lacks {name}")

    sweep = itlp.answer("sweep study.itlp --vary rail-rate=0.03,0.2 --workers 2")
    cheap, dear = sweep["runs"]
    require_plan(cheap, cases.terminal_cost(0.03), "open_sites", {"west", "east"})
    require_plan(dear, cases.terminal_cost(0.2), "open_sites", set())


def check_distribution(itlp: Application) -> None:
    plan = check_location_routing(itlp)
    served = {customer for tour in plan["routes"] for customer in tour["customers"]}
    require(served == {"Café", "Crèmerie", "Épicerie"}, f"the customers were read as {served}")
    plan = itlp.answer("route", cases.DEPOT_DATA, cases.TOUR_COSTS, cases.TRUNK, "--time-limit 1")
    require_plan(plan, cases.TWO_ECHELON_COST, "open_depots", {"near"})


def check_location_routing(itlp: Application) -> Any:
    plan = itlp.answer("route", cases.DEPOT_DATA, cases.TOUR_COSTS, "--time-limit 1")
    require_plan(plan, cases.LOCATION_ROUTING_COST, "open_depots", {"near", "far"})
    return plan


def check_moved(itlp: Application) -> None:
    """The same build in another place must find what the first has compiled."""
    compiled = itlp.compiled_code()
    require(compiled, "no compiled code was kept for the user")
    plan = itlp.answer("solve study.itlp")
    require_plan(plan, cases.terminal_cost(0.02), "open_sites", {"west", "east"})
    check_location_routing(itlp)
    require(itlp.compiled_code() == compiled, "it compiled again after being moved")


if __name__ == "__main__":
    main()
