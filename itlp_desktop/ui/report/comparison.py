"""The project's other scenarios beside the report's own."""

from dataclasses import replace
from typing import Any

from itlp_desktop.export.subject import AnySubject
from itlp_desktop.study.compare import Comparison, compare
from itlp_desktop.study.units import listed
from itlp_desktop.ui.map import Layers
from itlp_desktop.ui.report.blocks import (
    caption,
    heading,
    kept_with_next,
    map_of,
    paragraph,
    subheading,
)
from itlp_desktop.ui.report.lettering import MUTED
from itlp_desktop.ui.report.pages import Block
from itlp_desktop.ui.report.scenes import changes_between
from itlp_desktop.ui.report.tables import table

_OTHERS_IN_A_TABLE = 3
_MOST_MAPS = 4
"""Each adds about a megabyte to a file that may have to fit in an e-mail."""
_MAP_HEIGHT = 350.0


def comparison(subject: AnySubject, caveat: str = "") -> list[Block]:
    project: Any = subject.compared
    if project is None:
        return []
    own, *others = project.entries
    lead_in = f"This report recommends the plan of “{own.name}”. {caveat}"
    blocks = heading("The scenarios compared", lead_in)
    for start in range(0, len(others), _OTHERS_IN_A_TABLE):
        entries = (own, *others[start : start + _OTHERS_IN_A_TABLE])
        blocks += _side_by_side(compare(replace(project, entries=entries)))
    left_out = [entry.name for entry in subject.project.entries if entry.key not in project.keys]
    if left_out:
        blocks += caption(f"Left out, as not run on their present inputs: {listed(left_out, 20)}.")
    maps = 0
    for entry in others:
        assert entry.answer is not None
        blocks += subheading(f"{entry.name}, against {own.name}")
        blocks += kept_with_next(paragraph(entry.note, MUTED, space=2, most=6))
        if entry.result is None:
            blocks += paragraph(f"No plan. {entry.answer.refusal}", space=2)
            continue
        changes = changes_between(subject.result, entry.result)
        words = paragraph(" ".join(changes.sentences), space=2, most=8)
        if changes.scene and maps < _MOST_MAPS:
            maps += 1
            scene = replace(changes.scene, notice="")
            drawing = replace(map_of(scene, Layers(), _MAP_HEIGHT), keep_with_next=False)
            words = [*kept_with_next(words), drawing]
        blocks += words
    return blocks


def _side_by_side(compared: Comparison) -> list[Block]:
    rows = [
        (row.label if row.unit in ("", "%") else f"{row.label} ({row.unit})", *row.texts)
        for row in compared.indicators
    ]
    rows.append(("Result", *compared.states))
    strong = [0]
    if compared.inputs:
        strong.append(len(rows))
        rows.append(("Inputs that differ", *[""] * len(compared.names)))
        rows += [(row.label, *row.texts) for row in compared.inputs]
    return table(("Scenario", *compared.names), rows, "<" + ">" * len(compared.names), strong)
