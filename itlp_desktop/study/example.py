"""The shipped example: 80 European zones with modelled demand, and 50 sites."""

from dataclasses import replace
from threading import Event

from itlp_desktop import locations
from itlp_desktop.data.importer import import_dataset
from itlp_desktop.data.request import ImportRequest
from itlp_desktop.study.scenario import Costs, Scenario
from itlp_desktop.study.study import Study

_FOLDER = locations.resource("examples", "europe")
_TYPICAL_SITE = Costs(fixed_cost=50e6, capacity=6e6)
"""A site that the user adds competes on equal terms with the example's own."""


def example_request() -> ImportRequest:
    return ImportRequest(
        files={
            "zones": _FOLDER / "zones.shp",
            "sites": _FOLDER / "sites.shp",
            "demand": _FOLDER / "demand.csv",
        }
    )


def load_example(cancel: Event | None = None) -> Study:
    dataset = import_dataset(example_request(), cancel=cancel).dataset
    credits = (_FOLDER / "credits.txt").read_text(encoding="utf-8").splitlines()
    dataset = replace(
        dataset, demand=replace(dataset.demand, modelled=True), credits=tuple(credits)
    )
    return Study(dataset, scenario=Scenario(costs=_TYPICAL_SITE))
