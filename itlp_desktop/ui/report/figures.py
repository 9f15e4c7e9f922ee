"""The plan in detail: its costs, its freight, its terminals and links, and the runners-up."""

import math

from itlp_desktop.study.result import Result
from itlp_desktop.study.units import co2, counted, listed, number, percent
from itlp_desktop.ui.report.blocks import caption, heading, kept_with_next
from itlp_desktop.ui.report.pages import Block
from itlp_desktop.ui.report.rows import (
    RULE_REMARKS,
    SHARE_COLUMNS,
    amount_text,
    by_falling_load,
    share_rows,
)
from itlp_desktop.ui.report.tables import Row, table

_BUSIEST_LINKS = 10
_RUNNERS_UP = 5


def costs(result: Result) -> list[Block]:
    units = result.study.units
    rows = share_rows([part for part in result.costs.labelled() if part[1]])
    rows.append(("Total cost", amount_text(result.total_cost), "", ""))
    total = len(rows) - 1
    if result.road_only_cost is not None and result.saving is not None:
        label = "Saving" if round(result.saving) >= 0 else "Extra cost"
        rows.append(("Everything by road", amount_text(result.road_only_cost), "", ""))
        rows.append(
            (label, amount_text(abs(result.saving)), percent(abs(result.saving_share or 0)), "")
        )
    headings = ("Cost", f"{units.currency} per {units.period}", "Share", "")
    return [
        *heading("The figures"),
        *table(headings, rows, "<>><", (total, total + 2), SHARE_COLUMNS),
    ]


def freight(result: Result) -> list[Block]:
    units, split = result.study.units, result.split
    quantities = [("Road", split.road_quantity), ("Intermodal", split.intermodal_quantity)]
    legs = [
        ("Road", split.road_haulage),
        ("Drayage", split.drayage_haulage),
        ("Rail", split.rail_haulage),
    ]
    emitted = f"The plan emits {co2(result.co2)} per {units.period}"
    if result.road_only_co2 is not None:
        emitted += f", against {co2(result.road_only_co2)} with everything by road"
    blocks = []
    for what, unit, parts in (("Freight", "", quantities), ("Haulage", "-km", legs)):
        headings = (what, f"{units.quantity}{unit} per {units.period}", "Share", "")
        blocks += table(headings, share_rows(parts), "<>><", shares=SHARE_COLUMNS)
    return kept_with_next(blocks) + caption(f"{emitted}. Each figure is rounded on its own.")


def busiest_first(result: Result) -> list[int]:
    """The rows of `result.terminals`."""
    names = [result.study.sites.names[site] for site in result.terminals.site]
    return by_falling_load(result.terminals.throughput, names)


def terminals(result: Result) -> list[Block]:
    if not result.open_sites:
        return []
    figures, sites, units = result.terminals, result.study.sites, result.study.units
    rows: list[Row] = []
    for row in busiest_first(result):
        site, unlimited = figures.site[row], math.isinf(figures.capacity[row])
        rows.append(
            (
                sites.names[site] + RULE_REMARKS.get(sites.rules[site], ""),
                sites.ids[site],
                number(figures.throughput[row]),
                number(figures.capacity[row]),
                "" if unlimited else percent(figures.utilisation[row]),
                number(figures.fixed_cost[row]),
                str(figures.zones_served[row]),
            )
        )
    totals = map(number, (figures.throughput.sum(), figures.capacity.sum()))
    count = counted(len(rows), "terminal")
    rows.append((count, "", *totals, "", number(figures.fixed_cost.sum()), ""))
    headings = (
        "Terminal",
        "Id",
        f"Throughput ({units.quantity})",
        f"Capacity ({units.quantity})",
        "Used",
        f"Fixed cost ({units.currency})",
        "Zones served",
    )
    lead_in = f"Per {units.period}. Throughput counts what arrives and what departs by rail."
    return heading("The terminals", lead_in) + table(headings, rows, "<<>>>>>", [len(rows) - 1])


def links(result: Result) -> list[Block]:
    """All that are built or, where all terminals are connected, the busiest."""
    rail, names, units = result.links, result.study.sites.names, result.study.units
    chosen, count = result.chosen_links is not None, len(rail.start)
    if not count:
        return []
    shown = count if chosen else min(count, _BUSIEST_LINKS)
    headings = ["Between", "And", "Length (km)", f"Freight ({units.quantity})"]
    rows = [
        [names[rail.start[i]], names[rail.end[i]], number(rail.km[i], 2), number(rail.quantity[i])]
        for i in range(shown)
    ]
    lead_in = f"Per {units.period}, both directions together. "
    if chosen:
        headings.append(f"Fixed cost ({units.currency})")
        rows = [[*row, number(cost)] for row, cost in zip(rows, rail.cost, strict=True)]
        lead_in += f"The plan builds {counted(count, 'link')}."
    else:
        lead_in += "Trains may run between any two terminals."
        lead_in += f" The busiest {shown} of {count:,} links:" if shown < count else ""
    align = "<<" + ">" * (len(headings) - 2)
    return heading("The rail links", lead_in) + table(headings, rows, align)


def runners_up(result: Result) -> list[Block]:
    names, units = result.study.sites.names, result.study.units
    own = frozenset(result.open_sites)
    # Where links are chosen, several layouts may share their terminals. The first is the best.
    others: dict[frozenset[int], float] = {}
    for other in result.alternatives:
        if other.open_sites and set(other.open_sites) != own and not other.estimated:
            others.setdefault(frozenset(other.open_sites), other.total_cost)
    rows = []
    for its, cost in list(others.items())[:_RUNNERS_UP]:
        changes = [
            f"{word} {listed([names[site] for site in sorted(sites)], 4)}"
            for word, sites in (("with", its - own), ("without", own - its))
            if sites
        ]
        change, extra = "; ".join(changes), cost - result.total_cost
        rows.append((change[0].upper() + change[1:], f"{len(its):,}", amount_text(extra)))
    if not rows:
        return []
    headings = ("Against the plan", "Terminals", f"Extra cost ({units.currency}/{units.period})")
    lead_in = "The next best layouts found. Where the extra cost is small, other aims can decide."
    return heading("The runners-up", lead_in) + table(headings, rows, "<>>")
