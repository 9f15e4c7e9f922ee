"""Finished runs on disk, a line of JSON each, so that an interrupted experiment can go on."""

import hashlib
import json
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import asdict, fields, is_dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from itlp_desktop import __version__
from itlp_desktop.errors import InputError
from itlp_desktop.study.experiments.design import Robustness
from itlp_desktop.study.experiments.outcome import Run, restored_run

if TYPE_CHECKING:
    from itlp_desktop.study.experiments.task import Task


class Journal:
    """The file is named after a digest of all inputs, so other inputs never meet its runs."""

    def __init__(self, folder: Path, task: "Task") -> None:
        self._task = task
        self.path = folder / f"runs-{_fingerprint(task)}.jsonl"

    def read(self) -> list[Run]:
        """Also finds out, before any work is done, whether the file can be written."""
        with self._explained():
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with self.path.open("a+b") as file:
                file.seek(0)
                content = file.read()
                if content and not content.endswith(b"\n"):
                    file.write(b"\n")
        runs = []
        for line in content.splitlines():
            # A line that a crash cut short is simply solved again.
            with suppress(KeyError, TypeError, ValueError):
                runs.append(restored_run(json.loads(line), self._task.study))
        return [run for run in runs if run.index < self._task.design.run_count]

    def add(self, run: Run) -> None:
        with self._explained(), self.path.open("ab") as file:
            file.write(json.dumps(asdict(run)).encode() + b"\n")
            file.flush()
            os.fsync(file.fileno())

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(
                f"Finished runs cannot be kept in {self.path.parent}: {error.strerror}. "
                "Make room there, or choose another folder."
            ) from error


def _fingerprint(task: "Task") -> str:
    design, study = task.design, task.study
    if isinstance(design, Robustness):
        # A draw does not depend on how many there are, so a longer test builds on a shorter.
        design = replace(design, uncertainty=replace(design.uncertainty, draws=1))
    unnamed = study.with_scenario(replace(study.scenario, name=""))
    digest = hashlib.sha256(__version__.encode())
    for part in _parts(replace(task, study=unnamed, design=design)):
        digest.update(part)
    return digest.hexdigest()[:24]


def _parts(value: object) -> Iterator[bytes]:
    """Every field there is, so that a setting added later cannot be overlooked."""
    if isinstance(value, np.ndarray):
        yield f"{value.dtype}{value.shape}".encode()
        yield value.tobytes()
    elif is_dataclass(value):
        yield from _parts({field.name: getattr(value, field.name) for field in fields(value)})
    elif isinstance(value, Mapping):
        yield from _parts(list(value.items()))
    elif isinstance(value, tuple | list):
        yield f"[{len(value)}]".encode()
        for item in value:
            yield from _parts(item)
    else:
        yield f"{value!a},".encode()
