"""The report, section by section. A section with nothing to say is left out."""

from pathlib import Path

from itlp_desktop.export.subject import Subject
from itlp_desktop.study.progress import Steps
from itlp_desktop.ui.map import Layers
from itlp_desktop.ui.report import basis, figures, summary
from itlp_desktop.ui.report.comparison import comparison
from itlp_desktop.ui.report.pages import write_pdf


def write_report(subject: Subject, path: Path, steps: Steps, layers: Layers | None = None) -> None:
    """Needs a running Qt application, but no window, and works on any thread."""
    steps.report("Laying out the report")
    result = subject.result
    blocks = [
        *summary.first_page(subject, layers or Layers()),
        *figures.costs(result),
        *figures.freight(result),
        *figures.terminals(result),
        *figures.links(result),
        *figures.runners_up(result),
        *comparison(subject),
        *basis.assumed(subject),
        *basis.credits(subject),
    ]
    write_pdf(blocks, path, f"{summary.title(subject)}: {result.study.scenario.name}", steps)
