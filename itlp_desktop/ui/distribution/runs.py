"""The session and the runs of a distribution study."""

from collections.abc import Callable
from typing import Any

from itlp_desktop.study.distribution.result import DistributionResult
from itlp_desktop.study.distribution.study import DistributionStudy
from itlp_desktop.study.progress import Steps
from itlp_desktop.study.project import DistributionProject
from itlp_desktop.ui.runs import BaseRuns, LiveRun
from itlp_desktop.ui.session import BaseSession


class DistributionSession(BaseSession[DistributionProject, DistributionStudy, DistributionResult]):
    """That of location-routing studies, or that of two-echelon ones."""


class DistributionRuns(BaseRuns[DistributionStudy]):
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
