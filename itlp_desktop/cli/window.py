"""The commands that open the window."""

from pathlib import Path
from typing import Annotated

import typer


def open_window(
    project: Annotated[Path | None, typer.Argument(help="A project file (.itlp).")] = None,
) -> None:
    """Open the window, as plain `itlp [PROJECT.itlp]` does."""
    from itlp_desktop.ui import app

    raise typer.Exit(app.run(project))


def self_test(
    directory: Annotated[Path, typer.Argument(help="Where to save window.png.")],
) -> None:
    """Check an install: solve the example in the real window and save a picture of it."""
    from itlp_desktop.ui import self_test

    raise typer.Exit(self_test.run(directory))
