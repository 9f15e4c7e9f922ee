"""The open study, its answer and the selection: all that the panels observe."""

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from itlp_desktop.study.result import Result
from itlp_desktop.study.scenario import SiteRule
from itlp_desktop.study.study import Study
from itlp_desktop.study.units import counted

if TYPE_CHECKING:
    from itlp_desktop.ui.map import Selection

RULE_NAMES: dict[SiteRule, str] = {
    "free": "Free to choose",
    "open": "Locked open",
    "closed": "Locked closed",
    "existing": "Existing terminal",
}
_ANSWERS_REMEMBERED = 8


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
    result: Result | None = None
    refusal: str = ""
    history: tuple[Sample, ...] = ()

    def is_current(self, study: Study) -> bool:
        return self.result.is_current(study) if self.result else self.study == study


class Session(QObject):
    """Studies are frozen, so an edit is the swap of one for another, and so is its undoing."""

    study_changed = Signal()
    answer_changed = Signal()
    """The answer, or the alternative shown in its place, is another."""
    selection_changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.answer: Answer | None = None
        self.previous: Result | None = None
        """The last plan on the same data before the present answer."""
        self.alternative: Result | None = None
        self.selection: Selection | None = None
        self._study: Study | None = None
        self._remembered: deque[Answer] = deque(maxlen=_ANSWERS_REMEMBERED)

    @property
    def is_open(self) -> bool:
        return self._study is not None

    @property
    def study(self) -> Study:
        """Only while a study is open, as it is whenever a signal of the session fires."""
        assert self._study is not None
        return self._study

    @property
    def result(self) -> Result | None:
        """The plan on screen: the alternative being viewed, or else the answer's."""
        return self.alternative or (self.answer.result if self.answer else None)

    @property
    def is_out_of_date(self) -> bool:
        shown = self.alternative or self.answer
        return shown is not None and not shown.is_current(self.study)

    @property
    def selected_sites(self) -> tuple[str, ...]:
        """The selected site, or the two ends of the selected link."""
        return self.selected("site") + self.selected("link")

    def open(self, study: Study) -> None:
        """Taking the place of another study can be undone, so no slip loses work."""
        if self.is_open:
            self.edit(study, "change of data")
        else:
            self._swap(study)

    def edit(self, study: Study, description: str) -> None:
        """`description` completes "Undo ..."."""
        if study != self.study:
            study.sites  # noqa: B018 - raises InputError before anything has changed
            self.undo_stack.push(_Edit(self, study, description))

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
        self.edit(self.study.with_new_site((longitude, latitude)), "new site")

    def reset_sites(self, *site_ids: str) -> None:
        """Back to what the data says; an added site is removed."""
        scenario = self.study.scenario
        for site_id in site_ids:
            scenario = scenario.without_site_edit(site_id)
        self.edit(self.study.with_scenario(scenario), f"reset of {self._named(list(site_ids))}")

    def set_answer(self, answer: Answer) -> None:
        self._remembered.appendleft(answer)
        self._take(answer)
        self.answer_changed.emit()

    def show_alternative(self, alternative: Result | None) -> None:
        if alternative is not self.alternative:
            self.alternative = alternative
            self.answer_changed.emit()

    def select(self, selection: "Selection | None") -> None:
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def selected(self, kind: str) -> tuple[str, ...]:
        """The ids in the selection, if it is of this kind."""
        return self.selection.ids if self.selection and self.selection.kind == kind else ()

    def _named(self, site_ids: list[str]) -> str:
        if len(site_ids) != 1:
            return counted(len(site_ids), "site")
        sites = self.study.sites
        # Descriptions end up in a menu, where a single ampersand marks a shortcut.
        return sites.names[sites.ids.index(site_ids[0])].replace("&", "&&")

    def _take(self, answer: Answer | None) -> None:
        if self.answer and self.answer is not answer:
            self.previous = self.answer.result or self.previous
        self.answer, self.alternative = answer, None

    def _swap(self, study: Study) -> None:
        same_data = self._study is not None and study.dataset is self._study.dataset
        before = (self.answer, self.alternative, self.selection)
        self._study = study
        # Undoing an edit brings back the answer that went with it, without another run.
        known = next((answer for answer in self._remembered if answer.is_current(study)), None)
        if known or not same_data:
            self._take(known)
        if not same_data:
            self.previous = None
        if not same_data or not set(self.selected_sites) <= set(study.sites.ids):
            self.selection = None
        answer_changed = (self.answer, self.alternative) != before[:2]
        selection_changed = self.selection != before[2]
        self.study_changed.emit()
        if answer_changed:
            self.answer_changed.emit()
        if selection_changed:
            self.selection_changed.emit()


class _Edit(QUndoCommand):
    def __init__(self, session: Session, study: Study, description: str) -> None:
        super().__init__(description)
        self._swap, self._before, self._after = session._swap, session.study, study

    def redo(self) -> None:
        self._swap(self._after)

    def undo(self) -> None:
        self._swap(self._before)
