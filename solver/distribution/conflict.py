"""Why there is no plan, in a form that a front end can put into its user's words."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

_MOST_NAMED = 5


@dataclass(frozen=True)
class Wording:
    """How to write a depot (or satellite) or a customer, given its position, and a quantity."""

    depot: Callable[[int], str] | None = None
    """By default "depot 3" or "satellite 3"."""
    customer: Callable[[int], str] = "customer {}".format
    quantity: Callable[[float], str] = "{:,.10g}".format


@dataclass(frozen=True)
class Conflict:
    """A sentence with slots: `{depots}`, `{customers}`, `{quantity[n]}` and `{kind}`."""

    template: str
    kind: str = "depot"
    """What the tours start from: "depot" or "satellite"."""
    depots: tuple[int, ...] = ()
    customers: tuple[int, ...] = ()
    quantity: tuple[float, ...] = ()
    proven: bool = True
    """False where the search stopped before it found a plan, so one may yet exist."""

    def describe(self, wording: Wording | None = None) -> str:
        words = wording or Wording()
        return self.template.format(
            kind=self.kind,
            depots=_first_few(self.depots, words.depot or f"{self.kind} {{}}".format),
            customers=_first_few(self.customers, words.customer),
            quantity=list(map(words.quantity, self.quantity)),
        )

    def __str__(self) -> str:
        return self.describe()


def _first_few(positions: Sequence[int], name: Callable[[int], str]) -> str:
    named, others = positions[:_MOST_NAMED], positions[_MOST_NAMED:]
    return ", ".join(map(name, named)) + (f" and {len(others):,} more" if others else "")
