"""Which files look like those of a distribution study, and like which of its parts."""

from collections.abc import Collection, Sequence

from itlp_desktop.data import words
from itlp_desktop.data.candidates import Candidate
from itlp_desktop.data.formats.parts import named_for
from itlp_desktop.data.request import ROLES_BY_KIND, Role, StudyKind

_ORDER: tuple[Role, ...] = ("distance-matrix", "road-network", "source", "customers", "depots")


def likely_kind(candidates: Sequence[Candidate]) -> StudyKind | None:
    """None where the files do not tell. Flows between places always mean terminals."""
    if any(_holds_flows(candidate) for candidate in candidates):
        return "terminals"
    layers = [c for c in candidates if c.kind in ("points", "polygons")]
    if not any(_is_told(c, "customers") and not _named(c, "zones") for c in layers):
        return None
    two_echelons = any(
        words.mentions(c.name, words.SATELLITE) or _is_told(c, "source") for c in layers
    ) or (len(layers) > 2 and any(c.size == 1 and c.kind == "points" for c in layers))
    return "two-echelon" if two_echelons else "location-routing"


def choose_roles(
    kind: StudyKind, candidates: Sequence[Candidate], filled: Collection[Role]
) -> dict[Role, Candidate]:
    """The roles that are `filled` go only to a file whose name or columns tell."""
    free = list(candidates)
    chosen: dict[Role, Candidate] = {}
    for told in (True, False):
        for role in _ORDER:
            if role in chosen or role not in ROLES_BY_KIND[kind] or (role in filled and not told):
                continue
            fitting = [c for c in free if (_is_told if told else _could_be)(c, role)]
            if told and role == "depots":
                fitting = [c for c in fitting if not _may_be_source(c, kind)]
            if fitting:
                chosen[role] = max(fitting, key=lambda c: (_named(c, role), c.size))
                free.remove(chosen[role])
    return chosen


def _named(candidate: Candidate, role: Role) -> bool:
    return bool(named_for(role, [candidate.name]))


def _is_told(candidate: Candidate, role: Role) -> bool:
    """A named table without coordinates counts too, so that the import can say what it lacks."""
    named, kind = _named(candidate, role), candidate.kind
    if role == "distance-matrix":
        return named and kind == "table"
    if role == "road-network":
        return named and kind == "lines"
    if role == "source":
        in_passing = _named(candidate, "customers") or _named(candidate, "depots")
        return named and kind in ("points", "polygons") and (candidate.size == 1 or not in_passing)
    if kind == "lines" or (kind == "table" and _named(candidate, "distance-matrix")):
        return False
    if role == "depots":
        return named or (candidate.is_costed and not _named(candidate, "customers"))
    in_need = words.named_like([candidate.name, *candidate.columns], words.NEED)
    return named or (bool(in_need) and kind != "table" and not _named(candidate, "depots"))


def _could_be(candidate: Candidate, role: Role) -> bool:
    if role == "distance-matrix":
        measures = words.named_like(candidate.columns, words.DISTANCE)
        return candidate.kind == "table" and bool(measures)
    if role == "road-network":
        return candidate.kind == "lines" and not _named(candidate, "rail-network")
    if candidate.kind not in ("points", "polygons"):
        return False
    if role == "source":
        return candidate.size == 1 and (candidate.kind == "points" or _named(candidate, "depots"))
    return role == "depots" or not _is_told(candidate, "depots")


def _may_be_source(candidate: Candidate, kind: StudyKind) -> bool:
    """Such a layer is taken as the depots only when nothing else is."""
    lone = candidate.size == 1 and not words.mentions(candidate.name, words.SATELLITE)
    return (lone and kind == "two-echelon") or _is_told(candidate, "source")


def _holds_flows(candidate: Candidate) -> bool:
    measures = words.mentions(candidate.name, words.DISTANCE | {"distances", "skim"})
    if candidate.kind != "table" or measures:
        return False
    both_ends = all(
        words.named_like(candidate.columns, end) for end in (words.ORIGIN, words.DESTINATION)
    )
    if both_ends:
        return not words.named_like(candidate.columns, words.DISTANCE)
    return _named(candidate, "demand")
