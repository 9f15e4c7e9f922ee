"""Frozen values to JSON and back. The way back follows the type annotations, never the file.

A field's name is thus its name in the file: renaming or removing one needs a migration.
"""

import math
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from functools import cache
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

import numpy as np
from numpy.typing import NDArray

from itlp_desktop.data.dataset import Floats, Geometries
from itlp_desktop.study.project.container import Reader, Writer
from solver.terminals.plan import FLOW

_DTYPES: dict[Any, np.dtype[Any]] = {Floats: np.dtype(np.float64), NDArray[np.void]: FLOW}
_hints = cache(get_type_hints)


def encode(value: Any, writer: Writer) -> Any:
    match value:
        case np.ndarray() if value.dtype == object:
            return writer.shapes(value)
        case np.ndarray():
            return writer.array(value if value.dtype == FLOW else value.astype(float, copy=False))
        case np.generic():
            return encode(value.item(), writer)
        case float() if not math.isfinite(value):
            return {"number": str(value)}  # JSON has no such numbers.
        case Path():
            return str(value.absolute())
        case Mapping():
            return {key: encode(item, writer) for key, item in value.items()}
        case tuple() | list():
            return [encode(item, writer) for item in value]
    if is_dataclass(value):
        return {field.name: encode(getattr(value, field.name), writer) for field in fields(value)}
    return value


def decode(kind: Any, stored: Any, reader: Reader, **given: Any) -> Any:
    """Raises unless `stored` is a value of this kind. `given` are fields stored elsewhere."""
    origin, parts = get_origin(kind), get_args(kind)
    if kind == Geometries:
        return reader.shapes(_as(str, stored))
    if kind in _DTYPES:
        return reader.array(_as(str, stored), _DTYPES[kind])
    if kind == NDArray[np.int8]:
        return _signs(decode(Floats, stored, reader))
    if origin in (Union, UnionType):
        return _decode_any(parts, stored, reader)
    if origin is Literal:
        if stored not in parts:
            raise ValueError(f"{stored!r} is not one of {', '.join(parts)}")
        return stored
    if origin in (dict, Mapping):
        items = _as(dict, stored).items()
        return {decode(parts[0], key, reader): decode(parts[1], x, reader) for key, x in items}
    if origin is tuple:
        kinds = parts[:1] * len(_as(list, stored)) if ... in parts else parts
        pairs = zip(kinds, _as(list, stored), strict=True)
        return tuple(decode(part, item, reader) for part, item in pairs)
    if issubclass(kind, tuple):
        return kind(*decode(tuple[*_hints(kind).values()], stored, reader))  # type: ignore[misc]
    if is_dataclass(kind) and isinstance(kind, type):
        hints, items = _hints(kind), _as(dict, stored).items()
        return kind(**{name: decode(hints[name], item, reader) for name, item in items}, **given)
    if kind is float and isinstance(stored, dict):
        return float(stored["number"])
    if kind in (int, float) and type(stored) in (int, float) and kind(stored) == stored:
        return kind(stored)
    return Path(_as(str, stored)) if kind is Path else _as(kind, stored)


def _decode_any(kinds: tuple[Any, ...], stored: Any, reader: Reader) -> Any:
    if stored is None and NoneType in kinds:
        return None
    *first, last = (kind for kind in kinds if kind is not NoneType)
    for kind in first:
        try:
            return decode(kind, stored, reader)
        except TypeError:
            continue
    return decode(last, stored, reader)


def _signs(values: Floats) -> NDArray[np.int8]:
    if not np.isin(values, (-1, 0, 1)).all():
        raise ValueError("a direction is not -1, 0 or 1")
    return values.astype(np.int8)


def _as(kind: type, stored: Any) -> Any:
    if type(stored) is not kind:
        raise TypeError(f"{type(stored).__name__} where {kind.__name__} belongs")
    return stored
