"""All the tables of a terminal study's export."""

from collections.abc import Iterator
from dataclasses import fields, replace

from itlp_desktop.export import experiments, trade_off
from itlp_desktop.export.assumptions import assumptions, notes
from itlp_desktop.export.layers import layers
from itlp_desktop.export.shared_tables import Figure, basis_tables, comparison_tables, summary_table
from itlp_desktop.export.subject import Subject
from itlp_desktop.export.table import Table
from itlp_desktop.study.result import Result


def all_tables(subject: Subject) -> list[Table]:
    result, study = subject.result, subject.result.study
    return [
        summary_table(subject, _figures(result)),
        *layers(result),
        *comparison_tables(subject),
        *_analyses(subject),
        *basis_tables(assumptions(study), notes(result), study.dataset.credits),
    ]


def _analyses(subject: Subject) -> Iterator[Table]:
    if found := subject.trade_off:
        yield from (trade_off.plans_table(found), trade_off.site_budgets_table(found))
    for outcome in filter(None, (subject.sweep, subject.robustness)):
        for table in experiments.tables(outcome):
            yield replace(table, name=f"{outcome.kind}_{table.name}")


def _figures(result: Result) -> list[Figure]:
    """The keys are those of `itlp solve --json`, where it has the figure."""
    units, split = result.study.units, result.split
    money, amount = f"{units.currency}/{units.period}", f"{units.quantity}/{units.period}"
    haulage, emitted = f"{units.quantity}-km/{units.period}", f"t CO2/{units.period}"
    parts = zip(fields(result.costs), result.costs.labelled(), strict=True)
    return [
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
    ]
