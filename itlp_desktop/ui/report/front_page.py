"""The layout of a report's first page, which stands on its own."""

from collections.abc import Sequence
from datetime import date

from itlp_desktop.export.subject import AnySubject
from itlp_desktop.study.project import AnyStudy
from itlp_desktop.study.units import listed, number
from itlp_desktop.ui.map import Layers
from itlp_desktop.ui.report.blocks import Tile, caption, heading, map_of, paragraph, tiles
from itlp_desktop.ui.report.lettering import LEAD, MUTED, TITLE
from itlp_desktop.ui.report.pages import HEIGHT, Block
from itlp_desktop.ui.report.scenes import scene_of

_MAP_HEIGHTS = (400.0, 580.0)
_NAMES_IN_A_SENTENCE = 20
_GENERAL_TITLES = {
    "terminals": "Rail-road terminal study",
    "location-routing": "Location-routing study",
    "two-echelon": "Two-echelon distribution study",
}


def title(subject: AnySubject) -> str:
    return subject.title or _GENERAL_TITLES[subject.project.kind]


def front_page(
    subject: AnySubject,
    layers: Layers,
    *,
    question: str,
    conditions: Sequence[str],
    recommendation: str,
    layout: str,
    certainty: str,
    headline: Sequence[Tile],
    map_caption: str,
) -> list[Block]:
    result, today = subject.result, date.today()
    kind = [_GENERAL_TITLES[subject.project.kind]] if subject.title else []
    byline = [*kind, f"Scenario: {result.study.scenario.name}", f"{today.day} {today:%B %Y}"]
    if conditions:
        question += f" The conditions: {'; '.join(conditions)}."
    words = [
        *paragraph(title(subject), TITLE, most=2),
        *paragraph(" · ".join(byline), MUTED, space=0),
        *heading("The question", space=18),
        *paragraph(question, space=3),
        *_note(subject.project.current.note),
        *heading("The recommendation", space=16),
        *paragraph(recommendation, LEAD, space=3),
        *paragraph(layout, most=12),
        *paragraph(certainty),
        tiles(headline),
    ]
    below = caption(map_caption)
    room = HEIGHT - sum(block.space + block.height for block in (*words, *below)) - 13
    least, most = _MAP_HEIGHTS
    height = min(room, most) if room >= least else most
    return [*words, map_of(scene_of(result), layers, height), *below]


def common_conditions(study: AnyStudy, own: Sequence[str]) -> list[str]:
    """The growth of demand, the study's `own` conditions, and then the sites that are locked."""
    conditions, sites = list(own), study.sites
    if growth := study.scenario.forecast.demand_growth:
        way = "above" if growth > 0 else "below"
        conditions.insert(0, f"demand is {number(abs(growth), 6)} % {way} the data")
    for rule, words in (("open", "must be open"), ("closed", "must stay closed")):
        names = [name for name, its in zip(sites.names, sites.rules, strict=True) if its == rule]
        if names:
            conditions.append(f"{listed(names, 4)} {words}")
    return conditions


def busiest_named(names: list[str], noun: str) -> str:
    """A sentence on the open sites, whose `names` come busiest first."""
    if len(names) > _NAMES_IN_A_SENTENCE:
        return f"The {noun}s are listed further on."
    opening = f"The {noun}s, busiest first:" if len(names) > 1 else f"The {noun} is"
    return f"{opening} {listed(names, len(names))}."


def _note(note: str) -> list[Block]:
    return [block for line in note.splitlines() for block in paragraph(line, MUTED, space=4)]
