"""Open Matrix files, read as a square table with the zone ids as its first column and header."""

from pathlib import Path
from typing import Any

import h5py
import numpy as np

from itlp_desktop.data import limits
from itlp_desktop.data.formats.parts import choose_part
from itlp_desktop.data.reading import Reading, quoted
from itlp_desktop.data.table import Table, as_cells, unique_names
from itlp_desktop.errors import InputError

# h5py has no error of its own.
_DAMAGED = (OSError, KeyError, OverflowError, RuntimeError, TypeError, ValueError)


def read_omx(reading: Reading, path: Path) -> Table:
    try:
        with path.open("rb") as raw, h5py.File(raw, "r") as file:
            matrices = {k: v for k, v in _own_arrays(file, "data").items() if v.ndim == 2}
            name = choose_part(reading, "Matrix", list(matrices))
            matrix = matrices[name]
            limits.check_table(reading.file, *matrix.shape)
            if matrix.dtype.kind not in "iuf":
                raise reading.error(f"matrix {quoted(name)} holds no numbers. Choose another.")
            lookups = _own_arrays(file, "lookup")
            height, width = matrix.shape
            origins = _ids(reading, lookups, height, "lookup")
            square = height == width
            destinations = origins if square else _ids(reading, lookups, width, "column-lookup")
            values = np.empty(matrix.shape)
            for start in range(0, height, step := max(1, 500_000 // max(width, 1))):
                reading.check_cancel()
                values[start : start + step] = matrix[start : start + step]
            if isinstance(missing := matrix.attrs.get("NA"), np.number):
                values[values == missing] = np.nan
    except InputError:
        raise
    except _DAMAGED as error:
        raise reading.error(f"it cannot be read as OMX ({error}). Export it again.") from error
    names = unique_names(["Origin \\ destination", *destinations])
    return Table(dict(zip(names, [origins, *values.T], strict=True)), np.arange(1, height + 1))


def _own_arrays(file: Any, group_name: str) -> dict[str, Any]:
    """The arrays stored in this very file: HDF5 can also point into other files."""

    def own(group: Any, name: str) -> Any:
        return group[name] if isinstance(group.get(name, getlink=True), h5py.HardLink) else None

    group = own(file, group_name)
    members = {name: own(group, name) for name in group} if isinstance(group, h5py.Group) else {}
    return {
        name: array
        for name, array in members.items()
        if isinstance(array, h5py.Dataset) and not array.is_virtual and not array.external
    }


def _ids(reading: Reading, lookups: dict[str, Any], count: int, topic: str) -> Any:
    fitting = [
        name for name, ids in lookups.items() if ids.shape == (count,) and ids.dtype.itemsize < 1000
    ]
    if not fitting:
        reading.decide(
            topic,
            "Zone ids",
            {"from-1": f"The ids are 1 to {count}", "from-0": f"The ids are 0 to {count - 1}"},
            question="the matrix has no lookup of zone ids. Export it with one, or say how its "
            "rows are numbered.",
        )
        return np.arange(count) + (reading.answer(topic) == "from-1")
    ids = lookups[choose_part(reading, "Id lookup", fitting, topic=topic)][:].tolist()
    return as_cells(v.decode(errors="replace") if isinstance(v, bytes) else v for v in ids)
