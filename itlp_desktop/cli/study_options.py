"""The study that a command works on: from a project or from data files, with options on top."""

from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import numpy as np
import typer

from itlp_desktop.cli.data_options import DataOptions
from itlp_desktop.cli.scenario_options import ScenarioOptions
from itlp_desktop.cli.terminal import Monitor
from itlp_desktop.data.request import ImportRequest
from itlp_desktop.errors import InputError
from itlp_desktop.study.study import Study

if TYPE_CHECKING:
    from itlp_desktop.study.project import Project

_SITE_FIGURES = ("fixed_cost", "capacity")
_ALSO_FOR_PROJECTS = (*_SITE_FIGURES, "currency", "unit", "period")


@dataclass(frozen=True)
class StudyOptions:
    data: DataOptions
    settings: ScenarioOptions
    project: Annotated[
        Path | None,
        typer.Argument(metavar="PROJECT.itlp", help="A project, in place of data files."),
    ] = None
    scenario: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The project's scenario. Default: the one last shown."),
    ] = None

    def load(self, monitor: Monitor) -> Study:
        return self.load_project(monitor).study()

    def load_project(self, monitor: Monitor) -> "Project":
        """Its current scenario is the chosen one, with the options applied."""
        from itlp_desktop.study.project import Project
        from itlp_desktop.study.project.file import load

        if self.project is None:
            if self.scenario is not None:
                raise InputError("--scenario needs a project. Give its file, or leave this out.")
            study = self.settings.applied_to(self.data.load(monitor))
            return Project.of(study, request=self._repeatable_import())
        self._refuse_import_options()
        monitor.show("Opening the project")
        project = load(self.project)
        project = project.showing(project.named(self.scenario).key)
        study = replace(project.study(), units=self.data.units(project.units))
        for name in _SITE_FIGURES:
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
        for option in fields(self.data):
            given = getattr(self.data, option.name) not in (option.default, [])
            if given and option.name not in _ALSO_FOR_PROJECTS:
                raise InputError(
                    f"{_flag(option.name)} is for importing data, and {self.project} has its own. "
                    "Leave out one of the two, or use File > Change data in the window."
                )


def _for_all_sites(study: Study, name: str, text: str) -> Study:
    """As edits of the scenario, since the data is shared with the project's other scenarios."""
    try:
        value = float(text)
    except ValueError:
        raise InputError(
            f'With a project, {_flag(name)} takes one number, such as 50000 or 1.5e6, not "{text}".'
        ) from None
    scenario, data = study.scenario.with_values(**{name: value}), study.dataset.sites
    for site_id in study.scenario.site_edits:
        scenario = scenario.with_site(site_id, **{name: None})
    own = getattr(data, name)
    for site in np.flatnonzero(~np.isnan(own) & (own != value)):
        scenario = scenario.with_site(data.ids[site], **{name: value})
    return study.with_scenario(scenario)


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")
