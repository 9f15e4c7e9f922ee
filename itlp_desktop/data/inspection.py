"""A trial import that reports how far it got, for a user who is still making choices."""

import threading
from dataclasses import dataclass

from itlp_desktop.data.distribution.importer import DistributionImporter, ImportedDistribution
from itlp_desktop.data.importer import Imported, Importer, OnProgress
from itlp_desktop.data.questions import Decision
from itlp_desktop.data.request import ImportRequest, Role
from itlp_desktop.data.table import Table, cell_text, distinct
from itlp_desktop.errors import InputError

_PREVIEW_ROWS = 100
_PREVIEW_COLUMNS = 60
_MOST_CATEGORIES = 40


@dataclass(frozen=True)
class Preview:
    columns: tuple[str, ...]
    rows: dict[int, tuple[str, ...]]
    """The first rows, by their number in the file."""
    row_count: int
    categories: dict[str, list[str]]
    """The values of each column that has few, which makes it one to filter on."""


@dataclass(frozen=True)
class Inspection:
    previews: dict[Role, Preview]
    decisions: dict[Role, tuple[Decision, ...]]
    imported: Imported | ImportedDistribution | None = None
    """None if there is a problem, or while a file is still to be given."""
    problem: InputError | None = None
    problem_role: Role | None = None


def inspect(
    request: ImportRequest,
    on_progress: OnProgress | None = None,
    cancel: threading.Event | None = None,
) -> Inspection:
    importer_type = Importer if request.kind == "terminals" else DistributionImporter
    importer = importer_type(request, on_progress, cancel)
    problems: list[tuple[InputError, Role | None]] = []
    for role in importer.readings:
        try:
            importer.load(role)
        except InputError as error:
            problems.append((error, role))
    imported = None
    if not problems and not request.missing:
        try:
            imported = importer.run()
        except InputError as error:
            problems.append((error, importer.at_work))
    return Inspection(
        {role: _preview(table) for role, table in importer.tables.items()},
        {role: tuple(reading.decisions.values()) for role, reading in importer.readings.items()},
        imported,
        *(problems[0] if problems else ()),
    )


def _preview(table: Table) -> Preview:
    names = tuple(table.columns)[:_PREVIEW_COLUMNS]
    heads = [table.columns[name][:_PREVIEW_ROWS].tolist() for name in names]
    rows = {
        number: tuple(cell_text(cells[position])[:200] for cells in heads)
        for position, number in enumerate(table.rows[:_PREVIEW_ROWS].tolist())
    }
    categories = {}
    for name, head in zip(names, heads, strict=True):
        if len(set(head)) <= _MOST_CATEGORIES:
            values = distinct(table.columns[name]).values
            if 1 < len(values) <= _MOST_CATEGORIES:
                categories[name] = sorted(map(cell_text, values))
    return Preview(names, rows, len(table), categories)
