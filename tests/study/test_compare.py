"""Scenarios of the corridor, compared."""

from dataclasses import replace

import pytest

from itlp_desktop.errors import InputError
from itlp_desktop.study import run
from itlp_desktop.study.compare import compare
from itlp_desktop.study.difference import difference
from itlp_desktop.study.project import Answer, Entry, Project
from tests.study.corridor import BY_RAIL, BY_ROAD, ROAD_ONLY, corridor, with_site, with_values

WITH_RAIL = 1500 * BY_RAIL + 10 * BY_ROAD / 2 + 10_000


def project_of(*studies):
    entries = tuple(
        Entry(key, replace(study.scenario, name=f"S{key}"), answer=Answer(study, run.solve(study)))
        for key, study in enumerate(studies)
    )
    return Project(studies[0].dataset, studies[0].units, entries)


def test_indicators_and_only_the_inputs_that_differ():
    base = corridor()
    other = with_site(with_values(base, budget=9000), "m", rule="closed")
    other = other.with_scenario(other.scenario.with_link(("w", "m"), "forbidden"))
    project = project_of(base, other).with_added(Entry(7, base.scenario))
    comparison = compare(project)
    values = {row.label: row.values for row in comparison.indicators}
    assert values["Total cost"] == (pytest.approx(WITH_RAIL), pytest.approx(ROAD_ONLY), None)
    assert values["Intermodal share"] == (pytest.approx(100 * 1500 / 1510), 0, None)
    assert dict(comparison.inputs) == {
        "Budget (EUR/year)": ("no limit", "9,000", "no limit"),
        "Site Midway": ("as in the data", "locked closed", "as in the data"),
        "Link Midway to Westport": ("free", "forbidden", "free"),
    }


def test_an_outdated_result_stands_beside_the_inputs_that_gave_it():
    base = corridor()
    project = project_of(base, with_values(base, handling=3))
    project = project.with_entry(1, scenario=project.entry(1).scenario.with_values(handling=4))
    comparison = compare(project)
    assert comparison.states == ("Proven best", "Out of date")
    assert dict(comparison.inputs) == {"Handling (EUR/t)": ("2.5", "3")}


def test_terminals_links_and_freight_that_change():
    base = corridor()
    other = with_site(with_site(base, "e", rule="closed"), "q", name="Quay", lonlat=(9.6, 0.0))
    found = difference(run.solve(base), run.solve(with_site(other, "q", capacity=1200.0)))
    names = [[place.name for place in places] for places in (found.gained, found.lost, found.kept)]
    assert names == [["Quay"], ["Eastport"], ["Westport"]]
    changes = [(shift.start.id, shift.end.id, shift.change) for shift in found.shifts]
    assert changes == [("e", "w", pytest.approx(-1500)), ("q", "w", pytest.approx(1200))]
    assert (found.links_lost, found.links_gained) == (found.shifts[:1], found.shifts[1:])
    assert (found.to_rail, found.to_road) == (0, pytest.approx(300))
    assert found.share_change == pytest.approx([-300 / 1510, 0, -300 / 1500])
    assert "Shifts 300 t from rail to road." in found.sentences


def test_growth_alone_is_no_shift_of_mode():
    base = corridor()
    found = difference(run.solve(base), run.solve(with_values(base, demand_growth=50)))
    assert (found.to_rail, found.to_road) == (0, 0)
    assert [shift.change for shift in found.shifts] == [pytest.approx(750)]


def test_scenario_names_are_distinct_whatever_their_case():
    study = corridor()
    project = Project.of(study).with_added(Entry(1, study.scenario))
    assert project.named("base 2").key == 1
    with pytest.raises(InputError, match="already"):
        project.renamed(1, " BASE ")
    with pytest.raises(InputError, match='has "Base" and "Base 2"'):
        project.named("Other")
