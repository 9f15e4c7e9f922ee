"""Measures the open study's networks ahead of any run, so that their faults show at once."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Signal

from itlp_desktop.errors import InputError
from itlp_desktop.study.distances.report import NetworkReport
from itlp_desktop.study.progress import Steps
from itlp_desktop.study.study import Study
from itlp_desktop.ui.jobs import JobContext, JobRunner
from itlp_desktop.ui.session import AnySession

_LANE = "distances"
Findings = tuple[tuple[NetworkReport, ...], tuple[str, ...]]
"""The networks' reports, and all notes on the distances."""
Inspection = Callable[[Any], Callable[[Steps], Findings] | None]
"""Gives the work of surveying a study, or None where its distances are all direct."""


def _of_terminal_study(study: Study) -> Callable[[Steps], Findings] | None:
    def work(steps: Steps) -> Findings:
        from itlp_desktop.study.distances.measure import measure

        distances = measure(study, steps)
        return distances.reports, distances.notes

    data = study.dataset
    return work if data.road_network or data.rail_network or data.matrices else None


class Survey(QObject):
    changed = Signal()

    def __init__(
        self, session: AnySession, runner: JobRunner, inspection: Inspection = _of_terminal_study
    ) -> None:
        super().__init__(session)
        self.reports: tuple[NetworkReport, ...] = ()
        self.notes: tuple[str, ...] = ()
        self._session = session
        self._runner = runner
        self._measured: tuple[object, ...] = ()
        self._inspection = inspection
        session.study_changed.connect(self._follow_edit)
        session.left.connect(self._forget)

    def _forget(self) -> None:
        self._runner.drop(_LANE)
        self._measured = ()

    def _follow_edit(self) -> None:
        study = self._session.study
        data = study.dataset
        inputs = (data, study.scenario.networks, study.sites.lonlat.tobytes())
        if inputs == self._measured:
            return
        if self._measured[:1] != (data,):
            self._runner.drop(_LANE)
            self._publish(((), ()))
        self._measured = inputs
        if work := self._inspection(study):
            self._runner.start(
                _LANE,
                partial(_survey, work),
                on_result=self._publish,
                on_error=self._refused,
                label="Measuring distances",
            )

    def _publish(self, findings: Findings) -> None:
        self.reports, self.notes = findings
        self.changed.emit()

    def _refused(self, error: Exception) -> None:
        self._publish(((), (str(error),) if isinstance(error, InputError) else ()))


def _survey(work: Callable[[Steps], Findings], job: JobContext) -> Findings:
    return work(Steps(lambda progress: job.relabel(progress.phase), job.cancel))
