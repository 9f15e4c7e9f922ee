"""What the tables of costs and of open sites have in common, whatever the kind of study."""

from collections.abc import Callable, Sequence

from itlp_desktop.data.dataset import Floats
from itlp_desktop.study.units import number, percent
from itlp_desktop.ui.report.tables import Bar, Row
from itlp_desktop.ui.theme import GREY, PART_COLOURS

SHARE_COLUMNS = (0.25, 0.25, 0.13, 0.37)
RULE_REMARKS = {"open": " (required)", "existing": " (existing)"}


def share_rows(
    parts: list[tuple[str, float]], write: Callable[[float], str] | None = None
) -> list[Row]:
    total = sum(amount for _, amount in parts) or 1.0
    write = write or amount_text
    return [
        (name, write(x), percent(x / total), Bar(x / total, PART_COLOURS.get(name, GREY)))
        for name, x in parts
    ]


def amount_text(amount: float) -> str:
    return number(amount, 4) if abs(amount) >= 0.005 else "0"


def by_falling_load(loads: Floats, names: Sequence[str]) -> list[int]:
    """Positions. Sites that are equally busy, as full ones are, go by name."""
    rounded: list[float] = loads.round(2).tolist()
    return sorted(range(len(names)), key=lambda row: (-rounded[row], names[row].casefold()))
