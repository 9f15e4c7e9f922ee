"""Why a distribution study cannot be run or has no plan, in the planner's names and units."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from itlp_desktop.errors import InputError
from itlp_desktop.study.distribution.distances import DistributionDistances
from itlp_desktop.study.distribution.parameters import METHODS
from itlp_desktop.study.distribution.study import DistributionStudy
from itlp_desktop.study.parameters import MOST_AMOUNT
from itlp_desktop.study.units import number
from solver.distribution import Conflict, TooLargeError, Wording, check_size

_MOST_TRUCKLOADS = 10_000
_NETWORK = "the network connects them"
"""How the solver's conflicts speak of a place that cannot be reached."""


def check_study(study: DistributionStudy) -> None:
    """Raises an InputError for what can be refused before any distance is measured."""
    _check_method(study)
    try:
        check_size(len(study.demand), len(study.sites.ids))
    except TooLargeError as error:
        raise InputError(str(error)) from error
    _check_amounts(study)


def _check_method(study: DistributionStudy) -> None:
    method, own = study.scenario.search.method, dict(study.parameters["method"].choices)
    if method not in own:
        meant_for = "location-routing" if study.two_echelons else "two echelons"
        raise InputError(
            f"{METHODS[method]} ({method}) is a method for {meant_for}, but this study has "
            f"{'a' if study.two_echelons else 'no'} central depot. "
            f"Use the method {' or '.join(own)}."
        )


def _check_amounts(study: DistributionStudy) -> None:
    sites, customers, units = study.sites, study.dataset.customers, study.units
    site = _naming(study.site_noun, sites.names, sites.ids)
    for what, values, name_of in (
        ("demand", customers.demand, _naming("customer", customers.names, customers.ids)),
        ("opening cost", sites.fixed_cost, site),
        ("handling cost", sites.handling_cost, site),
    ):
        if values.max() > MOST_AMOUNT:
            raise InputError(
                f"The {what} of {name_of(int(values.argmax()))} is {values.max():g}, above the "
                "limit of 10^15. Correct it in the data, or use larger units."
            )
    total, truck = float(study.demand.sum()), study.scenario.trucks.truck_capacity
    if study.two_echelons and total > _MOST_TRUCKLOADS * truck:
        raise InputError(
            f"The demand of {units.amount(total)} fills more than {_MOST_TRUCKLOADS:,} trucks of "
            f"{units.amount(truck)}, which is the limit. Give the truck capacity in the unit of "
            "the demand, or plan a shorter period."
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
        depot=_naming(study.site_noun, study.sites.names, study.sites.ids),
        customer=_naming("customer", customers.names, customers.ids),
        # Rounded figures could read "1,000 kg is less than 1,000 kg".
        quantity=lambda quantity: f"{number(quantity, 10)} {study.units.quantity}",
    )
    return " ".join([replace(conflict, template=template).describe(wording), *remarks])


def _naming(noun: str, names: tuple[str, ...], ids: tuple[str, ...]) -> Callable[[int], str]:
    """The branches of a chain often share a name, and a bare number would read as an amount."""
    uses = Counter(names)

    def name_of(at: int) -> str:
        name = names[at] if any(map(str.isalpha, names[at])) else f"{noun} {names[at]}"
        return name if uses[names[at]] == 1 else f"{name} ({ids[at]})"

    return name_of
