"""The terminal study's part of the project document.

A result is stored as its inputs, distances and plan. Adding those up again gives the very same
figures, with no search and no measuring.
"""

from dataclasses import fields, replace
from functools import cached_property, partial
from typing import Any

from itlp_desktop.data.dataset import Dataset, Floats, Leg
from itlp_desktop.study.accounts import account_for
from itlp_desktop.study.distances.measure import measure
from itlp_desktop.study.distances.report import NetworkReport
from itlp_desktop.study.distances.table import Distances, LineLoads, Positions, Tracer
from itlp_desktop.study.experiments import outcome as experiments
from itlp_desktop.study.model import Model
from itlp_desktop.study.project import soundness
from itlp_desktop.study.project.container import Reader, Writer
from itlp_desktop.study.project.contents import Entry, Project
from itlp_desktop.study.project.scenarios import (
    Restorer,
    stored_inputs,
    stored_project,
    stored_scenario,
)
from itlp_desktop.study.result import Result
from itlp_desktop.study.scenario import Scenario
from itlp_desktop.study.study import Study
from itlp_desktop.study.tradeoff.outcome import TradeOff
from solver.terminals.plan import Plan

_EXPERIMENTS = ("sweep", "robustness")


def stored(project: Project, writer: Writer) -> Any:
    return stored_project(project, writer, _stored_entry)


def _stored_entry(entry: Entry) -> dict[str, Any]:
    content = stored_scenario(entry, _stored_result)
    if front := entry.trade_off:
        found = {f.name: getattr(front, f.name) for f in fields(front) if f.name != "study"}
        content["trade_off"] = stored_inputs(front.study) | {"found": found}
    for name in _EXPERIMENTS:
        if outcome := getattr(entry, name):
            content[name] = stored_inputs(outcome.study) | {"found": experiments.stored(outcome)}
    return content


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


class _Restorer(Restorer):
    PROJECT = Project
    DATA = Dataset
    STUDY = Study
    SCENARIO = Scenario

    def _check_data(self) -> None:
        soundness.check_dataset(self._dataset)

    def _entry(self, key: int, content: Any) -> Entry:
        outcomes: dict[str, Any] = {
            name: experiments.restored(content[name]["found"], self._study(content[name]))
            for name in _EXPERIMENTS
            if name in content
        }
        front = self._trade_off(content["trade_off"]) if "trade_off" in content else None
        return replace(super()._entry(key, content), trade_off=front, **outcomes)

    def _trade_off(self, content: Any) -> TradeOff:
        front = self._read(TradeOff, content["found"], study=self._study(content))
        soundness.check_trade_off(front)
        return front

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
