"""Measures the open study's networks ahead of any run, so that their faults show at once."""

from functools import partial

from PySide6.QtCore import QObject, Signal

from itlp_desktop.errors import InputError
from itlp_desktop.study.distances.report import NetworkReport
from itlp_desktop.study.distances.table import Distances
from itlp_desktop.study.progress import Steps
from itlp_desktop.study.study import Study
from itlp_desktop.ui.jobs import JobContext, JobRunner
from itlp_desktop.ui.session import Session

_LANE = "distances"


class Survey(QObject):
    changed = Signal()

    def __init__(self, session: Session, runner: JobRunner) -> None:
        super().__init__(session)
        self.reports: tuple[NetworkReport, ...] = ()
        self.notes: tuple[str, ...] = ()
        self._session = session
        self._runner = runner
        self._measured: tuple[object, ...] = ()
        session.study_changed.connect(self._follow_edit)

    def _follow_edit(self) -> None:
        study = self._session.study
        data = study.dataset
        inputs = (data, study.scenario.networks, study.sites.lonlat.tobytes())
        if inputs == self._measured:
            return
        if self._measured[:1] != (data,):
            self._runner.drop(_LANE)
            self._publish(None)
        self._measured = inputs
        if data.road_network or data.rail_network or data.matrices:
            self._runner.start(
                _LANE,
                partial(_measure, study),
                on_result=self._publish,
                on_error=self._refused,
                label="Measuring distances",
            )

    def _publish(self, distances: Distances | None) -> None:
        self.reports, self.notes = (distances.reports, distances.notes) if distances else ((), ())
        self.changed.emit()

    def _refused(self, error: Exception) -> None:
        self.reports, self.notes = (), (str(error),) if isinstance(error, InputError) else ()
        self.changed.emit()


def _measure(study: Study, job: JobContext) -> Distances:
    from itlp_desktop.study.distances.measure import measure

    return measure(study, Steps(lambda progress: job.relabel(progress.phase), job.cancel))
