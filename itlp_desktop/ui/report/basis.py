"""What the report rests on: the model, the assumptions and the data's credits."""

from itertools import groupby, zip_longest

from itlp_desktop.export.assumptions import Assumption, assumptions, notes
from itlp_desktop.export.subject import AnySubject, Subject
from itlp_desktop.study.scenario import Costs
from itlp_desktop.study.study import Study
from itlp_desktop.study.units import listed
from itlp_desktop.ui.report.blocks import heading, paragraph, subheading
from itlp_desktop.ui.report.lettering import CELL
from itlp_desktop.ui.report.pages import Block
from itlp_desktop.ui.report.tables import table

_MODEL = (
    "Freight goes all the way by road, or by road to a terminal, by rail to another and by road "
    "again. Each flow takes the routes that keep the total cost lowest within the terminals' "
    "capacities, and may be split between them. Travel time, service frequency and shippers' own "
    "preferences are not modelled."
)
_COLUMNS = (0.2, 0.28, 0.22, 0.3)
_RATES = ("road_rate", "drayage_rate", "rail_rate", "handling")


def assumed(subject: Subject) -> list[Block]:
    study = subject.result.study
    blocks = heading("The assumptions", f"{_MODEL} {_distances(study)}")
    if all(getattr(study.scenario.costs, rate) == getattr(Costs(), rate) for rate in _RATES):
        blocks += paragraph("The transport rates are the program's illustrative defaults.")
    return blocks + stated(assumptions(study), notes(subject.result))


def stated(assumed: list[Assumption], remarks: list[str]) -> list[Block]:
    """A table for each topic, and the notes on the data."""
    blocks = []
    for topic, items in groupby(assumed, key=lambda item: item.topic):
        cells = [(item.label, item.text) for item in items]
        half = (len(cells) + 1) // 2
        pairs = zip_longest(cells[:half], cells[half:], fillvalue=("", ""))
        rows = [(*left, *right) for left, right in pairs]
        blocks += table((topic, "", "", ""), rows, "<<<<", shares=_COLUMNS)
    if remarks:
        blocks += subheading("Notes on the data") + _lines(remarks)
    return blocks


def credits(subject: AnySubject) -> list[Block]:
    dataset = subject.result.study.dataset
    lines = list(dataset.credits)
    if not lines and dataset.sources:
        files = ", ".join(dict.fromkeys(dataset.sources.values()))
        lines.append(f"Study data: {files}, under the terms of their publishers.")
    lines.append("Base map: Natural Earth (naturalearthdata.com), in the public domain.")
    lines.append(f"The plan was made with ITLP Desktop {subject.version}.")
    return heading("Data credits") + _lines(lines)


def _distances(study: Study) -> str:
    dataset = study.dataset
    networks = {"road": dataset.road_network, "rail": dataset.rail_network}
    legs_by_way: dict[str, list[str]] = {}
    for leg in ("road", "drayage", "rail"):
        way = "direct, times the detour factor"
        if networks["rail" if leg == "rail" else "road"] is not None:
            way = "along the network"
        if matrix := dataset.matrices.get(leg):
            way = "imported" if matrix.kind == "distance" else f"{way}, with imported costs"
        legs_by_way.setdefault(way, []).append(leg)
    ways = (f"{listed(legs)} distances are {way}" for way, legs in legs_by_way.items())
    return "; ".join(ways).capitalize() + "."


def _lines(texts: list[str]) -> list[Block]:
    return [block for text in texts for block in paragraph(text, CELL, space=4)]
