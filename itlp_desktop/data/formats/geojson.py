"""GeoJSON and TopoJSON."""

import json
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely.geometry import shape

from itlp_desktop.data.dataset import Floats
from itlp_desktop.data.formats.features import Feature, table_from_features
from itlp_desktop.data.formats.parts import choose_part
from itlp_desktop.data.formats.text import read_text
from itlp_desktop.data.reading import Reading
from itlp_desktop.data.table import Table

Json = dict[str, Any]
_MALFORMED = (AttributeError, LookupError, TypeError, ValueError, shapely.errors.ShapelyError)
_CRS_CODE = re.compile(r"[\w:./-]+")
_NESTING = {"LineString": 0, "MultiLineString": 1, "Polygon": 1, "MultiPolygon": 2}


def read_geojson(reading: Reading, path: Path) -> Table:
    document = _load(reading, path)
    kind = document.get("type") if isinstance(document, dict) else None
    if kind == "Topology" and isinstance(document.get("objects"), dict):
        layer = document["objects"][choose_part(reading, "Layer", list(document["objects"]))]
        members = layer.get("geometries", [layer]) if isinstance(layer, dict) else None
        geometry_of: Callable[[Json], Json | None] = _Topology(document).geometry
    else:
        members = [document] if kind == "Feature" else kind and document.get("features")
        geometry_of = _own_geometry
    if not isinstance(members, list):
        raise reading.error("this JSON is neither GeoJSON nor TopoJSON. Export it again.")
    features = (_feature(reading, n, member, geometry_of) for n, member in enumerate(members, 1))
    return table_from_features(reading, features, _stated_crs(document))


def _load(reading: Reading, path: Path) -> Any:
    def between_objects(parsed: Json) -> Json:
        # Being Python, this also lets other threads run during a long parse.
        reading.check_cancel()
        return parsed

    text = read_text(reading, path)
    try:
        return json.loads(text, object_hook=between_objects, strict=False)
    except (ValueError, RecursionError) as error:
        raise reading.error(f"this is not valid JSON ({error}). Export it again.") from error


def _stated_crs(document: Json) -> str | None:
    """Only a code counts: a link or a PROJ string could lead to another file."""
    match document.get("crs"):
        case {"properties": {"name": str(name)}} if _CRS_CODE.fullmatch(name):
            return name
        case {"properties": {"code": int(code)}}:
            return f"EPSG:{code}"
        case None if document["type"] != "Topology":
            return "EPSG:4326"
    return None


def _own_geometry(feature: Json) -> Json | None:
    return feature.get("geometry")


def _feature(
    reading: Reading, number: int, member: Json, geometry_of: Callable[[Json], Json | None]
) -> Feature:
    try:
        attributes = dict(member.get("properties") or {})
        if "id" in member:
            attributes.setdefault("id", member["id"])
        geometry = geometry_of(member)
        return attributes, shape(geometry) if geometry else None
    except _MALFORMED as error:
        raise reading.error(
            f"feature {number} is malformed ({error}). Repair it, or export the file again."
        ) from error


class _Topology:
    """Turns TopoJSON geometries, which share their arcs, into GeoJSON ones."""

    def __init__(self, document: Json) -> None:
        self._document = document

    def geometry(self, member: Json) -> Json | None:
        kind = member.get("type")
        if kind == "GeometryCollection":
            parts = [self.geometry(part) for part in member["geometries"]]
            return {"type": kind, "geometries": [part for part in parts if part]}
        if kind in _NESTING:
            return {"type": kind, "coordinates": self._lines(member["arcs"], _NESTING[kind], kind)}
        if kind is None:
            return None
        return {"type": kind, "coordinates": self._placed(np.array(member["coordinates"])).tolist()}

    def _lines(self, arcs: list[Any], nesting: int, kind: str) -> list[Any]:
        if nesting:
            return [self._lines(part, nesting - 1, kind) for part in arcs]
        first, *rest = (self._arc(index) for index in arcs)
        line = np.concatenate([first, *(arc[1:] for arc in rest)]).tolist()
        # Simplification can leave a ring with fewer points than a polygon needs.
        return line + line[:1] * (4 - len(line)) if "Polygon" in kind else line

    def _arc(self, index: int) -> Floats:
        """A negative index is the complement of an arc that is walked backwards."""
        points = np.array(self._document["arcs"][max(index, ~index)], dtype=np.float64)
        if "transform" in self._document:
            points = points.cumsum(axis=0)
        return self._placed(points)[:: 1 if index >= 0 else -1]

    def _placed(self, points: Floats) -> Floats:
        transform = self._document.get("transform", {"scale": 1, "translate": 0})
        return points[..., :2] * transform["scale"] + transform["translate"]
