"""The formats a result is exported in.

A format that holds one table a file adds its name: plan.csv gives plan_terminals.csv and so on.
"""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from itlp_desktop.export import gis
from itlp_desktop.export.delimited import write_csv
from itlp_desktop.export.distribution.layers import distribution_layers
from itlp_desktop.export.distribution.tables import distribution_tables
from itlp_desktop.export.layers import layers
from itlp_desktop.export.subject import AnySubject, DistributionSubject, Subject
from itlp_desktop.export.table import Table
from itlp_desktop.export.tables import all_tables
from itlp_desktop.export.workbook import write_workbook
from itlp_desktop.study.progress import Steps


class _Contents(NamedTuple):
    layers: Callable[[Any], list[Table]]
    """Of a result, for the GIS formats."""
    tables: Callable[[Any], list[Table]]
    """Of a subject, the layers' among them."""


_CONTENTS = {
    Subject: _Contents(layers, all_tables),
    DistributionSubject: _Contents(distribution_layers, distribution_tables),
}


def _geopackage(subject: AnySubject, path: Path, steps: Steps) -> None:
    with gis.plainly_named(path) as file:
        for table in _CONTENTS[type(subject)].layers(subject.result):
            gis.add_to_geopackage(table, file, partial(steps.report, "Writing the GeoPackage"))


def _shapefiles(subject: AnySubject, path: Path, steps: Steps) -> None:
    report = partial(steps.report, "Writing the shapefiles")
    for table in _CONTENTS[type(subject)].layers(subject.result):
        with gis.plainly_named(path.with_stem(f"{path.stem}_{table.name}")) as file:
            gis.write_shapefile(table, file, report)


def _workbook(subject: AnySubject, path: Path, steps: Steps) -> None:
    write_workbook(_CONTENTS[type(subject)].tables(subject), path, steps)


def _csv_files(subject: AnySubject, path: Path, steps: Steps) -> None:
    report = partial(steps.report, "Writing the CSV files")
    for table in _CONTENTS[type(subject)].tables(subject):
        write_csv(table, path.with_stem(f"{path.stem}_{table.name}"), report)


WRITERS = {".gpkg": _geopackage, ".xlsx": _workbook, ".csv": _csv_files, ".shp": _shapefiles}
