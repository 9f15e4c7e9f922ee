"""An explanation, in words and figures ready to show."""

from dataclasses import dataclass

Fact = tuple[str, str]


@dataclass(frozen=True)
class Explanation:
    title: str
    summary: str
    facts: tuple[Fact, ...]
    """Labels with their values."""
    cost_change: float | None = None
    """For a site or chosen link: the change in total cost if it is switched; inf if impossible."""
