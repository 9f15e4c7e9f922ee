"""From the start page or a drop, through the import dialog, to a plan."""

import json

import pytest

from itlp_desktop import locations
from tests.study.corridor import ROAD_ONLY
from tests.ui.window.files import corridor_files, drop, load


@pytest.fixture
def files(tmp_path):
    return corridor_files(tmp_path)


def test_the_example_is_one_key_from_a_plan(planner):
    assert not planner.window.commands.run.isEnabled()
    planner.press("Return")
    planner.wait()
    assert 10 <= len(planner.column(planner.workspace.terminals, "Terminal")) <= 20
    shown = planner.read(planner.workspace)
    for words in ("below road only", "(modelled)", "illustrative", "the same period"):
        assert words in shown
    assert "GeoNames" in planner.workspace.notes.toPlainText()
    smallest = planner.window.minimumSizeHint()
    assert smallest.width() <= 1280
    assert smallest.height() <= 640


def test_dropped_files_become_a_study_with_its_notes_in_view(planner, files):
    load(planner, *files)
    planner.enter("detour", "1")
    planner.run()
    assert planner.session.result.road_only_cost == pytest.approx(ROAD_ONLY)
    planner.workspace.data.notes_button.click()
    notes = planner.workspace.notes
    assert notes.isVisible()
    assert planner.session.study.dataset.notes[0] in notes.toPlainText()
    assert "demand.csv" in notes.toPlainText()


def test_bad_files_leave_the_open_study_as_it_was(solved, files):
    study, result = solved.session.study, solved.session.result
    files[2].write_text("from,to,tonnes\nW,E,1000\nW,Atlantis,5\n")
    dialog = drop(solved, *files)
    assert "Atlantis" in solved.read(dialog)
    assert not dialog.confirm.isEnabled()
    dialog.reject()
    assert (solved.session.study, solved.session.result) == (study, result)


def test_a_network_joins_the_open_study_and_its_faults_show_before_a_run(planner, files, tmp_path):
    load(planner, *files)
    planner.enter("handling", "4")
    planner.session.set_rule("m", "closed")
    lines = [[[20.5, 0], [25.5, 0]], [[26, 1], [29.5, 1]]]
    features = [
        {"type": "Feature", "properties": {}, "geometry": {"type": "LineString", "coordinates": x}}
        for x in lines
    ]
    network = tmp_path / "rail.geojson"
    network.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    load(planner, network)
    study = planner.session.study
    assert (study.scenario.costs.handling, study.sites.rules[1]) == (4, "closed")
    assert "Rail network, 2 lines" in planner.read(planner.workspace.data)
    notes = planner.workspace.notes.toPlainText()
    assert "2 unconnected parts" in notes
    assert "Eastport (111 km)" in notes
    planner.press("Ctrl+Z")
    assert "unconnected" not in planner.workspace.notes.toPlainText()


def test_belgium_gives_the_known_optimum(planner, shared_data):
    folder = shared_data / "cases" / "belgium"
    load(planner, folder / "centroids.shp", folder / "terminals.shp", folder / "od_road.dbf")
    settings = {"drayage_rate": "0.10", "handling": "0.5", "detour": "1"}
    for name, text in (settings | {"fixed_cost": "50,000", "capacity": "1 M"}).items():
        planner.enter(name, text)
    planner.run()
    exact = planner.workspace.result.total.toolTip()
    assert "This plan: 158,218,946.17 EUR" in exact
    assert "Road only: 162,114,628.34 EUR" in exact
    assert planner.column(planner.workspace.sites, "In plan") == ["Open"] * 2 + [""] + ["Open"] * 2


def test_belgium_loads_with_its_polygons_and_liege_is_spelled_right(planner, shared_data):
    folder = shared_data / "cases" / "belgium"
    load(planner, folder / "bel_nuts2.shp", folder / "terminals.shp", folder / "od_road.dbf")
    planner.run()
    assert any("Liège" in name for name in planner.column(planner.workspace.flows, "From"))


def test_the_folder_of_the_example_can_be_dropped_as_the_tutorial_says(planner):
    load(planner, locations.resource("examples", "europe"))
    study = planner.session.study
    assert (len(study.dataset.zones.ids), len(study.sites.ids)) == (80, 50)
    assert study.demand.sum() == 48_970_700


def test_a_search_does_not_hide_the_rows_of_the_next_study(opened):
    sites = opened.workspace.sites
    opened.press("Ctrl+F")
    opened.type("westport")
    assert opened.column(sites, "Site") == ["Westport"]
    opened.open(opened.session.study)
    assert len(opened.column(sites, "Site")) == 3
