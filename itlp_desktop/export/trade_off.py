"""A trade-off as tables."""

import numpy as np

from itlp_desktop.export.table import Column, Table
from itlp_desktop.study.tradeoff.outcome import TradeOff


def plans_table(trade_off: TradeOff) -> Table:
    """By rising investment. Sites are given by their ids."""
    points, units, ids = trade_off.points, trade_off.study.units, trade_off.study.sites.ids
    money = f"({units.currency}/{units.period})"
    links = [
        None if p.links is None else "; ".join(f"{ids[a]} - {ids[b]}" for a, b in p.links)
        for p in points
    ]
    columns = (
        Column("investment", [p.investment for p in points], f"Investment {money}", "whole"),
        Column("transport_cost", [p.transport_cost for p in points], f"Transport {money}", "whole"),
        Column("total_cost", [p.total_cost for p in points], f"Total cost {money}", "whole"),
        Column(
            "least_total_cost",
            (np.arange(len(points)) == trade_off.cheapest).astype(int),
            "Least total cost",
        ),
        Column("return_on_step", trade_off.returns, "Return on the step", "price"),
        Column(
            "intermodal_share", [p.intermodal_share for p in points], "Intermodal share", "share"
        ),
        Column("co2_tonnes", [p.co2 for p in points], f"CO2 (t/{units.period})", "whole"),
        Column("terminals", [len(p.open_sites) for p in points], "Terminals"),
        Column("open_sites", ["; ".join(ids[s] for s in p.open_sites) for p in points], "Site ids"),
        Column("links", links, "Links chosen"),
    )
    return Table("trade_off", columns)


def site_budgets_table(trade_off: TradeOff) -> Table:
    """A row for each range of budgets in which a site is open. The last range has no end."""
    sites, units = trade_off.study.sites, trade_off.study.units
    money = f"({units.currency}/{units.period})"
    rows = [(row, *span) for row in trade_off.site_budgets for span in row.ranges]
    columns = (
        Column("site_id", [sites.ids[row.site] for row, _, _ in rows], "Site id"),
        Column("name", [sites.names[row.site] for row, _, _ in rows], "Site"),
        Column("open_from", [start for _, start, _ in rows], f"Open from {money}", "whole"),
        Column("open_below", [end for _, _, end in rows], f"Open below {money}", "whole"),
        Column("safe_from", [row.safe_from for row, _, _ in rows], f"Safe from {money}", "whole"),
    )
    return Table("site_budgets", columns)


def bound_table(trade_off: TradeOff) -> Table:
    units, curve = trade_off.study.units, trade_off.bound_curve
    money = f"({units.currency}/{units.period})"
    columns = (
        Column("investment", [x for x, _ in curve], f"Investment {money}", "whole"),
        Column("transport_cost", [y for _, y in curve], f"Least transport cost {money}", "whole"),
    )
    return Table("trade_off_bound", columns)
