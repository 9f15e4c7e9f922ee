"""Why the plan treats the selected site, zone, link or pair of zones as it does."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from itlp_desktop.study.result import Result
from itlp_desktop.ui.jobs import JobContext, JobRunner
from itlp_desktop.ui.map import Selection
from itlp_desktop.ui.session import Session
from itlp_desktop.ui.widgets.figures import Facts
from itlp_desktop.ui.widgets.pair_picker import PairPicker
from itlp_desktop.ui.widgets.section import stack
from itlp_desktop.ui.widgets.text import Label

if TYPE_CHECKING:
    from itlp_desktop.study.explain import Explanation

_LANE = "explain"
_WORKING = "Working it out…"


class ExplanationPanel(QWidget):
    def __init__(self, session: Session, runner: JobRunner) -> None:
        super().__init__()
        self._session = session
        self._runner = runner
        self.title = Label(bold=True, scale=1.1)
        self.pair = PairPicker("From zone", "To zone", directed=True)
        self.pair.picked.connect(lambda *ids: session.select(Selection("flow", ids)))
        self.summary = Label()
        self.summary.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.facts = Facts()
        parts = (self.title, self.pair, self.summary, self.facts)
        stack(self, *parts, spacing=5).setContentsMargins(10, 6, 8, 6)
        session.study_changed.connect(self._show_controls)
        session.answer_changed.connect(self._explain)
        session.selection_changed.connect(self._explain)

    def choose_pair(self) -> None:
        if self._session.selected_sites:
            self._session.select(None)
        self.pair.setFocus()

    def _show_controls(self) -> None:
        session = self._session
        self.title.setText(_title(session))
        self.pair.setVisible(not session.selected_sites)
        self.pair.show_places(
            session.study.dataset.zones, session.selected("flow") or session.selected("zone")
        )
        for part in (self.summary, self.facts):
            part.setEnabled(not session.is_out_of_date)
        if session.selection is None:
            self._say("Select a site, link, zone or flow, or pick any two zones.")

    def _explain(self) -> None:
        self._runner.drop(_LANE)
        self._show_controls()
        result, selection = self._session.result, self._session.selection
        if selection is None:
            return
        if result is None or not set(self._session.selected_sites) <= set(result.study.sites.ids):
            self._say("The next plan will explain this.")
            return
        self._say(_WORKING)
        self._runner.start(
            _LANE,
            partial(_explanation, result, selection),
            on_result=lambda explanation: self._say(explanation.summary, explanation.facts),
            on_progress=partial(self._say, _WORKING),
            on_error=lambda _: self._say("This could not be worked out."),
        )

    def _say(self, summary: str, facts: tuple[tuple[str, str], ...] = ()) -> None:
        self.summary.setText(summary)
        self.facts.set_facts(facts)


def _title(session: Session) -> str:
    if session.selection is None:
        return "Explain the plan"
    kind, study = session.selection.kind, session.study
    places = study.sites if kind in ("site", "link") else study.dataset.zones
    names = [places.names[places.ids.index(place)] for place in session.selection.ids]
    return (" and " if kind == "link" else " to ").join(names)


def _explanation(result: Result, selection: Selection, job: JobContext) -> "Explanation":
    from itlp_desktop.study import explain
    from itlp_desktop.study.explain.sites import terminal_facts

    if selection.kind == "site":
        site = result.study.sites.ids.index(selection.ids[0])
        if site in result.open_sites:
            job.report(tuple(terminal_facts(result, site)))
        return explain.explain_site(result, site, job.cancel)
    if selection.kind == "link":
        one, other = map(result.study.sites.ids.index, selection.ids)
        return explain.explain_link(result, one, other, job.cancel)
    zones = [result.study.dataset.zones.ids.index(zone) for zone in selection.ids]
    if selection.kind == "zone":
        return explain.explain_zone(result, *zones)
    return explain.explain_pair(result, *zones)
