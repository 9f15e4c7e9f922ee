"""The figures by which distribution scenarios are compared. `study.compare` makes the table."""

from collections.abc import Callable

from itlp_desktop.study.distribution.result import DistributionResult
from itlp_desktop.study.distribution.study import DistributionStudy

Figure = tuple[str, str, Callable[[DistributionResult], float | None]]
"""A label, a unit and how to read it from a result. The unit "%" takes a share."""


def headlines(study: DistributionStudy) -> tuple[str, ...]:
    return "Total cost", f"{study.site_noun.capitalize()}s", "Tours", "CO2"


def figures(study: DistributionStudy) -> list[Figure]:
    units = study.units
    money, km = f"{units.currency}/{units.period}", f"km/{units.period}"
    trunk: list[Figure] = [
        ("Trunk tours", "", lambda r: len(r.trunk_tours)),
        ("Distance of the tours", km, lambda r: r.tour_km),
        ("Distance of the trunk tours", km, lambda r: r.trunk_km),
        ("Mean fill of the trucks", "%", lambda r: r.trunk_fill),
        ("Truck cost", money, lambda r: r.costs.trucks),
        ("Trunk driving cost", money, lambda r: r.costs.trunk_driving),
    ]
    return [
        ("Total cost", money, lambda r: r.total_cost),
        (f"{study.site_noun.capitalize()}s", "", lambda r: len(r.open_sites)),
        ("Tours", "", lambda r: len(r.tours)),
        ("Distance", km, lambda r: r.km),
        ("CO2", f"kg/{units.period}", lambda r: r.co2_kg),
        ("Delivered", f"{units.quantity}/{units.period}", lambda r: r.delivered),
        ("Unit cost", f"{units.currency}/{units.quantity}", lambda r: r.unit_cost),
        ("Mean fill of the vehicles", "%", lambda r: r.fill),
        ("Opening cost", money, lambda r: r.costs.opening),
        ("Handling cost", money, lambda r: r.costs.handling),
        ("Vehicle cost", money, lambda r: r.costs.vehicles),
        ("Driving cost", money, lambda r: r.costs.driving),
        *(trunk if study.two_echelons else ()),
    ]
