"""What all imports share: reading each file once, reporting progress and gathering the notes."""

import threading
from collections.abc import Callable

import numpy as np

from itlp_desktop.data.dataset import Floats
from itlp_desktop.data.formats.files import read_table
from itlp_desktop.data.reading import Reading, listed
from itlp_desktop.data.request import ImportRequest, Role
from itlp_desktop.data.table import Table

OnProgress = Callable[[str, float], None]
"""What is being done, and the fraction that is done."""


class ImportSteps:
    """One import. Its readings and tables can be inspected afterwards, also if it failed."""

    def __init__(
        self,
        request: ImportRequest,
        on_progress: OnProgress | None = None,
        cancel: threading.Event | None = None,
    ) -> None:
        self._request = request
        self._on_progress = on_progress
        self._steps_done = 0
        self.readings = {
            role: Reading(request, role, cancel) for role in request.roles if role in request.files
        }
        self.tables: dict[Role, Table] = {}
        self.at_work: Role | None = None

    def load(self, role: Role) -> None:
        if role not in self.tables:
            self.tables[role] = read_table(self._step(role, "Reading"))

    def _step(self, role: Role, doing: str) -> Reading:
        reading = self.readings[role]
        reading.check_cancel()
        self.at_work = role
        if self._on_progress:
            done = min(1.0, self._steps_done / (2 * len(self.readings) + 1))
            self._on_progress(f"{doing} {reading.file}", done)
        self._steps_done += 1
        return reading

    def _turn_to(self, role: Role) -> tuple[Reading, Table]:
        self.load(role)
        return self._step(role, "Checking"), self.tables[role]

    def _sources(self) -> dict[str, str]:
        return {role: reading.file for role, reading in self.readings.items()}

    def _notes(self) -> tuple[str, ...]:
        """Each note once, after the names of the files that it is about."""
        files: dict[str, dict[str, None]] = {}
        for reading in self.readings.values():
            for note in reading.notes:
                files.setdefault(note, {})[reading.file] = None
        asked = {d.key for reading in self.readings.values() for d in reading.decisions.values()}
        if idle := [key for key in self._request.answers if key not in asked]:
            files[f"no question called for {listed(idle)}."] = {"Answers": None}
        return tuple(f"{', '.join(names)}: {note}" for note, names in files.items())


def extent(lonlat: Floats) -> str:
    """Lets the user spot a wrong CRS or swapped axes that all layers share."""
    west, east = (f"{abs(x):.1f}°{'EW'[x < 0]}" for x in np.sort(lonlat[:, 0])[[0, -1]].tolist())
    south, north = (f"{abs(y):.1f}°{'NS'[y < 0]}" for y in np.sort(lonlat[:, 1])[[0, -1]].tolist())
    return f"From {south} {west} to {north} {east}"
