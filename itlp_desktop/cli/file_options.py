"""The options that ask for files: the project, the exports and the report."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from itlp_desktop.cli.terminal import Monitor, say
from itlp_desktop.errors import InputError
from itlp_desktop.export import destination
from itlp_desktop.study.progress import Steps
from itlp_desktop.ui.report.headless import start_drawing

if TYPE_CHECKING:
    from itlp_desktop.export.subject import AnySubject
    from itlp_desktop.study.project import AnyProject, AnyResult
    from itlp_desktop.ui.report.paper import Paper

_STEM = "result"
_PAPERS: "dict[str, Paper]" = {"a4": "A4", "letter": "Letter"}


def _option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, rich_help_panel="Output")


@dataclass(frozen=True)
class FileOptions:
    out: Annotated[
        Path | None,
        _option("DIR", "Export result.gpkg, result.xlsx, CSV files, shapefiles and the map."),
    ] = None
    report: Annotated[Path | None, _option("FILE.pdf", "Write a report.")] = None
    save: Annotated[Path | None, _option("FILE.itlp", "Save the project with this plan.")] = None
    paper: Annotated[str | None, _option("A4|Letter", "The report's paper. Default: A4.")] = None

    def __post_init__(self) -> None:
        if self.paper is not None and not self.report:
            raise InputError("--paper is for a report. Give --report FILE.pdf, or leave this out.")
        if self.paper is not None and self.paper.casefold() not in _PAPERS:
            raise InputError(f'--paper takes A4 or Letter, not "{self.paper}".')
        # A destination that will not do should not wait for the search to be found.
        if self.out:
            destination.check_folder(self.out)
            for suffix in (".gpkg", ".xlsx"):
                destination.check_file(self.out / f"{_STEM}{suffix}", new_folder=self.out)
        if self.save:
            destination.check_file(self.save, ".itlp", self.out)
        if self.report:
            destination.check_file(self.report, ".pdf", self.out)
            start_drawing()

    def write(
        self, project: "AnyProject", result: "AnyResult", source: Path | None, monitor: Monitor
    ) -> None:
        """`source` is the project's file. The project comes first: the rest can be made from it."""
        from itlp_desktop.export.subject import subject_of
        from itlp_desktop.study.project.file import save

        named = self.save or source
        subject = subject_of(project, result, named.stem if named else "")
        # Not the monitor's cancel signal: a search that was stopped early still has its files.
        steps = Steps(lambda progress: monitor.show(progress.phase, progress.fraction))
        if self.out:
            destination.make_folder(self.out)
        if self.save:
            steps.report("Saving the project")
            save(subject.project, self.save)
            say(f"Saved the project as {self.save}")
        if self.out:
            _export(subject, self.out, steps)
            say(f"Exported the plan to {self.out}")
        if self.report:
            from itlp_desktop.ui.report.document import write_report

            with destination.replacing(self.report) as draft:
                write_report(subject, draft, steps, paper=_PAPERS[(self.paper or "A4").casefold()])
            say(f"Wrote the report {self.report}")


def _export(subject: "AnySubject", folder: Path, steps: Steps) -> None:
    from itlp_desktop.export.formats import WRITERS

    with destination.replacing_in(folder) as drafts:
        for suffix, write in WRITERS.items():
            write(subject, drafts / f"{_STEM}{suffix}", steps)
        try:
            start_drawing()
        except InputError as error:
            say(f"Note: the export has no map. {error}")
            return
        from itlp_desktop.ui.report.pictures import MapPicture

        steps.report("Drawing the map")
        picture = MapPicture.of(subject)
        picture.write_png(drafts / f"{_STEM}_map.png")
        picture.write_svg(drafts / f"{_STEM}_map.svg")
