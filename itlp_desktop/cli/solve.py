"""`itlp solve`: choose the terminals."""

from functools import partial
from typing import Annotated, Any

import typer

from itlp_desktop.cli.file_options import FileOptions
from itlp_desktop.cli.option_groups import with_option_groups
from itlp_desktop.cli.places import find_places
from itlp_desktop.cli.printing import print_json
from itlp_desktop.cli.result_json import no_plan_as_json, result_as_json
from itlp_desktop.cli.result_text import print_result
from itlp_desktop.cli.study_options import StudyOptions
from itlp_desktop.cli.terminal import ExitCode, Monitor, say
from itlp_desktop.errors import InputError
from itlp_desktop.study.progress import Steps
from itlp_desktop.study.study import Study


def _output(flag: str, text: str, metavar: str | None = None) -> Any:
    return typer.Option(flag, metavar=metavar, help=text, rich_help_panel="Output")


@with_option_groups
def solve(
    source: StudyOptions,
    files: FileOptions,
    as_json: Annotated[bool, _output("--json", "Print one JSON object.")] = False,
    explain_terminals: Annotated[bool, _output("--explain", "Explain each terminal.")] = False,
    explain_site: Annotated[
        list[str] | None, _output("--explain-site", "Explain sites, open or closed.", "ID,ID")
    ] = None,
    explain_pair: Annotated[
        list[str] | None, _output("--explain-pair", "Explain a pair of zones' route.", "FROM,TO")
    ] = None,
) -> None:
    """Choose the terminals with the least total cost. Ctrl-C gives the best plan so far."""
    with Monitor() as monitor:
        project = source.load_project(monitor)
        study = project.study()
        sites = find_places(
            explain_site or [], study.sites.ids, study.sites.names, "--explain-site", "site"
        )
        pairs = [_pair(study, text) for text in explain_pair or []]
        from itlp_desktop.study import explain, run
        from itlp_desktop.study.distances.measure import measure

        on_progress = partial(monitor.show_run, study)
        for note in (*study.notes, *measure(study, Steps(on_progress, monitor.cancel)).notes):
            say(f"Note: {note}")
        try:
            result = run.solve(study, None, on_progress, monitor.cancel)
        except run.NoPlanError as error:
            say(f"No plan: {error}")
            if as_json:
                print_json(no_plan_as_json(str(error), error.proven))
            raise typer.Exit(ExitCode.NO_PLAN) from error

        sites = list(dict.fromkeys([*(result.open_sites if explain_terminals else ()), *sites]))
        about_sites = {}
        for done, site in enumerate(sites):
            if monitor.cancel.is_set():
                break
            monitor.show("Explaining the sites", done / len(sites))
            about_sites[site] = explain.explain_site(result, site)
        about_pairs = {pair: explain.explain_pair(result, *pair) for pair in pairs}
        if monitor.cancel.is_set():
            say("Stopped early. This is the best plan so far.")

    if as_json:
        print_json(result_as_json(result, about_sites, about_pairs))
    else:
        print_result(result, [*about_sites.values(), *about_pairs.values()])
    # After the plan is printed, so that a file that fails does not lose it.
    with Monitor() as monitor:
        files.write(project, result, source.project, monitor)


def _pair(study: Study, text: str) -> tuple[int, int]:
    zones = study.dataset.zones
    found = find_places([text], zones.ids, zones.names, "--explain-pair", "zone")
    if len(found) != 2 or found[0] == found[1]:
        raise InputError(f'--explain-pair takes two different zones, FROM,TO, not "{text}".')
    return found[0], found[1]
