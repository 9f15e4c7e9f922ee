"""The session and the runs of a distribution study."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from itlp_desktop.study.distribution.result import DistributionResult
from itlp_desktop.study.distribution.study import DistributionStudy
from itlp_desktop.study.progress import RunProgress, Steps
from itlp_desktop.study.project import Answer, DistributionProject
from itlp_desktop.ui.runs import BaseRuns, LiveRun
from itlp_desktop.ui.session import BaseSession

_ROUGH = 1.03
"""Early in a search, a plan that costs this many times the last one is taken to be unfinished."""
_EARLY_SHARE_OF_LIMIT = 0.3
_EARLY_SECONDS_AT_MOST = 5.0


class DistributionSession(BaseSession[DistributionProject, DistributionStudy, DistributionResult]):
    """That of location-routing studies, or that of two-echelon ones."""

    def cheaper_answer(self, key: int, found: DistributionResult) -> Answer | None:
        """The best for the same inputs among the scenario's earlier answers, if it beats this."""
        earlier = {
            answer.result.total_cost: answer
            for answer in self._displaced[key]
            if answer.result and answer.is_current(found.study)
        }
        return earlier[min(earlier)] if min(earlier, default=math.inf) < found.total_cost else None


class DistributionRuns(BaseRuns[DistributionStudy]):
    """A search begins with rough plans, such as one that opens every depot.

    They are worth seeing where there is no plan yet, but never take the place of a finished one.
    """

    _session: DistributionSession

    def _waiting_for_solver(self, study: DistributionStudy) -> Callable[[Steps], None]:
        """Each method is compiled at its first run, so merely reading a saved plan never does."""
        return self._warm_ups.begin(study.scenario.search.method).wait

    @staticmethod
    def _search(
        study: DistributionStudy,
        previous: DistributionResult | None,
        wait: Callable[[], None],
        **watch: Any,
    ) -> DistributionResult:
        from itlp_desktop.study.distribution import run

        return run.solve(study, previous, wait_for_solver=wait, **watch)

    def _may_be_beaten(self, run: LiveRun[DistributionStudy]) -> bool:
        """How far a search gets in its time varies, and the plan on screen is the best found."""
        return True

    def _advance(self, report: tuple[float, RunProgress]) -> None:
        seconds, progress = report
        routing = progress.routing
        if routing and routing.incumbent:
            is_early = routing.elapsed < self._early_seconds()
            if is_early and self._is_rough(routing.incumbent.total_cost):
                progress = replace(progress, routing=replace(routing, incumbent=None))
        super()._advance((seconds, progress))

    def _finish(self, answer: Answer | None) -> None:
        run = self.running
        assert run
        if answer and answer.result and not self._has_better_plan(run, answer):
            cost = answer.result.total_cost
            # As when a depot is locked and then freed again.
            if earlier := self._session.cheaper_answer(run.key, answer.result):
                run.history.clear()
                answer = earlier
            elif run.stopping and not run.incumbent and self._is_rough(cost):
                answer = None
        super()._finish(answer)

    def _early_seconds(self) -> float:
        assert self.running
        limit = self.running.study.scenario.search.time_limit
        return min(_EARLY_SHARE_OF_LIMIT * (limit or math.inf), _EARLY_SECONDS_AT_MOST)

    def _is_rough(self, cost: float) -> bool:
        assert self.running
        last = self._session.project.entry(self.running.key).result
        return last is not None and cost > _ROUGH * last.total_cost
