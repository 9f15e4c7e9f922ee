"""A meeting from start to finish: import, three scenarios, compare, save, reopen and export."""

import json

import pyogrio
import pytest

from itlp_desktop.cli import main
from tests.export.reading import pdf_text, read_workbook, summary_of
from tests.study.corridor import BY_RAIL, BY_ROAD, ROAD_ONLY
from tests.ui.window.exports import export
from tests.ui.window.files import corridor_files, load

HAULAGE = 1500 * BY_RAIL + 10 * BY_ROAD / 2
COSTS = {"Base": HAULAGE + 10_000, "Dear rail": ROAD_ONLY, "Growth": 1.5 * HAULAGE + 10_000}


def compared(planner):
    """The Compare tab's total costs, as shown."""
    tab = planner.workspace.compare
    row = planner.column(tab, "Scenario").index("Total cost (EUR/year)")
    return {name: planner.column(tab, name)[row] for name in COSTS}


def test_the_figures_agree_in_window_json_workbook_and_report(new_planner, tmp_path, capsys):
    planner, files, project = new_planner(), corridor_files(tmp_path), tmp_path / "meeting.itlp"
    load(planner, *files)
    planner.enter("detour", "1")
    planner.enter("fixed_cost", "5000")
    planner.duplicate("Dear rail")
    planner.enter("rail_rate", "0.2")
    planner.press("Ctrl+PgUp")
    planner.duplicate("Growth")
    planner.enter("demand_growth", "50")
    planner.press("Ctrl+F5")
    planner.wait()
    written = {name: f"{cost:,.0f}" for name, cost in COSTS.items()}
    assert compared(planner) == written
    planner.press("Ctrl+S")
    planner.choose_file(project)
    assert planner.window.close()
    for file in files:
        file.unlink()

    planner = new_planner()
    planner.press("Ctrl+O")
    planner.choose_file(project)
    assert not planner.window.isWindowModified()
    assert compared(planner) == written
    planner.wait()
    assert planner.session.difference.shifts[0].change == pytest.approx(750)
    assert planner.workspace.result.total.text() == f"{written['Growth']} EUR"

    workbook = export(planner, tmp_path / "plan.xlsx")
    summary = summary_of(workbook)
    assert summary["scenario"] == "Growth"
    assert summary["total_cost"] == pytest.approx(COSTS["Growth"], rel=1e-9)
    header, _, totals, *_ = read_workbook(workbook)["Comparison"]
    assert dict(zip(header[2:], totals[2:], strict=True)) == pytest.approx(COSTS, rel=1e-9)

    report = pdf_text(export(planner, tmp_path / "plan.pdf"))
    for words in (*written, *written.values(), "Westport", "Eastport"):
        assert words in report
    layers = export(planner, tmp_path / "plan.gpkg")
    assert pyogrio.read_info(layers, layer="terminals")["features"] == 2

    with pytest.raises(SystemExit) as ended:
        main(["solve", str(project), "--scenario", "Growth", "--json"])
    assert ended.value.code == 0
    printed = json.loads(capsys.readouterr().out)
    for figure in ("total_cost", "road_only_cost", "saving", "intermodal_share", "co2"):
        assert printed[figure] == pytest.approx(summary[figure], rel=1e-12)


def test_an_export_bears_the_name_that_the_scenario_has_now(solved, tmp_path):
    solved.duplicate("Renamed since the run")
    workbook = export(solved, tmp_path / "plan.xlsx")
    assert summary_of(workbook)["scenario"] == "Renamed since the run"
