"""What an export or a report is about."""

from dataclasses import dataclass, replace
from typing import Any, Generic, Self, TypeVar

from itlp_desktop.errors import InputError
from itlp_desktop.study.distribution.result import DistributionResult
from itlp_desktop.study.experiments.outcome import Outcome
from itlp_desktop.study.project import (
    AnyProject,
    AnyResult,
    BaseProject,
    DistributionProject,
    Entry,
    Project,
)
from itlp_desktop.study.result import Result
from itlp_desktop.study.tradeoff.outcome import TradeOff

_Analysis = TypeVar("_Analysis", TradeOff, Outcome)
_Project = TypeVar("_Project", bound=BaseProject)
_Result = TypeVar("_Result", Result, DistributionResult)


@dataclass(frozen=True)
class BaseSubject(Generic[_Project, _Result]):
    """A plan and the project around it. Nothing that is out of date can be got from here."""

    project: _Project
    """Its current scenario is the plan's, and holds the plan."""
    result: _Result
    title: str = ""
    """The project's name, if it has one."""

    @classmethod
    def of(cls, project: _Project, result: _Result, title: str = "") -> Self:
        """`result` is a plan for the project's current scenario, though not always its best."""
        study = project.study()
        if not result.is_current(study):
            raise InputError(
                "The plan was made for other inputs than the scenario has now. "
                "Run the scenario again, or undo the change, and then export."
            )
        # The scenario may have been renamed since the run.
        renamed = replace(result, study=study)
        if result is not project.current.result:
            project = project.with_result(renamed)
        return cls(project, renamed, title)

    @property
    def version(self) -> str:
        """Of the program that made the plan."""
        answer = self.project.current.answer
        assert answer is not None
        return answer.version

    @property
    def compared(self) -> _Project | None:
        """The scenarios whose runs are up to date, this one first; None if it is the only one."""
        project = self.project
        others: list[Entry] = [
            entry
            for entry in project.entries
            if entry is not project.current
            and entry.answer
            and not project.is_out_of_date(entry.key)
        ]
        return replace(project, entries=(project.current, *others)) if others else None


@dataclass(frozen=True)
class Subject(BaseSubject[Project, Result]):
    """A plan of terminals, with the analyses that only such a study has."""

    @property
    def trade_off(self) -> TradeOff | None:
        return self._if_current(self.project.current.trade_off)

    @property
    def sweep(self) -> Outcome | None:
        return self._if_current(self.project.current.sweep)

    @property
    def robustness(self) -> Outcome | None:
        return self._if_current(self.project.current.robustness)

    def _if_current(self, analysis: _Analysis | None) -> _Analysis | None:
        return analysis if analysis and analysis.is_current(self.result.study) else None


@dataclass(frozen=True)
class DistributionSubject(BaseSubject[DistributionProject, DistributionResult]):
    """A plan of depots and tours."""


AnySubject = Subject | DistributionSubject


def subject_of(project: AnyProject, result: AnyResult, title: str = "") -> AnySubject:
    """`Subject.of`, for any kind of study."""
    kind: Any = Subject if project.kind == "terminals" else DistributionSubject
    return kind.of(project, result, title)
