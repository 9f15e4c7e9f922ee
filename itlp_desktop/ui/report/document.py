"""The report, section by section. A section with nothing to say is left out."""

from pathlib import Path

from itlp_desktop.export.subject import Subject
from itlp_desktop.study.progress import Steps
from itlp_desktop.ui.map import Layers
from itlp_desktop.ui.report import basis, experiments, figures, summary
from itlp_desktop.ui.report.comparison import comparison
from itlp_desktop.ui.report.pages import HEIGHT, write_pdf
from itlp_desktop.ui.report.trade_off import trade_off


def write_report(subject: Subject, path: Path, steps: Steps, layers: Layers | None = None) -> None:
    """Needs a running Qt application, but no window, and works on any thread."""
    steps.report("Laying out the report")
    result = subject.result
    listings = [*figures.terminals(result), *figures.links(result)]
    # Pages of rows would bury what follows them.
    is_long = sum(block.height for block in listings) > 1.5 * HEIGHT
    blocks = [
        *summary.first_page(subject, layers or Layers()),
        *figures.costs(result),
        *figures.freight(result),
        *([] if is_long else listings),
        *figures.runners_up(result),
        *comparison(subject),
        *trade_off(subject.trade_off),
        *experiments.sweep(subject.sweep),
        *experiments.robustness(subject.robustness, result),
        *basis.assumed(subject),
        *basis.credits(subject),
        *(listings if is_long else []),
    ]
    write_pdf(blocks, path, f"{summary.title(subject)}: {result.study.scenario.name}", steps)
