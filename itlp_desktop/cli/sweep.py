"""`itlp sweep`: solve a grid of scenarios, or test a layout in random draws."""

import json
import sys
from concurrent.futures import CancelledError
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from itlp_desktop import locations
from itlp_desktop.cli.option_groups import with_option_groups
from itlp_desktop.cli.result_json import no_plan_as_json
from itlp_desktop.cli.study_options import StudyOptions
from itlp_desktop.cli.sweep_options import ExperimentOptions
from itlp_desktop.cli.sweep_output import outcome_as_json, print_outcome
from itlp_desktop.cli.terminal import ExitCode, Monitor, say
from itlp_desktop.export.destination import check_folder
from itlp_desktop.export.experiments import write_experiment
from itlp_desktop.study.experiments.design import (
    AS_IT_STANDS,
    Design,
    Robustness,
    Sweep,
    Uncertainty,
)
from itlp_desktop.study.experiments.executors import Executor, LocalCores
from itlp_desktop.study.experiments.findings import run_title
from itlp_desktop.study.experiments.journal import Journal
from itlp_desktop.study.experiments.outcome import STATUS_WORDS, Outcome, Run, layout_ids
from itlp_desktop.study.experiments.variation import check_effect
from itlp_desktop.study.progress import Steps
from itlp_desktop.study.result import Result
from itlp_desktop.study.study import Study
from itlp_desktop.study.units import counted


@with_option_groups
def sweep(
    source: StudyOptions,
    experiment: ExperimentOptions,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print one JSON object.", rich_help_panel="Output")
    ] = False,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write CSV files here.", rich_help_panel="Output"),
    ] = None,
) -> None:
    """Vary one or two parameters, or test robustness. Repeat a stopped command to resume it."""
    question, executor = experiment.question(), experiment.executor()
    if out is not None:
        check_folder(out)
    with Monitor() as monitor:
        project = source.load_project(monitor)
        study, saved = project.study(), project.current.result
        from itlp_desktop.study.distances.measure import measure
        from itlp_desktop.study.run import NoPlanError

        notes = check_effect(study, question) if isinstance(question, Sweep) else []
        steps = Steps(partial(monitor.show_run, study), monitor.cancel)
        for note in (*notes, *study.notes, *measure(study, steps).notes):
            say(f"Note: {note}")
        bench = _Bench(study, out or locations.unfinished_runs_dir(), monitor, steps)
        try:
            design = question if isinstance(question, Sweep) else bench.test_of(question, saved)
        except NoPlanError as error:
            say(f"No plan to test: {error}")
            if as_json:
                print(json.dumps(no_plan_as_json(str(error), error.proven), indent=2))
            raise typer.Exit(ExitCode.NO_PLAN) from error
        outcome = bench.conduct(design, executor)

    if as_json:
        print(json.dumps(outcome_as_json(outcome), indent=2, allow_nan=False))
    else:
        print_outcome(outcome)
    if out is not None:
        write_experiment(outcome, out)
    if not outcome.is_complete:
        say("Stopped early. The finished runs are kept: repeat the command to go on.")
        raise typer.Exit(ExitCode.INTERRUPTED)
    if out is None:
        for journal in bench.journals:
            journal.path.unlink(missing_ok=True)
    if not any(run.has_plan for run in outcome.runs):
        raise typer.Exit(ExitCode.NO_PLAN)


@dataclass
class _Bench:
    """Runs experiments on one study, and keeps each finished run in `folder`."""

    study: Study
    folder: Path
    monitor: Monitor
    steps: Steps
    journals: list[Journal] = field(default_factory=list)

    def test_of(self, uncertainty: Uncertainty, saved: Result | None) -> Robustness:
        """Of the project's plan if it is up to date, and else of the best plan."""
        from itlp_desktop.study.run import NoPlanError

        search = self.study.scenario.search
        uncertainty = replace(uncertainty, seed=search.seed)
        # Another seed or time limit does not make the saved plan the wrong one to test.
        if saved and self.study.has_inputs_of(
            saved.study.with_scenario(replace(saved.study.scenario, search=search))
        ):
            return Robustness(uncertainty, *layout_ids(saved))
        # Kept like any run: under a time limit, solving again might choose another layout.
        runs = self.conduct(AS_IT_STANDS, LocalCores(1), tell=False).runs
        if not runs:
            raise CancelledError
        if not runs[0].has_plan:
            raise NoPlanError(runs[0].reason, proven=runs[0].status == "infeasible")
        return Robustness(uncertainty, runs[0].open_sites, runs[0].links)

    def conduct(self, design: Design, executor: Executor, tell: bool = True) -> Outcome:
        from itlp_desktop.study import run as solving
        from itlp_desktop.study.experiments.conduct import conduct
        from itlp_desktop.study.experiments.task import Task

        task, total = Task.prepare(self.study, design, self.steps), design.run_count
        journal = Journal(self.folder, task)
        self.journals.append(journal)
        so_far = Outcome(self.study, design).with_runs(journal.read())
        done = len(so_far.runs)
        if done and tell:
            say(f"Resuming: {done:,} of {counted(total, 'run')} kept in {journal.path}")
        if not so_far.is_complete and isinstance(executor, LocalCores):
            # Compiled once here, rather than by every worker at once.
            self.monitor.show("Loading the solver (the first use ever takes up to a minute)")
            solving.warm_up()

        def keep(run: Run) -> None:
            nonlocal done
            journal.add(run)
            done += 1
            if tell:
                title = run_title(so_far, run.index)
                words = f"{done:,} of {total:,}. {title}: {STATUS_WORDS[run.status]}"
                self.monitor.show_search(words, done / total)
                if not sys.stderr.isatty():
                    say(words)

        self.monitor.show_search("Solving" if tell else "Choosing the layout to test", done / total)
        return conduct(task, so_far, executor, keep, self.monitor.cancel)
