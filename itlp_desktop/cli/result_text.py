"""A result for reading in a terminal."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from rich.console import Console
from rich.table import Table

from itlp_desktop.cli.printing import grid_of, print_trimmed, table_of, text
from itlp_desktop.study.result import Result
from itlp_desktop.study.units import co2, number, percent

if TYPE_CHECKING:
    from itlp_desktop.study.explain import Explanation


def print_result(result: Result, explanations: "Sequence[Explanation]") -> None:
    print_trimmed(lambda console: _write(console, result, explanations))


def _write(console: Console, result: Result, explanations: "Sequence[Explanation]") -> None:
    study = result.study
    heading = f"{result.built}. {result.proof}."
    console.print(text(heading, "bold"), soft_wrap=True)
    if result.why_empty:
        console.print(text(result.why_empty), soft_wrap=True)
    modelled = ", with modelled demand" if study.dataset.demand.modelled else ""
    growth = study.scenario.forecast.demand_growth
    grown = f", at {growth:+g} % demand" if growth else ""
    console.print(text(f"\nPer {study.units.period}{modelled}{grown}:"))
    console.print(grid_of(_money(result), right=True))
    console.print()
    console.print(grid_of(_freight(result)))
    if result.open_sites:
        console.print()
        console.print(_terminals(result))
    if result.chosen_links:
        console.print()
        console.print(_links(result))
    for about in explanations:
        console.print(text(f"\n{about.title}", "bold"))
        console.print(text(about.summary), soft_wrap=True)
        console.print(grid_of((f"  {label}", value) for label, value in about.facts))


def _money(result: Result) -> list[tuple[str, ...]]:
    money = result.study.units.exact_money
    rows: list[tuple[str, ...]] = [("Total cost", money(result.total_cost))]
    rows += [(f"  {label}", money(part)) for label, part in result.costs.labelled() if part]
    if result.road_only_cost is None:
        return [*rows, ("Road only", "impossible", "some freight has no road")]
    saving = result.road_only_cost - result.total_cost
    return [
        *rows,
        ("Road only", money(result.road_only_cost)),
        (
            "Saving" if round(saving, 2) >= 0 else "Extra cost",
            money(abs(saving)),
            percent(abs(result.saving_share or 0.0)),
        ),
    ]


def _freight(result: Result) -> list[tuple[str, str]]:
    split, units = result.split, result.study.units
    emitted = co2(result.co2)
    if result.road_only_co2 is not None:
        emitted += f", against {co2(result.road_only_co2)} by road only"
    return [
        ("By road", f"{units.amount(split.road_quantity)}, {units.haulage(split.road_haulage)}"),
        (
            "Intermodal",
            f"{units.amount(split.intermodal_quantity)} ({percent(split.intermodal_share)}), "
            f"{units.haulage(split.rail_haulage)} by rail, "
            f"{units.haulage(split.drayage_haulage)} of drayage",
        ),
        ("Emissions", emitted),
    ]


def _terminals(result: Result) -> Table:
    terminals, sites, units = result.terminals, result.study.sites, result.study.units
    table = table_of(
        ("Id", "Terminal"),
        (f"Throughput ({units.quantity})", "Used", f"Fixed cost ({units.currency})", "Zones"),
    )
    for row, site in enumerate(terminals.site):
        cells = (
            sites.ids[site],
            sites.names[site],
            number(terminals.throughput[row]),
            "no limit"
            if math.isinf(terminals.capacity[row])
            else percent(terminals.utilisation[row]),
            "existing" if sites.rules[site] == "existing" else number(terminals.fixed_cost[row]),
            str(terminals.zones_served[row]),
        )
        table.add_row(*map(text, cells))
    return table


def _links(result: Result) -> Table:
    links, names, units = result.links, result.study.sites.names, result.study.units
    table = table_of(
        ("Link between", "and"),
        (f"Load ({units.quantity})", "Length (km)", f"Fixed cost ({units.currency})"),
    )
    for row, (start, end) in enumerate(zip(links.start, links.end, strict=True)):
        figures = number(links.quantity[row]), number(links.km[row], 2), number(links.cost[row])
        table.add_row(*map(text, (names[start], names[end], *figures)))
    return table
