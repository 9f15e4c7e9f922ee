"""What an experiment found, and its stored form. Sites are named by id, money is per period."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from typing import Any, Literal, get_args

from itlp_desktop.study.experiments.design import (
    Axis,
    Design,
    Robustness,
    Sweep,
    Uncertainty,
)
from itlp_desktop.study.result import Result
from itlp_desktop.study.scenario import LinkIds
from itlp_desktop.study.study import Study

Status = Literal["optimal", "feasible", "infeasible", "unknown"]
STATUS_WORDS: dict[Status, str] = {
    "optimal": "proven",
    "feasible": "not proven",
    "infeasible": "no plan possible",
    "unknown": "no plan in time",
}


@dataclass(frozen=True)
class Run:
    """One point of a sweep, or one draw. Without a plan, there is only the reason."""

    index: int
    status: Status
    reason: str = ""
    total_cost: float | None = None
    lower_bound: float | None = None
    road_only_cost: float | None = None
    intermodal_share: float | None = None
    co2: float | None = None
    open_sites: tuple[str, ...] = ()
    links: tuple[LinkIds, ...] | None = None
    """None where all terminals are connected."""
    kept_cost: float | None = None
    """In a draw, what the chosen layout costs; None if it cannot carry the freight."""

    @property
    def has_plan(self) -> bool:
        return self.total_cost is not None

    @property
    def regret(self) -> float | None:
        """What keeping the chosen layout costs above the best found."""
        if self.kept_cost is None or self.total_cost is None:
            return None
        return self.kept_cost - self.total_cost

    @property
    def regret_at_most(self) -> float | None:
        """The same against the lower bound."""
        if self.kept_cost is None or self.lower_bound is None:
            return None
        return self.kept_cost - self.lower_bound


@dataclass(frozen=True)
class Outcome:
    study: Study
    """The inputs as they were when the experiment began."""
    design: Design
    runs: tuple[Run, ...] = ()
    """The finished runs, by index."""

    @property
    def kind(self) -> Literal["sweep", "robustness"]:
        return "sweep" if isinstance(self.design, Sweep) else "robustness"

    @property
    def is_complete(self) -> bool:
        return len(self.runs) == self.design.run_count

    def run(self, index: int) -> Run:
        return next(run for run in self.runs if run.index == index)

    def with_runs(self, runs: Iterable[Run]) -> "Outcome":
        by_index = {run.index: run for run in (*self.runs, *runs)}
        return replace(self, runs=tuple(by_index[index] for index in sorted(by_index)))

    def is_current(self, study: Study) -> bool:
        return study.has_inputs_of(self.study)


def layout_ids(result: Result) -> tuple[tuple[str, ...], tuple[LinkIds, ...] | None]:
    """A result's terminals and, where they are chosen, its links."""
    ids = result.study.sites.ids
    links = tuple((ids[start], ids[end]) for start, end in result.plan.links)
    return result.open_ids, links if result.study.scenario.links.chosen else None


def stored(outcome: Outcome) -> dict[str, Any]:
    """Strict JSON of all but the study."""
    runs = [asdict(run) for run in outcome.runs]
    return {"kind": outcome.kind, "design": asdict(outcome.design), "runs": runs}


def restored(content: Any, study: Study) -> Outcome:
    """The reverse of `stored`. Damage raises KeyError, TypeError, ValueError or InputError."""
    given = content["design"]
    design: Design
    if content["kind"] == "sweep":
        design = Sweep(tuple(Axis(x["variable"], tuple(x["values"])) for x in given["axes"]))
    else:
        design = Robustness(Uncertainty(**given["uncertainty"]), *_layout(given, study))
    runs = [restored_run(run, study) for run in content["runs"]]
    if any(run.index >= design.run_count for run in runs):
        raise ValueError("a run lies outside its experiment")
    return Outcome(study, design).with_runs(runs)


def restored_run(content: Any, study: Study) -> Run:
    open_sites, links = _layout(content, study)
    figures = {
        name: None if value is None else float(value)
        for name, value in content.items()
        if name not in ("index", "status", "reason", "open_sites", "links")
    }
    index, status = int(content["index"]), content["status"]
    if index < 0 or status not in get_args(Status):
        raise ValueError("a run has no valid index and status")
    return Run(index, status, str(content["reason"]), open_sites=open_sites, links=links, **figures)


def _layout(content: Any, study: Study) -> tuple[tuple[str, ...], tuple[LinkIds, ...] | None]:
    open_sites, links = tuple(content["open_sites"]), content["links"]
    links = None if links is None else tuple((start, end) for start, end in links)
    if not set(open_sites).union(*links or ()) <= set(study.sites.ids):
        raise ValueError("a layout names a site that the study lacks")
    return open_sites, links
