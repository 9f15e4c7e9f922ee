"""The open project, the scenario and plan on screen, and the selection: all that panels observe."""

from collections import defaultdict, deque
from collections.abc import Iterable
from dataclasses import replace
from itertools import count
from typing import TYPE_CHECKING, Any, Generic, TypeVar, cast

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoStack

from itlp_desktop.study.project import Answer, AnyStudy, BaseProject, Entry, Project, project_of
from itlp_desktop.study.project import Sample as Sample
from itlp_desktop.study.project.contents import ResultT, StudyT
from itlp_desktop.study.result import Result
from itlp_desktop.study.scenario import BaseScenario, SiteRule
from itlp_desktop.study.study import Study
from itlp_desktop.study.units import counted
from itlp_desktop.ui.project.undo import AnswerEdit, ProjectEdit

if TYPE_CHECKING:
    from itlp_desktop.ui.map import Selection

RULE_NAMES: dict[SiteRule, str] = {
    "free": "Free to choose",
    "open": "Locked open",
    "closed": "Locked closed",
    "existing": "Existing terminal",
}
_ANSWERS_REMEMBERED = 8
ProjectT = TypeVar("ProjectT", bound=BaseProject)


class BaseSession(QObject, Generic[ProjectT, StudyT, ResultT]):
    """Projects are frozen, so an edit is the swap of one for another, and so is its undoing.

    A session holds projects of one kind only, so its panels never meet another.
    """

    opened = Signal()
    """Another project took the place of this one. It comes before the other signals."""
    left = Signal()
    """The window has turned to a study of another kind, so work on this one must end."""
    project_changed = Signal()
    """Anything in the project, results included, or which scenario is on screen."""
    study_changed = Signal()
    answer_changed = Signal()
    """The answer, or the alternative shown in its place, is another."""
    selection_changed = Signal()
    difference_changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.previous: ResultT | None = None
        """The scenario's last plan on the same data before the present answer."""
        self.alternative: ResultT | None = None
        self.alternative_caption = ""
        self.selection: Selection | None = None
        self.difference: Any = None
        """What the map shows in place of the plan, while two scenarios are compared."""
        self.compared_names: tuple[str, ...] = ()
        self._project: ProjectT | None = None
        self._study: StudyT | None = None
        self._keys = count()
        self._displaced: defaultdict[int, deque[Answer]] = defaultdict(
            lambda: deque(maxlen=_ANSWERS_REMEMBERED)
        )

    @property
    def is_open(self) -> bool:
        return self._project is not None

    @property
    def project(self) -> ProjectT:
        """Only while a project is open, as it is whenever a signal of the session fires."""
        assert self._project is not None
        return self._project

    @property
    def scenario_key(self) -> int:
        return self.project.current_key

    @property
    def study(self) -> StudyT:
        """The scenario on screen, over the project's data."""
        assert self._study is not None
        return self._study

    @property
    def answer(self) -> Answer[StudyT, ResultT] | None:
        return self._project.current.answer if self._project else None

    @property
    def result(self) -> ResultT | None:
        """The plan on screen: the alternative being viewed, or else the answer's."""
        return self.alternative or (self.answer.result if self.answer else None)

    @property
    def is_out_of_date(self) -> bool:
        shown: Any = self.alternative or self.answer
        return not (shown is None or self.alternative_caption or shown.is_current(self.study))

    @property
    def selected_sites(self) -> tuple[str, ...]:
        """The selected site, or the two ends of the selected link."""
        return self.selected("site") + self.selected("link")

    def open(self, study: StudyT) -> None:
        self.open_project(cast(ProjectT, project_of(cast(AnyStudy, study))))

    def open_project(self, project: ProjectT) -> None:
        self.undo_stack.clear()
        self._displaced.clear()
        self._keys = count(max(project.keys) + 1)
        self._swap(project, is_new=True)

    def leave(self) -> None:
        self.undo_stack.clear()
        self._displaced.clear()
        self.left.emit()

    def edit(self, study: StudyT, description: str) -> None:
        """`description` completes "Undo ..."."""
        study.sites  # noqa: B018 - raises InputError before anything has changed
        self.edit_project(self.project.with_study(study), description)

    def edit_project(self, project: ProjectT, description: str) -> None:
        if project != self.project:
            self.undo_stack.push(ProjectEdit(self, project, description))

    def show_scenario(self, key: int) -> None:
        self._swap(self.project.showing(key))

    def add_scenario(self, scenario: BaseScenario, note: str = "") -> None:
        entry: Entry = Entry(next(self._keys), scenario, note)
        self.edit_project(self.project.with_added(entry), "new scenario")

    def duplicate_scenario(self) -> None:
        """The copy has the results too, which hold until its inputs change."""
        entry = self.project.current
        scenario = replace(entry.scenario, name=f"{entry.name} copy")
        copy = replace(entry, key=next(self._keys), scenario=scenario)
        self.edit_project(self.project.with_added(copy), "copy of the scenario")

    def edit_sites(self, site_ids: Iterable[str], what: str, **changes: Any) -> None:
        """Change fields of several sites' `SiteEdit` as one step. `what` names the change."""
        site_ids, scenario = list(site_ids), self.study.scenario
        for site_id in site_ids:
            scenario = scenario.with_site(site_id, **changes)
        self.edit(self.study.with_scenario(scenario), f"{what} of {self._named(site_ids)}")

    def set_rule(self, site_id: str, rule: SiteRule) -> None:
        self.edit_sites([site_id], "rule", rule=rule)

    def move_site(self, site_id: str, longitude: float, latitude: float) -> None:
        self.edit_sites([site_id], "move", lonlat=(longitude, latitude))

    def add_site(self, longitude: float, latitude: float) -> None:
        self.edit(self.study.with_new_site((longitude, latitude)), f"new {self.study.site_noun}")

    def reset_sites(self, *site_ids: str) -> None:
        """Back to what the data says; an added site is removed."""
        scenario = self.study.scenario
        for site_id in site_ids:
            scenario = scenario.without_site_edit(site_id)
        # That takes along whatever else the scenario said about a removed site.
        data_ids = self.study.data_sites.ids
        scenario = scenario.for_other_sites(data_ids, data_ids)
        self.edit(self.study.with_scenario(scenario), f"reset of {self._named(list(site_ids))}")

    def set_answer(self, answer: Answer | None, key: int | None = None) -> None:
        """By default for the scenario on screen."""
        self.keep(self.scenario_key if key is None else key, answer=answer)

    def keep(self, key: int, **found: Any) -> None:
        """Keep what a job found, as fields of the scenario's `Entry`. This is not an undo step."""
        project = self.project
        on_this_data = all(not x or x.study.dataset is project.dataset for x in found.values())
        if key in project.keys and on_this_data:
            self._swap(project.with_entry(key, **found))

    def restore(self, project: ProjectT) -> None:
        """For undo steps. Brings back the answers that went with the inputs, without a run."""
        for entry in project.entries:
            study = project.study(entry.key)
            known = (entry.answer, *self._displaced[entry.key])
            if answer := next((x for x in known if x and x.is_current(study)), None):
                project = project.with_entry(entry.key, answer=answer)
        self._swap(project)

    def show_alternative(self, alternative: ResultT | None, caption: str = "") -> None:
        """A caption says what the plan is. Such a plan may have other inputs on purpose."""
        caption = caption if alternative else ""
        if alternative is not self.alternative or caption != self.alternative_caption:
            self.alternative, self.alternative_caption = alternative, caption
            self.answer_changed.emit()

    def show_difference(self, difference: object, names: tuple[str, ...] = ()) -> None:
        """`names` are of the two scenarios, whose plans may be one and the same."""
        if difference is not self.difference or names != self.compared_names:
            self.difference, self.compared_names = difference, names
            self.difference_changed.emit()

    def select(self, selection: "Selection | None") -> None:
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def selected(self, kind: str) -> tuple[str, ...]:
        """The ids in the selection, if it is of this kind."""
        return self.selection.ids if self.selection and self.selection.kind == kind else ()

    def _named(self, site_ids: list[str]) -> str:
        if len(site_ids) != 1:
            return counted(len(site_ids), self.study.site_noun)
        sites = self.study.sites
        # Descriptions end up in a menu, where a single ampersand marks a shortcut.
        return sites.names[sites.ids.index(site_ids[0])].replace("&", "&&")

    def _swap(self, project: ProjectT, *, is_new: bool = False) -> None:
        old, answer = None if is_new else self._project, self.answer
        alternative, selection, result = self.alternative, self.selection, self.result
        same_data = old is not None and old.dataset is project.dataset
        same_scenario = old is not None and same_data and old.current_key == project.current_key
        for entry in old.entries if old else ():
            stays = entry.key in project.keys and project.entry(entry.key).answer is entry.answer
            if entry.answer and not stays:
                self._displaced[entry.key].appendleft(entry.answer)

        self._project = project
        study_changed = not same_scenario or project.study() != self._study
        if study_changed:
            self._study = project.study()
        if not same_scenario:
            self.previous = None
        elif answer and answer is not self.answer:
            self.previous = answer.result or self.previous
        outdated_caption = study_changed and self.alternative_caption
        if not same_scenario or answer is not self.answer or outdated_caption:
            self.alternative, self.alternative_caption = None, ""
        if not same_data or not set(self.selected_sites) <= set(self.study.sites.ids):
            self.selection = None
        # Tours have numbers, not ids, and in another plan the number is another tour.
        if result is not self.result and (self.selected("tour") or self.selected("trunk")):
            self.selection = None

        answer_changed = answer is not self.answer or alternative is not self.alternative
        for signal, is_due in (
            (self.opened, is_new),
            (self.study_changed, study_changed),
            (self.answer_changed, answer_changed or not same_scenario),
            (self.selection_changed, selection != self.selection),
            (self.project_changed, True),
        ):
            if is_due:
                signal.emit()


AnySession = BaseSession[Any, Any, Any]


class Session(BaseSession[Project, Study, Result]):
    """That of terminal studies."""

    def adopt(self, result: Result, description: str) -> None:
        """Make a plan the scenario's answer, as an undo step."""
        self.undo_stack.push(AnswerEdit(self, Answer(result.study, result), description))
