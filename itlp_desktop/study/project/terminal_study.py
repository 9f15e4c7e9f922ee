"""The terminal study's part of the project document.

A result is stored as its inputs, distances and plan. Adding those up again gives the very same
figures, with no search and no measuring.
"""

from dataclasses import fields
from functools import cached_property, partial
from typing import Any

from itlp_desktop.data.dataset import Dataset, Floats, Leg
from itlp_desktop.data.request import ImportRequest
from itlp_desktop.study.accounts import account_for
from itlp_desktop.study.distances.measure import measure
from itlp_desktop.study.distances.report import NetworkReport
from itlp_desktop.study.distances.table import Distances, LineLoads, Positions, Tracer
from itlp_desktop.study.experiments import outcome as experiments
from itlp_desktop.study.model import Model
from itlp_desktop.study.project import soundness
from itlp_desktop.study.project.codec import decode, encode
from itlp_desktop.study.project.container import Reader, Writer
from itlp_desktop.study.project.contents import Answer, Entry, Project, Sample
from itlp_desktop.study.result import Result
from itlp_desktop.study.scenario import Scenario
from itlp_desktop.study.study import Study
from itlp_desktop.study.tradeoff.outcome import TradeOff
from itlp_desktop.study.units import Units
from solver.terminals.plan import Plan

_EXPERIMENTS = ("sweep", "robustness")


def stored(project: Project, writer: Writer) -> Any:
    content = {
        "units": project.units,
        "data": project.dataset,
        "import": project.request,
        "current": project.keys.index(project.current_key),
        "scenarios": [_stored_entry(entry) for entry in project.entries],
    }
    return encode(content, writer)


def _stored_entry(entry: Entry) -> dict[str, Any]:
    content: dict[str, Any] = {"scenario": entry.scenario, "note": entry.note}
    if answer := entry.answer:
        content["run"] = _inputs(answer.study) | {
            "version": answer.version,
            "refusal": answer.refusal,
            "history": answer.history,
            "result": answer.result and _stored_result(answer.result),
        }
    if front := entry.trade_off:
        found = {f.name: getattr(front, f.name) for f in fields(front) if f.name != "study"}
        content["trade_off"] = _inputs(front.study) | {"found": found}
    for name in _EXPERIMENTS:
        if outcome := getattr(entry, name):
            content[name] = _inputs(outcome.study) | {"found": experiments.stored(outcome)}
    return content


def _inputs(study: Study) -> dict[str, Any]:
    return {"units": study.units, "scenario": study.scenario}


def _stored_result(result: Result) -> dict[str, Any]:
    distances = result.distances
    return {
        "plan": result.plan,
        "seconds": result.seconds,
        "km": distances.km,
        "imported_costs": distances.imported_costs,
        "network_reports": distances.reports,
        "notes": distances.notes,
        "legs_on_networks": list(distances.tracers),
    }


def restored(content: Any, reader: Reader) -> Project:
    return _Restorer(content, reader).project()


class _Restorer:
    def __init__(self, content: Any, reader: Reader) -> None:
        self._content = content
        self._read = partial(decode, reader=reader)
        self._dataset = self._read(Dataset, content["data"])
        soundness.check_dataset(self._dataset)

    def project(self) -> Project:
        content = self._content
        return Project(
            self._dataset,
            self._read(Units, content["units"]),
            tuple(self._entry(key, entry) for key, entry in enumerate(content["scenarios"])),
            self._read(int, content["current"]),
            self._read(ImportRequest | None, content["import"]),
        )

    def _entry(self, key: int, content: Any) -> Entry:
        outcomes = {
            name: experiments.restored(content[name]["found"], self._study(content[name]))
            for name in _EXPERIMENTS
            if name in content
        }
        return Entry(
            key,
            self._study(content | {"units": self._content["units"]}).scenario,
            self._read(str, content["note"]),
            self._answer(content["run"]) if "run" in content else None,
            self._trade_off(content["trade_off"]) if "trade_off" in content else None,
            **outcomes,
        )

    def _trade_off(self, content: Any) -> TradeOff:
        front = self._read(TradeOff, content["found"], study=self._study(content))
        soundness.check_trade_off(front)
        return front

    def _study(self, content: Any) -> Study:
        units = self._read(Units, content["units"])
        study = Study(self._dataset, units, self._read(Scenario, content["scenario"]))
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

    def _result(self, study: Study, content: Any) -> Result:
        legs = self._read(tuple[Leg, ...], content["legs_on_networks"])
        paths = _Paths(study)
        distances = Distances(
            self._read(dict[Leg, Floats], content["km"]),
            self._read(dict[Leg, Floats], content["imported_costs"]),
            self._read(tuple[NetworkReport, ...], content["network_reports"]),
            self._read(tuple[str, ...], content["notes"]),
            {leg: partial(paths.trace, leg) for leg in legs},
        )
        plan = self._read(Plan, content["plan"])
        soundness.check_run(study, distances, plan)
        result = account_for(Model(study, distances), plan, self._read(float, content["seconds"]))
        soundness.check_result(result)
        return result


class _Paths:
    """Paths are not stored. They are found again when a map or an export first needs them."""

    def __init__(self, study: Study) -> None:
        self._study = study

    @cached_property
    def _tracers(self) -> dict[Leg, Tracer]:
        return measure(self._study).tracers

    def trace(self, leg: Leg, starts: Positions, ends: Positions, loads: Floats) -> LineLoads:
        return self._tracers[leg](starts, ends, loads)
