"""Reads the public benchmark layouts, and tells them apart by their content.

Depots, satellites and customers are each numbered from 0 in file order.
"""

import codecs
import json
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from solver.arrays import Floats
from solver.distribution.problem import (
    Fleet,
    LocationRoutingProblem,
    Problem,
    TwoEchelonProblem,
    check_size,
)


@dataclass(frozen=True, eq=False)
class Instance:
    """A benchmark problem, with the plane coordinates that its distances come from."""

    layout: str
    """One of "prodhon", "schneider", "two-echelon" and "two-echelon-original"."""
    problem: Problem
    depots: Floats
    """(depots, 2); for two echelons, the satellites."""
    customers: Floats
    """(customers, 2)"""
    source: Floats | None = None
    """(2,) where the trucks start."""


class _Line(NamedTuple):
    number: int
    text: str

    def numbers(self, what: str, least: int, text: str | None = None) -> list[float]:
        """The numbers in the line, or in the part of it that `text` gives."""
        words = (self.text if text is None else text).replace(",", " ").split()
        try:
            values = [float(word) for word in words]
        except ValueError:
            values = []
        if len(values) < least or not all(map(math.isfinite, values)):
            found = (self.text if text is None else text)[:40]
            raise ValueError(f"line {self.number}: expected {what}, but found {found!r}")
        return values

    def whole(self, what: str, value: float) -> int:
        if value < 0 or value % 1:
            raise ValueError(f"line {self.number}: {what} must be a whole number, not {value:g}")
        return int(value)


def read_instance(path: str | Path) -> Instance:
    """Raises OSError, or a ValueError that names the file and the place in it."""
    text = _text_of(Path(path))
    numbered = (_Line(number, line.strip()) for number, line in enumerate(text.split("\n"), 1))
    lines = [line for line in numbered if line.text and not line.text.startswith("!")]
    first = lines[0].text if lines else ""
    try:
        if first.startswith("{"):
            return _read_schneider(text)
        if "FLEET_SECTION" in text:
            return _read_original(lines)
        if re.match(r"\d+\s*,", first):
            return _read_unified(lines)
        if re.fullmatch(r"\d+(\s+[-+.\deE]+)*", first):
            return _read_prodhon(lines)
        raise ValueError(
            "this is no known benchmark layout. Give a location-routing file (Prodhon's .dat or "
            "Schneider's .json) or a two-echelon file (the unified or the original layout)"
        )
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from error


def _text_of(path: Path) -> str:
    with path.open("rb") as file:
        is_wide = file.read(2) in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
    return path.read_text(encoding="utf-16" if is_wide else "utf-8-sig", errors="replace")


def _euclidean(*groups: ArrayLike) -> Floats:
    x, y = np.vstack(groups).T
    return np.sqrt((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2)


def _location_routing(
    layout: str, depots: Floats, customers: Floats, whole_costs: bool, **fields: Any
) -> Instance:
    check_size(len(customers), len(depots))
    distance = _euclidean(depots, customers)
    if whole_costs:
        # The published values need the ceiling, although the format's own note says to truncate.
        distance = np.ceil(100 * distance)
    return Instance(layout, LocationRoutingProblem(distance=distance, **fields), depots, customers)


def _two_echelon(
    layout: str, source: ArrayLike, satellites: Floats, customers: Floats, **fields: Any
) -> Instance:
    """A row of `customers` is x, y and demand."""
    check_size(len(customers), len(satellites))
    problem = TwoEchelonProblem(
        distance=_euclidean(satellites, customers[:, :2]),
        trunk_distance=_euclidean(source, satellites),
        demand=customers[:, 2],
        **fields,
    )
    return Instance(layout, problem, satellites, customers[:, :2], np.array(source))


def _read_prodhon(lines: list[_Line]) -> Instance:
    def each_number() -> Iterator[tuple[_Line, float]]:
        for line in lines:
            values = line.numbers("numbers", 1)
            # One public file pads each depot's coordinates with two zeros.
            padded = len(values) == 4 and not any(values[2:]) and len(lines) > 4
            yield from ((line, value) for value in (values[:2] if padded else values))

    numbers = each_number()

    def take(what: str, count: int = 1) -> Floats:
        values = [value for _, (_, value) in zip(range(count), numbers, strict=False)]
        if len(values) < count:
            raise ValueError(f"line {lines[-1].number}: the file ends before {what}")
        return np.array(values)

    n, m = (lines[0].whole("a count", value) for value in take("the number of depots", 2))
    depots = take("the last depot's coordinates", 2 * m).reshape(m, 2)
    customers = take("the last customer's coordinates", 2 * n).reshape(n, 2)
    (capacity,) = take("the vehicle capacity")
    fields = {
        "depot_capacity": take("the last depot's capacity", m),
        "demand": take("the last customer's demand", n),
        "opening_cost": take("the last depot's opening cost", m),
        "vehicles": Fleet(float(capacity), fixed_cost=float(take("the cost per route")[0])),
    }
    (flag,) = take("the closing 0 or 1, for whole or real costs")
    if (surplus := next(numbers, None)) or flag not in (0, 1):
        raise ValueError(
            f"line {(surplus[0] if surplus else lines[-1]).number}: after {n} customers and "
            f"{m} depots the file must end with 0 or 1, for whole or real costs"
        )
    return _location_routing("prodhon", depots, customers, flag == 0, **fields)


def _read_schneider(text: str) -> Instance:
    document = json.loads(text)

    def number(entry: Any, key: str, place: str) -> float:
        value = entry.get(key) if isinstance(entry, dict) else None
        if not isinstance(value, int | float) or not math.isfinite(value):
            raise ValueError(f'{place} needs a number called "{key}"')
        return float(value)

    def table(name: str, *keys: str) -> Floats:
        entries = document.get(name)
        if not isinstance(entries, list) or not entries:
            raise ValueError(f'the file needs a list called "{name}"')
        return np.array(
            [[number(row, key, f"{name}[{i}]") for key in keys] for i, row in enumerate(entries)]
        )

    depots = table("depots", "x", "y", "capacity", "costs")
    customers = table("customers", "x", "y", "demand")
    capacity, cost = (number(document, f"vehicle_{k}", "the file") for k in ("capacity", "costs"))
    return _location_routing(
        "schneider",
        depots[:, :2],
        customers[:, :2],
        whole_costs=True,
        demand=customers[:, 2],
        vehicles=Fleet(capacity, fixed_cost=cost),
        depot_capacity=depots[:, 2],
        opening_cost=depots[:, 3],
    )


def _read_unified(lines: list[_Line]) -> Instance:
    if len(lines) != 4:
        raise ValueError(
            f"line {lines[:5][-1].number}: expected 4 lines of data (trucks, vehicles, depot and "
            f"satellites, customers), but found {len(lines)}"
        )

    def fleet(line: _Line, values: list[float]) -> Fleet:
        count, capacity, distance_cost, fixed_cost = values[:4]
        return Fleet(capacity, line.whole("the fleet size", count), fixed_cost, distance_cost)

    trucks = lines[0].numbers("number,capacity,cost per distance,fixed cost", 4)
    limit, *vehicles = lines[1].numbers("limit,number,capacity,cost per distance,fixed cost", 5)
    source, *stores = (lines[2].numbers("x,y", 2, word) for word in lines[2].text.split())
    if not stores:
        raise ValueError(f"line {lines[2].number}: expected the depot, then a satellite or more")
    customers = [lines[3].numbers("x,y,demand", 3, word)[:3] for word in lines[3].text.split()]
    return _two_echelon(
        "two-echelon",
        source[:2],
        np.array([store[:2] for store in stores]),
        np.array(customers),
        trucks=fleet(lines[0], trucks),
        vehicles=fleet(lines[1], vehicles),
        vehicle_limit=limit,
        handling_cost=[store[2] if len(store) > 2 else 0.0 for store in stores],
    )


def _read_original(lines: list[_Line]) -> Instance:
    header: dict[str, _Line] = {}
    sections: dict[str, list[_Line]] = {}
    rows: list[_Line] = []
    for line in lines:
        key, colon, value = (part.strip() for part in line.text.partition(":"))
        if key.endswith("_SECTION"):
            rows = sections[key] = []
        elif colon:
            header[key] = _Line(line.number, value)
        elif key not in ("EOF", "-1"):
            rows.append(line)

    def setting(key: str) -> int:
        if key not in header:
            raise ValueError(f"the header has no line {key}")
        return header[key].whole(key, header[key].numbers(f"a number for {key}", 1)[0])

    def table(name: str, columns: str, count: int, kind: str = "") -> Floats:
        width = len(columns.split())
        found = [
            line.numbers(columns, width, line.text.removeprefix(kind))[:width]
            for line in sections.get(name, [])
            if line.text.startswith(kind)
        ]
        if len(found) != count:
            what = f"'{kind}' lines" if kind else "lines"
            raise ValueError(f"{name} has {len(found)} {what}, but the header calls for {count}")
        return np.array(found).reshape(count, width)[:, 1:]

    n, m = setting("CUSTOMERS"), setting("SATELLITES")
    limit: ArrayLike = math.inf
    if (name := "NODE_WEIGHT_DEMAND_SECTION") in sections:
        customers = table(name, "id x y demand", n, "c")
        satellites = table(name, "id x y limit", m, "s")
        source, limit = table(name, "id x y", 1, "d")[0], satellites[:, 2]
    else:
        nodes = table("NODE_COORD_SECTION", "id x y", n + 1)
        customers = np.hstack([nodes, table("DEMAND_SECTION", "id demand", n + 1)])[1:]
        source, satellites = nodes[0], table("SATELLITE_SECTION", "id x y", m)
    return _two_echelon(
        "two-echelon-original",
        source,
        satellites[:, :2],
        customers,
        trucks=Fleet(setting("L1CAPACITY"), setting("L1FLEET")),
        vehicles=Fleet(setting("L2CAPACITY"), setting("L2FLEET")),
        vehicle_limit=limit,
    )
