"""The reading of one file: the user's answers going in; decisions, notes and questions out."""

import threading
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import CancelledError
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from itlp_desktop.data.questions import Decision, QuestionError
from itlp_desktop.data.request import ImportRequest, Role
from itlp_desktop.data.table import Mask, Table
from itlp_desktop.errors import InputError

NO_COLUMN = "none"
_EXAMPLES = 5


@dataclass(eq=False)
class Reading:
    request: ImportRequest
    role: Role
    cancel: threading.Event | None = None
    decisions: dict[str, Decision] = field(default_factory=dict)
    """By topic, in the order taken."""
    notes: list[str] = field(default_factory=list)
    glance: bool = False
    """Whether only the columns and the size matter, as for a file that has no role yet."""

    @property
    def path(self) -> Path:
        return Path(self.request.files[self.role])

    @property
    def file(self) -> str:
        return self.path.name

    @property
    def base_role(self) -> Role:
        """The layer against which the positions of the others are checked."""
        return "zones" if self.request.kind == "terminals" else "customers"

    def check_cancel(self) -> None:
        if self.cancel is not None and self.cancel.is_set():
            raise CancelledError

    def note(self, text: str) -> None:
        self.notes.append(text)

    def error(self, text: str) -> InputError:
        return InputError(f"{self.file}: {text}")

    def answer(self, topic: str) -> str | None:
        key = f"{self.role}.{topic}"
        own_field = {
            "sites.fixed-cost": self.request.fixed_cost,
            "sites.capacity": self.request.capacity,
            "customers.demand": self.request.customer_demand,
            "depots.fixed-cost": self.request.fixed_cost,
            "depots.capacity": self.request.capacity,
            "depots.handling-cost": self.request.handling_cost,
            "depots.vehicle-limit": self.request.vehicle_limit,
            "zones.size": self.request.gravity.column if self.request.gravity else None,
        }.get(key)
        return self.request.answers.get(key, own_field if isinstance(own_field, str) else None)

    def decide(
        self,
        topic: str,
        title: str,
        choices: Mapping[str, str] | Iterable[str],
        *,
        guess: str | None = None,
        question: str = "",
        accept: Callable[[str], bool] | None = None,
        other: str = "",
    ) -> str:
        """The user's answer, or else the guess. With neither, asks the question.

        `accept` tells which answers outside the choices are valid too; `other` describes them.
        """
        wordings = dict(choices) if isinstance(choices, Mapping) else {c: c for c in choices}
        value = guess
        if (given := self.answer(topic)) is not None:
            value = given if accept and accept(given) else find_name(given, wordings)
            question = f'"{given}" is not a possible answer for: {title}.'
        key = f"{self.role}.{topic}"
        decision = Decision(key, title, wordings, value, accept is not None, other)
        self.decisions[topic] = decision
        if value is None:
            raise QuestionError(f"{self.file}: {question}", decision)
        return value

    def column(self, topic: str, title: str, table: Table, likely: Sequence[str]) -> str:
        """The column that the user names, or else the only likely one."""
        question = f'which column is the "{title}"?'
        if likely:
            question += f" It could be {listed(likely, 'or')}."
        guess = likely[0] if len(likely) == 1 else None
        return self.decide(topic, title, list(table.columns), guess=guess, question=question)

    def optional_column(
        self, topic: str, title: str, table: Table, guess: str | None, without: str
    ) -> str | None:
        choices = {NO_COLUMN: without} | {name: name for name in table.columns}
        chosen = self.decide(topic, title, choices, guess=guess or NO_COLUMN)
        return chosen if chosen in table.columns else None

    def leave_out(
        self,
        topic: str,
        title: str,
        faulty: Mask,
        describe: Callable[[int], str],
        cure: str,
        shown: Mask | None = None,
    ) -> Mask:
        """Names the faulty rows and, once the user agrees to drop them, returns the others.

        `shown` are the rows to name, where the rest only repeat their faults.
        """
        if faulty.any():
            named = examples(faulty if shown is None else shown, describe)
            found = f"{counted(faulty.sum(), 'row')} with {title}: {named}"
            self.decide(
                topic,
                title[0].upper() + title[1:],
                {"drop": "Leave these rows out"},
                question=f"{found}. {cure}, or leave them out.",
            )
            self.note(f"left out {found}.")
        return ~faulty


def find_name(given: str, names: Iterable[str]) -> str | None:
    """The name as it is spelled in `names`, whatever the letter case of the given one."""
    alike = [name for name in names if name.casefold() == given.strip().casefold()]
    return given if given in alike else alike[0] if len(alike) == 1 else None


def counted(count: int | np.integer, thing: str) -> str:
    return f"{count:,} {thing}{'' if count == 1 else 's'}"


def amount(quantity: float) -> str:
    return f"{quantity:,.0f}" if quantity >= 1000 else f"{quantity:.6g}"


def quoted(text: str) -> str:
    """A user's text inside a message: short, and free of control characters."""
    shown = "".join(c if c.isprintable() else " " for c in text[:60])
    return f'"{shown}{"…" if len(text) > 60 else ""}"'


def listed(texts: Sequence[str], conjunction: str = "and", most: int = 8) -> str:
    shown = [quoted(text) for text in texts[:most]]
    if len(texts) > most:
        shown.append(f"{len(texts) - most:,} more")
    return f" {conjunction} ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def examples(chosen: Mask, describe: Callable[[int], str]) -> str:
    positions = np.flatnonzero(chosen)
    text = "; ".join(describe(int(position)) for position in positions[:_EXAMPLES])
    more = len(positions) - _EXAMPLES
    return f"{text}; and {more:,} more" if more > 0 else text
