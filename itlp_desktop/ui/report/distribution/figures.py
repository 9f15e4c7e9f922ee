"""A distribution plan in detail: its costs, fleets, depots and tours."""

import math
from collections.abc import Sequence

from itlp_desktop.export.distribution.layers import drops_of
from itlp_desktop.study.distribution.result import DistributionResult, Trip
from itlp_desktop.study.units import Units, counted, number, percent
from itlp_desktop.ui.report.blocks import caption, heading, kept_with_next, paragraph
from itlp_desktop.ui.report.lettering import CELL, STRONG_CELL
from itlp_desktop.ui.report.pages import Block
from itlp_desktop.ui.report.rows import RULE_REMARKS, SHARE_COLUMNS, by_falling_load, share_rows
from itlp_desktop.ui.report.tables import Row, table


def costs(result: DistributionResult) -> list[Block]:
    units = result.study.units
    rows = share_rows([part for part in result.costs.labelled() if part[1]], _money)
    rows.append(("Total cost", _money(result.total_cost), "", ""))
    headings = ("Cost", f"{units.currency} per {units.period}", "Share", "")
    return heading("The figures") + table(headings, rows, "<>><", [len(rows) - 1], SHARE_COLUMNS)


def fleets(result: DistributionResult) -> list[Block]:
    units = result.study.units
    rows = [
        (name, f"{len(trips):,}", *_figures(trips), number(sum(x.co2_kg for x in trips)))
        for name, trips in (("Vehicles", result.tours), ("Trucks", result.trunk_tours))
        if trips
    ]
    headings = ("Fleet", "Used", *_headings(units), "CO2 (kg)")
    return kept_with_next(table(headings, rows, "<>>>>>>>")) + caption(
        f"Per {units.period}. A fleet's cost includes its driving. The fill is the share of the "
        "capacity used on setting out. Each figure is rounded on its own."
    )


def busiest_first(result: DistributionResult) -> list[int]:
    """The rows of `result.depots`."""
    names = [result.study.sites.names[site] for site in result.depots.site]
    return by_falling_load(result.depots.load, names)


def depots(result: DistributionResult) -> list[Block]:
    figures, study, cost = result.depots, result.study, result.depots.cost
    sites, units, noun = study.sites, study.units, study.site_noun
    rows: list[Row] = []
    for row in busiest_first(result):
        site, unlimited = figures.site[row], math.isinf(figures.capacity[row])
        rows.append(
            (
                sites.names[site] + RULE_REMARKS.get(sites.rules[site], ""),
                sites.ids[site],
                *map(number, (figures.customers[row], figures.tours[row])),
                *map(number, (figures.load[row], figures.capacity[row])),
                "" if unlimited else percent(figures.utilisation[row]),
                _money(cost[row]),
            )
        )
    summed = (figures.customers, figures.tours, figures.load, figures.capacity)
    totals = (number(column.sum()) for column in summed)
    rows.append((counted(len(rows), noun), "", *totals, "", _money(cost.sum())))
    headings = (
        *(noun.capitalize(), "Id", "Customers", "Tours"),
        *(f"Load ({units.quantity})", f"Capacity ({units.quantity})", "Used"),
        f"Cost ({units.currency})",
    )
    lead_in = f"Per {units.period}. The cost of a {noun} is its opening, handling and tours."
    return heading(f"The {noun}s", lead_in) + table(headings, rows, "<<>>>>>>", [len(rows) - 1])


def tours(result: DistributionResult) -> list[Block]:
    study = result.study
    homes = [study.sites.names[tour.depot] for tour in result.tours]
    lead_in = "A vehicle drives one tour. The report ends with the stops of each, in driving order."
    listing = _listing(result.tours, "tour", study.site_noun.capitalize(), homes, study.units)
    return heading("The tours", lead_in) + listing


def trunk_tours(result: DistributionResult) -> list[Block]:
    study, trips = result.study, result.trunk_tours
    if not trips:
        return []
    drops = [drops_of(trip, study) for trip in trips]
    lead_in = "A truck drives one trunk tour. Several trucks may supply one satellite."
    listing = _listing(trips, "trunk tour", "Drops, in driving order", drops, study.units)
    return heading("The trunk tours", lead_in) + listing


def stops(result: DistributionResult) -> list[Block]:
    names = result.study.place_names
    blocks = heading(
        "The stops of each tour",
        "In driving order. The exported workbook adds the quantities and distances, stop by stop.",
    )
    for tour in result.tours:
        home, *visited, _ = (names[place] for place in tour.places)
        blocks += kept_with_next(paragraph(f"{tour.label}, from {home}", STRONG_CELL, 8, most=2))
        blocks += paragraph("; ".join(visited), CELL, space=0)
    return blocks


def _listing(
    trips: Sequence[Trip], noun: str, about: str, remarks: Sequence[str], units: Units
) -> list[Block]:
    rows = [
        (str(position), remark, *_figures([trip]))
        for position, (trip, remark) in enumerate(zip(trips, remarks, strict=True), 1)
    ]
    rows.append(("All", counted(len(trips), noun), *_figures(trips)))
    return table((noun.capitalize(), about, *_headings(units)), rows, "<<>>>>>", [len(trips)])


def _headings(units: Units) -> tuple[str, ...]:
    return "Stops", f"Load ({units.quantity})", "Fill", "Length (km)", f"Cost ({units.currency})"


def _figures(trips: Sequence[Trip]) -> tuple[str, ...]:
    """Under `_headings`: sums over the trips, and their mean fill."""
    fill = math.fsum(trip.fill for trip in trips) / len(trips)
    return (
        f"{sum(len(trip.stops) for trip in trips):,}",
        number(math.fsum(trip.load for trip in trips)),
        percent(fill) if fill else "",
        f"{math.fsum(trip.km for trip in trips):,.1f}",
        _money(math.fsum(trip.cost for trip in trips)),
    )


def _money(amount: float) -> str:
    """To the cent, since a tour costs little and its column should line up."""
    return f"{amount:,.2f}"
