"""A sweep or a robustness test as tables."""

from pathlib import Path

from itlp_desktop.export.delimited import write_csv
from itlp_desktop.export.destination import replacing_in
from itlp_desktop.export.table import Column, Table
from itlp_desktop.study.experiments import findings
from itlp_desktop.study.experiments.design import Sweep
from itlp_desktop.study.experiments.outcome import Outcome
from itlp_desktop.study.experiments.variation import overall_factors

_FIGURES = ("total_cost", "lower_bound", "road_only_cost", "intermodal_share", "co2")
_REGRET_FIGURES = ("kept_cost", "regret", "regret_at_most")


def write_experiment(outcome: Outcome, folder: Path) -> None:
    """A CSV file for each table, named after the kind of experiment."""
    with replacing_in(folder) as drafts:
        for table in tables(outcome):
            write_csv(table, drafts / f"{outcome.kind}-{table.name}.csv")


def tables(outcome: Outcome) -> list[Table]:
    found = [_runs(outcome), _layouts(outcome), _frequencies(outcome)]
    if isinstance(outcome.design, Sweep):
        found.append(_changes(outcome, outcome.design))
    return found


def _runs(outcome: Outcome) -> Table:
    runs, design, numbers = outcome.runs, outcome.design, findings.layout_numbers(outcome)
    columns = [Column("run", [run.index + 1 for run in runs])]
    figures: tuple[str, ...] = _FIGURES
    if isinstance(design, Sweep):
        columns += [
            Column(axis.variable, [design.points[run.index][place] for run in runs])
            for place, axis in enumerate(design.axes)
        ]
    else:
        figures += _REGRET_FIGURES
        drawn = [overall_factors(design.uncertainty, run.index) for run in runs]
        columns += [
            Column(f"{name}_factor", [factors[name] for factors in drawn])
            for name in overall_factors(design.uncertainty, 0)
        ]
    columns += [
        Column("status", [run.status for run in runs]),
        *(Column(name, [getattr(run, name) for run in runs]) for name in figures),
        Column("terminals", [len(run.open_sites) if run.has_plan else None for run in runs]),
        Column("links", [None if run.links is None else len(run.links) for run in runs]),
        Column("layout", [numbers.get(run.index) for run in runs]),
        Column("reason", [run.reason for run in runs]),
    ]
    return Table("runs", tuple(columns))


def _layouts(outcome: Outcome) -> Table:
    """A row for each terminal and link of each run, so that no id needs splitting from a list."""
    rows = [
        (run.index + 1, ids)
        for run in outcome.runs
        for ids in (*zip(run.open_sites), *(run.links or ()))
    ]
    numbers = Column("run", [number for number, _ in rows])
    return Table("layouts", (numbers, *_ids([ids for _, ids in rows])))


def _frequencies(outcome: Outcome) -> Table:
    rows = findings.site_frequencies(outcome) + findings.link_frequencies(outcome)
    columns = [
        *_ids([row.ids for row in rows]),
        Column("name", [row.name for row in rows]),
        Column("runs_open", [row.count for row in rows]),
        Column("share_open", [row.share for row in rows]),
    ]
    if not isinstance(outcome.design, Sweep):
        columns.append(Column("chosen", [int(row.chosen) for row in rows]))
    return Table("frequencies", tuple(columns))


def _ids(rows: list[tuple[str, ...]]) -> list[Column]:
    return [
        Column("kind", ["link" if ids[1:] else "site" for ids in rows]),
        Column("site_id", [ids[0] for ids in rows]),
        Column("other_site_id", [ids[1] if ids[1:] else None for ids in rows]),
    ]


def _changes(outcome: Outcome, sweep: Sweep) -> Table:
    changes = findings.layout_changes(outcome)
    return Table(
        "changes",
        (
            Column("parameter", [sweep.axes[change.axis].variable for change in changes]),
            Column("from_run", [change.before.index + 1 for change in changes]),
            Column("to_run", [change.after.index + 1 for change in changes]),
            Column("change", [findings.describe_change(outcome, change) for change in changes]),
        ),
    )
