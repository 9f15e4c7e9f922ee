"""A figure for each place, such as its capacity: from a column, or one number for all."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from itlp_desktop.data import words
from itlp_desktop.data.dataset import Floats
from itlp_desktop.data.numerals import read_numbers, spelled_number
from itlp_desktop.data.reading import NO_COLUMN, Reading, counted, examples, find_name, quoted
from itlp_desktop.data.roster import Roster
from itlp_desktop.data.table import Mask, cell_text

DEFAULT = "Use the study's default"
_STAND_INS = {"default": np.nan, "unlimited": np.inf, "zero": 0.0, "drop": np.nan}


@dataclass(frozen=True)
class Figure:
    topic: str
    columns: tuple[str, ...]
    """The squashed names of the columns that are taken unasked, likeliest first."""
    hints: frozenset[str]
    """Words in the name of a column that is worth pointing out."""
    blank_means: Mapping[str, str]
    """The answers for a blank cell, with their wording, apart from leaving the row out."""
    doubts_zero: bool = False
    """Whether users also write 0 for "unknown" or "no limit"."""
    whole: bool = False
    vague_names: frozenset[str] = frozenset()
    """As `hints`, for words that count only as the whole name."""

    @property
    def name(self) -> str:
        return self.topic.replace("-", " ")

    def allows(self, values: Floats) -> Mask:
        finite = np.isfinite(values) | ("unlimited" in self.blank_means)
        return (values >= 0) & finite & ((values == np.floor(values)) | (not self.whole))


FIXED_COST = Figure(
    "fixed-cost", ("fixedcost",), words.COST, {"default": DEFAULT, "zero": "Zero: free to open"}
)
CAPACITY = Figure(
    "capacity",
    ("capacity",),
    frozenset({"cap", "capacite", "kapazitat"}),
    {"default": DEFAULT, "unlimited": "Unlimited", "zero": "Zero: no traffic"},
    doubts_zero=True,
)


def read_figure(
    reading: Reading, roster: Roster, figure: Figure, given: str | float | None
) -> tuple[Floats, Mask]:
    """Each place's figure, NaN where the study's default applies, and which places to keep."""
    names = {words.squashed(name): name for name in reversed(roster.table.columns)}
    guess = next((names[stem] for stem in figure.columns if stem in names), NO_COLUMN)
    chosen = choose_figure(reading, roster, figure, given, guess)
    if chosen is None and reading.answer(figure.topic) is None:
        _point_out_similar(reading, roster, figure)
    return figure_values(reading, roster, figure, chosen)


def choose_figure(
    reading: Reading,
    roster: Roster,
    figure: Figure,
    given: str | float | None,
    guess: str | None,
    question: str = "",
) -> str | float | None:
    """A column, one number for all, or None for the study's default."""
    topic, columns = figure.topic, roster.table.columns
    number = given if isinstance(given, int | float) and reading.answer(topic) is None else None
    # The one figure for all terminal sites is a setting of the scenario, so it is not typed here.
    typed = reading.request.kind != "terminals"
    if number is not None and not typed:
        return number
    choices = {NO_COLUMN: DEFAULT} if "default" in figure.blank_means else {}
    choices |= {name: name for name in columns}

    def is_figure(text: str) -> bool:
        return not find_name(text, choices) and bool(figure.allows(np.array(_typed(text))))

    chosen = reading.decide(
        topic,
        figure.name.capitalize(),
        choices,
        guess=guess if number is None else f"{number:.15g}",
        question=question,
        accept=is_figure if typed else None,
        other=f"one number for all {roster.kind.noun}s" if typed else "",
    )
    if number is None and chosen in choices:
        return chosen if chosen in columns else None
    number = _typed(chosen) if number is None else number
    shown = "unlimited" if math.isinf(number) else f"{number:,.15g}"
    reading.note(f"the {figure.name} of every {roster.kind.noun} is {shown}.")
    return number


def figure_values(
    reading: Reading, roster: Roster, figure: Figure, chosen: str | float | None
) -> tuple[Floats, Mask]:
    """The figures that `choose_figure` stands for, and which places to keep."""
    table, noun = roster.table, roster.kind.noun
    if not isinstance(chosen, str):
        for_all = np.nan if chosen is None else float(chosen)
        return np.full(len(table), for_all), np.ones(len(table), dtype=bool)
    cells, column = table.columns[chosen], f"column {quoted(chosen)}"
    values, blank = read_numbers(reading, cells, column)
    kept = reading.leave_out(
        f"bad-{figure.topic}",
        f"a negative{', fractional' if figure.whole else ''} or unreadable {figure.name}",
        ~figure.allows(values) & ~blank,
        lambda row: f"{quoted(cell_text(cells[row]))} in {table.place(row)}",
        f"Correct {column}",
    )
    doubtful = blank | ((values == 0) & figure.doubts_zero)
    if doubtful.any():
        fault = f"blank {'or zero ' if figure.doubts_zero else ''}{figure.name}"
        choices = {**figure.blank_means, "drop": f"Leave these {noun}s out"}
        found = f"{counted(doubtful.sum(), noun)} with a {fault} in {column}"
        question = f"{found}: {examples(doubtful, table.place)}. What does that mean?"
        topic = f"blank-{figure.topic}"
        meaning = reading.decide(topic, fault.capitalize(), choices, question=question)
        reading.note(f"{found}: {choices[meaning].lower()}.")
        values[doubtful] = _STAND_INS[meaning]
        kept &= ~doubtful | (meaning != "drop")
    return values, kept


def _typed(text: str) -> float:
    """A comma that cannot group thousands is a decimal comma. NaN for what is no number."""
    number = spelled_number(text.strip(), ".")
    return spelled_number(text.strip(), ",") if math.isnan(number) else number


def _point_out_similar(reading: Reading, roster: Roster, figure: Figure) -> None:
    similar = [
        name
        for name in roster.table.columns
        if figure.columns[0] in words.squashed(name)
        or words.squashed(name) in figure.vague_names
        or words.mentions(name, figure.hints)
    ]
    if similar:
        reading.note(
            f"the {figure.name} is the study's default; choose {quoted(similar[0])} or another "
            f"column if it holds each {roster.kind.noun}'s own."
        )
