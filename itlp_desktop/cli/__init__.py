"""The `itlp` command. Each command imports what is heavy only once it runs."""

import multiprocessing
import sys
from concurrent.futures import CancelledError
from pathlib import Path
from typing import Annotated

import typer

from itlp_desktop import __version__, locations
from itlp_desktop.cli import pareto, solve, sweep, window
from itlp_desktop.cli.routing.command import route
from itlp_desktop.cli.terminal import ExitCode, say
from itlp_desktop.errors import InputError
from itlp_desktop.log import log, start_log

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
app.command("open")(window.open_window)
app.command("solve")(solve.solve)
app.command("pareto")(pareto.pareto)
app.command("sweep")(sweep.sweep)
app.command("route")(route)
app.command("self-test")(window.self_test)


@app.callback(invoke_without_command=True)
def _start(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Show the version.")] = False,
) -> None:
    """Choose rail-road terminals, depots and tours. Without a command, opens the window."""
    if version:
        print(f"ITLP Desktop {__version__}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        window.open_window()


def main(arguments: list[str] | None = None) -> None:
    """Run a command and exit with its code."""
    multiprocessing.freeze_support()
    arguments = sys.argv[1:] if arguments is None else arguments
    if arguments and Path(arguments[0]).suffix.lower() == ".itlp":
        arguments = ["open", *arguments]
    try:
        app(arguments, prog_name="itlp")
    except InputError as error:
        say(f"Error: {error}")
        sys.exit(ExitCode.BAD_INPUT)
    except CancelledError:
        say("Stopped before there was a plan.")
        sys.exit(ExitCode.INTERRUPTED)
    except Exception as error:
        say(f"Unexpected error: {type(error).__name__}: {error}")
        if start_log():
            say(f"To report the fault, send the log file {locations.log_file()}")
        log.exception("itlp failed with the arguments %s", arguments)
        sys.exit(ExitCode.FAULT)
