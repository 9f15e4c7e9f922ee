"""Why a distribution study cannot be run or has no plan, in the planner's names and units."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from itlp_desktop.errors import InputError
from itlp_desktop.study.distribution.distances import DistributionDistances
from itlp_desktop.study.distribution.parameters import METHODS
from itlp_desktop.study.distribution.study import DistributionStudy
from itlp_desktop.study.units import number
from solver.distribution import Conflict, Wording

_NETWORK = "the network connects them"
"""How the solver's conflicts speak of a place that cannot be reached."""


def check_method(study: DistributionStudy) -> None:
    method, own = study.scenario.search.method, dict(study.parameters["method"].choices)
    if method not in own:
        meant_for = "location-routing" if study.two_echelons else "two echelons"
        raise InputError(
            f"{METHODS[method]} ({method}) is a method for {meant_for}, but this study has "
            f"{'a' if study.two_echelons else 'no'} central depot. "
            f"Use the method {' or '.join(own)}."
        )


def reason_for(
    conflict: Conflict, study: DistributionStudy, distances: DistributionDistances
) -> str:
    template = conflict.template.replace("the source", "the central depot")
    growth, remarks = study.scenario.forecast.demand_growth, []
    if _NETWORK in template:
        if study.dataset.own_km is None:
            remarks += [message for report in distances.reports for message in report.messages]
        else:
            template = template.replace(_NETWORK, "the imported distances connect them")
    elif growth and (conflict.quantity or conflict.customers):
        remarks.append(f"The demand includes a growth of {number(growth, 12)} %.")
    customers = study.dataset.customers
    wording = Wording(
        depot=_naming(study.sites.names, study.sites.ids),
        customer=_naming(customers.names, customers.ids),
        # Rounded figures could read "1,000 kg is less than 1,000 kg".
        quantity=lambda quantity: f"{number(quantity, 10)} {study.units.quantity}",
    )
    return " ".join([replace(conflict, template=template).describe(wording), *remarks])


def _naming(names: tuple[str, ...], ids: tuple[str, ...]) -> Callable[[int], str]:
    """The branches of a chain often share a name."""
    uses = Counter(names)
    return lambda at: names[at] if uses[names[at]] == 1 else f"{names[at]} ({ids[at]})"
