"""A trade-off for reading in a terminal, and as strict JSON with the user's ids."""

import math
import sys
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from itlp_desktop.cli.terminal import plain
from itlp_desktop.study.tradeoff import wording
from itlp_desktop.study.tradeoff.outcome import TradeOff
from itlp_desktop.study.units import number, percent

Json = dict[str, Any]


def print_trade_off(trade_off: TradeOff) -> None:
    units = trade_off.study.units
    rows = [("", "Investment", "Transport", "Total", "Return", "Intermodal", "CO2 (t)", "Open")]
    changes = ["Against the plan before"]
    for index, (point, rate) in enumerate(zip(trade_off.points, trade_off.returns, strict=True)):
        rows.append(
            (
                "*" if index == trade_off.cheapest else "",
                number(point.investment),
                number(point.transport_cost),
                number(point.total_cost),
                "" if rate is None else number(rate),
                percent(point.intermodal_share or 0.0),
                number(point.co2 or 0.0),
                str(len(point.open_sites)),
            )
        )
        changes.append(wording.change(trade_off, index))
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    modelled = ", with modelled demand" if trade_off.study.dataset.demand.modelled else ""
    lines = [
        *wording.summary(trade_off),
        f"\nIn {units.currency} per {units.period}{modelled}. * marks the least total cost.",
        f"The return is what each {units.currency} invested beyond the plan before saves.\n",
        *(
            "  ".join([*map(str.rjust, row, widths), change])
            for row, change in zip(rows, changes, strict=True)
        ),
        "\n" + ", ".join(f"{name}: {text}" for name, text in wording.measures(trade_off).items()),
    ]
    print(plain("\n".join(lines), sys.stdout))


def trade_off_as_json(trade_off: TradeOff, notes: Sequence[str]) -> Json:
    study, sites = trade_off.study, trade_off.study.sites
    return {
        "status": "complete" if trade_off.complete else "feasible",
        "points": [_point(trade_off, index) for index in range(len(trade_off.points))],
        "least_total_cost": trade_off.cheapest,
        "stages": [
            {"from_point": start, "to_point": end, "return": rate}
            for start, end, rate in trade_off.stages
        ],
        "bound_curve": [{"investment": x, "transport_cost": y} for x, y in trade_off.bound_curve],
        "measures": {
            "count": len(trade_off.points),
            "hypervolume": trade_off.hypervolume,
            "spacing": trade_off.spacing,
        },
        "sites": [
            {
                "id": sites.ids[site],
                "name": sites.names[site],
                "open_at": [[start, None if math.isinf(end) else end] for start, end in ranges],
                "safe_from": safe_from,
            }
            for site, ranges, safe_from in trade_off.site_budgets
        ],
        "settings": {**asdict(trade_off.settings), "seed": study.scenario.search.seed},
        "units": asdict(study.units),
        "modelled_demand": study.dataset.demand.modelled,
        "notes": [*study.dataset.notes, *notes],
        "seconds": trade_off.seconds,
    }


def no_front_as_json(reason: str, proven: bool) -> Json:
    return {"status": "infeasible", "points": [], "reason": reason, "proven": proven}


def _point(trade_off: TradeOff, index: int) -> Json:
    point, ids = trade_off.points[index], trade_off.study.sites.ids
    return {
        "investment": point.investment,
        "transport_cost": point.transport_cost,
        "total_cost": point.total_cost,
        "return_on_step": trade_off.returns[index],
        "intermodal_share": point.intermodal_share,
        "co2": point.co2,
        "open_sites": [ids[site] for site in point.open_sites],
        "links": None if point.links is None else [[ids[a], ids[b]] for a, b in point.links],
    }
