"""Distribution scenarios in a project, and side by side."""

from dataclasses import replace

from pytest import approx

from itlp_desktop.study.compare import compare
from itlp_desktop.study.distribution.difference import difference
from itlp_desktop.study.project import DistributionProject, Project, project_of
from tests.study.corridor import DEGREE, corridor, with_site, with_values
from tests.study.distribution import street as known
from tests.study.distribution.street import solved, street
from tests.study.project.full_distribution import STATES, full_distribution_project


def test_a_project_is_of_its_study_s_kind():
    projects = [project_of(study) for study in (corridor(), street(), street(True))]
    assert [type(project) for project in projects] == [Project, *[DistributionProject] * 2]
    assert [project.kind for project in projects] == [
        "terminals",
        "location-routing",
        "two-echelon",
    ]


def test_a_result_is_out_of_date_exactly_while_its_inputs_differ():
    study = street()
    project = project_of(study).with_result(solved(study)).renamed(0, "Today")
    assert not project.is_out_of_date(0)
    edited = project.with_study(with_values(study, vehicle_count=5))
    assert edited.is_out_of_date(0)
    assert not edited.with_study(study).is_out_of_date(0)


def test_new_data_drops_the_results_and_the_edits_of_depots_that_are_gone():
    study = with_site(with_site(street(), "w", rule="open"), "m", rule="closed")
    study = study.with_new_site((0.3, 0.0))
    data = replace(study.dataset, depots=replace(study.dataset.depots, ids=("w", "x", "e")))
    project = project_of(study, solved(study)).with_data(data, None)
    assert (list(project.current.scenario.site_edits), project.current.answer) == (
        ["w", "new-1"],
        None,
    )


def test_the_comparison_has_the_figures_and_only_the_inputs_that_differ():
    comparison = compare(full_distribution_project(two_echelons=True))
    figures = {row.label: row for row in comparison.indicators}
    assert comparison.states == STATES
    assert comparison.headlines == ("Total cost", "Satellites", "Tours", "CO2")
    assert set(comparison.headlines) < set(figures)
    assert figures["Total cost"].unit == "CHF/week"
    assert figures["Total cost"].values[0] == approx(known.LAST_LEG + known.TRUNK)
    assert figures["Distance"].values[0] == approx(known.TOUR_KM + known.TRUNK_KM)
    assert figures["Trunk tours"].values == (2, 2, 2, None, None)
    assert figures["Mean fill of the vehicles"].texts[0] == "80 %"
    parts = [row.values[0] for row in figures.values() if row.unit == "CHF/week"][1:]
    assert sum(parts) == approx(known.LAST_LEG + known.TRUNK)
    inputs = {row.label: row.texts for row in comparison.inputs}
    assert inputs.pop("Number of vehicles") == ("as needed", "3", "as needed", "1", "as needed")
    assert {label: texts[1] for label, texts in inputs.items()} == {
        "Random seed": "7",
        "Multi-start repair": "By distance",
        "Satellite Westyard": "existing",
        "Satellite Midyard": "locked closed; vehicle limit unlimited",
        "Satellite Quai": "added at 0.9000, 0.0000; handling cost 2; named Quai",
    }


def test_location_routing_is_compared_without_trucks():
    comparison = compare(project_of(street()))
    labels = " ".join(row.label for row in comparison.indicators).lower()
    assert "depots" in labels
    assert "tru" not in labels


def test_the_difference_between_two_plans():
    study = street()
    found = difference(solved(study), solved(with_site(study, "w", rule="closed")))
    assert found.reassigned.tolist() == [known.BAKER, known.CAFE]
    assert [place.id for place in found.kept] == ["e"]
    assert found.sentences == [
        f"Costs {4.5 + 0.8 * DEGREE:.2f} EUR more.",
        "Gains Midyard.",
        "Loses Westyard.",
        f"Drives {0.4 * DEGREE:.0f} km more.",
        "Serves 2 customers from another depot.",
    ]
