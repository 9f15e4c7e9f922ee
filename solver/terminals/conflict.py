"""Why there is no plan, in a form that a front end can put into its user's words."""

from collections.abc import Callable
from dataclasses import dataclass

_MOST_NAMED = 5


def _number(value: float) -> str:
    return f"{value:,.10g}"


@dataclass(frozen=True)
class Wording:
    """How to write a site or zone, given its position, and an amount."""

    site: Callable[[int], str] = "site {}".format
    zone: Callable[[int], str] = "zone {}".format
    money: Callable[[float], str] = _number
    quantity: Callable[[float], str] = _number


@dataclass(frozen=True)
class Conflict:
    """A sentence with slots: `{sites}`, `{pairs}`, `{money[n]}` and `{quantity[n]}`."""

    template: str
    sites: tuple[int, ...] = ()
    pairs: tuple[tuple[int, int], ...] = ()
    """Origin and destination zones."""
    money: tuple[float, ...] = ()
    quantity: tuple[float, ...] = ()
    proven: bool = True
    """False where the search stopped before it found a plan, so one may yet exist."""

    def describe(self, wording: Wording | None = None) -> str:
        words = wording or Wording()
        return self.template.format(
            sites=_listed([words.site(site) for site in self.sites]),
            pairs=_listed([f"{words.zone(i)} to {words.zone(j)}" for i, j in self.pairs]),
            money=[words.money(amount) for amount in self.money],
            quantity=[words.quantity(amount) for amount in self.quantity],
        )

    def __str__(self) -> str:
        return self.describe()


def _listed(names: list[str]) -> str:
    unnamed = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" and {unnamed:,} more" if unnamed > 0 else "")
