"""The left column of a distribution study: what its data is, and its settings."""

from collections.abc import Callable
from functools import partial

from itlp_desktop.study.distribution import distances
from itlp_desktop.study.distribution.parameters import parameters_for
from itlp_desktop.study.distribution.study import DistributionStudy
from itlp_desktop.study.progress import Steps
from itlp_desktop.study.units import counted
from itlp_desktop.ui.distribution.runs import DistributionSession
from itlp_desktop.ui.panels.data import Layer, growth_layers, network_layers
from itlp_desktop.ui.panels.parameter_form import UNITS, Group, ParameterForm
from itlp_desktop.ui.survey import Findings

_OF_MULTI_START = ("perturbation", "repair", "threshold", "starts")


class DistributionParameters(ParameterForm):
    def __init__(self, session: DistributionSession, two_echelons: bool) -> None:
        parameters = parameters_for(two_echelons)
        trucks = [_fleet("truck", "They supply the satellites.")]
        noun = "satellite" if two_echelons else "depot"
        groups = [
            _fleet("vehicle", "One tour each. The defaults are illustrative."),
            *(trucks if two_echelons else ()),
            Group(
                f"{noun.capitalize()}s",
                ("fixed_cost", "capacity", "handling_cost", "vehicle_limit"),
                f"For {noun}s without their own. "
                "Costs and demand must cover the same period ({period}).",
            ),
            Group("Demand and distances", ("demand_growth", "detour")),
            Group("Search", ("time_limit",), "More time may find a cheaper plan."),
            UNITS,
            Group(
                "Network",
                ("join_tolerance_m", "snap_to", "far_snap_km"),
                "For studies with road lines.",
                folded=True,
            ),
            Group(
                "Advanced",
                ("method", "seed", *(_OF_MULTI_START if two_echelons else ())),
                folded=True,
            ),
        ]
        labels = (parameters[name].label for name in ("vehicle_limit", "vehicle_km_cost"))
        widest = (max(labels, key=len), "EUR/day")
        super().__init__(session, parameters, groups, widest)

    def applies(self, name: str, study: DistributionStudy) -> bool:
        if name == "detour":
            return study.dataset.road_network is None
        return name not in _OF_MULTI_START or study.scenario.search.method == "multistart"


def _fleet(noun: str, note: str) -> Group:
    names = ("capacity", "count", "fixed_cost", "km_cost", "co2")
    return Group(f"{noun.capitalize()}s", tuple(f"{noun}_{name}" for name in names), note)


def data_layers(study: DistributionStudy) -> list[Layer]:
    data, units = study.dataset, study.units
    candidates = counted(len(study.sites.ids), f"candidate {study.site_noun}")
    demand = f"{units.amount(study.demand.sum())}/{units.period}"
    layers = [
        ("storefront-outline", f"{counted(len(study.demand), 'customer')}, {demand}", "customers"),
        *growth_layers(study.scenario.forecast.demand_growth),
        ("map-marker-multiple-outline", candidates, "depots"),
    ]
    if data.source:
        layers.append(("warehouse", f"Central depot: {data.source.name}", "source"))
    layers += network_layers("road", data.road_network)
    if data.own_km is not None:
        layers.append(("table", "Distance matrix", "distance-matrix"))
    return layers


def inspection(study: DistributionStudy) -> Callable[[Steps], Findings] | None:
    if study.dataset.own_km is not None:
        return partial(_of_matrix, study)
    return partial(_of_network, study) if study.dataset.road_network else None


def _of_matrix(study: DistributionStudy, steps: Steps) -> Findings:
    measured = distances.measure(study, steps)
    return measured.reports, measured.notes


def _of_network(study: DistributionStudy, steps: Steps) -> Findings:
    reports = distances.network_reports(study, steps)
    return reports, tuple(message for report in reports for message in report.messages)
