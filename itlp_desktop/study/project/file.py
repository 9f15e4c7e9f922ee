"""Saving and opening `.itlp` files. Every failure is an InputError, and changes no file."""

import tokenize
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from shapely.errors import ShapelyError

from itlp_desktop import __version__
from itlp_desktop.errors import InputError
from itlp_desktop.study.project import distribution_study, terminal_study
from itlp_desktop.study.project.atomic import cause_of, replacing
from itlp_desktop.study.project.container import DOCUMENT, Reader, TooLargeError, Writer
from itlp_desktop.study.project.contents import AnyProject

FORMAT = "itlp-project"
VERSION = 2
MIGRATIONS: dict[int, Callable[[dict[str, Any]], dict[str, Any]]] = {
    1: lambda document: document | {"holds": "terminal_study"},
}
"""Under each earlier version, the function that brings its document to the next version."""

_PARTS: dict[str, Any] = {
    "terminal_study": terminal_study,
    "distribution_study": distribution_study,
}
"""By its key in the document, the module that stores and restores a kind of study."""

_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    tokenize.TokenError,
    ShapelyError,
    ArithmeticError,
    AttributeError,
    EOFError,
    LookupError,
    RuntimeError,
    SyntaxError,
    TypeError,
    ValueError,
)
"""What the readers of zip, JSON, NPY and WKB raise on bad content, and our own checks."""


class _RefusedError(Exception):
    """The message completes "Cannot open FILE: ..."."""


def save(project: AnyProject, path: Path) -> None:
    part = "terminal_study" if project.kind == "terminals" else "distribution_study"
    try:
        with (
            replacing(path) as stream,
            # Higher levels take several times as long and gain little on matrices.
            zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        ):
            writer = Writer(archive)
            header = {"format": FORMAT, "version": VERSION, "written_by": __version__}
            writer.finish(header | {"holds": part, part: _PARTS[part].stored(project, writer)})
    except TooLargeError as error:
        raise InputError(
            f"Cannot save {path}: the project holds {error}, which is the limit. "
            "Delete some scenarios. Nothing was overwritten."
        ) from error


def load(path: Path) -> AnyProject:
    try:
        return _load(path)
    except _RefusedError as error:
        raise InputError(f"Cannot open {path}: {error}") from error
    except TooLargeError as error:
        raise InputError(f"Cannot open {path}: it holds {error}, which is the limit.") from error
    except OSError as error:
        raise InputError(
            f"Cannot open {path}: {cause_of(error)}. Check its name and folder."
        ) from error
    except _DAMAGE as error:
        detail = f"{error} is missing or unknown" if isinstance(error, KeyError) else str(error)
        raise InputError(
            f"Cannot open {path}: it is damaged ({detail[:200].rstrip('.') or 'cut short'}). "
            "Use a backup or a new copy of it. The file was left as it is."
        ) from error


def _load(path: Path) -> AnyProject:
    other_kind = _RefusedError(
        "it is not an ITLP project, or is damaged at its start. "
        "Choose an .itlp file that ITLP Desktop saved."
    )
    if path.exists() and not path.is_file():
        raise other_kind
    with path.open("rb") as stream:
        if stream.read(2) != b"PK":
            raise other_kind
        try:
            with zipfile.ZipFile(stream) as archive:
                if DOCUMENT not in archive.namelist():
                    raise other_kind
                reader = Reader(archive)
                document = reader.document()
                if not isinstance(document, dict) or document.get("format") != FORMAT:
                    raise other_kind
                document = _migrated(document)
                part = document["holds"]
                return _PARTS[part].restored(document[part], reader)
        except zipfile.BadZipFile as error:
            raise ValueError("it was cut short or altered") from error


def _migrated(document: dict[str, Any]) -> dict[str, Any]:
    version = document["version"]
    if type(version) is not int or version < 1:
        raise ValueError("it has no valid version")
    if version > VERSION:
        raise _RefusedError(
            f"a newer ITLP Desktop saved it, in format {version}, and this one ({__version__}) "
            f"reads up to format {VERSION}. Update ITLP Desktop. The file was left as it is."
        )
    for earlier in range(version, VERSION):
        document = MIGRATIONS[earlier](document)
    return document
