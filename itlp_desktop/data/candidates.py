"""A first look at each layer or sheet in a heap of files, before any has a role."""

import threading
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

import shapely

from itlp_desktop.data import places, words
from itlp_desktop.data.formats.files import read_table
from itlp_desktop.data.reading import Reading
from itlp_desktop.data.request import ImportRequest, Role
from itlp_desktop.data.table import Table
from itlp_desktop.errors import InputError

Kind = Literal["points", "lines", "polygons", "table", "unread"]
_GEOMETRY_KINDS: dict[int, Kind] = {places.LINE: "lines", places.AREA: "polygons"}
_MOST_PARTS = 30


@dataclass(frozen=True, eq=False)
class Candidate:
    path: Path
    parts: Mapping[str, str]
    """The zip member and layer, by topic."""
    kind: Kind
    size: int = 0
    columns: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return " ".join(self.parts.values()) or self.path.stem

    @property
    def is_costed(self) -> bool:
        return any(words.squashed(name) in ("fixedcost", "capacity") for name in self.columns)

    def serves(self, request: ImportRequest, role: Role) -> bool:
        return request.files.get(role) == self.path and all(
            request.answers.get(f"{role}.{topic}", part) == part
            for topic, part in self.parts.items()
        )

    def given_to(self, request: ImportRequest, role: Role) -> ImportRequest:
        request = request.with_file(role, self.path)
        for topic, part in self.parts.items():
            request = request.answered(f"{role}.{topic}", part)
        return request


def candidates_in(
    path: Path, parts: Mapping[str, str], cancel: threading.Event | None
) -> Iterator[Candidate]:
    """One for each layer or sheet in the file."""
    answers = {f"zones.{topic}": part for topic, part in parts.items()}
    reading = Reading(ImportRequest({"zones": path}, answers), "zones", cancel, glance=True)
    reading.check_cancel()
    candidate = Candidate(path, parts, "unread")
    try:
        table = read_table(reading)
        candidate = replace(
            candidate, kind=_kind(table), size=len(table), columns=tuple(table.columns)
        )
    except InputError:
        if path.suffix.lower() == ".omx":
            candidate = replace(candidate, kind="table")
    for topic in ("member", "layer"):
        if topic not in parts and topic in reading.decisions and path.suffix.lower() != ".omx":
            for part in list(reading.decisions[topic].choices)[:_MOST_PARTS]:
                if words.squashed(part) not in words.NOT_DATA:
                    yield from candidates_in(path, {**parts, topic: part}, cancel)
            return
    yield candidate


def _kind(table: Table) -> Kind:
    if table.shapes is not None:
        return _GEOMETRY_KINDS.get(shapely.get_dimensions(table.shapes).max(), "points")
    has_position = words.named_like(table.columns, words.LATITUDE | words.NORTHING | words.WKT)
    return (
        "points" if has_position and not words.named_like(table.columns, words.ORIGIN) else "table"
    )
