"""A trade-off in sentences, the same in the window, the terminal and the report."""

from itlp_desktop.study.links import what_is_built
from itlp_desktop.study.study import Study
from itlp_desktop.study.tradeoff.outcome import Point, TradeOff
from itlp_desktop.study.units import co2, compact, counted, listed, number, percent, rounded_up


def summary(trade_off: TradeOff) -> list[str]:
    points, units = trade_off.points, trade_off.study.units
    cheapest, names = points[trade_off.cheapest], trade_off.study.sites.names
    least = (
        f"{units.money(cheapest.total_cost)}, with {built(cheapest)} for "
        f"{units.money(cheapest.investment)}"
    )
    if len(points) == 1:
        return [why_one_plan(trade_off), f"Its total cost per {units.period} is {least}."]
    sentences = [
        f"{counted(len(points), 'plan')}, investing from {units.money(points[0].investment)} to "
        f"{units.money(points[-1].investment)} per {units.period}. {proof(trade_off)}",
        f"The least total cost among them is {least}.",
    ]
    if safe := [names[row.site] for row in trade_off.site_budgets if row.safe_from is not None]:
        sentences.append(f"Safest to build first: {listed(safe)}.")
    return sentences


def why_one_plan(trade_off: TradeOff) -> str:
    if trade_off.study.scenario.costs.terminal_costs == "ignored":
        return "Only one plan: the terminals' fixed costs are ignored. Count them to see more."
    if trade_off.complete:
        return "Only one plan: within the rules, no further investment lowers the transport cost."
    return "Only one plan was found. A longer search may find more."


def proof(trade_off: TradeOff) -> str:
    if trade_off.complete:
        return "It is proven that no better plan exists at any budget."
    return "They are the best found: a better plan may exist at some budgets."


def measures(trade_off: TradeOff) -> dict[str, str]:
    """The paper's three, by name."""
    return {
        "Plans": f"{len(trade_off.points):,}",
        "Hypervolume": f"{trade_off.hypervolume:.4g}".replace("e+", "e"),
        "Spacing": f"{trade_off.spacing:.3g}".replace("e+0", "e").replace("e+", "e"),
    }


def built(point: Point) -> str:
    return what_is_built(point.open_sites, point.links)


def change(trade_off: TradeOff, index: int) -> str:
    """What a plan opens and closes against the one before it."""
    now = set(trade_off.points[index].open_sites)
    before = set(trade_off.points[index - 1].open_sites if index else ())
    names = trade_off.study.sites.names
    parts = (
        f"{verb} {listed([names[site] for site in sorted(sites)], 3)}"
        for verb, sites in (("opens", now - before), ("closes", before - now))
        if sites
    )
    return "; ".join(parts) or ("other links" if index else "road only")


def details(trade_off: TradeOff, index: int) -> list[str]:
    """All that is known of one plan, a line for each fact."""
    point, units, rate = trade_off.points[index], trade_off.study.units, trade_off.returns[index]
    estimate = " (estimate)" if point.estimated else ""
    lines = [
        f"Invests {units.money(point.investment)} in {built(point)}",
        f"Transport cost {units.money(point.transport_cost)}{estimate}",
        f"Total cost {units.money(point.total_cost)}{estimate}",
    ]
    if point.intermodal_share is not None and point.co2 is not None:
        lines.append(f"{percent(point.intermodal_share)} intermodal, {co2(point.co2)}")
    if rate is not None:
        lines.append(f"Against the plan before: {change(trade_off, index)}")
        lines.append(f"This step saves {number(rate)} per {units.currency} invested{estimate}")
    if (stage := trade_off.stage_of(index)) and stage.end - stage.start > 1:
        start, end = (compact(trade_off.points[at].investment) for at in (stage.start, stage.end))
        lines.append(f"Its stage, from {start} to {end}, saves {number(stage.rate)}{estimate}")
    return lines


def caption(trade_off: TradeOff, point: Point, present: Study) -> str:
    """What a plan of the trade-off is, and is not, while it is on the map."""
    money = trade_off.study.units.money
    if not trade_off.is_current(present):
        return "Out of date: this plan of the trade-off was found for other inputs."
    quality = "best" if trade_off.complete else "best found"
    text = f"From the trade-off: the {quality} for an investment of {money(point.investment)}"
    if point.estimated:
        return f"{text}. The chart has its estimate; these figures are exact."
    bound = trade_off.bound_at(point.investment)
    if bound is not None and not trade_off.complete:
        excess = rounded_up(max(0.0, point.transport_cost - bound), 2)
        text += f". That money could save at most {money(excess)} more"
    return f"{text}."
