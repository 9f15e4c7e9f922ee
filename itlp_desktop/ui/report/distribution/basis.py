"""What a distribution report rests on: the model and the assumptions."""

from itlp_desktop.export.distribution.assumptions import (
    distribution_assumptions,
    distribution_notes,
)
from itlp_desktop.study.distribution.result import DistributionResult
from itlp_desktop.study.distribution.scenario import DistributionScenario
from itlp_desktop.study.distribution.study import DistributionStudy
from itlp_desktop.ui.report.basis import stated
from itlp_desktop.ui.report.blocks import heading, kept_with_next, paragraph
from itlp_desktop.ui.report.pages import Block


def assumed(result: DistributionResult) -> list[Block]:
    study, defaults = result.study, DistributionScenario()
    blocks = heading("The assumptions", f"{_model(study)} {_distances(study)}")
    rates = [name for name in study.parameters if name.endswith(("_fixed_cost", "_km_cost"))]
    if all(study.scenario.value(rate) == defaults.value(rate) for rate in rates):
        remark = "The costs of the fleet are the program's illustrative defaults."
        blocks += kept_with_next(paragraph(remark))
    return blocks + stated(distribution_assumptions(study), distribution_notes(result))


def _model(study: DistributionStudy) -> str:
    trunk = (
        "Trucks supply the satellites from the central depot, and may share a satellite's load. "
    )
    return (
        f"Each customer gets its whole demand in one visit. A vehicle drives one tour per "
        f"{study.units.period}, from a {study.site_noun} and back to it. "
        f"{trunk if study.two_echelons else ''}"
        "Driving time, working hours and delivery windows are not modelled, so check that each "
        "tour fits a shift."
    )


def _distances(study: DistributionStudy) -> str:
    if study.dataset.own_km is not None:
        return "Distances are imported."
    if study.dataset.road_network is not None:
        return "Distances are along the road network."
    return "Distances are direct, times the detour factor."
