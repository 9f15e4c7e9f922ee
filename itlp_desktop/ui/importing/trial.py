"""The dialog's work in the background: sorting new files into parts, and importing on trial."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from itlp_desktop.data.inspection import Inspection, inspect
from itlp_desktop.data.request import ImportRequest, Role, StudyKind
from itlp_desktop.data.sorting import data_files, with_files_sorted, with_gaps_filled
from itlp_desktop.ui.jobs import JobContext

Trial = tuple[ImportRequest, list[Path], Inspection]
"""The request with the files sorted in, the files that were found, and how the import went."""


class Heap(NamedTuple):
    """The files that the user has brought in."""

    known: Sequence[Path]
    sorted_for: StudyKind
    drops: Sequence[tuple[Sequence[Path], Role | None]]
    """Those still to be sorted, with the role that they were dropped on."""
    suggests_kind: bool


def try_import(request: ImportRequest, heap: Heap, job: JobContext) -> Trial:
    found: list[Path] = []
    for paths, role in heap.drops:
        job.report(("Looking at the files", 0.0))
        found += (files := data_files(paths))
        if role and role in request.roles and len(files) == 1:
            request = request.with_file(role, files[0])
        else:
            request = with_files_sorted(request, files, job.cancel, heap.suggests_kind)
    if request.kind != heap.sorted_for:
        found = list(dict.fromkeys([*heap.known, *found]))
        request = with_gaps_filled(request, found, job.cancel)
    return request, found, inspect(request, lambda *step: job.report(step), job.cancel)
