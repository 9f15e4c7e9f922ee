"""All the tables of a distribution study's export."""

from dataclasses import asdict

from itlp_desktop.export.distribution.assumptions import (
    distribution_assumptions,
    distribution_notes,
)
from itlp_desktop.export.distribution.layers import distribution_layers
from itlp_desktop.export.distribution.stops import stop_tables
from itlp_desktop.export.shared_tables import Figure, basis_tables, comparison_tables, summary_table
from itlp_desktop.export.subject import DistributionSubject
from itlp_desktop.export.table import Table
from itlp_desktop.study.distribution.result import DistributionResult


def distribution_tables(subject: DistributionSubject) -> list[Table]:
    result, study = subject.result, subject.result.study
    assumed, notes = distribution_assumptions(study), distribution_notes(result)
    return [
        summary_table(subject, _figures(result)),
        *distribution_layers(result),
        *stop_tables(result),
        *comparison_tables(subject),
        *basis_tables(assumed, notes, study.dataset.credits),
    ]


def _figures(result: DistributionResult) -> list[Figure]:
    """The keys are those of `itlp route --json`, where it has the figure."""
    study, units = result.study, result.study.units
    money, km = f"{units.currency}/{units.period}", f"km/{units.period}"
    keys = [key for key, amount in asdict(result.costs).items() if amount is not None]
    parts = zip(keys, result.costs.labelled(), strict=True)
    trunk: list[Figure] = [
        ("Trunk tours", len(result.trunk_tours), "", "trunk_tour_count"),
        ("Distance of the tours", result.tour_km, km, "tour_km"),
        ("Distance of the trunk tours", result.trunk_km, km, "trunk_km"),
    ]
    return [
        ("Total cost", result.total_cost, money, "total_cost"),
        *((f"Cost: {label.lower()}", x, money, f"costs.{key}") for key, (label, x) in parts),
        ("Status", result.plan.status, "", "status"),
        ("Proof", result.proof, "", "proof"),
        ("Customers", len(study.demand), "", "customer_count"),
        ("Delivered", result.delivered, f"{units.quantity}/{units.period}", "delivered"),
        ("Unit cost", result.unit_cost, f"{units.currency}/{units.quantity}", "unit_cost"),
        (f"{study.site_noun.capitalize()}s", len(result.open_sites), "", "depot_count"),
        ("Tours", len(result.tours), "", "tour_count"),
        *(trunk if study.two_echelons else ()),
        ("Distance", result.km, km, "km"),
        ("CO2", result.co2_kg, f"kg CO2/{units.period}", "co2_kg"),
    ]
