"""Guesses what each of a heap of files is for, from its name and what it holds."""

import threading
from collections.abc import Iterable, Sequence
from pathlib import Path

from itlp_desktop.data import words
from itlp_desktop.data.candidates import Candidate, candidates_in
from itlp_desktop.data.candidates import Kind as Kind
from itlp_desktop.data.distribution.sorting import choose_roles, likely_kind
from itlp_desktop.data.formats import shapefile
from itlp_desktop.data.formats.parts import named_for
from itlp_desktop.data.formats.suffixes import FORMATS, ZIPS
from itlp_desktop.data.request import ImportRequest, Role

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
    request: ImportRequest,
    files: Sequence[Path],
    cancel: threading.Event | None = None,
    suggest_kind: bool = False,
) -> ImportRequest:
    """Gives files the roles they seem to have. Only a telling name replaces an earlier file.

    With `suggest_kind`, the kind of study becomes the one that all the files point to.
    """
    new = _look_at([file for file in files if file not in request.files.values()], cancel)
    is_settled = request.kind == "terminals" and not request.missing
    if suggest_kind and not is_settled:
        earlier = _look_at(request.files.values(), cancel)
        kind = likely_kind([*earlier, *new])
        # The user may have given the central depot a file that does not look like one.
        if kind and kind != request.kind and "source" not in request.files:
            return _filled_from(_sorted(request.with_kind(kind), new, cancel), earlier, cancel)
    return _sorted(request, new, cancel)


def with_gaps_filled(
    request: ImportRequest, files: Sequence[Path], cancel: threading.Event | None = None
) -> ImportRequest:
    """Offers the layers that are not in use to the roles that have no file."""
    return _filled_from(request, _look_at(files, cancel), cancel)


def _look_at(files: Iterable[Path], cancel: threading.Event | None) -> list[Candidate]:
    return [found for file in dict.fromkeys(files) for found in candidates_in(file, {}, cancel)]


def _filled_from(
    request: ImportRequest, candidates: Sequence[Candidate], cancel: threading.Event | None
) -> ImportRequest:
    idle = [c for c in candidates if not any(c.serves(request, role) for role in request.files)]
    return request.with_parts_of(_sorted(request, idle, cancel))


def _sorted(
    request: ImportRequest, free: Sequence[Candidate], cancel: threading.Event | None
) -> ImportRequest:
    if request.kind == "terminals":
        chosen = _terminal_roles(request, list(free), cancel)
    else:
        filled: list[Role] = ["source"] if request.source else []
        chosen = choose_roles(request.kind, free, [*filled, *request.files])
        if request.source:
            chosen.pop("source", None)
    for role, candidate in chosen.items():
        request = candidate.given_to(request, role)
    return request


def _terminal_roles(
    request: ImportRequest, free: list[Candidate], cancel: threading.Event | None
) -> dict[Role, Candidate]:
    chosen: dict[Role, Candidate] = {}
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
        earlier = next(candidates_in(request.files["zones"], layer, cancel), None)
        if earlier and (earlier.kind, chosen["zones"].kind) == ("points", "polygons"):
            polygons = [chosen.pop("zones")]
        elif earlier and (earlier.kind, chosen["zones"].kind) == ("polygons", "points"):
            polygons = [earlier]
    if polygons and ("zones" not in chosen or chosen["zones"].kind == "points"):
        chosen["outlines"] = polygons[0]
    return chosen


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


def _fits(candidate: Candidate, role: Role, by_name: bool) -> bool:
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
        return candidate.is_costed or (not by_name and candidate.kind == "points")
    if role.endswith("network") and not named:
        return not by_name and role == "road-network" and "rail" not in candidate.name.casefold()
    return named or not by_name


def _preference(candidate: Candidate, role: Role) -> tuple[bool, bool, int]:
    """Points tend to carry the ids of the demand, and road freight is what can shift to rail."""
    by_road = role == "demand" and "road" in words.tokens(candidate.name)
    return candidate.kind == "points", by_road, candidate.size
