"""A distribution report's first page: the question, the recommendation and the headline figures."""

import math

from itlp_desktop.export.subject import DistributionSubject
from itlp_desktop.study.distribution.result import DistributionResult
from itlp_desktop.study.distribution.study import DistributionStudy
from itlp_desktop.study.units import compact, counted, number, percent
from itlp_desktop.ui.map import Layers
from itlp_desktop.ui.report.blocks import Tile
from itlp_desktop.ui.report.distribution.figures import busiest_first
from itlp_desktop.ui.report.front_page import busiest_named, common_conditions, front_page
from itlp_desktop.ui.report.pages import Block

_CERTAINTY = (
    "This is the best plan found. It keeps every rule and its cost is exact on these assumptions, "
    "but the search gives no proof: a cheaper plan may exist."
)


def first_page(subject: DistributionSubject, layers: Layers) -> list[Block]:
    result = subject.result
    return front_page(
        subject,
        layers,
        question=_question(result.study),
        conditions=_conditions(result.study),
        recommendation=_recommendation(result),
        layout=_layout(result),
        certainty=_CERTAINTY,
        headline=_headline(result),
        map_caption=_map_caption(result.study),
    )


def _question(study: DistributionStudy) -> str:
    units, source = study.units, study.dataset.source
    candidates = counted(len(study.sites.ids), f"candidate {study.site_noun}")
    origin = f" from {source.name}" if source else ""
    return (
        f"Which of {candidates} should be used, and which tours driven, to deliver "
        f"{units.amount(study.demand.sum())} per {units.period}{origin} to "
        f"{counted(len(study.demand), 'customer')} at the least total cost?"
    )


def _conditions(study: DistributionStudy) -> list[str]:
    fleets = []
    for noun in ("vehicle", "truck") if study.two_echelons else ("vehicle",):
        count, capacity = (study.scenario.value(f"{noun}_{x}") for x in ("count", "capacity"))
        which = f"{noun}s" if count is None else f"at most {counted(count, noun)}"
        size = "unlimited capacity" if math.isinf(capacity) else study.units.amount(capacity)
        fleets.append(f"{which} of {size}")
    return common_conditions(study, fleets)


def _recommendation(result: DistributionResult) -> str:
    units = result.study.units
    return (
        f"Use {result.built}, at a total cost of {units.money(result.total_cost)} "
        f"per {units.period}."
    )


def _layout(result: DistributionResult) -> str:
    study, units = result.study, result.study.units
    names = [study.sites.names[site] for site in result.depots.site[busiest_first(result)]]
    opening = f"{units.money(result.costs.opening)} of opening costs per {units.period}"
    included = f" The total cost includes {opening}." if result.costs.opening else ""
    return busiest_named(names, study.site_noun) + included


def _headline(result: DistributionResult) -> list[Tile]:
    units, per = result.study.units, f"per {result.study.units.period}"
    unit_cost = "" if result.unit_cost is None else f"{units.unit_cost(result.unit_cost)} delivered"
    fill = f"{percent(result.fill)} full on average" if result.fill else ""
    driven = f"{number(result.tour_km / len(result.tours))} km a tour on average"
    if result.study.two_echelons:
        driven = f"{number(result.trunk_km)} km of it by truck"
    return [
        Tile(f"Total cost {per}", units.money(result.total_cost), unit_cost),
        Tile(f"Tours {per}", f"{len(result.tours):,}", fill),
        Tile(f"Distance {per}", f"{compact(result.km)} km", driven),
        Tile(f"Emissions {per}", f"{compact(result.co2_kg)} kg", "of CO2"),
    ]


def _map_caption(study: DistributionStudy) -> str:
    words = f"Each tour starts and ends at its {study.site_noun}."
    if study.two_echelons:
        words += " Trucks supply the satellites on trunk tours from the central depot."
    if study.dataset.road_network is None:
        words += " The lines join the stops directly, and do not follow roads."
    return words
