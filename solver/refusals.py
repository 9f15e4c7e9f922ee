"""What both solvers need to say why there is no plan."""

from collections.abc import Sequence

_MOST_NAMED = 5


class TooLargeError(ValueError):
    """The problem is beyond the stated limits; the message says how to shrink it."""


def first_few(names: Sequence[str]) -> str:
    unnamed = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" and {unnamed:,} more" if unnamed > 0 else "")


def plain_number(value: float) -> str:
    return f"{value:,.10g}"
