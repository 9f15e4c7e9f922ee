"""A project: scenarios over shared data, each with what its runs found. All of it is frozen."""

from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any, NamedTuple

from itlp_desktop import __version__
from itlp_desktop.data.dataset import Dataset
from itlp_desktop.data.request import ImportRequest
from itlp_desktop.errors import InputError
from itlp_desktop.study.experiments.outcome import Outcome
from itlp_desktop.study.result import Result
from itlp_desktop.study.scenario import Scenario
from itlp_desktop.study.study import Study
from itlp_desktop.study.tradeoff.outcome import TradeOff
from itlp_desktop.study.units import Units, listed


class Sample(NamedTuple):
    """One moment of a search."""

    seconds: float
    cost: float | None
    estimated: bool
    lower_bound: float | None


@dataclass(frozen=True, eq=False)
class Answer:
    """How a run ended: with a result, or with the reason why there is none."""

    study: Study
    """The inputs as they were, the method and the seed among them."""
    result: Result | None = None
    refusal: str = ""
    history: tuple[Sample, ...] = ()
    version: str = __version__

    def is_current(self, study: Study) -> bool:
        return self.study.has_inputs_of(study)


@dataclass(frozen=True)
class Entry:
    """A scenario with all that is kept of it. Its inputs may have changed since its runs."""

    key: int
    """Stays the same when the scenario is renamed, edited or moved."""
    scenario: Scenario
    note: str = ""
    answer: Answer | None = None
    trade_off: TradeOff | None = None
    sweep: Outcome | None = None
    robustness: Outcome | None = None

    @property
    def name(self) -> str:
        return self.scenario.name

    @property
    def result(self) -> Result | None:
        return self.answer.result if self.answer else None

    @property
    def inputs(self) -> "Entry":
        """Only what the planner entered."""
        return Entry(self.key, self.scenario, self.note)


@dataclass(frozen=True)
class Project:
    dataset: Dataset
    units: Units
    entries: tuple[Entry, ...]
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
        cls, study: Study, result: Result | None = None, request: ImportRequest | None = None
    ) -> "Project":
        """A project of one scenario."""
        entry = Entry(0, study.scenario, answer=Answer(result.study, result) if result else None)
        return cls(study.dataset, study.units, (entry,), request=request)

    @property
    def keys(self) -> list[int]:
        return [entry.key for entry in self.entries]

    @property
    def current(self) -> Entry:
        return self.entry(self.current_key)

    def entry(self, key: int) -> Entry:
        return self.entries[self.keys.index(key)]

    def named(self, name: str | None) -> Entry:
        """The scenario of this name, whatever its case. Without a name, the current one."""
        if name is None:
            return self.current
        for entry in self.entries:
            if entry.name.casefold() == name.casefold():
                return entry
        names = listed([f'"{entry.name}"' for entry in self.entries], most=20)
        raise InputError(f'There is no scenario "{name}". The project has {names}.')

    def study(self, key: int | None = None) -> Study:
        entry = self.current if key is None else self.entry(key)
        return Study(self.dataset, self.units, entry.scenario)

    def is_out_of_date(self, key: int) -> bool:
        answer = self.entry(key).answer
        return answer is not None and not answer.is_current(self.study(key))

    def showing(self, key: int) -> "Project":
        return replace(self, current_key=key)

    def with_entry(self, key: int, **changes: Any) -> "Project":
        """A copy with fields of one `Entry` changed."""
        entries = (replace(e, **changes) if e.key == key else e for e in self.entries)
        return replace(self, entries=tuple(entries))

    def with_study(self, study: Study) -> "Project":
        """A copy with the study's data and units, and its scenario in place of the current one."""
        project = self if study.dataset is self.dataset else self.with_data(study.dataset, None)
        project = replace(project, units=study.units)
        return project.with_entry(self.current_key, scenario=study.scenario)

    def with_result(self, result: Result) -> "Project":
        """A copy whose current scenario is the result's, and keeps it."""
        answer = Answer(result.study, result)
        return self.with_study(result.study).with_entry(self.current_key, answer=answer)

    def with_data(self, dataset: Dataset, request: ImportRequest | None) -> "Project":
        """The same scenarios, less their results and their edits of sites that are gone."""
        gone = set(self.dataset.sites.ids) - set(dataset.sites.ids)
        entries = (
            Entry(entry.key, _without_sites(entry.scenario, gone, dataset), entry.note)
            for entry in self.entries
        )
        return replace(self, dataset=dataset, entries=tuple(entries), request=request)

    def with_added(self, entry: Entry) -> "Project":
        """One more scenario, made the current one. A name that is taken gets a number."""
        taken = {other.name.casefold() for other in self.entries}
        names = (f"{entry.name} {n}" if n > 1 else entry.name for n in count(1))
        name = next(name for name in names if name.casefold() not in taken)
        entry = replace(entry, scenario=replace(entry.scenario, name=name))
        return replace(self, entries=(*self.entries, entry), current_key=entry.key)

    def renamed(self, key: int, name: str) -> "Project":
        scenario = replace(self.entry(key).scenario, name=" ".join(name.split()))
        return self.with_entry(key, scenario=scenario)

    def without(self, key: int) -> "Project":
        entries = tuple(entry for entry in self.entries if entry.key != key)
        if not entries:
            raise InputError("A project needs at least one scenario.")
        neighbour = entries[max(0, self.keys.index(key) - 1)].key
        current = neighbour if key == self.current_key else self.current_key
        return replace(self, entries=entries, current_key=current)


def _without_sites(scenario: Scenario, gone: set[str], dataset: Dataset) -> Scenario:
    for site_id in gone:
        scenario = scenario.without_site_edit(site_id)
    return scenario.with_links_among((*dataset.sites.ids, *scenario.site_edits))
