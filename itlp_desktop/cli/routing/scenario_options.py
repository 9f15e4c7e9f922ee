"""The options that change a distribution scenario's fleets, rules and search."""

from dataclasses import dataclass
from typing import Annotated, Any

from itlp_desktop.cli.settings import (
    flag_of,
    given_values,
    rule_option,
    setting_option,
    with_given_rules,
)
from itlp_desktop.errors import InputError
from itlp_desktop.study.distribution.parameters import PARAMETERS, parameters_for
from itlp_desktop.study.distribution.scenario import DistributionScenario
from itlp_desktop.study.distribution.study import DAILY_UNITS, DistributionStudy


def _setting(name: str, panel: str) -> Any:
    default = DistributionScenario().value(name)
    return setting_option(name, PARAMETERS[name], default, DAILY_UNITS, panel)


@dataclass(frozen=True)
class TourOptions:
    """None leaves the study's own value."""

    vehicle_capacity: Annotated[float | None, _setting("vehicle_capacity", "Vehicles")] = None
    vehicle_count: Annotated[float | None, _setting("vehicle_count", "Vehicles")] = None
    vehicle_fixed_cost: Annotated[float | None, _setting("vehicle_fixed_cost", "Vehicles")] = None
    vehicle_km_cost: Annotated[float | None, _setting("vehicle_km_cost", "Vehicles")] = None
    vehicle_co2: Annotated[float | None, _setting("vehicle_co2", "Vehicles")] = None
    truck_capacity: Annotated[float | None, _setting("truck_capacity", "Trucks")] = None
    truck_count: Annotated[float | None, _setting("truck_count", "Trucks")] = None
    truck_fixed_cost: Annotated[float | None, _setting("truck_fixed_cost", "Trucks")] = None
    truck_km_cost: Annotated[float | None, _setting("truck_km_cost", "Trucks")] = None
    truck_co2: Annotated[float | None, _setting("truck_co2", "Trucks")] = None
    demand_growth: Annotated[float | None, _setting("demand_growth", "Data")] = None
    detour: Annotated[float | None, _setting("detour", "Distances")] = None
    join_tolerance_m: Annotated[float | None, _setting("join_tolerance_m", "Distances")] = None
    snap_to: Annotated[str | None, _setting("snap_to", "Distances")] = None
    far_snap_km: Annotated[float | None, _setting("far_snap_km", "Distances")] = None
    open: Annotated[list[str] | None, rule_option("Depots that must be open.")] = None
    close: Annotated[list[str] | None, rule_option("Depots that must stay closed.")] = None
    existing: Annotated[list[str] | None, rule_option("Depots open at no opening cost.")] = None
    method: Annotated[str | None, _setting("method", "Search")] = None
    time_limit: Annotated[float | None, _setting("time_limit", "Search")] = None
    seed: Annotated[int | None, _setting("seed", "Search")] = None
    perturbation: Annotated[str | None, _setting("perturbation", "Multi-start")] = None
    repair: Annotated[str | None, _setting("repair", "Multi-start")] = None
    threshold: Annotated[float | None, _setting("threshold", "Multi-start")] = None
    starts: Annotated[int | None, _setting("starts", "Multi-start")] = None

    def __post_init__(self) -> None:
        # A mistyped option should not wait for the import to be found.
        given_values(self, PARAMETERS)

    def applied_to(self, study: DistributionStudy) -> DistributionStudy:
        scenario = study.scenario.with_values(**self.values_for(study.two_echelons))
        return study.with_scenario(with_given_rules(self, scenario, study.sites, study.site_noun))

    def values_for(self, two_echelons: bool) -> dict[str, Any]:
        """Refuses what would have no effect on this kind of study."""
        values, parameters = given_values(self, PARAMETERS), parameters_for(two_echelons)
        methods = dict(parameters["method"].choices)
        if self.method is not None and self.method not in methods:
            kind = "two echelons" if two_echelons else "one echelon"
            raise InputError(
                f"The method {self.method} cannot plan {kind}. "
                f"Give --method {' or '.join(methods)}."
            )
        for name in values:
            if name not in parameters:
                raise InputError(
                    f"{flag_of(name)} is for two echelons, and there is no central depot here. "
                    "Leave it out."
                )
        return values
