"""What the data options of all kinds of study share."""

import re
from abc import ABC, abstractmethod
from dataclasses import replace
from typing import Any, ClassVar

import typer

from itlp_desktop.cli.terminal import Monitor
from itlp_desktop.data.request import ImportRequest
from itlp_desktop.errors import InputError
from itlp_desktop.study.study import BaseStudy
from itlp_desktop.study.units import Units


def data_option(metavar: str | None, text: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=text, rich_help_panel="Data")


class ImportOptions(ABC):
    """Each kind is a dataclass with these among its fields, in the order of its own help."""

    SITE_FIGURES: ClassVar[tuple[str, ...]]
    """The options that name a column of the sites, or give one number for all of them."""

    example: bool
    answer: list[str] | None
    currency: str | None
    unit: str | None
    period: str | None

    @abstractmethod
    def request(self) -> ImportRequest: ...

    @abstractmethod
    def load(self, monitor: Monitor) -> BaseStudy[Any]:
        """Import the data, and tell on standard error what was found and assumed."""

    def units(self, otherwise: Units) -> Units:
        """The names that were given, and for the rest those of `otherwise`."""
        given = {"currency": self.currency, "quantity": self.unit, "period": self.period}
        return replace(otherwise, **{key: name for key, name in given.items() if name is not None})

    def _answers(self, columns: dict[str, str | None]) -> dict[str, str]:
        """Those of `--answer`, and the columns that have options of their own."""
        answers = dict(columns)
        for text in self.answer or []:
            key, equals, answers[key] = text.partition("=")
            if not equals:
                example = f"{next(iter(columns))}=num"
                raise InputError(f'--answer takes KEY=VALUE, such as {example}, not "{text}".')
        return {key: value for key, value in answers.items() if value is not None}


def column_or_number(text: str | None) -> str | float | None:
    if text is None:
        return None
    try:
        return float(text)
    except ValueError:
        if re.fullmatch(r"[0-9,.' ]+", text):
            raise InputError(f'Write "{text}" without separators, as in 50000 or 1.5e6.') from None
        return text
