"""`itlp pareto`: the best plan for every budget."""

import json
import sys
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from itlp_desktop.cli.file_options import FileOptions
from itlp_desktop.cli.option_groups import with_option_groups
from itlp_desktop.cli.pareto_output import no_front_as_json, print_trade_off, trade_off_as_json
from itlp_desktop.cli.scenario_options import ScenarioOptions
from itlp_desktop.cli.study_options import StudyOptions
from itlp_desktop.cli.terminal import ExitCode, Monitor, say
from itlp_desktop.errors import InputError
from itlp_desktop.export.delimited import print_csv, write_csv
from itlp_desktop.export.destination import replacing_in
from itlp_desktop.export.trade_off import bound_table, plans_table, site_budgets_table
from itlp_desktop.study.progress import Steps
from itlp_desktop.study.scenario import Search
from itlp_desktop.study.tradeoff.outcome import SETTINGS, Settings, TradeOff


def _option(flag: str, text: str, metavar: str | None = None, panel: str = "Output") -> Any:
    return typer.Option(flag, metavar=metavar, help=text, rich_help_panel=panel)


@dataclass(frozen=True)
class _FrontOptions(ScenarioOptions):
    """Without the settings that only the search for one plan has."""

    method: Annotated[
        str | None, _option("--method", SETTINGS["method"].tooltip, "auto|grasp", "Search")
    ] = None
    # Still taken, so that a script can give `solve` and `pareto` the same options.
    gap: Annotated[float | None, typer.Option(hidden=True)] = None
    alpha: None = field(default=None, init=False)
    archive_size: None = field(default=None, init=False)
    min_distance: None = field(default=None, init=False)
    stop: None = field(default=None, init=False)
    patience: None = field(default=None, init=False)


@dataclass(frozen=True)
class _FrontSource(StudyOptions):
    settings: _FrontOptions


@with_option_groups
def pareto(
    source: _FrontSource,
    iterations: Annotated[
        int, _option("--iterations", SETTINGS["iterations"].tooltip, "N", "Search")
    ] = Settings.iterations,
    as_json: Annotated[bool, _option("--json", "Print one JSON object.")] = False,
    as_csv: Annotated[bool, _option("--csv", "Print the plans as CSV.")] = False,
    out: Annotated[
        Path | None, _option("--out", "Write the plans, sites and bound as CSV files.", "DIR")
    ] = None,
    report: Annotated[
        Path | None,
        _option("--report", "Report on the front and its plan of least total cost.", "FILE.pdf"),
    ] = None,
    save_as: Annotated[
        Path | None, _option("--save", "Save the project with this trade-off.", "FILE.itlp")
    ] = None,
) -> None:
    """Find the trade-off between investment and transport cost. Ctrl-C gives the front so far."""
    if as_json and as_csv:
        raise InputError("--json and --csv cannot both be printed. Use --out DIR for the CSV.")
    settings = Settings(iterations=iterations)
    FileOptions(out, report, save_as)  # Checks them now, rather than after the search.
    if source.settings.gap is not None:
        say("Note: --gap is for itlp solve, and has no effect on the front.")
    with Monitor() as monitor:
        project = source.load_project(monitor)
        study = project.study()
        settings = _searching_as(study.scenario.search, settings)
        from itlp_desktop.study.distances.measure import measure
        from itlp_desktop.study.run import NoPlanError
        from itlp_desktop.study.tradeoff.run import find_trade_off, result_of

        on_progress = partial(monitor.show_run, study)
        notes = [*study.notes, *measure(study, Steps(on_progress, monitor.cancel)).notes]
        for note in notes:
            say(f"Note: {note}")
        try:
            trade_off = find_trade_off(study, settings, on_progress, monitor.cancel)
        except NoPlanError as error:
            say(f"No plan: {error}")
            if as_json:
                print(json.dumps(no_front_as_json(str(error), error.proven), indent=2))
            raise typer.Exit(ExitCode.NO_PLAN) from error
        if monitor.cancel.is_set():
            say("Stopped early. This is the front so far.")

    if as_json:
        print(json.dumps(trade_off_as_json(trade_off, notes), indent=2, allow_nan=False))
    elif as_csv:
        print_csv(plans_table(trade_off), sys.stdout)
    else:
        print_trade_off(trade_off)
    if out is not None:
        _write_tables(trade_off, out)
    project = project.with_entry(project.current_key, trade_off=trade_off)
    if save_as is not None:
        from itlp_desktop.study.project.file import save

        save(project, save_as)
        say(f"Saved the project as {save_as}")
    if report is not None:
        cheapest = result_of(trade_off, trade_off.points[trade_off.cheapest], study)
        with Monitor() as monitor:
            FileOptions(report=report).write(project, cheapest, save_as or source.project, monitor)


def _searching_as(search: Search, settings: Settings) -> Settings:
    if search.method == "abhc":
        raise InputError(
            "The method abhc finds one plan, not a front. Give --method auto or grasp."
        )
    return replace(settings, method=search.method, time_limit=search.time_limit)


def _write_tables(trade_off: TradeOff, folder: Path) -> None:
    with replacing_in(folder) as drafts:
        for table in (
            plans_table(trade_off),
            site_budgets_table(trade_off),
            bound_table(trade_off),
        ):
            write_csv(table, drafts / f"{table.name}.csv")
    say(f"Wrote the trade-off to {folder}")
