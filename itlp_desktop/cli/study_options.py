"""The study that a command works on: from a project or from data files, with options on top."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from itlp_desktop.cli.data_options import DataOptions
from itlp_desktop.cli.scenario_options import ScenarioOptions
from itlp_desktop.cli.terminal import Monitor
from itlp_desktop.study.study import Study


@dataclass(frozen=True)
class StudyOptions:
    data: DataOptions
    settings: ScenarioOptions
    project: Annotated[
        Path | None,
        typer.Argument(metavar="[PROJECT.itlp]", help="A project, in place of data files."),
    ] = None
    scenario: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The project's scenario. Default: its current one."),
    ] = None

    def load(self, monitor: Monitor) -> Study:
        return self.settings.applied_to(self.data.load(monitor))
