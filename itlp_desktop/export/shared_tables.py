"""The tables that the exports of every kind of study have."""

from collections.abc import Iterable, Sequence

from itlp_desktop.export.assumptions import Assumption
from itlp_desktop.export.subject import AnySubject
from itlp_desktop.export.table import Cell, Table, from_rows
from itlp_desktop.study.compare import compare

Figure = tuple[str, Cell, str, str]
"""A label, a value, its unit and its key in the command line's JSON."""


def summary_table(subject: AnySubject, figures: Iterable[Figure]) -> Table:
    rows = [
        ("Scenario", subject.result.study.scenario.name, "", "scenario"),
        *figures,
        ("Made with", f"ITLP Desktop {subject.version}", "", "version"),
    ]
    return from_rows("summary", ("figure", "value", "unit", "key"), rows)


def comparison_tables(subject: AnySubject) -> list[Table]:
    """One table, or none if no other scenario is up to date."""
    if (project := subject.compared) is None:
        return []
    comparison = compare(project)
    rows: list[Sequence[Cell]] = [
        ("Result", "", *comparison.states),
        *((row.label, row.unit, *row.values) for row in comparison.indicators),
        *((row.label, "", *row.texts) for row in comparison.inputs),
    ]
    return [from_rows("comparison", ("figure", "unit"), rows, comparison.names)]


def basis_tables(
    assumed: Iterable[Assumption], notes: Iterable[str], credits: Iterable[str]
) -> list[Table]:
    remarks = [*(("Note", text) for text in notes), *(("Credit", text) for text in credits)]
    return [
        from_rows("assumptions", ("topic", "setting", "value", "unit"), assumed),
        from_rows("notes", ("kind", "text"), remarks),
    ]
