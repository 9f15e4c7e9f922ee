"""Printing tables and users' words on standard output."""

import sys
from collections.abc import Callable

from rich.console import Console
from rich.text import Text

from itlp_desktop.cli.terminal import plain

_WIDTH_IN_FILES = 120


def print_trimmed(write: Callable[[Console], None]) -> None:
    """Without the spaces with which Rich pads every line of a table to the same width."""
    console = Console(width=None if sys.stdout.isatty() else _WIDTH_IN_FILES)
    with console.capture() as captured:
        write(console)
    print(*(line.rstrip() for line in captured.get().splitlines()), sep="\n")


def text(words: str, style: str = "") -> Text:
    """As Text, users' words are never read as markup."""
    return Text(plain(words, sys.stdout), style)
