"""What the right column says for any kind of study: how the plan stands, and what it costs."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QWidget

from itlp_desktop.study.project import AnyResult
from itlp_desktop.study.units import listed, percent
from itlp_desktop.ui import theme
from itlp_desktop.ui.runs import AnyRuns, LiveRun
from itlp_desktop.ui.session import AnySession
from itlp_desktop.ui.widgets.figures import Breakdown, Part
from itlp_desktop.ui.widgets.section import Section, column, stack
from itlp_desktop.ui.widgets.text import Label, Notice, Tone

ROUNDING = 1e-9


class PlanPanel(QWidget):
    """A subclass adds its own figures with `lay_out`, and words them."""

    def __init__(self, session: AnySession, runs: AnyRuns) -> None:
        super().__init__()
        self._session = session
        self._runs = runs
        self.state = Notice()
        self.back = QPushButton("Back to the current plan")
        self.back.clicked.connect(runs.view_answer)
        self.caption = Label(muted=True)
        self.total = Label(bold=True, scale=2.0)
        self.total.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.proof = Notice()
        self.change = Label()
        self.costs = Breakdown()
        self.emissions = Label()
        session.answer_changed.connect(self._show_answer)
        for signal in (session.study_changed, session.answer_changed, runs.changed):
            signal.connect(self._show_state)

    def lay_out(
        self,
        below_total: Sequence[QWidget],
        below_costs: Section,
        below_state: Sequence[QWidget] = (),
    ) -> None:
        headline = column(self.caption, self.total, *below_total)
        top = column(self.state, *below_state, self.back, headline, self.change, spacing=6)
        top.setContentsMargins(10, 8, 8, 4)
        details = column(Section("Cost", self.costs), below_costs, spacing=0)
        self._figures = (headline, details)
        stack(self, top, details)

    def show_figures(self, result: Any) -> None:
        """All but the total and its parts."""
        raise NotImplementedError

    def best_so_far(self, live: LiveRun) -> list[str]:
        """Sentences on the incumbent of a run that has one."""
        raise NotImplementedError

    def further_changes(self, result: Any, other: Any) -> list[str]:
        """How a plan differs from another, beyond its cost and its open sites."""
        raise NotImplementedError

    def _show_answer(self) -> None:
        if result := self._session.result:
            money = result.study.units.money
            self.total.setText(money(result.total_cost))
            self.costs.set_parts(parts([x for x in result.costs.labelled() if x[1]], money))
            self.show_figures(result)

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
            return self._so_far(self._runs.live), "note"
        if session.is_out_of_date:
            return "Out of date: the inputs have changed since. Press Run (F5).", "warning"
        if session.alternative:
            return session.alternative_caption or "You are viewing an alternative layout.", "note"
        if answer is None:
            return "No plan yet. Check the costs on the left, then press Run (F5).", "note"
        return (f"No plan. {answer.refusal}" if answer.refusal else ""), "error"

    def _so_far(self, live: LiveRun) -> str:
        lines = ["Stopping…" if live.stopping else f"{live.phase}…"]
        if live.incumbent:
            lines += [*self.best_so_far(live), "Stop keeps the best plan so far."]
        return "\n".join(lines)

    def _change(self) -> str:
        answer, result = self._session.answer, self._session.result
        if answer is None or result is None:
            return ""
        if self._session.alternative:
            comparable = answer.result is not None and answer.is_current(result.study)
            return self._compared(result, answer.result if comparable else None, "current")
        return self._compared(result, self._session.previous, "previous")

    def _compared(self, result: AnyResult, other: AnyResult | None, which: str) -> str:
        """What a what-if or an alternative changes; nothing where there is nothing to compare."""
        if other is None or other is result or other.study.units != result.study.units:
            return ""
        extra = result.total_cost - other.total_cost
        if abs(extra) <= ROUNDING * other.total_cost:
            changes = ["the same cost"]
        else:
            changes = [f"{result.study.units.money(abs(extra))} {'more' if extra > 0 else 'less'}"]
        for verb, one, another in (("opens", result, other), ("closes", other, result)):
            sites, others = one.study.sites, set(another.open_ids)
            if names := [sites.names[x] for x in one.open_sites if sites.ids[x] not in others]:
                changes.append(f"{verb} {listed(names, 3)}")
        changes += self.further_changes(result, other)
        return f"Against the {which} plan: {'; '.join(changes)}."


def parts(amounts: list[tuple[str, float]], write: Callable[[float], str]) -> list[Part]:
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
