"""The study that a command works on: from a project or from data files, with options on top."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any, ClassVar, Generic, TypeVar, cast

import numpy as np
import typer

from itlp_desktop.cli.data_options import DataOptions
from itlp_desktop.cli.import_options import ImportOptions
from itlp_desktop.cli.option_groups import given_options
from itlp_desktop.cli.scenario_options import ScenarioOptions
from itlp_desktop.cli.settings import flag_of
from itlp_desktop.cli.terminal import Monitor
from itlp_desktop.data.request import ImportRequest
from itlp_desktop.errors import InputError
from itlp_desktop.study.project import Project, project_of
from itlp_desktop.study.study import BaseStudy, Study

ProjectT = TypeVar("ProjectT")
_UNIT_NAMES = ("currency", "unit", "period")
ScenarioName = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="The project's scenario. Default: the one last shown."),
]


class StudySource(Generic[ProjectT]):
    """Each kind of study has a dataclass with these fields."""

    STUDY: ClassVar[type]
    WRONG_KIND: ClassVar[str]
    """What to say of a project that holds any other kind of study."""

    data: ImportOptions
    settings: Any
    project: Path | None
    scenario: str | None

    def load_project(self, monitor: Monitor) -> ProjectT:
        """Its current scenario is the chosen one, with the options applied."""
        from itlp_desktop.study.project.file import load

        if self.project is None:
            if self.scenario is not None:
                raise InputError("--scenario needs a project. Give its file, or leave this out.")
            study = self.settings.applied_to(self.data.load(monitor))
            return cast(ProjectT, project_of(study, request=self._repeatable_import()))
        self._refuse_import_options()
        monitor.show("Opening the project")
        project: Any = load(self.project)
        if not isinstance(project.study(), self.STUDY):
            raise InputError(f"{self.project} {self.WRONG_KIND}")
        project = project.showing(project.named(self.scenario).key)
        study = replace(project.study(), units=self.data.units(project.units))
        for name in self.data.SITE_FIGURES:
            if (text := getattr(self.data, name)) is not None:
                study = _for_all_sites(study, name, text)
        return project.with_study(self.settings.applied_to(study))

    def _repeatable_import(self) -> ImportRequest | None:
        """What the window needs to change the data of a saved project, from any folder."""
        if self.data.example:
            return None
        request = self.data.request()
        return replace(request, files={role: x.absolute() for role, x in request.files.items()})

    def _refuse_import_options(self) -> None:
        for name in given_options(self.data):
            if name not in (*self.data.SITE_FIGURES, *_UNIT_NAMES):
                raise InputError(
                    f"{flag_of(name)} is for importing data, and {self.project} has its own. "
                    "Leave out one of the two, or use File > Change data in the window."
                )


@dataclass(frozen=True)
class StudyOptions(StudySource[Project]):
    STUDY: ClassVar = Study
    WRONG_KIND: ClassVar = (
        "holds a distribution study, and this command is for terminals. Plan it with itlp route."
    )

    data: DataOptions
    settings: ScenarioOptions
    project: Annotated[
        Path | None,
        typer.Argument(metavar="PROJECT.itlp", help="A project, in place of data files."),
    ] = None
    scenario: ScenarioName = None

    def load(self, monitor: Monitor) -> Study:
        return self.load_project(monitor).study()


def _for_all_sites(study: BaseStudy[Any], name: str, text: str) -> BaseStudy[Any]:
    """As edits of the scenario, since the data is shared with the project's other scenarios."""
    try:
        value = float(text)
    except ValueError:
        raise InputError(
            f"With a project, {flag_of(name)} takes one number, such as 50000 or 1.5e6, "
            f'not "{text}".'
        ) from None
    scenario, data = study.scenario.with_values(**{name: value}), study.data_sites
    for site_id in study.scenario.site_edits:
        scenario = scenario.with_site(site_id, **{name: None})
    own = getattr(data, name)
    for site in np.flatnonzero(~np.isnan(own) & (own != value)):
        scenario = scenario.with_site(data.ids[site], **{name: value})
    return study.with_scenario(scenario)
