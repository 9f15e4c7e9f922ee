"""Planning depots and tours in the window, on the street of tests.study.distribution.street."""

from dataclasses import replace

import pytest
import shapely
from PySide6.QtWidgets import QToolButton

from itlp_desktop.data.dataset import Network
from itlp_desktop.study.distribution import run
from itlp_desktop.study.distribution.run import solve as unhurried_solve
from itlp_desktop.study.progress import RunProgress
from itlp_desktop.ui.map import Selection
from itlp_desktop.ui.warm_up import WarmUp
from solver.distribution import Progress
from solver.distribution.plan import Costs
from tests.study.corridor import DEGREE
from tests.study.distribution.street import LAST_LEG, TOUR_KM, TRUNK, street

pytestmark = pytest.mark.usefixtures("quick_routing")


@pytest.fixture
def routed(planner):
    planner.open(street())
    planner.run()
    return planner


def rows(planner, tab, *titles):
    return list(zip(*(planner.column(tab, title) for title in titles), strict=True))


def stops(planner):
    table = planner.workspace.details.table.rows
    return [table.index(row, 1).data() for row in range(table.rowCount())]


def test_a_plan_shows_its_true_figures_and_claims_no_proof(routed):
    workspace = routed.workspace
    assert f"This plan: {LAST_LEG:,.2f} EUR" in workspace.result.total.toolTip()
    shown = routed.read(workspace.result)
    for words in ("2 depots and 3 tours", "Best plan found", "100 km, 80 % full", "20.04 kg CO2"):
        assert words in shown
    assert "Proven" not in shown
    assert sorted(rows(routed, workspace.tours, "From", "Load", "Fill", "Length")) == [
        ("Eastyard", "7", "70 %", f"{0.2 * DEGREE:.2f}"),
        ("Eastyard", "8", "80 %", f"{0.3 * DEGREE:.2f}"),
        ("Westyard", "9", "90 %", f"{0.4 * DEGREE:.2f}"),
    ]
    assert rows(routed, workspace.sites, "In plan", "Tours", "Load", "Used") == [
        ("Open", "1", "9", ""),
        ("", "", "", ""),
        ("Open", "2", "15", "25 %"),
    ]
    assert routed.column(workspace.customers, "Depot") == ["Westyard"] * 2 + ["Eastyard"] * 2
    assert routed.column(workspace.progress, "Cost")[0] == f"{LAST_LEG:.2f}"


def test_two_echelons_have_satellites_trucks_and_trunk_tours(planner):
    planner.open(street(two_echelons=True))
    assert planner.column(planner.workspace.customers, "Demand") == ["6", "3", "8", "7"]
    planner.run()
    workspace = planner.workspace
    assert planner.session.result.total_cost == pytest.approx(LAST_LEG + TRUNK)
    assert list(workspace.pages)[1] == "Satellites"
    assert "Central depot: Harbour" in planner.read(workspace.data)
    assert sorted(rows(planner, workspace.tours, "From", "Load", "Fill", "Calls")[3:]) == [
        ("Harbour", "15", "100 %", "Eastyard"),
        ("Harbour", "9", "60 %", "Westyard"),
    ]
    planner.click_cell(workspace.tours, 4)
    assert planner.session.selection == Selection("trunk", ("2",))
    assert stops(planner) == [planner.column(workspace.tours, "Calls")[4]]
    planner.session.select(Selection("source", ("h",)))
    assert "24 kg on 2 trunk tours" in planner.read(workspace.details)
    assert workspace.tours.table.selected_rows().tolist() == [3, 4]
    assert not workspace.parameters.fields["repair"].isVisibleTo(workspace)


def test_the_tables_the_details_and_the_map_share_the_selection(routed):
    workspace, session = routed.workspace, routed.session
    routed.click_cell(workspace.tours, 0)
    assert workspace.map.selection == Selection("tour", ("1",))
    assert ", ".join(stops(routed)) == routed.column(workspace.tours, "Calls")[0]
    assert sorted(stops(routed)) == ["Baker", "Cafe"]
    workspace.show_tab(workspace.customers)
    assert workspace.customers.table.selected_rows().tolist() == [0, 1]

    workspace.map.selection_changed.emit(Selection("customer", ("d",)))
    assert workspace.customers.table.selected_rows().tolist() == [2]
    assert "Gets 8 kg at stop 1 of 1" in routed.read(workspace.details)

    routed.click_cell(workspace.sites, 2)
    assert "15 kg (25 % of its capacity) to 2 customers" in routed.read(workspace.details)
    workspace.details.table.setFocus()
    routed.press("Down")
    routed.press("Return")
    assert session.result.tours[session.selection.tour_position].depot == 2

    routed.enter("vehicle_capacity", "24")
    routed.run()
    assert session.selection is None


def test_locking_a_depot_solves_again_from_the_plan_and_undo_needs_no_run(routed, quick_routing):
    first = routed.session.result
    routed.click_cell(routed.workspace.sites, 0)
    routed.workspace.sites.rule_actions["closed"].trigger()
    routed.wait()
    assert quick_routing == [None, first]
    assert routed.session.result.open_ids == ("m", "e")
    assert "opens Midyard; closes Westyard" in routed.read(routed.workspace.result)
    assert "Locked closed" in routed.read(routed.workspace.details)
    routed.press("Ctrl+Z")
    assert routed.session.result is first
    assert not routed.window.runner.is_busy("solve")


def test_a_depots_figure_is_edited_in_its_cell_and_a_bad_one_refused(routed):
    tab = routed.workspace.sites
    titles = [column.title for column in tab.table.rows.columns]

    def enter(title, text):
        routed.click_cell(tab, 0)
        tab.table.setCurrentIndex(tab.table.rows.index(0, titles.index(title)))
        routed.press("F2")
        routed.type(text)
        routed.press("Return")

    enter("Most vehicles", "1.5")
    assert "whole number" in tab.complaint.text()
    enter("Handling (EUR/kg)", "1.5")
    assert "Out of date" in routed.read(tab)
    assert "Out of date" in routed.read(routed.workspace.result)
    routed.run()
    assert routed.session.result.total_cost == pytest.approx(LAST_LEG + 9)


def test_an_added_depot_is_used_and_can_be_removed(routed):
    routed.workspace.map.add_site_requested.emit(0.1, 0.0)
    routed.session.select(Selection("site", ("new-1",)))
    routed.wait()
    assert routed.column(routed.workspace.sites, "In plan") == ["", "", "Open", "Open"]
    routed.workspace.sites.reset_action.trigger()
    routed.wait()
    assert routed.session.result.total_cost == pytest.approx(LAST_LEG)


def test_an_impossible_study_says_why(routed):
    routed.enter("vehicle_capacity", "7.5")
    routed.run()
    shown = routed.read(routed.workspace.result)
    assert shown.startswith("No plan.")
    assert "Deli" in shown
    assert "7.5 kg" in shown
    assert routed.scenarios() == {"Base": "No plan"}
    assert not routed.window.exporter.report_action.isEnabled()


def test_tours_stream_to_the_map_and_stop_keeps_them(planner, monkeypatch):
    def held(study, previous, on_progress, cancel, **_):
        def report(progress):
            on_progress(progress)
            if progress.routing and progress.routing.incumbent:
                cancel.wait()

        return unhurried_solve(study, previous, report, cancel)

    monkeypatch.setattr(run, "solve", held)
    planner.open(street())
    planner.press("F5")
    planner.wait_for(lambda: planner.workspace.map.scene.deliveries.tours)
    best = planner.window.runs.live.incumbent
    assert "Best so far" in planner.read(planner.workspace.result)
    assert planner.session.result is None
    planner.press("Shift+F5")
    planner.wait()
    assert planner.session.result.total_cost <= best.total_cost


def test_a_run_that_finds_only_a_dearer_plan_leaves_the_best_found(routed, monkeypatch):
    best, study = routed.session.result, routed.session.study
    worse = run.solve(study.with_scenario(study.scenario.with_site("w", rule="closed")), None)
    monkeypatch.setattr(run, "solve", lambda *_, **__: replace(worse, study=study))
    routed.run()
    assert routed.session.result is best
    assert "earlier plan" in routed.window.status.currentMessage()


def _costing(result, factor):
    plan = replace(result.plan, costs=Costs(driving=factor * result.total_cost))
    return replace(result, plan=plan), plan


def test_a_what_if_neither_shows_nor_keeps_its_rough_first_plan(routed, monkeypatch):
    finished, runs = routed.session.result, routed.window.runs

    def rough(study, previous, on_progress, cancel, **_):
        result, plan = _costing(replace(finished, study=study), 1.5)
        on_progress(RunProgress("Rough", routing=Progress("Rough", 0.1, plan)))
        cancel.wait()
        return result

    monkeypatch.setattr(run, "solve", rough)
    routed.session.set_rule("w", "closed")
    routed.wait_for(lambda: "Rough" in routed.read(routed.workspace.result))
    assert runs.live.incumbent is None
    assert not routed.workspace.map.scene.deliveries.is_live
    routed.press("Shift+F5")
    routed.wait()
    assert routed.session.result is finished
    assert "Out of date" in routed.read(routed.workspace.result)


def test_a_what_if_that_is_dear_for_good_shows_after_a_while(routed, monkeypatch):
    finished, runs = routed.session.result, routed.window.runs

    def dear(study, previous, on_progress, cancel, **_):
        result, plan = _costing(replace(finished, study=study), 1.5)
        on_progress(RunProgress("Late", routing=Progress("Late", 6.0, plan)))
        cancel.wait()
        return result

    monkeypatch.setattr(run, "solve", dear)
    routed.session.set_rule("w", "closed")
    routed.wait_for(lambda: runs.live.incumbent)
    routed.press("Shift+F5")
    routed.wait()
    assert routed.session.result.total_cost == pytest.approx(1.5 * LAST_LEG)


def test_freeing_a_depot_again_is_never_dearer_than_before_it_was_locked(routed, monkeypatch):
    first = routed.session.result
    routed.session.set_rule("w", "closed")
    routed.wait()
    locked = routed.session.result
    monkeypatch.setattr(run, "solve", lambda study, *_, **__: replace(locked, study=study))
    routed.session.set_rule("w", "free")
    routed.wait()
    assert locked.total_cost > first.total_cost
    assert routed.session.result is first
    assert not routed.session.is_out_of_date


def test_customers_that_the_network_cuts_off_are_connected_with_one_click(planner):
    study, cure = street(), "Connect to the main network only"
    lines = shapely.linestrings([[[0, 0], [0.5, 0]], [[0.8, 0], [1, 0]]])
    study = replace(study, dataset=replace(study.dataset, road_network=Network(lines)))
    planner.open(study.with_scenario(study.scenario.with_site("e", rule="closed")))
    panel = planner.workspace.result
    planner.wait()
    assert not panel.connect_to_main.isVisible()
    planner.run()
    assert planner.session.answer.refusal
    assert panel.connect_to_main.isVisible() and panel.connect_to_main.text() == cure
    panel.connect_to_main.click()
    planner.wait()
    assert planner.session.result.delivered == 24
    assert not panel.connect_to_main.isVisible()


def test_the_tours_fit_a_small_screen_however_long_their_stops_are(routed):
    routed.session.edit_sites(["w"], "name", name="Regional distribution centre West")
    routed.run()
    routed.window.resize(1366, 740)
    routed.workspace.show_tab(routed.workspace.tours)
    routed.wait()
    table = routed.workspace.tours.table
    assert table.horizontalHeader().length() == table.viewport().width()


def test_no_choice_of_a_published_method_is_cut_off(planner):
    planner.open(street(two_echelons=True, method="multistart"))
    planner.window.resize(1366, 740)
    form = planner.workspace.parameters
    next(x for x in form.findChildren(QToolButton) if x.text() == "Advanced").click()
    planner.wait()
    for field in map(form.fields.get, ("method", "perturbation", "repair")):
        texts = map(field.itemText, range(field.count()))
        assert field.isVisible()
        assert max(map(field.fontMetrics().horizontalAdvance, texts)) < field.width() - 24


def test_a_method_is_warmed_up_at_its_first_run_only(planner, monkeypatch):
    warmed = []
    monkeypatch.setattr(WarmUp, "work", lambda warm_up, _job: warmed.append(warm_up))
    planner.open(street())
    planner.wait()
    assert not warmed
    planner.run()
    planner.open(street(two_echelons=True))
    planner.run()
    assert len(warmed) == 1


def test_the_faults_of_a_road_network_show_before_a_run(planner):
    study = street()
    lines = shapely.linestrings([[[0, 0], [0.5, 0]], [[0.8, 0], [1, 0]]])
    planner.open(replace(study, dataset=replace(study.dataset, road_network=Network(lines))))
    planner.wait()
    assert "Road network, 2 lines" in planner.read(planner.workspace.data)
    assert "2 unconnected parts" in planner.workspace.notes.toPlainText()
    assert not planner.workspace.parameters.fields["detour"].isVisibleTo(planner.workspace)


def test_scenarios_are_compared(routed):
    routed.duplicate("Dear diesel")
    routed.enter("vehicle_km_cost", "3")
    routed.press("Ctrl+F5")
    routed.wait()
    compare = routed.workspace.compare
    routed.workspace.show_tab(compare)
    routed.wait()
    table = {x[0]: x[1:] for x in rows(routed, compare, "Scenario", "Base", "Dear")}
    assert table["Result"] == ("Best found", "Best found")
    assert table["Vehicle cost per km (EUR/km)"] == ("2", "3")
    assert f"{TOUR_KM:.2f} EUR" in compare.summary.text()
    assert routed.workspace.map.scene.changes
