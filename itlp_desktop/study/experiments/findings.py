"""What the runs of an experiment say, as figures and in sentences."""

import math
from collections import Counter
from dataclasses import dataclass
from statistics import fmean

from itlp_desktop.study.experiments.design import Robustness, Sweep, Uncertainty
from itlp_desktop.study.experiments.outcome import Outcome, Run
from itlp_desktop.study.experiments.variation import overall_factors
from itlp_desktop.study.scenario import LinkIds
from itlp_desktop.study.study import Study
from itlp_desktop.study.units import compact, counted, listed, percent, rounded_up


@dataclass(frozen=True)
class Change:
    """Two neighbours in a sweep's grid whose layouts differ."""

    axis: int
    before: Run
    after: Run


@dataclass(frozen=True)
class Frequency:
    """How often a site, or a link, is in the best layout."""

    ids: tuple[str, ...]
    """A site's id, or those of a link's two ends."""
    name: str
    count: int
    share: float
    """Of the runs that have a plan."""
    chosen: bool
    """Whether it is in the layout that a robustness test keeps."""


@dataclass(frozen=True)
class Regret:
    """Over the draws in which the chosen layout can carry the freight."""

    draws: int
    still_best: int
    mean: float
    worst: float
    mean_share: float
    """Of each draw's best cost."""
    worst_share: float
    worst_at_most: float | None
    """Against the lower bounds; None if some draw has none."""


def layout_changes(outcome: Outcome) -> list[Change]:
    if not isinstance(outcome.design, Sweep):
        return []
    shape = [len(axis.values) for axis in outcome.design.axes]
    planned = {run.index: run for run in outcome.runs if run.has_plan}
    changes = []
    for axis, size in enumerate(shape):
        stride = math.prod(shape[axis + 1 :])
        for index, after in planned.items():
            before = planned.get(index - stride) if index // stride % size else None
            if before and layout_of(before) != layout_of(after):
                changes.append(Change(axis, before, after))
    return changes


def layout_of(layout: Run | Robustness) -> tuple[frozenset[str], frozenset[LinkIds]]:
    return frozenset(layout.open_sites), frozenset(layout.links or ())


def layout_numbers(outcome: Outcome) -> dict[int, int]:
    """By run, its layout's number: 1, 2, 3 in the order in which they first appear."""
    numbers: dict[object, int] = {}
    return {
        run.index: numbers.setdefault(layout_of(run), len(numbers) + 1)
        for run in outcome.runs
        if run.has_plan
    }


def site_frequencies(outcome: Outcome) -> list[Frequency]:
    """Every site, the most often open first. Empty until some run has a plan."""
    chosen = outcome.design.open_sites if isinstance(outcome.design, Robustness) else ()
    counts: Counter[tuple[str, ...]] = Counter({(site,): 0 for site in outcome.study.sites.ids})
    counts.update((site,) for run in outcome.runs for site in run.open_sites)
    return _frequencies(outcome, counts, {(site,) for site in chosen})


def link_frequencies(outcome: Outcome) -> list[Frequency]:
    """The links that are chosen or ever built. Empty where all terminals are connected."""
    chosen = outcome.design.links if isinstance(outcome.design, Robustness) else None
    counts: Counter[tuple[str, ...]] = Counter(dict.fromkeys(chosen or (), 0))
    counts.update(link for run in outcome.runs for link in run.links or ())
    return _frequencies(outcome, counts, set(chosen or ()))


def _frequencies(
    outcome: Outcome, counts: Counter[tuple[str, ...]], chosen: set[tuple[str, ...]]
) -> list[Frequency]:
    planned, name = sum(run.has_plan for run in outcome.runs), _names(outcome.study)
    return [
        Frequency(ids, " - ".join(map(name.__getitem__, ids)), n, n / planned, ids in chosen)
        for ids, n in counts.most_common()
        if planned
    ]


def regret(outcome: Outcome) -> Regret | None:
    runs = [run for run in outcome.runs if run.regret is not None]
    if not runs:
        return None
    amounts = [run.regret or 0.0 for run in runs]
    shares = [(run.regret or 0.0) / run.total_cost if run.total_cost else 0.0 for run in runs]
    ceilings = [run.regret_at_most for run in runs if run.regret_at_most is not None]
    return Regret(
        draws=len(runs),
        still_best=amounts.count(0.0),
        mean=fmean(amounts),
        worst=max(amounts),
        mean_share=fmean(shares),
        worst_share=max(shares),
        worst_at_most=max(ceilings) if len(ceilings) == len(runs) else None,
    )


def run_title(outcome: Outcome, index: int) -> str:
    """Rail rate 0.035 EUR/t-km, or Draw 7."""
    design = outcome.design
    if isinstance(design, Robustness):
        return f"Draw {index + 1}"
    values = zip(design.axes, design.points[index], strict=True)
    return ", ".join(axis.describe(value, outcome.study.units) for axis, value in values)


def describe_draw(uncertainty: Uncertainty, index: int) -> str:
    """demand +12 %, road -3.1 %, rail +4 %"""
    return ", ".join(
        f"{name} {'+' if factor > 1 else ''}{percent(factor - 1)}"
        for name, factor in overall_factors(uncertainty, index).items()
        if factor != 1
    )


def difference(study: Study, before: Run | Robustness, after: Run) -> str:
    """opens Lyon and Metz; closes Basel; adds 2 links"""
    name, parts = _names(study), []
    for verb, one, other in (("opens", after, before), ("closes", before, after)):
        if sites := [name[site] for site in one.open_sites if site not in other.open_sites]:
            parts.append(f"{verb} {listed(sites)}")
    for verb, one, other in (("adds", after, before), ("drops", before, after)):
        if links := layout_of(one)[1] - layout_of(other)[1]:
            parts.append(f"{verb} {counted(len(links), 'link')}")
    return "; ".join(parts)


def describe_change(outcome: Outcome, change: Change) -> str:
    """Rail rate from 0.03 to 0.035 EUR/t-km: closes Basel."""
    assert isinstance(outcome.design, Sweep)
    axes, units = outcome.design.axes, outcome.study.units
    start, end = (outcome.design.points[run.index] for run in (change.before, change.after))
    moved = axes[change.axis].parameter
    span = f"from {compact(start[change.axis], 6)} to {compact(end[change.axis], 6)}"
    where = [f"{moved.label} {span} {moved.unit(units)}".strip()]
    where += [x.describe(end[i], units) for i, x in enumerate(axes) if i != change.axis]
    proven = change.before.status == change.after.status == "optimal"
    what = difference(outcome.study, change.before, change.after)
    return f"{', at '.join(where)}: {what}{'' if proven else ' (not proven)'}."


def summary(outcome: Outcome) -> list[str]:
    """The finding first, then whatever qualifies it."""
    is_sweep = isinstance(outcome.design, Sweep)
    sentences = _about_sweep(outcome) if is_sweep else _about_regret(outcome)
    noun, total = "run" if is_sweep else "draw", outcome.design.run_count
    if not outcome.is_complete:
        sentences.append(f"Solved so far: {len(outcome.runs):,} of {counted(total, noun)}.")
    statuses = Counter(run.status for run in outcome.runs)
    for count, words in (
        (statuses["feasible"], "Not proven best"),
        (statuses["infeasible"], "No plan is possible"),
        (statuses["unknown"], "No plan was found in time"),
    ):
        if count:
            sentences.append(f"{words} in {counted(count, noun)}.")
    return sentences


def _about_sweep(outcome: Outcome) -> list[str]:
    costs = [run.total_cost for run in outcome.runs if run.total_cost is not None]
    if not costs:
        return []
    layouts, money = len(set(layout_numbers(outcome).values())), outcome.study.units.money
    sites = site_frequencies(outcome)
    always = sum(site.share == 1 for site in sites)
    sometimes = sum(0 < site.share < 1 for site in sites)
    found = f"{counted(layouts, 'layout')} in {counted(len(costs), 'run')}"
    return [
        f"{found}, costing {money(min(costs))} to {money(max(costs))}.",
        f"Sites open in every run: {always:,}; in only some: {sometimes:,}.",
    ]


def _about_regret(outcome: Outcome) -> list[str]:
    sentences, found, units = [], regret(outcome), outcome.study.units
    proven = all(run.status == "optimal" for run in outcome.runs if run.has_plan)
    if found:
        verdict = "stays best" if proven else "is the best found"
        sentences.append(
            f"The chosen layout {verdict} in {found.still_best:,} of "
            f"{counted(found.draws, 'draw')}."
        )
    if found and found.worst:
        sentences.append(
            f"Keeping it costs {units.money(found.mean)} per {units.period} more on average "
            f"({percent(found.mean_share)}), and {units.money(found.worst)} at worst."
        )
    if found and not proven and found.worst_at_most is not None:
        ceiling = units.money(rounded_up(found.worst_at_most, 3))
        sentences.append(f"The true regret is at most {ceiling}.")
    if failures := sum(run.has_plan and run.kept_cost is None for run in outcome.runs):
        sentences.append(
            f"In {counted(failures, 'draw')} the chosen layout cannot carry the freight that has "
            "no road, though another can."
        )
    return sentences


def _names(study: Study) -> dict[str, str]:
    return dict(zip(study.sites.ids, study.sites.names, strict=True))
