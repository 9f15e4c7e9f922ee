"""All the tables of an export."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import fields, replace

from itlp_desktop.export import experiments, trade_off
from itlp_desktop.export.assumptions import assumptions, notes
from itlp_desktop.export.layers import layers
from itlp_desktop.export.subject import Subject
from itlp_desktop.export.table import Cell, Column, Table
from itlp_desktop.study.compare import compare
from itlp_desktop.study.project import Project


def all_tables(subject: Subject) -> list[Table]:
    result = subject.result
    remarks = [
        *(("Note", text) for text in notes(result)),
        *(("Credit", text) for text in result.study.dataset.credits),
    ]
    return [
        _from_rows("summary", ("figure", "value", "unit", "key"), _summary(subject)),
        *layers(result),
        *_analyses(subject),
        _from_rows("assumptions", ("topic", "setting", "value", "unit"), assumptions(result.study)),
        _from_rows("notes", ("kind", "text"), remarks),
    ]


def _from_rows(
    name: str, names: Sequence[str], rows: Iterable[Sequence[Cell]], own: Sequence[str] = ()
) -> Table:
    """`own` holds the names of further columns, in the user's own spelling."""
    rows = list(rows)
    columns = (
        Column(column, [row[place] for row in rows], column if column in own else "")
        for place, column in enumerate((*names, *own))
    )
    return Table(name, tuple(columns))


def _analyses(subject: Subject) -> Iterator[Table]:
    if project := subject.compared:
        yield _comparison(project)
    if found := subject.trade_off:
        yield from (trade_off.plans_table(found), trade_off.site_budgets_table(found))
    for outcome in filter(None, (subject.sweep, subject.robustness)):
        for table in experiments.tables(outcome):
            yield replace(table, name=f"{outcome.kind}_{table.name}")


def _comparison(project: Project) -> Table:
    comparison = compare(project)
    rows: list[Sequence[Cell]] = [
        ("Result", "", *comparison.states),
        *((row.label, row.unit, *row.values) for row in comparison.indicators),
        *((row.label, "", *row.texts) for row in comparison.inputs),
    ]
    return _from_rows("comparison", ("figure", "unit"), rows, comparison.names)


def _summary(subject: Subject) -> list[tuple[str, Cell, str, str]]:
    """The keys are those of `itlp solve --json`, where it has the figure."""
    result = subject.result
    units, split = result.study.units, result.split
    money, amount = f"{units.currency}/{units.period}", f"{units.quantity}/{units.period}"
    haulage, emitted = f"{units.quantity}-km/{units.period}", f"t CO2/{units.period}"
    parts = zip(fields(result.costs), result.costs.labelled(), strict=True)
    return [
        ("Scenario", result.study.scenario.name, "", "scenario"),
        ("Terminals", len(result.open_sites), "", "terminal_count"),
        ("Total cost", result.total_cost, money, "total_cost"),
        *((f"Cost: {label.lower()}", x, money, f"costs.{part.name}") for part, (label, x) in parts),
        ("Road only", result.road_only_cost, money, "road_only_cost"),
        ("Saving against road only", result.saving, money, "saving"),
        ("Status", result.status, "", "status"),
        ("Proof", result.proof, "", "proof"),
        ("No plan costs less than", result.lower_bound, money, "lower_bound"),
        ("Intermodal share", split.intermodal_share, "0 to 1", "intermodal_share"),
        ("Freight by road", split.road_quantity, amount, "split.road_quantity"),
        ("Intermodal freight", split.intermodal_quantity, amount, "split.intermodal_quantity"),
        ("Road haulage", split.road_haulage, haulage, "split.road_haulage"),
        ("Drayage", split.drayage_haulage, haulage, "split.drayage_haulage"),
        ("Rail haulage", split.rail_haulage, haulage, "split.rail_haulage"),
        ("CO2", result.co2, emitted, "co2"),
        ("CO2 by road only", result.road_only_co2, emitted, "road_only_co2"),
        *([("Why no rail", result.why_empty, "", "why_empty")] if result.why_empty else []),
        ("Made with", f"ITLP Desktop {subject.version}", "", "version"),
    ]
