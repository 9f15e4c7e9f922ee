"""Guesses what each of a heap of files is for, from its name and what it holds."""

import threading
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

import shapely

from itlp_desktop.data import places, words
from itlp_desktop.data.formats import shapefile
from itlp_desktop.data.formats.files import read_table
from itlp_desktop.data.formats.parts import named_for
from itlp_desktop.data.formats.suffixes import FORMATS, ZIPS
from itlp_desktop.data.reading import Reading
from itlp_desktop.data.request import ImportRequest, Role
from itlp_desktop.data.table import Table
from itlp_desktop.errors import InputError

Kind = Literal["points", "lines", "polygons", "table", "unread"]
_GEOMETRY_KINDS: dict[int, Kind] = {places.LINE: "lines", places.AREA: "polygons"}
_KINDS_FOR: dict[Role, tuple[Kind, ...]] = {
    "link-costs": ("table",),
    "road-matrix": ("table",),
    "drayage-matrix": ("table",),
    "rail-matrix": ("table",),
    "road-network": ("lines",),
    "rail-network": ("lines",),
    "sites": ("points", "polygons", "unread"),
    "demand": ("table", "unread"),
    "zones": ("points", "polygons", "unread"),
}
_MOST_FILES = 60
_MOST_PARTS = 30


@dataclass(frozen=True, eq=False)
class _Candidate:
    path: Path
    parts: Mapping[str, str]
    """The zip member and layer, by topic."""
    kind: Kind
    size: int = 0
    columns: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return " ".join(self.parts.values()) or self.path.stem


def data_files(paths: Iterable[Path]) -> list[Path]:
    """Folders opened, and each shapefile once however many of its parts are given."""
    files: list[Path] = []
    for path in paths:
        if path.is_dir():
            files += [f for f in _beside(path) if f.suffix.lower() in (*FORMATS, *ZIPS)]
        else:
            files.append(path)
    return list(dict.fromkeys(_main_file(file) for file in files[: 5 * _MOST_FILES]))[:_MOST_FILES]


def with_files_sorted(
    request: ImportRequest, files: Sequence[Path], cancel: threading.Event | None = None
) -> ImportRequest:
    """Gives files the roles they seem to have. Only a telling name replaces an earlier file."""
    new = [file for file in files if file not in request.files.values()]
    free = [candidate for file in new for candidate in _candidates(file, {}, cancel)]
    chosen: dict[Role, _Candidate] = {}
    for by_name in (True, False):
        for role in _KINDS_FOR:
            if role in chosen or (not by_name and role in request.files):
                continue
            if fitting := [c for c in free if _fits(c, role, by_name)]:
                chosen[role] = max(fitting, key=lambda c: _preference(c, role))
                free.remove(chosen[role])

    polygons = [c for c in free if c.kind == "polygons"]
    if "zones" in request.files and "zones" in chosen:
        layer = {t: a for t in ("member", "layer") if (a := request.answers.get(f"zones.{t}"))}
        earlier = next(_candidates(request.files["zones"], layer, cancel), None)
        if earlier and (earlier.kind, chosen["zones"].kind) == ("points", "polygons"):
            polygons = [chosen.pop("zones")]
        elif earlier and (earlier.kind, chosen["zones"].kind) == ("polygons", "points"):
            polygons = [earlier]
    if polygons and ("zones" not in chosen or chosen["zones"].kind == "points"):
        chosen["outlines"] = polygons[0]
    for role, candidate in chosen.items():
        request = request.with_file(role, candidate.path)
        for topic, part in candidate.parts.items():
            request = request.answered(f"{role}.{topic}", part)
    return request


def _beside(folder: Path) -> list[Path]:
    try:
        return sorted(f for f in folder.iterdir() if f.is_file() and not f.name.startswith("."))
    except OSError:
        return []


def _main_file(path: Path) -> Path:
    if path.suffix.lower() not in (*shapefile.PARTS, ".sbn", ".sbx", ".qix", ".qmd"):
        return path
    wanted = f"{path.stem}.shp".casefold()
    return next((f for f in _beside(path.parent) if f.name.casefold() == wanted), path)


def _candidates(
    path: Path, parts: Mapping[str, str], cancel: threading.Event | None
) -> Iterator[_Candidate]:
    """One for each layer or sheet in the file."""
    answers = {f"zones.{topic}": part for topic, part in parts.items()}
    reading = Reading(ImportRequest({"zones": path}, answers), "zones", cancel)
    reading.check_cancel()
    candidate = _Candidate(path, parts, "unread")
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
                    yield from _candidates(path, {**parts, topic: part}, cancel)
            return
    yield candidate


def _kind(table: Table) -> Kind:
    if table.shapes is not None:
        return _GEOMETRY_KINDS.get(shapely.get_dimensions(table.shapes).max(), "points")
    has_position = words.named_like(table.columns, words.LATITUDE | words.NORTHING | words.WKT)
    return (
        "points" if has_position and not words.named_like(table.columns, words.ORIGIN) else "table"
    )


def _fits(candidate: _Candidate, role: Role, by_name: bool) -> bool:
    if candidate.kind not in _KINDS_FOR[role]:
        return False
    named = bool(named_for(role, [candidate.name]))
    measures = words.mentions(candidate.name, words.DISTANCE | words.COST | {"distances", "skim"})
    if role == "link-costs":
        priced = any(words.mentions(name, words.COST) for name in candidate.columns)
        return named and (priced or words.mentions(candidate.name, words.COST))
    if role.endswith("matrix"):
        return measures and (named or (role == "road-matrix" and not by_name))
    if role == "demand" and measures:
        return False
    if role == "sites" and not named:
        costed = any(words.squashed(c) in ("fixedcost", "capacity") for c in candidate.columns)
        return costed or (not by_name and candidate.kind == "points")
    if role.endswith("network") and not named:
        return not by_name and role == "road-network" and "rail" not in candidate.name.casefold()
    return named or not by_name


def _preference(candidate: _Candidate, role: Role) -> tuple[bool, bool, int]:
    """Points tend to carry the ids of the demand, and road freight is what can shift to rail."""
    by_road = role == "demand" and "road" in words.tokens(candidate.name)
    return candidate.kind == "points", by_road, candidate.size
