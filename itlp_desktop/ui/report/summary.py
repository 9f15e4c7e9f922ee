"""The report's first page: the question, the recommendation, the headline figures and the map."""

import math
from datetime import date

import numpy as np

from itlp_desktop.export.subject import Subject
from itlp_desktop.study.result import Result
from itlp_desktop.study.study import Study
from itlp_desktop.study.units import co2, counted, km, listed, number, percent
from itlp_desktop.ui.map import Layers, build_scene
from itlp_desktop.ui.report.blocks import Tile, caption, heading, map_of, paragraph, tiles
from itlp_desktop.ui.report.figures import busiest_first
from itlp_desktop.ui.report.lettering import LEAD, MUTED, TITLE
from itlp_desktop.ui.report.pages import HEIGHT, Block

_ROUNDING = 1e-9
_MAP_HEIGHTS = (400.0, 580.0)
_NAMES_IN_A_SENTENCE = 20
_GENERAL_TITLE = "Rail-road terminal study"
_INTERMODAL = (
    "Intermodal freight goes by road to a terminal (drayage), by rail to another, and on by road."
)


def title(subject: Subject) -> str:
    return subject.title or _GENERAL_TITLE


def first_page(subject: Subject, layers: Layers) -> list[Block]:
    result, today = subject.result, date.today()
    byline = [f"Scenario: {result.study.scenario.name}", f"{today.day} {today:%B %Y}"]
    words = [
        *paragraph(title(subject), TITLE, most=2),
        *paragraph(" · ".join([_GENERAL_TITLE] * bool(subject.title) + byline), MUTED, space=0),
        *heading("The question", space=18),
        *paragraph(_question(result.study), space=3),
        *_note(subject.project.current.note),
        *heading("The recommendation", space=16),
        *paragraph(_recommendation(result), LEAD, space=3),
        *paragraph(_layout(result), most=12),
        *paragraph(_certainty(result)),
        tiles(_headline(result)),
    ]
    below = caption(_INTERMODAL)
    room = HEIGHT - sum(block.space + block.height for block in (*words, *below)) - 13
    least, most = _MAP_HEIGHTS
    height = min(room, most) if room >= least else most
    return [*words, map_of(build_scene(result.study, result), layers, height), *below]


def _note(note: str) -> list[Block]:
    return [block for line in note.splitlines() for block in paragraph(line, MUTED, space=4)]


def _question(study: Study) -> str:
    units, dataset = study.units, study.dataset
    zones = np.count_nonzero(study.demand.sum(axis=0) + study.demand.sum(axis=1))
    freight = "modelled freight" if dataset.demand.modelled else "freight"
    links = ", and which rail links should join them," if study.scenario.links.chosen else ""
    question = (
        f"Which of {counted(len(study.sites.ids), 'candidate site')} should be rail-road "
        f"terminals{links} to move {units.amount(study.demand.sum())} of {freight} per "
        f"{units.period} between {counted(int(zones), 'zone')} at the least total cost?"
    )
    conditions = _conditions(study)
    return f"{question} The conditions: {'; '.join(conditions)}." if conditions else question


def _conditions(study: Study) -> list[str]:
    scenario, sites, units = study.scenario, study.sites, study.units
    rules, conditions = scenario.rules, []
    if growth := scenario.forecast.demand_growth:
        way = "above" if growth > 0 else "below"
        conditions.append(f"demand is {number(abs(growth), 6)} % {way} the data")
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
    for rule, words in (("open", "must be open"), ("closed", "must stay closed")):
        names = [name for name, its in zip(sites.names, sites.rules, strict=True) if its == rule]
        if names:
            conditions.append(f"{listed(names, 4)} {words}")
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
    which = "The terminals are listed further on."
    if len(sites) <= _NAMES_IN_A_SENTENCE:
        names = [result.study.sites.names[site] for site in sites]
        opening = "The terminals, busiest first:" if len(names) > 1 else "The terminal is"
        which = f"{opening} {listed(names, len(names))}."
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
