"""Why there is no plan, in a form that a front end can put into its user's words."""

from collections.abc import Callable
from dataclasses import dataclass

from solver.refusals import first_few, plain_number


@dataclass(frozen=True)
class Wording:
    """How to write a depot (or satellite) or a customer, given its position, and a quantity."""

    depot: Callable[[int], str] | None = None
    """By default "depot 3" or "satellite 3"."""
    customer: Callable[[int], str] = "customer {}".format
    quantity: Callable[[float], str] = plain_number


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
        depot = words.depot or f"{self.kind} {{}}".format
        return self.template.format(
            kind=self.kind,
            depots=first_few(list(map(depot, self.depots))),
            customers=first_few(list(map(words.customer, self.customers))),
            quantity=list(map(words.quantity, self.quantity)),
        )

    def __str__(self) -> str:
        return self.describe()
