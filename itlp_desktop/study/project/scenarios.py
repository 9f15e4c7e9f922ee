"""What the documents of all kinds of study share: the data, the scenarios and their runs."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

from itlp_desktop.data.request import ImportRequest
from itlp_desktop.study.project.codec import decode, encode
from itlp_desktop.study.project.container import Reader, Writer
from itlp_desktop.study.project.contents import Answer, Entry, Sample
from itlp_desktop.study.study import BaseStudy
from itlp_desktop.study.units import Units


def stored_project(project: Any, writer: Writer, stored_entry: Callable[[Entry], Any]) -> Any:
    content = {
        "units": project.units,
        "data": project.dataset,
        "import": project.request,
        "current": project.keys.index(project.current_key),
        "scenarios": [stored_entry(entry) for entry in project.entries],
    }
    return encode(content, writer)


def stored_scenario(entry: Entry, stored_result: Callable[[Any], Any]) -> dict[str, Any]:
    content: dict[str, Any] = {"scenario": entry.scenario, "note": entry.note}
    if answer := entry.answer:
        content["run"] = stored_inputs(answer.study) | {
            "version": answer.version,
            "refusal": answer.refusal,
            "history": answer.history,
            "result": answer.result and stored_result(answer.result),
        }
    return content


def stored_inputs(study: BaseStudy) -> dict[str, Any]:
    return {"units": study.units, "scenario": study.scenario}


class Restorer(ABC):
    """Each kind of study names its types, checks its data and restores its results."""

    PROJECT: ClassVar[type]
    DATA: ClassVar[type]
    STUDY: ClassVar[type]
    SCENARIO: ClassVar[type]

    def __init__(self, content: Any, reader: Reader) -> None:
        self._content = content
        self._read = partial(decode, reader=reader)
        self._dataset = self._read(self.DATA, content["data"])
        self._check_data()

    @abstractmethod
    def _check_data(self) -> None: ...

    @abstractmethod
    def _result(self, study: Any, content: Any) -> Any: ...

    def project(self) -> Any:
        content = self._content
        project = self.PROJECT(
            self._dataset,
            self._read(Units, content["units"]),
            tuple(self._entry(key, entry) for key, entry in enumerate(content["scenarios"])),
            self._read(int, content["current"]),
        )
        request = self._read(ImportRequest | None, content["import"])
        # The import of another kind of study could not be repeated for this one.
        fits = request is not None and request.kind == project.kind
        return replace(project, request=request) if fits else project

    def _entry(self, key: int, content: Any) -> Entry:
        return Entry(
            key,
            self._study(content | {"units": self._content["units"]}).scenario,
            self._read(str, content["note"]),
            self._answer(content["run"]) if "run" in content else None,
        )

    def _study(self, content: Any) -> Any:
        units = self._read(Units, content["units"])
        study = self.STUDY(self._dataset, units, self._read(self.SCENARIO, content["scenario"]))
        study.sites  # noqa: B018 - raises where an edit names no site
        return study

    def _answer(self, content: Any) -> Answer:
        study = self._study(content)
        return Answer(
            study,
            None if content["result"] is None else self._result(study, content["result"]),
            self._read(str, content["refusal"]),
            self._read(tuple[Sample, ...], content["history"]),
            self._read(str, content["version"]),
        )
