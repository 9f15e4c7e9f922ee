"""The command itself."""

import zipfile
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Annotated, ClassVar

import typer

from itlp_desktop.cli.file_options import FileOptions
from itlp_desktop.cli.option_groups import given_options, with_option_groups
from itlp_desktop.cli.printing import print_json
from itlp_desktop.cli.routing.answer import RouteAnswer
from itlp_desktop.cli.routing.data_options import LayerOptions
from itlp_desktop.cli.routing.plan_json import no_tours_as_json, plan_as_json
from itlp_desktop.cli.routing.plan_text import print_plan
from itlp_desktop.cli.routing.progress import show_routing
from itlp_desktop.cli.routing.scenario_options import TourOptions
from itlp_desktop.cli.settings import flag_of
from itlp_desktop.cli.study_options import ScenarioName, StudySource
from itlp_desktop.cli.terminal import ExitCode, Monitor, say
from itlp_desktop.errors import InputError
from itlp_desktop.study.distribution.result import DistributionResult
from itlp_desktop.study.distribution.scenario import TourSearch
from itlp_desktop.study.distribution.study import DistributionStudy
from itlp_desktop.study.progress import Steps
from itlp_desktop.study.project import DistributionProject

_FOR_BENCHMARKS = ("open", "close", *vars(TourSearch()))


@dataclass(frozen=True)
class RouteSource(StudySource[DistributionProject]):
    STUDY: ClassVar = DistributionStudy
    WRONG_KIND: ClassVar = (
        "holds a terminal study, and this command is for depots and tours. "
        "Choose its terminals with itlp solve."
    )

    data: LayerOptions
    settings: TourOptions
    project: Annotated[
        Path | None,
        typer.Argument(metavar="FILE", help="A project or a benchmark file, in place of layers."),
    ] = None
    scenario: ScenarioName = None

    @property
    def benchmark(self) -> Path | None:
        file = self.project
        if file is None or file.suffix.lower() == ".itlp" or zipfile.is_zipfile(file):
            return None
        return file


@with_option_groups
def route(
    source: RouteSource,
    files: FileOptions,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print one JSON object.", rich_help_panel="Output")
    ] = False,
) -> None:
    """Choose depots and vehicle tours, in one echelon or two. Ctrl-C gives the best plan so far."""
    if source.benchmark:
        _refuse_for_benchmarks(source, files)
    with Monitor() as monitor:
        project = None if source.benchmark else source.load_project(monitor)
        from itlp_desktop.cli.routing.benchmark import route_benchmark
        from itlp_desktop.study.distribution.run import NoPlanError

        try:
            if project is None:
                assert source.benchmark
                answer = route_benchmark(source.benchmark, source.settings, monitor)
            else:
                answer = RouteAnswer.of(_solve(project.study(), monitor))
        except NoPlanError as error:
            say(f"No plan: {error}")
            if as_json:
                print_json(no_tours_as_json(str(error), error.proven))
            raise typer.Exit(ExitCode.NO_PLAN) from error
        if monitor.cancel.is_set():
            say("Stopped early. This is the best plan so far.")

    if as_json:
        print_json(plan_as_json(answer))
    else:
        print_plan(answer)
    # After the plan is printed, so that a file that fails does not lose it.
    if project and answer.result and given_options(files):
        with Monitor() as monitor:
            files.write(project, answer.result, source.project, monitor)


def _solve(study: DistributionStudy, monitor: Monitor) -> DistributionResult:
    from itlp_desktop.study.distribution import run
    from itlp_desktop.study.distribution.distances import distance_notes

    limit = study.scenario.search.time_limit
    on_progress = partial(show_routing, monitor, limit, study.units.exact_money)
    for note in (*study.notes, *distance_notes(study, Steps(on_progress, monitor.cancel))):
        say(f"Note: {note}")
    return run.solve(study, None, on_progress, monitor.cancel)


def _refuse_for_benchmarks(source: RouteSource, files: FileOptions) -> None:
    if not (source.project and source.project.is_file()):
        raise InputError(f'There is no file "{source.project}". Check the path.')
    for name in given_options(files):
        raise InputError(
            f"{flag_of(name)} needs places on a map, which a benchmark file such as "
            f"{source.project} does not have. Leave it out; --json prints the whole plan."
        )
    given = [*given_options(source.data), *given_options(source.settings)]
    for name in [*given, *(["scenario"] if source.scenario else [])]:
        if name not in _FOR_BENCHMARKS:
            raise InputError(
                f"{flag_of(name)} does not apply to {source.project}: a benchmark file states its "
                "own places, fleets and costs. Leave out one of the two."
            )
