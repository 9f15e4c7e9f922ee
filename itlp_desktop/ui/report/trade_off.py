"""What other levels of investment would buy."""

import numpy as np

from itlp_desktop.study.tradeoff import wording
from itlp_desktop.study.tradeoff.outcome import TradeOff
from itlp_desktop.study.units import compact, percent
from itlp_desktop.ui.report.blocks import CHART_LINE, caption, chart, heading
from itlp_desktop.ui.report.pages import Block
from itlp_desktop.ui.report.tables import table
from itlp_desktop.ui.theme import palette
from itlp_desktop.ui.tradeoff.charts import paint_front
from itlp_desktop.ui.tradeoff.site_chart import paint_site_budgets

_PLANS_LISTED = 12
_SITES_CHARTED = 25


def trade_off(found: TradeOff | None) -> list[Block]:
    if found is None:
        return []
    light = palette(dark=False)
    blocks = [
        *heading("Investment against transport cost", " ".join(wording.summary(found))),
        chart(lambda painter, box: paint_front(painter, box, found, light), 230),
        *caption("Each step is the lowest transport cost found for a budget."),
        *_plans(found),
    ]
    if rows := min(len(found.site_budgets), _SITES_CHARTED):
        height = (rows + 3) * CHART_LINE
        blocks.append(chart(lambda p, box: paint_site_budgets(p, box, found, light), height))
        blocks += caption("The budgets at which the best plan found opens each site.")
    return blocks


def _plans(found: TradeOff) -> list[Block]:
    points, units = found.points, found.study.units
    spread = np.linspace(0, len(points) - 1, _PLANS_LISTED).round().astype(int).tolist()
    shown = sorted({*spread, found.cheapest})
    rows = [
        (
            wording.built(point),
            compact(point.investment),
            compact(point.transport_cost, 5),
            compact(point.total_cost, 5),
            "" if point.intermodal_share is None else percent(point.intermodal_share),
            "" if point.co2 is None else compact(point.co2),
        )
        for point in (points[index] for index in shown)
    ]
    money = (f"{what} ({units.currency})" for what in ("Investment", "Transport", "Total"))
    headings = ("Plan", *money, "Intermodal", "CO2 (t)")
    some = f"{len(shown)} of the {len(points):,} plans. " if len(shown) < len(points) else ""
    return table(headings, rows, "<>>>>>", [shown.index(found.cheapest)]) + caption(
        f"{some}Figures are per {units.period}. The plan in bold has the least total cost."
    )
