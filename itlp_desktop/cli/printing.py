"""Printing tables and users' words on standard output."""

import json
import sys
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from itlp_desktop.cli.terminal import plain

_WIDTH_IN_FILES = 120


def print_trimmed(write: Callable[[Console], None]) -> None:
    """Without the spaces with which Rich pads every line of a table to the same width."""
    console = Console(width=None if sys.stdout.isatty() else _WIDTH_IN_FILES)
    with console.capture() as captured:
        write(console)
    print(*(line.rstrip() for line in captured.get().splitlines()), sep="\n")


def print_json(content: dict[str, Any]) -> None:
    print(json.dumps(content, indent=2, allow_nan=False))


def text(words: str, style: str = "") -> Text:
    """As Text, users' words are never read as markup."""
    return Text(plain(words, sys.stdout), style)


def table_of(name_titles: Sequence[str], figure_titles: Sequence[str]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for title in name_titles:
        table.add_column(title, overflow="fold")
    for title in figure_titles:
        table.add_column(text(title), justify="right", overflow="fold")
    return table


def grid_of(rows: Iterable[Sequence[str]], right: bool = False) -> Table:
    grid = Table.grid(padding=(0, 2))
    grid.add_column(overflow="fold")
    grid.add_column(justify="right" if right else "left", overflow="fold")
    for row in rows:
        grid.add_row(*map(text, row))
    return grid
