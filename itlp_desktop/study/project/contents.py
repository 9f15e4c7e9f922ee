"""A project: scenarios over shared data, each with what its runs found. All of it is frozen."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any, Generic, NamedTuple, Self, TypeVar

from itlp_desktop import __version__
from itlp_desktop.data.dataset import Dataset
from itlp_desktop.data.distribution.dataset import DistributionData
from itlp_desktop.data.request import ImportRequest, StudyKind
from itlp_desktop.errors import InputError
from itlp_desktop.study.distribution.result import DistributionResult
from itlp_desktop.study.distribution.scenario import DistributionScenario
from itlp_desktop.study.distribution.study import DistributionStudy
from itlp_desktop.study.experiments.outcome import Outcome
from itlp_desktop.study.result import Result
from itlp_desktop.study.scenario import Scenario
from itlp_desktop.study.study import BaseStudy, ScenarioT, Study
from itlp_desktop.study.tradeoff.outcome import TradeOff
from itlp_desktop.study.units import Units, listed

DataT = TypeVar("DataT", bound=Dataset | DistributionData)
StudyT = TypeVar("StudyT", bound=BaseStudy)
ResultT = TypeVar("ResultT", bound=Result | DistributionResult)


class Sample(NamedTuple):
    """One moment of a search."""

    seconds: float
    cost: float | None
    estimated: bool
    lower_bound: float | None


@dataclass(frozen=True, eq=False)
class Answer(Generic[StudyT, ResultT]):
    """How a run ended: with a result, or with the reason why there is none."""

    study: StudyT
    """The inputs as they were, the method and the seed among them."""
    result: ResultT | None = None
    refusal: str = ""
    history: tuple[Sample, ...] = ()
    version: str = __version__

    def is_current(self, study: StudyT) -> bool:
        return self.study.has_inputs_of(study)


@dataclass(frozen=True)
class Entry(Generic[ScenarioT, StudyT, ResultT]):
    """A scenario with all that is kept of it. Its inputs may have changed since its runs."""

    key: int
    """Stays the same when the scenario is renamed, edited or moved."""
    scenario: ScenarioT
    note: str = ""
    answer: Answer[StudyT, ResultT] | None = None
    trade_off: TradeOff | None = None
    """Only a terminal study has this and the two experiments."""
    sweep: Outcome | None = None
    robustness: Outcome | None = None

    @property
    def name(self) -> str:
        return self.scenario.name

    @property
    def result(self) -> ResultT | None:
        return self.answer.result if self.answer else None

    @property
    def inputs(self) -> "Entry[ScenarioT, StudyT, ResultT]":
        """Only what the planner entered."""
        return Entry(self.key, self.scenario, self.note)


@dataclass(frozen=True)
class BaseProject(ABC, Generic[DataT, ScenarioT, StudyT, ResultT]):
    """One study, of one kind, with its scenarios."""

    dataset: DataT
    units: Units
    entries: tuple[Entry[ScenarioT, StudyT, ResultT], ...]
    current_key: int = field(default=0, compare=False)
    """Looking at another scenario is no change to the project."""
    request: ImportRequest | None = None
    """How the data was imported, so that the import can be repeated with other files."""

    def __post_init__(self) -> None:
        names = [entry.name.casefold() for entry in self.entries]
        for entry in self.entries:
            if not entry.name.strip():
                raise InputError("A scenario needs a name.")
            if names.count(entry.name.casefold()) > 1:
                raise InputError(f'There is a scenario "{entry.name}" already. Use another name.')
        if len(set(self.keys)) < len(self.keys) or self.current_key not in self.keys:
            raise ValueError("The scenarios' keys must differ and include the current one")

    @classmethod
    def of(
        cls, study: StudyT, result: ResultT | None = None, request: ImportRequest | None = None
    ) -> Self:
        """A project of one scenario."""
        entry: Entry = Entry(0, study.scenario, answer=_answer(result) if result else None)
        return cls(study.dataset, study.units, (entry,), request=request)

    @abstractmethod
    def _study_of(self, scenario: ScenarioT) -> StudyT: ...

    @property
    def kind(self) -> StudyKind:
        return self.study().kind

    @property
    def keys(self) -> list[int]:
        return [entry.key for entry in self.entries]

    @property
    def current(self) -> Entry[ScenarioT, StudyT, ResultT]:
        return self.entry(self.current_key)

    def entry(self, key: int) -> Entry[ScenarioT, StudyT, ResultT]:
        return self.entries[self.keys.index(key)]

    def named(self, name: str | None) -> Entry[ScenarioT, StudyT, ResultT]:
        """The scenario of this name, whatever its case. Without a name, the current one."""
        if name is None:
            return self.current
        for entry in self.entries:
            if entry.name.casefold() == name.casefold():
                return entry
        names = listed([f'"{entry.name}"' for entry in self.entries], most=20)
        raise InputError(f'There is no scenario "{name}". The project has {names}.')

    def study(self, key: int | None = None) -> StudyT:
        entry = self.current if key is None else self.entry(key)
        return self._study_of(entry.scenario)

    def is_out_of_date(self, key: int) -> bool:
        answer = self.entry(key).answer
        return answer is not None and not answer.is_current(self.study(key))

    def showing(self, key: int) -> Self:
        return replace(self, current_key=key)

    def with_entry(self, key: int, **changes: Any) -> Self:
        """A copy with fields of one `Entry` changed."""
        entries = (replace(e, **changes) if e.key == key else e for e in self.entries)
        return replace(self, entries=tuple(entries))

    def with_study(self, study: StudyT) -> Self:
        """A copy with the study's data and units, and its scenario in place of the current one."""
        project = self if study.dataset is self.dataset else self.with_data(study.dataset, None)
        project = replace(project, units=study.units)
        return project.with_entry(self.current_key, scenario=study.scenario)

    def with_result(self, result: ResultT) -> Self:
        """A copy whose current scenario is the result's, and keeps it."""
        answer = _answer(result)
        return self.with_study(answer.study).with_entry(self.current_key, answer=answer)

    def with_data(self, dataset: DataT, request: ImportRequest | None) -> Self:
        """The same scenarios, less their results and their edits of sites that are gone."""
        project = replace(self, dataset=dataset, request=request)
        old, new = self.study().data_sites.ids, project.study().data_sites.ids
        entries = (
            replace(entry.inputs, scenario=entry.scenario.for_other_sites(old, new))
            for entry in self.entries
        )
        return replace(project, entries=tuple(entries))

    def with_added(self, entry: Entry[ScenarioT, StudyT, ResultT]) -> Self:
        """One more scenario, made the current one. A name that is taken gets a number."""
        taken = {other.name.casefold() for other in self.entries}
        names = (f"{entry.name} {n}" if n > 1 else entry.name for n in count(1))
        name = next(name for name in names if name.casefold() not in taken)
        entry = replace(entry, scenario=replace(entry.scenario, name=name))
        return replace(self, entries=(*self.entries, entry), current_key=entry.key)

    def renamed(self, key: int, name: str) -> Self:
        scenario = replace(self.entry(key).scenario, name=" ".join(name.split()))
        return self.with_entry(key, scenario=scenario)

    def without(self, key: int) -> Self:
        entries = tuple(entry for entry in self.entries if entry.key != key)
        if not entries:
            raise InputError("A project needs at least one scenario.")
        neighbour = entries[max(0, self.keys.index(key) - 1)].key
        current = neighbour if key == self.current_key else self.current_key
        return replace(self, entries=entries, current_key=current)


@dataclass(frozen=True)
class Project(BaseProject[Dataset, Scenario, Study, Result]):
    """The project of a terminal study."""

    def _study_of(self, scenario: Scenario) -> Study:
        return Study(self.dataset, self.units, scenario)


@dataclass(frozen=True)
class DistributionProject(
    BaseProject[DistributionData, DistributionScenario, DistributionStudy, DistributionResult]
):
    def _study_of(self, scenario: DistributionScenario) -> DistributionStudy:
        return DistributionStudy(self.dataset, self.units, scenario)


AnyStudy = Study | DistributionStudy
AnyResult = Result | DistributionResult
AnyProject = Project | DistributionProject


def project_of(
    study: AnyStudy, result: AnyResult | None = None, request: ImportRequest | None = None
) -> AnyProject:
    """A project of one scenario, of the study's kind."""
    kind: Any = Project if study.kind == "terminals" else DistributionProject
    return kind.of(study, result, request)


def _answer(result: Any) -> Answer:
    return Answer(result.study, result)
