"""Why there is no plan, in a form that a front end can put into its user's words."""

from collections.abc import Callable
from dataclasses import dataclass

from solver.refusals import first_few, plain_number


@dataclass(frozen=True)
class Wording:
    """How to write a site or zone, given its position, and an amount."""

    site: Callable[[int], str] = "site {}".format
    zone: Callable[[int], str] = "zone {}".format
    money: Callable[[float], str] = plain_number
    quantity: Callable[[float], str] = plain_number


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
            sites=first_few([words.site(site) for site in self.sites]),
            pairs=first_few([f"{words.zone(i)} to {words.zone(j)}" for i, j in self.pairs]),
            money=[words.money(amount) for amount in self.money],
            quantity=[words.quantity(amount) for amount in self.quantity],
        )

    def __str__(self) -> str:
        return self.describe()
