"""Tables, selection, explanations and alternatives."""

import threading

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from itlp_desktop.study import run
from itlp_desktop.ui.map import Selection
from itlp_desktop.ui.widgets.columns import NumberColumn, TextColumn
from itlp_desktop.ui.widgets.table import Table
from tests.study.corridor import BY_RAIL, BY_ROAD


def test_flows_list_rail_and_road_and_sort_by_value(solved):
    tab = solved.workspace.flows
    assert solved.column(tab, "Quantity") == ["1,000", "500", "10"]
    assert solved.column(tab, "Mode") == ["Intermodal", "Intermodal", "Road"]
    assert solved.column(tab, "Onto rail") == ["Westport", "Eastport", ""]
    assert solved.column(tab, "Cost") == [f"{BY_RAIL:.2f}"] * 2 + [f"{BY_ROAD / 2:.2f}"]
    solved.click_cell(tab, 0)
    tab.table.sortByColumn(2, Qt.SortOrder.AscendingOrder)
    assert solved.column(tab, "Quantity") == ["10", "500", "1,000"]
    assert [cell.row() for cell in tab.table.selectionModel().selectedRows()] == [2]


def test_copied_rows_have_a_header_and_unrounded_numbers(solved):
    solved.click_cell(solved.workspace.flows, 1)
    solved.press("Ctrl+C")
    solved.wait()
    header, row = (line.split("\t") for line in QApplication.clipboard().text().splitlines())
    copied = dict(zip(header, row, strict=True))
    assert (copied["From"], copied["To"], copied["Quantity (t)"]) == ("East", "West", "500")
    assert float(copied["Cost (EUR/t)"]) == pytest.approx(BY_RAIL)


def test_a_large_table_sorts_searches_and_copies_without_making_formulas(planner):
    table, count = Table(planner.window.runner), 120_000
    planner.qtbot.addWidget(table)
    names = ("Liège", "=1+1", "Lyon")
    table.set_columns(
        [
            TextColumn("Zone", names, np.arange(count) % 3),
            NumberColumn("Row", np.arange(count, dtype=float), "{:.0f}".format),
        ]
    )
    table.sortByColumn(1, Qt.SortOrder.DescendingOrder)
    table.rows.search("liege")
    assert (table.rows.rowCount(), table.rows.index(0, 1).data()) == (40_000, "119997")
    table.rows.search("=")
    table.selectAll()
    table.copy()
    planner.wait()
    lines = QApplication.clipboard().text().splitlines()
    assert (len(lines), lines[1]) == (40_001, "'=1+1\t119998")


def test_a_terminals_own_figures_do_not_wait_for_the_cost_of_losing_it(solved, monkeypatch):
    routed, evaluate = threading.Event(), run.evaluate
    monkeypatch.setattr(run, "evaluate", lambda *a, **k: routed.wait(60) and evaluate(*a, **k))
    panel = solved.workspace.explanation
    solved.session.select(Selection("site", ("e",)))

    solved.wait_for(lambda: "1,500 t" in solved.read(panel))
    assert "Cost of losing it" not in solved.read(panel)
    routed.set()
    solved.wait()
    assert "Cost of losing it" in solved.read(panel)


def test_the_map_and_the_tables_share_the_selection(solved):
    workspace = solved.workspace
    solved.click_cell(workspace.terminals, 1)
    assert workspace.map.selection == Selection("site", ("e",))
    assert workspace.sites.table.selected_rows().tolist() == [2]
    solved.press("F6")
    solved.press("Esc")
    assert workspace.terminals.table.selected_rows().tolist() == []
    solved.press("PgDown")
    assert workspace.terminals.table.selected_rows().tolist() == [0]
    solved.click_cell(workspace.flows, 2)
    assert workspace.map.selection == Selection("flow", ("W", "M"))


def test_a_terminal_and_a_closed_site_are_explained(solved):
    panel = solved.workspace.explanation
    solved.click_cell(solved.workspace.sites, 0)
    solved.wait()
    loss = 1500 * (BY_ROAD - BY_RAIL) - 5000
    assert panel.title.text() == "Westport"
    assert f"raise the total cost by {loss:,.0f} EUR" in panel.summary.text()
    solved.press("Down")
    solved.wait()
    assert "Would handle\n10 t" in solved.read(panel)


def test_any_pair_of_zones_is_explained_from_the_keyboard(solved):
    panel = solved.workspace.explanation
    solved.press("Ctrl+J")
    for box, name in ((panel.pair.origin, "West"), (panel.pair.destination, "Middle")):
        box.setFocus()
        solved.qtbot.keyClicks(box, name)
        box.completer().popup().hide()
        solved.qtbot.keyClick(box, Qt.Key.Key_Return)
    solved.wait()
    assert solved.session.selection == Selection("flow", ("W", "M"))
    assert "The road is cheaper" in panel.summary.text()


@pytest.mark.parametrize(
    ("selection", "title"),
    [(Selection("zone", ("W",)), "West"), (Selection("link", ("w", "e")), "Westport and Eastport")],
)
def test_zones_and_links_are_explained(solved, selection, title):
    solved.workspace.map.selection_changed.emit(selection)
    solved.wait()
    assert solved.workspace.explanation.title.text() == title
    assert "1,500 t" in solved.read(solved.workspace.explanation)


def test_an_alternative_goes_on_the_map_and_can_be_left(opened):
    workspace, session = opened.workspace, opened.session
    opened.run()
    best, second = session.result, session.result.alternatives[1]
    opened.click_cell(workspace.progress, 1)
    opened.wait()
    assert np.flatnonzero(workspace.map.scene.sites.is_open).tolist() == list(second.open_sites)
    shown = opened.read(workspace.result)
    assert f"Against the current plan: {second.total_cost - best.total_cost:,.0f} EUR more" in shown
    assert workspace.progress.table.selected_rows().tolist() == [1]
    workspace.result.back.click()
    assert session.result is best
    assert workspace.progress.table.selected_rows().tolist() == [0]


def test_the_dark_appearance_reaches_the_panels_and_the_map(solved):
    solved.window.theme.choose("dark")
    solved.wait_for(lambda: solved.window.is_idle)
    for part in (solved.workspace.inputs, solved.workspace.map, solved.workspace.progress.chart):
        average = (
            part.grab().toImage().scaled(1, 1, mode=Qt.TransformationMode.SmoothTransformation)
        )
        assert average.pixelColor(0, 0).lightness() < 90
