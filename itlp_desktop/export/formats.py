"""The formats a result is exported in.

A format that holds one table a file adds its name: plan.csv gives plan_terminals.csv and so on.
"""

from functools import partial
from pathlib import Path

from itlp_desktop.export import gis
from itlp_desktop.export.delimited import write_csv
from itlp_desktop.export.layers import layers
from itlp_desktop.export.subject import Subject
from itlp_desktop.export.tables import all_tables
from itlp_desktop.export.workbook import write_workbook
from itlp_desktop.study.progress import Steps


def _geopackage(subject: Subject, path: Path, steps: Steps) -> None:
    for table in layers(subject.result):
        gis.add_to_geopackage(table, path, partial(steps.report, "Writing the GeoPackage"))


def _shapefiles(subject: Subject, path: Path, steps: Steps) -> None:
    report = partial(steps.report, "Writing the shapefiles")
    for table in layers(subject.result):
        gis.write_shapefile(table, path.with_stem(f"{path.stem}_{table.name}"), report)


def _workbook(subject: Subject, path: Path, steps: Steps) -> None:
    write_workbook(all_tables(subject), path, steps)


def _csv_files(subject: Subject, path: Path, steps: Steps) -> None:
    report = partial(steps.report, "Writing the CSV files")
    for table in all_tables(subject):
        write_csv(table, path.with_stem(f"{path.stem}_{table.name}"), report)


WRITERS = {".gpkg": _geopackage, ".xlsx": _workbook, ".csv": _csv_files, ".shp": _shapefiles}
