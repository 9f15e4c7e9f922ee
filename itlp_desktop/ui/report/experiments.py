"""How the answer holds when the inputs change: a sweep, and a robustness test."""

from collections.abc import Callable

from itlp_desktop.study.experiments import findings
from itlp_desktop.study.experiments.design import DRAW_SETTINGS, Robustness, Sweep
from itlp_desktop.study.experiments.outcome import STATUS_WORDS, Outcome, Run
from itlp_desktop.study.result import Result
from itlp_desktop.study.units import compact, counted, listed, number, percent
from itlp_desktop.ui.experiments.robustness_charts import paint_regret
from itlp_desktop.ui.experiments.rows import telling_rows
from itlp_desktop.ui.experiments.sheet import Sheet
from itlp_desktop.ui.experiments.sweep_charts import paint_figures, paint_open_sites
from itlp_desktop.ui.report.blocks import CHART_LINE, caption, chart, heading, paragraph, subheading
from itlp_desktop.ui.report.lettering import CELL
from itlp_desktop.ui.report.pages import Block
from itlp_desktop.ui.report.tables import Bar, Row, table
from itlp_desktop.ui.theme import BLUE, GREY, palette

_MOST_ROWS = 25
_MOST_CHANGES = 10
_IN_FULL = "The exported workbook has them all."


def sweep(outcome: Outcome | None) -> list[Block]:
    if outcome is None or not outcome.runs:
        return []
    design, units = outcome.design, outcome.study.units
    assert isinstance(design, Sweep)
    varied = " and ".join(f"“{axis.parameter.label}”" for axis in design.axes)
    lead_in = [f"The study was solved again with other values of {varied}."]
    blocks = heading("If the inputs were different", " ".join(lead_in + findings.summary(outcome)))
    blocks += _chart(paint_figures, outcome, 190, "The best plan for each value.")
    if sites := min(len(telling_rows(outcome)), _MOST_ROWS):
        height = (sites + 4) * CHART_LINE
        blocks += _chart(paint_open_sites, outcome, height, "What is open in each run.")
    runs = outcome.runs[:_MOST_ROWS]
    rows = [(*(compact(x, 6) for x in design.points[run.index]), *_figures(run)) for run in runs]
    headings = [axis.title(units) for axis in design.axes]
    headings += [f"Total cost ({units.currency})", "Intermodal", "Terminals", "Result"]
    blocks += table(headings, rows, ">" * len(headings))
    if len(runs) < len(outcome.runs):
        blocks += caption(f"The first {len(runs)} of {len(outcome.runs):,} runs. {_IN_FULL}")
    if changes := findings.layout_changes(outcome):
        blocks += subheading("Where the layout changes")
        for change in changes[:_MOST_CHANGES]:
            blocks += paragraph(findings.describe_change(outcome, change), CELL, space=3)
        if len(changes) > _MOST_CHANGES:
            blocks += caption(f"The first {_MOST_CHANGES} of {len(changes):,} changes. {_IN_FULL}")
    return blocks


def robustness(outcome: Outcome | None, result: Result) -> list[Block]:
    if outcome is None or not outcome.runs:
        return []
    design = outcome.design
    assert isinstance(design, Robustness)
    spreads = [
        f"{setting.label.lower()} by {number(getattr(design.uncertainty, name))} %"
        for name, setting in DRAW_SETTINGS.items()
        if name.endswith("_spread") and getattr(design.uncertainty, name)
    ]
    lead_in = [
        f"The study was solved again for {counted(len(outcome.runs), 'random draw')} "
        f"(seed {design.uncertainty.seed}).",
        f"At most, and either way, a draw changes {listed(spreads)}." if spreads else "",
        *findings.summary(outcome),
    ]
    if not _tested_the_plan(design, result):
        lead_in.append("The layout tested is not the one that this report recommends.")
    sites = [site for site in findings.site_frequencies(outcome) if site.count or site.chosen]
    blocks = heading("How robust the layout is", " ".join(lead_in))
    meaning = "Regret is what keeping the layout costs above the best plan found for that draw."
    blocks += _chart(paint_regret, outcome, 160, meaning)
    # The sites in doubt say most, so a long list loses those that always open.
    shown = sites if len(sites) <= _MOST_ROWS else [site for site in sites if site.share < 1]
    rows: list[Row] = [
        (
            site.name,
            "yes" if site.chosen else "no",
            percent(site.share),
            Bar(site.share, BLUE if site.chosen else GREY),
        )
        for site in shown[:_MOST_ROWS]
    ]
    if rows:
        blocks += table(("Site", "In the layout", "Opens in", ""), rows, "<<><")
    if len(rows) < len(sites):
        always = sum(site.share == 1 for site in sites)
        left_out = f" The {always:,} that open in every draw are left out." if always else ""
        blocks += caption(f"{len(rows)} of {len(sites):,} sites.{left_out} {_IN_FULL}")
    return blocks


def _chart(
    paint: Callable[[Sheet, Outcome], None], outcome: Outcome, height: float, words: str
) -> list[Block]:
    light = palette(dark=False)
    drawing = chart(lambda painter, box: paint(Sheet(painter, box, light), outcome), height)
    return [drawing, *caption(words)]


def _figures(run: Run) -> tuple[str, ...]:
    if run.total_cost is None or run.intermodal_share is None:
        return "", "", "", STATUS_WORDS[run.status]
    share, count = percent(run.intermodal_share), f"{len(run.open_sites):,}"
    return compact(run.total_cost, 5), share, count, STATUS_WORDS[run.status]


def _tested_the_plan(design: Robustness, result: Result) -> bool:
    links = () if result.chosen_links is None else result.link_ids
    same_links = set(map(frozenset, design.links or ())) == set(map(frozenset, links))
    return same_links and set(design.open_sites) == set(result.open_ids)
