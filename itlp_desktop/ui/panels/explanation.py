"""Why the plan treats the selected site, zone, link or pair of zones as it does."""

from collections import Counter
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QCompleter, QHBoxLayout, QToolButton, QWidget

from itlp_desktop.data.dataset import Zones
from itlp_desktop.study.result import Result
from itlp_desktop.ui import theme
from itlp_desktop.ui.jobs import JobContext, JobRunner
from itlp_desktop.ui.map import Selection
from itlp_desktop.ui.session import Session
from itlp_desktop.ui.widgets.fields import ChoiceField
from itlp_desktop.ui.widgets.figures import Facts
from itlp_desktop.ui.widgets.section import stack
from itlp_desktop.ui.widgets.text import Label

if TYPE_CHECKING:
    from itlp_desktop.study.explain import Explanation

_LANE = "explain"


class ExplanationPanel(QWidget):
    def __init__(self, session: Session, runner: JobRunner) -> None:
        super().__init__()
        self._session = session
        self._runner = runner
        self.title = Label(bold=True, scale=1.1)
        self.pair = _PairPicker()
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
        self.pair.show_zones(
            session.study.dataset.zones, session.selected("flow") or session.selected("zone")
        )
        for part in (self.summary, self.facts):
            part.setEnabled(not session.is_out_of_date)
        if session.selection is None:
            self._say("Select a site, zone or flow, or pick any two zones.")

    def _explain(self) -> None:
        self._runner.drop(_LANE)
        self._show_controls()
        result, selection = self._session.result, self._session.selection
        if selection is None:
            return
        if result is None or not set(self._session.selected_sites) <= set(result.study.sites.ids):
            self._say("The next plan will explain this.")
            return
        self._say("Working it out…")
        self._runner.start(
            _LANE,
            partial(_explanation, result, selection),
            on_result=lambda explanation: self._say(explanation.summary, explanation.facts),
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

    if selection.kind == "site":
        site = result.study.sites.ids.index(selection.ids[0])
        return explain.explain_site(result, site, job.cancel)
    if selection.kind == "link":
        return explain.explain_link(result, *map(result.study.sites.ids.index, selection.ids))
    zones = [result.study.dataset.zones.ids.index(zone) for zone in selection.ids]
    if selection.kind == "zone":
        return explain.explain_zone(result, *zones)
    return explain.explain_pair(result, *zones)


class _PairPicker(QWidget):
    picked = Signal(str, str)

    def __init__(self) -> None:
        super().__init__()
        self._zones: Zones | None = None
        self._ids: tuple[str, ...] = ()
        self.origin, self.destination = self._box("From zone"), self._box("To zone")
        swap = QToolButton(autoRaise=True)
        swap.setToolTip("The other direction")
        swap.setAccessibleName("The other direction")
        swap.setIcon(theme.icon("swap-horizontal"))
        swap.clicked.connect(self._swap)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(2)
        row.addWidget(self.origin, 1)
        row.addWidget(swap)
        row.addWidget(self.destination, 1)
        self.setFocusProxy(self.origin)

    def show_zones(self, zones: Zones, ids: tuple[str, ...]) -> None:
        """`ids` holds the origin and the destination, as far as they are chosen."""
        if (zones, ids) == (self._zones, self._ids):
            return
        for box, zone_id in zip((self.origin, self.destination), (*ids, None, None), strict=False):
            if zones is not self._zones:
                box.clear()
                for name, value in _labelled(zones):
                    box.addItem(name, value)
            box.setCurrentIndex(box.findData(zone_id) if zone_id else -1)
            _show_start(box)
        self._zones, self._ids = zones, ids

    def _box(self, name: str) -> QComboBox:
        box = ChoiceField(())
        box.setAccessibleName(name)
        box.setEditable(True)
        box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        field, completer = box.lineEdit(), box.completer()
        assert field and completer
        field.setPlaceholderText(name)
        completer.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        box.activated.connect(self._pick)
        return box

    def _swap(self) -> None:
        origin, destination = self.origin.currentIndex(), self.destination.currentIndex()
        self.origin.setCurrentIndex(destination)
        self.destination.setCurrentIndex(origin)
        self._pick()

    def _pick(self) -> None:
        origin, destination = self.origin.currentData(), self.destination.currentData()
        if origin and destination and origin != destination:
            self.picked.emit(origin, destination)


def _show_start(box: QComboBox) -> None:
    if field := box.lineEdit():
        field.setCursorPosition(0)


def _labelled(zones: Zones) -> list[tuple[str, str]]:
    """Names with their ids, in alphabetical order. A name that repeats shows its id too."""
    uses = Counter(zones.names)
    return sorted(
        (name if uses[name] == 1 else f"{name} ({zone_id})", zone_id)
        for name, zone_id in zip(zones.names, zones.ids, strict=True)
    )
