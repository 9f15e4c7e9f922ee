"""The shipped example: 80 European zones with modelled demand, and 50 sites."""

from dataclasses import replace
from pathlib import Path

from itlp_desktop import locations
from itlp_desktop.data.importer import import_dataset
from itlp_desktop.data.request import ImportRequest, Role
from itlp_desktop.study.scenario import Costs, Scenario
from itlp_desktop.study.study import Study

_FOLDER = locations.resource("examples", "europe")
_TYPICAL_SITE = Costs(fixed_cost=23e6, capacity=2.5e6)
"""A site that the user adds competes on equal terms with the example's own."""


def load_example(options: ImportRequest | None = None) -> Study:
    """`options` may add filters, networks and the like to the example's own files."""
    options = options or ImportRequest()
    files: dict[Role, Path] = {
        "zones": _FOLDER / "zones.shp",
        "sites": _FOLDER / "sites.shp",
        "demand": _FOLDER / "demand.csv",
    }
    dataset = import_dataset(replace(options, files={**options.files, **files})).dataset
    credits = (_FOLDER / "credits.txt").read_text(encoding="utf-8").splitlines()
    dataset = replace(
        dataset, demand=replace(dataset.demand, modelled=True), credits=tuple(credits)
    )
    return Study(dataset, scenario=Scenario(costs=_TYPICAL_SITE))
