"""Europe's import, its growth with ten times the rows, and its longest hold on other threads.

Run as `python -m tests.benchmarks.importing`; exits 1 if a target is missed.
"""

import csv
import gc
import struct
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import pyogrio

from itlp_desktop.data.importer import import_dataset
from itlp_desktop.data.request import ImportRequest
from tests.data.sample import write_ods, write_xlsx
from tests.real_cases import SHARED, has_shared

EUROPE_TONNES = 4_227_934_443
MOST_SECONDS = 10
MOST_GROWTH = 12
LONGEST_STALL = 0.2


def measure(name, request, tonnes):
    """Imports on a worker, as the window does. Returns its seconds and the longest stall."""
    stall, start = 0.0, time.perf_counter()
    with ThreadPoolExecutor(1) as worker:
        job = worker.submit(import_dataset, request)
        last = time.perf_counter()
        while not job.done():
            time.sleep(0.002)
            now = time.perf_counter()
            stall, last = max(stall, now - last), now
    seconds = time.perf_counter() - start
    total = job.result().dataset.demand.quantity.sum()
    if total != tonnes:
        sys.exit(f"{name}: read {total:,.0f} t instead of {tonnes:,}")
    print(f"{name:<42}{seconds:6.2f} s   longest stall {1000 * stall:4.0f} ms")
    return seconds, stall


def write_csv(path, rows):
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


def repeat_dbf(source, target, times):
    data = source.read_bytes()
    count, header_size, record_size = struct.unpack_from("<IHH", data, 4)
    header = data[:4] + struct.pack("<I", count * times) + data[8:header_size]
    target.write_bytes(header + data[header_size:][: count * record_size] * times)
    return target


def main():
    gc.disable()  # As in the window, which collects on its own thread.
    if not has_shared():
        sys.exit(1)
    case = SHARED / "cases" / "europe"
    dbf = case / "od_nuts2_road.dbf"
    basic = ImportRequest(
        {"zones": case / "centroidsl2.shp", "sites": case / "terminals.shp", "demand": dbf},
        filters={"sites": "rail=1,road=1"},
    )
    extras = {
        "outlines": case / "NUTS_RG_10M_2006_4326_LEVL_2.json",
        "rail-network": case / "rail_links_straight.gpkg",
    }
    whole = replace(basic, files=basic.files | extras)
    europe = [measure("Europe with outlines and rail links", whole, EUROPE_TONNES)]

    meta, _, _, columns = pyogrio.raw.read(dbf)
    header, rows = list(meta["fields"]), list(zip(*(c.tolist() for c in columns), strict=True))
    growths = []
    with TemporaryDirectory() as name:
        folder = Path(name)

        def measure_demand(path, times):
            label = f"Demand as {path.suffix}, {times * len(rows):,} rows"
            return measure(label, basic.with_file("demand", path), times * EUROPE_TONNES)

        for write in (
            lambda times: repeat_dbf(dbf, folder / "od.dbf", times),
            lambda times: write_csv(folder / "od.csv", [header, *rows * times]),
        ):
            europe.append(measure_demand(write(1), 1))
            growths.append(measure_demand(write(10), 10)[0] / europe[-1][0])
            print(f"  ten times the rows take {growths[-1]:.1f} times as long")
        europe.append(measure_demand(write_xlsx(folder / "od.xlsx", OD=[header, *rows]), 1))
        europe.append(measure_demand(write_ods(folder / "od.ods", [header, *rows]), 1))

    missed = [
        target
        for target, met in {
            f"Europe under {MOST_SECONDS} s": all(s < MOST_SECONDS for s, _ in europe),
            f"growth under {MOST_GROWTH} times": max(growths) < MOST_GROWTH,
            f"Europe's stalls under {LONGEST_STALL} s": all(s < LONGEST_STALL for _, s in europe),
        }.items()
        if not met
    ]
    if missed:
        sys.exit(f"Missed: {'; '.join(missed)}")


if __name__ == "__main__":
    main()
