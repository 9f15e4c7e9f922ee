"""Tours for reading in a terminal."""

import math
from collections.abc import Iterable, Iterator

from rich.console import Console
from rich.table import Table

from itlp_desktop.cli.printing import grid_of, print_trimmed, table_of, text
from itlp_desktop.cli.routing.answer import RouteAnswer
from itlp_desktop.study.distribution.result import (
    DistributionCosts,
    DistributionResult,
    plan_in_words,
)
from itlp_desktop.study.units import counted, km, number, percent


def print_plan(answer: RouteAnswer) -> None:
    print_trimmed(lambda console: _Page(answer).write(console))


class _Page:
    def __init__(self, answer: RouteAnswer) -> None:
        self._answer, self._plan, units = answer, answer.plan, answer.units
        self._noun = "satellite" if answer.two_echelons else "depot"
        self._money = units.exact_money if units else "{:,.2f}".format
        self._load, self._length, self._cost = (
            (f"Load ({units.quantity})", "Length (km)", f"Cost ({units.currency})")
            if units
            else ("Load", "Length", "Cost")
        )

    def write(self, console: Console) -> None:
        built = plan_in_words(self._plan, self._answer.two_echelons)
        console.print(text(f"Best plan found: {built}.\n", "bold"), soft_wrap=True)
        if self._answer.units:
            console.print(text(f"Per {self._answer.units.period}:"))
        for table in self._tables():
            console.print(table)
            console.print()

    def _tables(self) -> Iterator[Table]:
        parts = DistributionCosts(**vars(self._plan.costs)).labelled()
        rows = [("Total cost", self._money(self._plan.total_cost))]
        rows += [(f"  {label}", self._money(part)) for label, part in parts if part]
        yield grid_of(rows, right=True)
        if self._answer.result:
            yield grid_of(_totals(self._answer.result))
        yield self._depots()
        if self._plan.trunk_tours:
            yield self._trunk_tours()
        yield self._tours()

    def _depots(self) -> Table:
        named = (
            ("Id", self._noun.capitalize()) if self._answer.result else (self._noun.capitalize(),)
        )
        figures = ("Tours", "Customers", self._load, "Used", f"Opening c{self._cost[1:]}")
        table = table_of(named, figures)
        for row in self._answer.depot_rows():
            limited = 0 < row["capacity"] < math.inf
            cells = (
                *(str(row["id"]), row["name"])[: len(named)],
                str(row["tours"]),
                str(row["customers"]),
                number(row["load"]),
                percent(row["load"] / row["capacity"]) if limited else "-",
                f"{row['opening_cost']:,.2f}",
            )
            table.add_row(*map(text, cells))
        return table

    def _tours(self) -> Table:
        answer = self._answer
        rows = (
            (
                (answer.depot_name(tour.depot),),
                (tour.load, tour.length, tour.cost),
                map(answer.customer_name, tour.customers),
            )
            for tour in self._plan.tours
        )
        return self._trips(("Tour", self._noun.capitalize()), rows)

    def _trunk_tours(self) -> Table:
        rows = (
            (
                (),
                (sum(tour.loads), tour.length, tour.cost),
                (
                    f"{self._answer.depot_name(satellite)} ({number(load)})"
                    for satellite, load in zip(tour.satellites, tour.loads, strict=True)
                ),
            )
            for tour in self._plan.trunk_tours
        )
        return self._trips(("Trunk tour",), rows)

    def _trips(
        self,
        titles: tuple[str, ...],
        rows: Iterable[tuple[tuple[str, ...], tuple[float, float, float], Iterable[str]]],
    ) -> Table:
        table = table_of(titles, (self._load, self._length, self._cost))
        table.add_column("Stops", overflow="fold")
        for serial, (start, (load, length, cost), stops) in enumerate(rows, 1):
            figures = number(load), f"{length:,.1f}", f"{cost:,.2f}"
            table.add_row(*map(text, (str(serial), *start, *figures, ", ".join(stops))))
        return table


def _totals(result: DistributionResult) -> list[tuple[str, str]]:
    units = result.study.units
    customers = counted(len(result.study.demand), "customer")
    delivered = f"{units.amount(result.delivered)} to {customers}"
    if result.unit_cost is not None:
        delivered += f", at {units.unit_cost(result.unit_cost)}"
    if growth := result.study.scenario.forecast.demand_growth:
        delivered += f", at {growth:+g} % demand"
    rows = [("Delivered", delivered), ("Vehicles", _driving(result.tour_km, result.fill))]
    if result.trunk_tours:
        rows.append(("Trucks", _driving(result.trunk_km, result.trunk_fill)))
    return [*rows, ("Emissions", f"{number(result.co2_kg)} kg CO2")]


def _driving(length: float, fill: float) -> str:
    return f"{km(length)}, leaving {percent(fill)} full" if fill else km(length)
