"""The plans of a trade-off as the columns of a table."""

import numpy as np

from itlp_desktop.study.tradeoff import wording
from itlp_desktop.study.tradeoff.outcome import TradeOff
from itlp_desktop.study.units import compact, number, percent
from itlp_desktop.ui.widgets.columns import Column, NumberColumn, TextColumn


def plan_columns(trade_off: TradeOff) -> list[Column]:
    points, units = trade_off.points, trade_off.study.units
    money = f"{units.currency} per {units.period}"
    mark = " (est.)" if any(point.estimated for point in points) else ""

    def values(name: str) -> np.ndarray:
        return np.array([getattr(point, name) for point in points], float)

    def total(cost: float) -> str:
        return ("* " if cost == points[trade_off.cheapest].total_cost else "") + compact(cost, 5)

    changes = [wording.change(trade_off, index) for index in range(len(points))]
    return [
        NumberColumn("Invested", values("investment"), compact, f"In terminals and links, {money}"),
        NumberColumn(f"Transport{mark}", values("transport_cost"), compact, money),
        NumberColumn(f"Total{mark}", values("total_cost"), total, f"{money}; * is the least"),
        NumberColumn(
            f"Return{mark}",
            np.array(trade_off.returns, float),
            number,
            f"Transport cost saved by each {units.currency} invested beyond the plan before. "
            "Above 1, the step pays for itself.",
        ),
        NumberColumn("Share", values("intermodal_share"), percent, "Intermodal, by quantity"),
        NumberColumn("CO2 (t)", values("co2"), compact, f"Per {units.period}"),
        NumberColumn("Open", np.array([len(p.open_sites) for p in points]), number, "Terminals"),
        TextColumn("Against the plan before", changes),
    ]
