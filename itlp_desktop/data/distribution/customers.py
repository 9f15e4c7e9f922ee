"""Customers and what each of them is brought."""

import numpy as np

from itlp_desktop.data import labels, limits, words
from itlp_desktop.data.crs import outlying
from itlp_desktop.data.distribution.dataset import Customers
from itlp_desktop.data.figures import Figure, choose_figure, figure_values
from itlp_desktop.data.numerals import is_numeric
from itlp_desktop.data.reading import Reading, listed, quoted
from itlp_desktop.data.roster import PlaceKind, Roster, read_roster
from itlp_desktop.data.table import Table

_CUSTOMER = PlaceKind(
    "customer",
    limits.CUSTOMERS,
    words.CUSTOMER,
    words.ZONE | words.DEPOT | words.ADDRESS | words.LOAD | words.DELIVERY,
    repeats_add_up=True,
)
_DEMAND = Figure(
    "demand", ("demand",), words.LOAD, {"zero": "Visit them with nothing"}, doubts_zero=True
)


def read_customers(reading: Reading, table: Table) -> Customers:
    roster = read_roster(reading, table, _CUSTOMER)
    lonlat = roster.locate(reading)
    roster.note_strays(reading, outlying(lonlat, lonlat))
    demand, kept = figure_values(reading, roster, _DEMAND, _choose_demand(reading, roster))
    if not (demand[kept] > 0).any():
        raise reading.error(
            "no customer has any demand. Choose another column, or give one number for all."
        )
    roster = roster.take(kept)
    rows, customer = np.unique(labels.first_rows(list(roster.ids)), return_inverse=True)
    return Customers(
        tuple(roster.ids[row] for row in rows),
        tuple(roster.names[row] for row in rows),
        lonlat[kept][rows],
        np.bincount(customer, demand[kept]).astype(np.float64),
    )


def _choose_demand(reading: Reading, roster: Roster) -> str | float | None:
    columns = roster.table.columns
    in_use = {reading.decisions[t].value for t in ("id", "x", "y") if t in reading.decisions}
    free = [name for name in columns if name not in in_use]
    numeric = [name for name in free if is_numeric(columns[name])]
    likely = (
        [name for name in free if words.squashed(name) in words.NEED]
        or words.named_like(numeric, words.NEED)
        or [name for name in numeric if words.mentions(name, words.LOAD)]
    )
    question = "which column holds the demand?"
    if likely:
        question += f" It could be {listed(likely, 'or')}."
    given, guess = reading.request.customer_demand, likely[0] if len(likely) == 1 else None
    question += " Or give one number for all customers."
    chosen = choose_figure(reading, roster, _DEMAND, given, guess, question)
    guessed = isinstance(chosen, str) and reading.answer("demand") is None
    if guessed and guess and words.squashed(guess) != "demand":
        reading.note(f"the demand is taken from column {quoted(guess)}.")
    return chosen
