"""The plan's rail links and the rules on links, as a table. A rule goes to every selected row."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QToolButton

from itlp_desktop.study.links import link_name, links_by_id
from itlp_desktop.study.result import Result
from itlp_desktop.study.scenario import LinkIds, LinkRule
from itlp_desktop.study.study import Study
from itlp_desktop.study.units import counted, number
from itlp_desktop.ui.jobs import JobRunner
from itlp_desktop.ui.map import LINK_RULE_ACTIONS, Selection
from itlp_desktop.ui.session import Session
from itlp_desktop.ui.widgets.columns import Column, NumberColumn, TextColumn
from itlp_desktop.ui.widgets.pair_picker import PairPicker
from itlp_desktop.ui.widgets.table import Table, TablePanel
from itlp_desktop.ui.widgets.text import Notice


def set_link_rule(session: Session, links: Sequence[LinkIds], rule: LinkRule) -> None:
    """One step to undo."""
    study = session.study
    scenario = study.scenario
    for link in links:
        scenario = scenario.with_link(link, rule)
    named = counted(len(links), "link")
    if len(links) == 1:
        # Descriptions end up in a menu, where a single ampersand marks a shortcut.
        named = link_name(study, *links_by_id(study, links)).replace("&", "&&")
    session.edit(study.with_scenario(scenario), f"rule of {named}")


class LinksTab(TablePanel):
    """Any other link joins the rows while it is selected, so that it can be given a rule."""

    def __init__(self, session: Session, runner: JobRunner) -> None:
        super().__init__("links", Table(runner))
        self._session = session
        self._links: list[LinkIds] = []
        self._choosing = False
        self.out_of_date = Notice()
        self.column.insertWidget(1, self.out_of_date)
        self.picker = PairPicker("Any site", "Other site", directed=False)
        self.picker.setToolTip("Pick any two sites to weigh, require or forbid their link")
        self.picker.picked.connect(lambda *ids: session.select(Selection("link", ids)))
        self.bar.addWidget(self.picker, 4)
        self.rule_actions = {rule: self._add_command(rule) for rule in LINK_RULE_ACTIONS}

        self.table.row_chosen.connect(self._choose)
        self.table.selectionModel().selectionChanged.connect(self._enable_commands)
        self.table.rows.modelReset.connect(self._enable_commands)
        session.study_changed.connect(self._refresh)
        session.answer_changed.connect(self._refresh)
        session.selection_changed.connect(self._follow_selection)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()
        self._follow_selection()

    def _add_command(self, rule: LinkRule) -> QAction:
        text, _, _, tip = LINK_RULE_ACTIONS[rule]
        action = QAction(text, self, toolTip=tip, enabled=False)
        action.triggered.connect(partial(self._set_rule, rule))
        button = QToolButton()
        button.setDefaultAction(action)
        self.bar.addWidget(button)
        self.table.addAction(action)
        return action

    def _selected(self) -> list[LinkIds]:
        return [self._links[row] for row in self.table.selected_rows()]

    def _set_rule(self, rule: LinkRule) -> None:
        set_link_rule(self._session, self._selected(), rule)

    def _enable_commands(self) -> None:
        for action in self.rule_actions.values():
            action.setEnabled(len(self.table.selected_rows()) > 0)

    def _choose(self, row: int) -> None:
        self._choosing = True
        try:
            self._session.select(Selection("link", self._links[row]))
        finally:
            self._choosing = False

    def _refresh(self) -> None:
        if self.isVisible():
            self._show(self._selected())

    def _follow_selection(self) -> None:
        session = self._session
        if self.isVisible():
            self.picker.show_places(session.study.sites, session.selected("link"))
            if not self._choosing:
                self._show(_selected_link(session))

    def _show(self, selected: list[LinkIds]) -> None:
        session = self._session
        study, result = session.study, session.result
        scenario, ids = study.scenario, study.sites.ids
        # Rules first, so that none is lost from sight among hundreds of links.
        wanted = [*scenario.required_links, *scenario.forbidden_links]
        wanted += [*(result.link_ids if result else ()), *_selected_link(session)]
        ends = list(dict.fromkeys(links_by_id(study, wanted)))
        self._links = [(ids[one], ids[other]) for one, other in ends]
        stale = result is not None and session.is_out_of_date
        self.out_of_date.say("The loads are out of date." if stale else "", "warning")
        self.picker.show_places(study.sites, session.selected("link"))
        self.table.empty_text = "None to show." if result else "There is no plan yet."
        self.table.set_columns(_columns(study, result, self._links) if ends else [])
        chosen = set(links_by_id(study, selected))
        self.table.select_rows(np.flatnonzero([link in chosen for link in ends]))


def _selected_link(session: Session) -> list[LinkIds]:
    ids = session.selected("link")
    return [(ids[0], ids[1])] if ids else []


def _columns(study: Study, result: Result | None, links: list[LinkIds]) -> list[Column]:
    names, units = study.sites.names, study.units
    start, end = np.array(links_by_id(study, links)).T
    figures = np.full((len(links), 3), np.nan)
    if result:
        row_of = {frozenset(link): row for row, link in enumerate(result.link_ids)}
        built = np.column_stack([result.links.quantity, result.links.km, result.links.cost])
        for place, link in enumerate(map(frozenset, links)):
            if link in row_of:
                figures[place] = built[row_of[link]]
    load, length, cost = figures.T
    rules = [study.scenario.link_rule(link) for link in links]
    columns: list[Column] = [
        TextColumn("Between", names, start),
        TextColumn("And", names, end),
        TextColumn("Rule", ["" if rule == "free" else rule.capitalize() for rule in rules]),
        NumberColumn(
            f"Load ({units.quantity})", load, number, f"Both directions, per {units.period}."
        ),
        NumberColumn("Length (km)", length, partial(number, digits=2)),
    ]
    if result and result.chosen_links is not None:
        columns += [
            NumberColumn(f"Cost ({units.currency})", cost, number, f"Fixed, per {units.period}."),
            TextColumn("In plan", ("Built", "Not built"), np.isnan(load).astype(np.int8)),
        ]
    return columns
