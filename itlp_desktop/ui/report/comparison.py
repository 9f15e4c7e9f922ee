"""The project's other scenarios beside the report's own."""

from dataclasses import replace

from itlp_desktop.export.subject import Subject
from itlp_desktop.study.compare import Comparison, compare
from itlp_desktop.study.difference import difference
from itlp_desktop.study.units import listed
from itlp_desktop.ui.report.blocks import caption, heading, paragraph, subheading
from itlp_desktop.ui.report.pages import Block
from itlp_desktop.ui.report.tables import table

_OTHERS_IN_A_TABLE = 3


def comparison(subject: Subject) -> list[Block]:
    project = subject.compared
    if project is None:
        return []
    own, *others = project.entries
    blocks = heading("The scenarios compared", f"This report recommends the plan of {own.name}.")
    for start in range(0, len(others), _OTHERS_IN_A_TABLE):
        entries = (own, *others[start : start + _OTHERS_IN_A_TABLE])
        blocks += _side_by_side(compare(replace(project, entries=entries)))
    left_out = [entry.name for entry in subject.project.entries if entry.key not in project.keys]
    if left_out:
        blocks += caption(f"Left out, as not run on their present inputs: {listed(left_out, 20)}.")
    for entry in others:
        assert entry.answer is not None
        changes = [f"No plan. {entry.answer.refusal}"]
        if entry.result:
            changes = difference(subject.result, entry.result).sentences
        blocks += subheading(f"{entry.name}, against {own.name}")
        blocks += paragraph(" ".join(changes), space=2) + caption(entry.note)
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
