"""The report, section by section. A section with nothing to say is left out."""

from pathlib import Path

from itlp_desktop.export.subject import AnySubject, DistributionSubject, Subject
from itlp_desktop.study.progress import Steps
from itlp_desktop.ui.map import Layers
from itlp_desktop.ui.report import basis, experiments, figures, summary
from itlp_desktop.ui.report.comparison import comparison
from itlp_desktop.ui.report.distribution import basis as distribution_basis
from itlp_desktop.ui.report.distribution import figures as distribution_figures
from itlp_desktop.ui.report.distribution import summary as distribution_summary
from itlp_desktop.ui.report.front_page import title
from itlp_desktop.ui.report.pages import HEIGHT, Block, write_pdf
from itlp_desktop.ui.report.paper import Paper
from itlp_desktop.ui.report.trade_off import trade_off

_BY_CHANCE = "Each plan is the best found, so a small difference may come from the search alone."


def write_report(
    subject: AnySubject,
    path: Path,
    steps: Steps,
    layers: Layers | None = None,
    paper: Paper = "A4",
) -> None:
    """Needs a running Qt application, but no window, and works on any thread."""
    steps.report("Laying out the report")
    if isinstance(subject, Subject):
        blocks = _on_terminals(subject, layers or Layers())
    else:
        blocks = _on_distribution(subject, layers or Layers())
    write_pdf(blocks, path, f"{title(subject)}: {subject.result.study.scenario.name}", steps, paper)


def _on_terminals(subject: Subject, layers: Layers) -> list[Block]:
    result = subject.result
    listings, appendix = _here_or_at_the_end([*figures.terminals(result), *figures.links(result)])
    return [
        *summary.first_page(subject, layers),
        *figures.costs(result),
        *figures.freight(result),
        *listings,
        *figures.runners_up(result),
        *comparison(subject),
        *trade_off(subject.trade_off),
        *experiments.sweep(subject.sweep),
        *experiments.robustness(subject.robustness, result),
        *basis.assumed(subject),
        *basis.credits(subject),
        *appendix,
    ]


def _on_distribution(subject: DistributionSubject, layers: Layers) -> list[Block]:
    result = subject.result
    listings, appendix = _here_or_at_the_end(
        [*distribution_figures.trunk_tours(result), *distribution_figures.tours(result)]
    )
    return [
        *distribution_summary.first_page(subject, layers),
        *distribution_figures.costs(result),
        *distribution_figures.fleets(result),
        *distribution_figures.depots(result),
        *listings,
        *comparison(subject, _BY_CHANCE),
        *distribution_basis.assumed(result),
        *basis.credits(subject),
        *appendix,
        *distribution_figures.stops(result),
    ]


def _here_or_at_the_end(listings: list[Block]) -> tuple[list[Block], list[Block]]:
    """Pages of rows would bury what follows them."""
    is_long = sum(block.height for block in listings) > 1.5 * HEIGHT
    return ([], listings) if is_long else (listings, [])
