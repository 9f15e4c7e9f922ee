"""The id and name columns of a layer of zones or other places."""

import re

import numpy as np

from itlp_desktop.data import words
from itlp_desktop.data.numerals import is_numeric
from itlp_desktop.data.reading import Reading, quoted
from itlp_desktop.data.table import Mask, Positions, Table, distinct

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]")
_WHOLE_AS_DECIMAL = re.compile(r"\d+\.0")


def id_columns(table: Table, own_words: frozenset[str]) -> list[str]:
    """The columns named like an id, likeliest first. `own_words` are such as "zone" or "site"."""
    ranked = []
    for position, name in enumerate(table.columns):
        named = set(words.tokens(name))
        stem = words.squashed(name)
        own = stem in own_words or any(stem.removesuffix(word) in own_words for word in words.ID)
        if own or named & words.ID:
            # A column such as "country_code" is named like an id, but repeats itself.
            varied = variety(table, name) > 0.5
            if varied or stem == "id" or (own and stem not in own_words):
                ranked.append((not varied, stem not in words.ID and not own, position, name))
    return [name for *_, name in sorted(ranked)]


def variety(table: Table, column: str) -> float:
    """The share of rows with a value of their own: 1 for a column that could be an id."""
    return sum(value != "" for value in distinct(table.columns[column]).values) / len(table)


def name_column(table: Table, own_words: frozenset[str] = words.SITE) -> str | None:
    texts = [name for name, cells in table.columns.items() if not is_numeric(cells)]
    named = words.named_like(texts, words.NAME) or [
        name for name in texts if "name" in name.casefold()
    ]
    likely = named or words.named_like(texts, words.ZONE | own_words)
    best = max(likely, key=lambda name: variety(table, name), default=None)
    return best if best and variety(table, best) >= 0.5 else None


def read_names(
    reading: Reading, table: Table, ids: list[str], own_words: frozenset[str] = words.SITE
) -> tuple[str, ...]:
    guess = name_column(table, own_words)
    column = reading.optional_column("name", "Name", table, guess, "Use the ids")
    names = table.texts(column) if column else ids
    return tuple(_one_line(name) or own_id for name, own_id in zip(names, ids, strict=True))


def _one_line(text: str) -> str:
    return " ".join(_CONTROL_CHARACTERS.sub(" ", text).split())


def read_ids(reading: Reading, table: Table, column: str | None) -> tuple[list[str], Mask]:
    """Each row's id, which is its number if there is no column, and which rows have one."""
    ids = table.texts(column) if column else [str(row) for row in table.rows]
    ids = [_one_line(text) for text in ids]
    if all(_WHOLE_AS_DECIMAL.fullmatch(text) for text in ids if text):
        ids = [text.partition(".")[0] for text in ids]
    blank = np.array([not text for text in ids])
    if blank.all():
        raise reading.error(f"column {quoted(column or '')} is blank. Choose another for the ids.")
    return ids, reading.leave_out("blank-ids", "no id", blank, table.place, "Give them one")


def first_rows(ids: list[str]) -> Positions:
    """For each row, the first row that has its id."""
    first: dict[str, int] = {}
    return np.array([first.setdefault(text, row) for row, text in enumerate(ids)], dtype=np.intp)


def describe_repeat(table: Table, ids: list[str], first: Positions, row: int) -> str:
    return f"{quoted(ids[row])} in {table.place(row)}, as in {table.place(first[row])}"
