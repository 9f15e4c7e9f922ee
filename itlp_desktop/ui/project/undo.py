"""The session's undo steps."""

from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtGui import QUndoCommand

from itlp_desktop.study.project import Answer, BaseProject, Entry

if TYPE_CHECKING:
    from itlp_desktop.ui.session import AnySession


class ProjectEdit(QUndoCommand):
    """Swaps what the planner entered, and shows the scenario in which the edit was made.

    What runs have found since stays, so a step holds results only for the scenarios that it
    removes or whose data it changes. That also keeps a long history small.
    """

    def __init__(self, session: "AnySession", project: BaseProject, description: str) -> None:
        super().__init__(description)
        self._session = session
        self._other = project
        self._keys = session.scenario_key, project.current_key

    def undo(self) -> None:
        self._swap(self._keys[0])

    def redo(self) -> None:
        self._swap(self._keys[1])

    def _swap(self, shown_key: int) -> None:
        present, wanted = self._session.project, self._other
        shared = set(present.keys) & set(wanted.keys) if present.dataset is wanted.dataset else ()

        def with_results(entry: Entry) -> Entry:
            return replace(present.entry(entry.key), scenario=entry.scenario, note=entry.note)

        left = tuple(e.inputs if e.key in shared else e for e in present.entries)
        entries = tuple(with_results(e) if e.key in shared else e for e in wanted.entries)
        self._other = replace(present, entries=left)
        self._session.restore(replace(wanted, entries=entries, current_key=shown_key))


class AnswerEdit(QUndoCommand):
    def __init__(self, session: "AnySession", answer: Answer, description: str) -> None:
        super().__init__(description)
        self._session = session
        self._key = session.scenario_key
        self._other: Answer | None = answer

    def redo(self) -> None:
        self._session.show_scenario(self._key)
        wanted, self._other = self._other, self._session.answer
        self._session.set_answer(wanted)

    def undo(self) -> None:
        self.redo()
