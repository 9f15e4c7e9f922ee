"""The answer: what the plan costs and saves, how sure that is, and where the freight goes."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QWidget

from itlp_desktop.study.links import link_name, links_by_id, what_is_built
from itlp_desktop.study.result import Result
from itlp_desktop.study.units import co2, listed, percent, rounded_down
from itlp_desktop.ui import theme
from itlp_desktop.ui.runs import LiveRun, Runs
from itlp_desktop.ui.session import Session
from itlp_desktop.ui.widgets.figures import Breakdown, Part
from itlp_desktop.ui.widgets.section import Section, column, stack
from itlp_desktop.ui.widgets.text import Label, Notice, Tone, tooltip

_ROUNDING = 1e-9


class ResultPanel(QWidget):
    def __init__(self, session: Session, runs: Runs) -> None:
        super().__init__()
        self._session = session
        self._runs = runs
        self.state = Notice()
        self.back = QPushButton("Back to the current plan")
        self.back.clicked.connect(runs.view_answer)
        self.caption = Label(muted=True)
        self.total = Label(bold=True, scale=2.0)
        self.total.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.saving = Label(bold=True)
        self.proof = Notice()
        self.why_empty = Notice()
        self.change = Label()
        self.costs, self.quantities, self.haulage = Breakdown(), Breakdown(), Breakdown()
        self.emissions = Label()

        headline = column(
            self.caption, self.total, self.saving, self.emissions, self.proof, self.why_empty
        )
        top = column(self.state, self.back, headline, self.change, spacing=6)
        top.setContentsMargins(10, 8, 8, 4)
        details = column(
            Section("Cost", self.costs),
            Section("Freight", column(self.quantities, self.haulage, spacing=7)),
            spacing=0,
        )
        self._figures = (headline, details)
        stack(self, top, details)

        session.answer_changed.connect(self._show_figures)
        for signal in (session.study_changed, session.answer_changed, runs.changed):
            signal.connect(self._show_state)

    def _show_state(self) -> None:
        session, live = self._session, self._runs.live
        self.state.say(*self._state())
        self.back.setVisible(session.alternative is not None and session.answer is not None)
        superseded = session.is_out_of_date or (live is not None and not session.alternative)
        for part in self._figures:
            part.setVisible(session.result is not None)
            part.setEnabled(not superseded)
        change = "" if superseded else self._change()
        self.change.setText(change)
        self.change.setVisible(bool(change))

    def _state(self) -> tuple[str, Tone]:
        session, answer = self._session, self._session.answer
        if self._runs.live and not session.alternative:
            return _so_far(self._runs.live), "note"
        if session.is_out_of_date:
            return "Out of date: the inputs have changed since. Press Run (F5).", "warning"
        if session.alternative:
            return session.alternative_caption or "You are viewing an alternative layout.", "note"
        if answer is None:
            return "No plan yet. Check the costs on the left, then press Run (F5).", "note"
        return (f"No plan. {answer.refusal}" if answer.refusal else ""), "error"

    def _change(self) -> str:
        answer, result = self._session.answer, self._session.result
        if answer is None or result is None:
            return ""
        if self._session.alternative:
            comparable = answer.result is not None and answer.is_current(result.study)
            return _compared(result, answer.result if comparable else None, "the current plan")
        return _compared(result, self._session.previous, "the previous plan")

    def _show_figures(self) -> None:
        result = self._session.result
        if result is None:
            return
        units, split = result.study.units, result.split
        caption = "Total cost per {}, with {}" if result.chosen_links is None else "Cost per {}, {}"
        self.caption.setText(caption.format(units.period, result.built))
        self.total.setText(units.money(result.total_cost))
        self.total.setToolTip(tooltip(_exact_figures(result)))
        self.saving.setText(_saving(result))
        proof = "" if self._session.alternative else result.proof
        self.proof.say(proof, "good" if proof.startswith("Proven") else "note")
        self.why_empty.say(result.why_empty or "", "warning")
        costs = [(name, cost) for name, cost in result.costs.labelled() if cost]
        self.costs.set_parts(_parts(costs, units.money))
        quantities = [("Road", split.road_quantity), ("Intermodal", split.intermodal_quantity)]
        self.quantities.set_parts(_parts(quantities, units.amount))
        legs = [
            ("Road", split.road_haulage),
            ("Drayage", split.drayage_haulage),
            ("Rail", split.rail_haulage),
        ]
        self.haulage.set_parts(_parts(legs, units.haulage))
        self.emissions.setText(_emissions(result))
        road_only = result.road_only_co2
        self.emissions.setToolTip("" if road_only is None else f"Road only: {co2(road_only)}")


def _parts(amounts: list[tuple[str, float]], write: Callable[[float], str]) -> list[Part]:
    total = sum(amount for _, amount in amounts) or 1.0
    return [
        Part(
            name,
            amount,
            theme.PART_COLOURS.get(name, theme.GREY),
            (write(amount), percent(amount / total)),
        )
        for name, amount in amounts
    ]


def _so_far(live: LiveRun) -> str:
    lines = ["Stopping…" if live.stopping else f"{live.phase}…"]
    if live.search and (best := live.search.incumbent):
        money, bound = live.study.units.money, live.search.lower_bound
        cost = money(best.total_cost) + (" (estimate)" if best.estimated else "")
        lines.append(f"Best so far: {cost}, {what_is_built(best.open_sites, best.links)}.")
        if bound is not None:
            lines.append(f"No plan costs less than {money(rounded_down(bound, 4))}.")
        lines.append("Stop keeps the best plan so far.")
    return "\n".join(lines)


def _saving(result: Result) -> str:
    if result.saving is None or result.saving_share is None:
        return "Road only is not possible: some freight has no road."
    if abs(result.saving_share) < _ROUNDING:
        return "No saving against road only"
    amount = f"{result.study.units.money(abs(result.saving))} ({percent(abs(result.saving_share))})"
    return f"{amount} {'below' if result.saving > 0 else 'above'} road only"


def _exact_figures(result: Result) -> str:
    figures = {
        "This plan": result.total_cost,
        "Road only": result.road_only_cost,
        "No plan costs less than": result.lower_bound,
    }
    write = result.study.units.exact_money
    return "\n".join(f"{name}: {write(x)}" for name, x in figures.items() if x is not None)


def _emissions(result: Result) -> str:
    if result.co2_saving is None or not result.road_only_co2:
        return co2(result.co2)
    share = result.co2_saving / result.road_only_co2
    if abs(share) < _ROUNDING:
        return f"{co2(result.co2)}, as with road only"
    return f"{co2(result.co2)}, {percent(abs(share))} {'below' if share > 0 else 'above'} road only"


def _compared(result: Result, other: Result | None, other_name: str) -> str:
    """What a what-if or an alternative changes; nothing where there is nothing to compare."""
    if other is None or other.study.units != result.study.units:
        return ""
    extra = result.total_cost - other.total_cost
    if abs(extra) <= _ROUNDING * other.total_cost:
        changes = ["the same cost"]
    else:
        changes = [f"{result.study.units.money(abs(extra))} {'more' if extra > 0 else 'less'}"]
    for verb, one, another in (("opens", result, other), ("closes", other, result)):
        sites, others = one.study.sites, set(another.open_ids)
        if names := [sites.names[site] for site in one.open_sites if sites.ids[site] not in others]:
            changes.append(f"{verb} {listed(names, 3)}")
    if result.chosen_links is not None and other.chosen_links is not None:
        for verb, one, another in (("adds", result, other), ("drops", other, result)):
            kept = set(map(frozenset, another.link_ids))
            own = [link for link in one.link_ids if frozenset(link) not in kept]
            if len(own) == 1:
                changes.append(f"{verb} {link_name(one.study, *links_by_id(one.study, own))}")
            elif own:
                changes.append(f"{verb} {len(own):,} links")
    return f"Against {other_name}: {'; '.join(changes)}."
