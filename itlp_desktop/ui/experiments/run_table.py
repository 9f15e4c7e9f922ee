"""An experiment's runs as the columns of a table."""

import numpy as np

from itlp_desktop.data.dataset import Floats
from itlp_desktop.study.experiments import findings
from itlp_desktop.study.experiments.design import Sweep
from itlp_desktop.study.experiments.outcome import STATUS_WORDS, Outcome
from itlp_desktop.study.units import compact, number, percent
from itlp_desktop.ui.widgets.columns import Column, NumberColumn, TextColumn


def run_columns(outcome: Outcome) -> list[Column]:
    runs, design, study = outcome.runs, outcome.design, outcome.study

    def figure(name: str) -> Floats:
        return np.array([getattr(run, name) for run in runs], dtype=float)

    def precisely(value: float) -> str:
        return compact(value, 5)

    columns: list[Column] = []
    if isinstance(design, Sweep):
        for place, axis in enumerate(design.axes):
            values = np.array([design.points[run.index][place] for run in runs])
            columns.append(
                NumberColumn(axis.parameter.label, values, precisely, axis.title(study.units))
            )
        # The last axis's changes come last, so they win: they are against the row above.
        against = {x.after.index: x.before for x in findings.layout_changes(outcome)}
        changes = [
            findings.difference(study, against[run.index], run) if run.index in against else ""
            for run in runs
        ]
        title = "Against the step before"
    else:
        columns += [
            NumberColumn("Draw", figure("index") + 1, number),
            NumberColumn(
                f"Regret ({study.units.currency})",
                figure("regret"),
                compact,
                "What keeping the chosen layout costs above the best layout for this draw.",
            ),
        ]
        changes = [findings.difference(study, design, run) if run.has_plan else "" for run in runs]
        title = "Against the chosen layout"
    terminals = np.array([len(run.open_sites) if run.has_plan else np.nan for run in runs])
    return [
        *columns,
        NumberColumn(f"Cost ({study.units.currency})", figure("total_cost"), precisely),
        NumberColumn("Intermodal", figure("intermodal_share"), percent),
        NumberColumn("Open", terminals, number),
        TextColumn("Status", [STATUS_WORDS[run.status] for run in runs]),
        TextColumn(title, [run.reason or x for run, x in zip(runs, changes, strict=True)]),
    ]
