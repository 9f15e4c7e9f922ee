"""A sweep or a robustness test for reading in a terminal, and as JSON."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict
from functools import partial
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table

from itlp_desktop.cli.printing import print_trimmed, text
from itlp_desktop.study.experiments import findings
from itlp_desktop.study.experiments.design import Robustness, Sweep
from itlp_desktop.study.experiments.outcome import STATUS_WORDS, Outcome, Run
from itlp_desktop.study.experiments.variation import overall_factors
from itlp_desktop.study.units import number, percent


def outcome_as_json(outcome: Outcome) -> dict[str, Any]:
    design = outcome.design
    content: dict[str, Any] = {
        "kind": outcome.kind,
        "complete": outcome.is_complete,
        "summary": " ".join(findings.summary(outcome)),
        "units": asdict(outcome.study.units),
    }
    if isinstance(design, Sweep):
        content["parameters"] = {axis.variable: axis.values for axis in design.axes}
        content["changes"] = [
            {
                "parameter": design.axes[change.axis].variable,
                "from_run": change.before.index + 1,
                "to_run": change.after.index + 1,
                "opened": [x for x in change.after.open_sites if x not in change.before.open_sites],
                "closed": [x for x in change.before.open_sites if x not in change.after.open_sites],
            }
            for change in findings.layout_changes(outcome)
        ]
    else:
        regret = findings.regret(outcome)
        content["settings"] = asdict(design.uncertainty)
        content["chosen"] = {"open_sites": design.open_sites, "links": design.links}
        content["regret"] = asdict(regret) if regret else None
    content["site_frequency"] = {x.ids[0]: x.share for x in findings.site_frequencies(outcome)}
    content["link_frequency"] = [
        {"link": link.ids, "share": link.share} for link in findings.link_frequencies(outcome)
    ]
    return content | {"runs": [_run_as_json(outcome, run) for run in outcome.runs]}


def _run_as_json(outcome: Outcome, run: Run) -> dict[str, Any]:
    figures, design = asdict(run), outcome.design
    content: dict[str, Any] = {"run": figures.pop("index") + 1}
    if isinstance(design, Robustness):
        content["factors"] = overall_factors(design.uncertainty, run.index)
        return content | figures | {"regret": run.regret, "regret_at_most": run.regret_at_most}
    del figures["kept_cost"]
    names = (axis.variable for axis in design.axes)
    return content | {"values": dict(zip(names, design.points[run.index], strict=True))} | figures


def print_outcome(outcome: Outcome) -> None:
    print_trimmed(partial(_write, outcome))


def _write(outcome: Outcome, console: Console) -> None:
    design = outcome.design
    console.print(text(" ".join(findings.summary(outcome)), "bold"), soft_wrap=True)
    console.print()
    console.print(
        _points(outcome, design) if isinstance(design, Sweep) else _draws(outcome, design)
    )
    changes = [findings.describe_change(outcome, x) for x in findings.layout_changes(outcome)]
    reasons = [
        f"{findings.run_title(outcome, run.index)}: {run.reason}"
        for run in outcome.runs
        if run.reason
    ]
    for title, lines in (("Where the layout changes", changes), ("Without a plan", reasons)):
        if lines:
            console.print(text(f"\n{title}", "bold"))
            console.print(text("\n".join(f"  {line}" for line in lines)), soft_wrap=True)
    for noun, frequencies in (
        ("Site", findings.site_frequencies(outcome)),
        ("Link", findings.link_frequencies(outcome)),
    ):
        rows = [
            (" - ".join(x.ids), x.name, percent(x.share), "chosen" if x.chosen else "")
            for x in frequencies
            if x.count or x.chosen
        ]
        if rows:
            console.print()
            console.print(_table(("Id", noun, "Open in", ""), rows, right=range(2, 3)))


def _points(outcome: Outcome, sweep: Sweep) -> Table:
    units, numbers = outcome.study.units, findings.layout_numbers(outcome)
    titles = [axis.title(units) for axis in sweep.axes]
    titles += [f"Total cost ({units.currency})", "Intermodal", "Terminals", "Layout", "Status"]
    rows = [
        (
            *(number(value, 6) for value in sweep.points[run.index]),
            _written(run.total_cost),
            "" if run.intermodal_share is None else percent(run.intermodal_share),
            str(len(run.open_sites)) if run.has_plan else "",
            str(numbers.get(run.index, "")),
            STATUS_WORDS[run.status],
        )
        for run in outcome.runs
    ]
    return _table(titles, rows, right=range(len(titles) - 1))


def _draws(outcome: Outcome, test: Robustness) -> Table:
    study = outcome.study
    titles = ["Draw", *(f"{x} ({study.units.currency})" for x in ("Best cost", "Regret"))]
    rows = [
        (
            str(run.index + 1),
            _written(run.total_cost),
            "cannot serve" if run.has_plan and run.regret is None else _written(run.regret),
            STATUS_WORDS[run.status],
            findings.difference(study, test, run) if run.has_plan else "",
        )
        for run in outcome.runs
    ]
    return _table([*titles, "Status", "The best layout"], rows, right=range(3))


def _written(money: float | None) -> str:
    return "" if money is None else number(money)


def _table(titles: Sequence[str], rows: Iterable[Sequence[str]], right: range) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for place, title in enumerate(titles):
        table.add_column(
            text(title), justify="right" if place in right else "left", overflow="fold"
        )
    for row in rows:
        table.add_row(*map(text, row))
    return table
