"""The shipped city example: 150 customers in and around Paris, 10 depots and a central depot."""

from dataclasses import replace
from pathlib import Path

from itlp_desktop import locations
from itlp_desktop.data.distribution.importer import import_distribution
from itlp_desktop.data.request import ImportRequest, Role
from itlp_desktop.study.distribution.scenario import DistributionScenario
from itlp_desktop.study.distribution.study import DistributionStudy

_FOLDER = locations.resource("examples", "paris")
_SCENARIO = DistributionScenario().with_values(
    truck_capacity=4_500.0,
    time_limit=5.0,
    # A depot that the user adds competes on equal terms with the example's own.
    fixed_cost=110.0,
    capacity=5_000.0,
    handling_cost=0.012,
)


def load_city_example(
    two_echelons: bool = False, options: ImportRequest | None = None
) -> DistributionStudy:
    """`options` may add filters, a network, another central depot and the like."""
    options = options or ImportRequest()
    files: dict[Role, Path] = {
        "customers": _FOLDER / "customers.csv",
        "depots": _FOLDER / "depots.csv",
    }
    if two_echelons and options.source is None:
        files["source"] = _FOLDER / "central_depot.csv"
    own = files.keys() - options.files.keys()
    request = replace(
        options,
        kind="two-echelon" if two_echelons else "location-routing",
        files={**files, **options.files},
        answers={**options.answers, **{f"{role}.crs": "EPSG:4326" for role in own}},
    )
    credits = (_FOLDER / "credits.txt").read_text(encoding="utf-8").splitlines()
    dataset = replace(import_distribution(request).dataset, credits=tuple(credits))
    return DistributionStudy(dataset, scenario=_SCENARIO)
