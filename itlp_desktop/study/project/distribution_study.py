"""A distribution study's part of the project document.

A result is stored as its inputs, its plan, the km of each leg driven and the course of each tour.
Adding those up again gives the very same figures, with no search and no measuring.
"""

from functools import partial
from typing import Any

import numpy as np

from itlp_desktop.data.dataset import Floats
from itlp_desktop.data.distribution.dataset import DistributionData
from itlp_desktop.study.distribution.accounts import account_for
from itlp_desktop.study.distribution.distances import Courses
from itlp_desktop.study.distribution.result import DistributionResult, Survey
from itlp_desktop.study.distribution.scenario import DistributionScenario
from itlp_desktop.study.distribution.study import DistributionStudy
from itlp_desktop.study.project import soundness
from itlp_desktop.study.project.container import Reader, Writer
from itlp_desktop.study.project.contents import DistributionProject
from itlp_desktop.study.project.scenarios import Restorer, stored_project, stored_scenario
from solver.distribution import Plan


def stored(project: DistributionProject, writer: Writer) -> Any:
    return stored_project(project, writer, partial(stored_scenario, stored_result=_stored_result))


def _stored_result(result: DistributionResult) -> dict[str, Any]:
    lines = (*result.courses.tours, *result.courses.trunk_tours)
    return {
        "plan": result.plan,
        "seconds": result.seconds,
        "survey": result.survey,
        # One array for each tour would soon reach the limit on an archive's members.
        "course_points": np.vstack(lines),
        "course_sizes": [len(line) for line in lines],
    }


def restored(content: Any, reader: Reader) -> DistributionProject:
    return _Restorer(content, reader).project()


class _Restorer(Restorer):
    PROJECT = DistributionProject
    DATA = DistributionData
    STUDY = DistributionStudy
    SCENARIO = DistributionScenario

    def _check_data(self) -> None:
        soundness.check_distribution_data(self._dataset)

    def _result(self, study: DistributionStudy, content: Any) -> DistributionResult:
        plan, survey = self._read(Plan, content["plan"]), self._read(Survey, content["survey"])
        soundness.check_tours(study, plan, survey)
        points = self._read(Floats, content["course_points"])
        sizes = self._read(tuple[int, ...], content["course_sizes"])
        soundness.check_courses(plan, points, sizes)
        lines = tuple(np.split(points, np.cumsum(sizes)[:-1]))
        courses = Courses(lines[: len(plan.tours)], lines[len(plan.tours) :])
        return account_for(study, plan, survey, courses, self._read(float, content["seconds"]))
