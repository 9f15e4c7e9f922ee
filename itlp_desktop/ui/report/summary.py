"""A terminal report's first page: the question, the recommendation and the headline figures."""

import math

import numpy as np

from itlp_desktop.export.subject import Subject
from itlp_desktop.study.result import Result
from itlp_desktop.study.study import Study
from itlp_desktop.study.units import co2, counted, km, percent
from itlp_desktop.ui.map import Layers
from itlp_desktop.ui.report.blocks import Tile
from itlp_desktop.ui.report.figures import busiest_first
from itlp_desktop.ui.report.front_page import busiest_named, common_conditions, front_page, title
from itlp_desktop.ui.report.pages import Block

__all__ = ["first_page", "title"]

_ROUNDING = 1e-9
_INTERMODAL = (
    "Intermodal freight goes by road to a terminal (drayage), by rail to another, and on by road."
)


def first_page(subject: Subject, layers: Layers) -> list[Block]:
    result = subject.result
    return front_page(
        subject,
        layers,
        question=_question(result.study),
        conditions=_conditions(result.study),
        recommendation=_recommendation(result),
        layout=_layout(result),
        certainty=_certainty(result),
        headline=_headline(result),
        map_caption=_INTERMODAL,
    )


def _question(study: Study) -> str:
    units, dataset = study.units, study.dataset
    zones = np.count_nonzero(study.demand.sum(axis=0) + study.demand.sum(axis=1))
    freight = "modelled freight" if dataset.demand.modelled else "freight"
    links = ", and which rail links should join them," if study.scenario.links.chosen else ""
    return (
        f"Which of {counted(len(study.sites.ids), 'candidate site')} should be rail-road "
        f"terminals{links} to move {units.amount(study.demand.sum())} of {freight} per "
        f"{units.period} between {counted(int(zones), 'zone')} at the least total cost?"
    )


def _conditions(study: Study) -> list[str]:
    scenario, units = study.scenario, study.units
    rules, conditions = scenario.rules, []
    if scenario.costs.terminal_costs == "ignored":
        conditions.append("the terminals' fixed costs are not counted")
    if rules.budget is not None:
        conditions.append(f"a budget of {units.money(rules.budget)} per {units.period}")
    counts = {"at least": rules.least_terminals, "at most": rules.most_terminals}
    if rules.least_terminals == rules.most_terminals:
        counts = {"exactly": rules.least_terminals}
    conditions += [f"{how} {counted(n, 'terminal')}" for how, n in counts.items() if n is not None]
    if scenario.links.chosen and scenario.links.link_count is not None:
        conditions.append(f"exactly {counted(scenario.links.link_count, 'link')}")
    if rules.max_drayage_km is not None:
        conditions.append(f"no drayage beyond {km(rules.max_drayage_km)}")
    conditions = common_conditions(study, conditions)
    for links, how in ((scenario.required_links, "required"), (scenario.forbidden_links, "barred")):
        if links:
            conditions.append(counted(len(links), f"{how} link"))
    return conditions


def _recommendation(result: Result) -> str:
    units, saving, share = result.study.units, result.saving, result.saving_share
    if not result.open_sites:
        return "Build no terminal, and keep all freight on the road."
    existing = len(result.study.sites.with_rule("existing"))
    action = f"Open {result.built}"
    if existing:
        new = len(result.open_sites) - existing
        action = f"Operate {result.built} ({existing:,} existing, {new:,} new)"
    if saving is None or share is None:
        return f"{action}, at a total cost of {units.money(result.total_cost)} per {units.period}."
    if abs(share) < _ROUNDING:
        return f"{action}. This costs the same as sending everything by road."
    amount = f"{units.money(abs(saving))} per {units.period} ({percent(abs(share))})"
    if saving > 0:
        return f"{action}. This saves {amount} against sending everything by road."
    return f"{action}. This costs {amount} more than sending everything by road."


def _layout(result: Result) -> str:
    if not result.open_sites:
        return result.why_empty or ""
    units, sites = result.study.units, result.terminals.site[busiest_first(result)]
    which = busiest_named([result.study.sites.names[site] for site in sites], "terminal")
    fixed = f"{units.money(result.investment)} of fixed costs per {units.period}"
    return f"{which} The total cost includes {fixed}. {result.why_empty or ''}"


def _certainty(result: Result) -> str:
    if result.lower_bound is None:
        return f"{result.proof}: its cost is exact, but a cheaper plan may exist."
    # Down, so that the sentence stays true.
    floor = f"{math.floor(result.lower_bound):,} {result.study.units.currency}"
    return f"{result.proof}: on these assumptions, no plan costs less than {floor}."


def _headline(result: Result) -> list[Tile]:
    units, split = result.study.units, result.split
    per = f"per {units.period}"
    saving = Tile("Road only", "Impossible", "some freight has no road")
    if result.saving is not None and result.saving_share is not None:
        amount = result.saving if abs(result.saving_share) >= _ROUNDING else 0.0
        label = "Saving" if amount >= 0 else "Extra cost"
        saving = Tile(f"{label} {per}", units.money(abs(amount)), _against(result.saving_share))
    emitted = ""
    if result.co2_saving is not None and result.road_only_co2:
        emitted = _against(result.co2_saving / result.road_only_co2)
    intermodal = f"{units.amount(split.intermodal_quantity)} {per}"
    return [
        Tile(f"Total cost {per}", units.money(result.total_cost), result.built),
        saving,
        Tile("Intermodal share", percent(split.intermodal_share), intermodal),
        Tile(f"Emissions {per}", co2(result.co2), emitted),
    ]


def _against(share_saved: float) -> str:
    if abs(share_saved) < _ROUNDING:
        return "the same as road only"
    return f"{percent(abs(share_saved))} {'below' if share_saved > 0 else 'above'} road only"
