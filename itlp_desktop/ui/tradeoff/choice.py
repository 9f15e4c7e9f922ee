"""The plan of a trade-off that is on the map, and adopting it as the scenario's plan."""

from functools import partial

from PySide6.QtCore import QObject, Signal

from itlp_desktop.study.links import Link
from itlp_desktop.study.progress import Steps
from itlp_desktop.study.result import Result
from itlp_desktop.study.study import Study
from itlp_desktop.study.tradeoff import wording
from itlp_desktop.study.tradeoff.outcome import Point, TradeOff
from itlp_desktop.ui.jobs import JobContext, JobRunner
from itlp_desktop.ui.runs import Runs
from itlp_desktop.ui.session import Session

_LANE = "trade-off plan"


class Choice(QObject):
    changed = Signal()

    def __init__(self, session: Session, runs: Runs, runner: JobRunner) -> None:
        super().__init__(session)
        self._session = session
        self._runs = runs
        self._runner = runner
        self._point: Point | None = None
        self._routed: Result | None = None
        """None while the point is being routed."""
        session.study_changed.connect(self._forget)
        session.answer_changed.connect(self._follow_map)

    @property
    def can_adopt(self) -> bool:
        routed, answer = self._routed, self._session.answer
        is_plan_already = answer is not None and answer.result is routed
        return bool(routed and not is_plan_already and routed.is_current(self._session.study))

    def point_in(self, trade_off: TradeOff) -> Point | None:
        """The point last chosen or, without one, the point that has the layout on the map."""
        if self._point is not None:
            return _with_layout(trade_off, self._point.open_sites, self._point.links) or self._point
        result = self._session.result
        if result is None or not trade_off.is_current(result.study):
            return None
        return _with_layout(trade_off, result.open_sites, result.chosen_links)

    def choose(self, trade_off: TradeOff, index: int) -> None:
        point, session = trade_off.points[index], self._session
        if point is self._point:
            return
        self._point, self._routed = point, None
        study = session.study if trade_off.is_current(session.study) else trade_off.study
        known = session.answer.result if session.answer else None
        self._runner.start(
            _LANE,
            partial(_route, trade_off, point, study, known, self._runs),
            on_result=partial(self._show, wording.caption(trade_off, point, session.study)),
            on_error=lambda _: self._forget(),
            label="Routing the plan",
        )
        self.changed.emit()

    def adopt(self) -> None:
        if self._routed is not None and self.can_adopt:
            self._session.adopt(self._routed, "adoption of a plan from the trade-off")

    def _show(self, caption: str, result: Result) -> None:
        self._routed, answer = result, self._session.answer
        if answer is not None and answer.result is result:
            self._session.show_alternative(None)
        else:
            self._session.show_alternative(result, caption)
        self.changed.emit()

    def _follow_map(self) -> None:
        if self._routed is not None and self._session.result is not self._routed:
            self._point = self._routed = None
        self.changed.emit()

    def _forget(self) -> None:
        self._runner.drop(_LANE)
        self._point = self._routed = None
        self.changed.emit()


def _with_layout(
    trade_off: TradeOff, sites: tuple[int, ...], links: tuple[Link, ...] | None
) -> Point | None:
    return next((p for p in trade_off.points if (p.open_sites, p.links) == (sites, links)), None)


def _route(
    trade_off: TradeOff,
    point: Point,
    study: Study,
    known: Result | None,
    runs: Runs,
    job: JobContext,
) -> Result:
    runs.wait_for_solver(Steps(cancel=job.cancel))
    from itlp_desktop.study.tradeoff.run import result_of

    return result_of(trade_off, point, study, known, job.cancel)
