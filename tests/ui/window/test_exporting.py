import json
import re
import threading
from pathlib import Path

import geopandas
import pytest
from PySide6.QtGui import QImage

from itlp_desktop.cli import main
from itlp_desktop.export import formats
from itlp_desktop.study.example import load_example
from itlp_desktop.study.project.file import save
from itlp_desktop.ui.panels import status
from tests.export.reading import contents_of, pdf_text, read_csv, read_workbook, summary_of
from tests.study.corridor import with_values
from tests.ui.window.exports import export, start_export


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "exports").mkdir()
    return tmp_path / "exports"


@pytest.fixture
def held(monkeypatch):
    """Keeps a CSV export from starting until the event is set."""
    event, write = threading.Event(), formats.WRITERS[".csv"]
    monkeypatch.setitem(formats.WRITERS, ".csv", lambda *given: event.wait(60) and write(*given))
    return event


def click(dialog, text):
    next(button for button in dialog.buttons() if text in button.text()).click()


@pytest.mark.parametrize(("name", "opens"), [("plan.pdf", "plan.pdf"), ("plan.csv", "")])
def test_what_was_written_is_one_click_away(solved, folder, monkeypatch, name, opens):
    shown, bar = [], solved.window.status
    monkeypatch.setattr(status, "show_outside", shown.append)
    assert not bar.open_written.isVisible()
    export(solved, folder / name)

    assert bar.open_written.isVisible()
    bar.open_written.click()
    assert [Path(url.toLocalFile()) for url in shown] == [folder / opens]
    bar.showMessage("Something else")
    assert not bar.open_written.isVisible()


def test_the_figures_agree_across_window_json_workbook_and_report(planner, folder, capsys):
    planner.session.open(with_values(load_example(), budget=150e6, gap=0.01))
    planner.run()
    save(planner.session.project, folder / "example.itlp")
    with pytest.raises(SystemExit):
        main(["solve", str(folder / "example.itlp"), "--json"])
    answer = json.loads(capsys.readouterr().out)
    window = planner.read(planner.workspace.result)
    report = pdf_text(export(planner, folder / "plan.pdf"))
    summary = summary_of(export(planner, folder / "plan.xlsx"))

    for key in ("total_cost", "road_only_cost", "saving", "intermodal_share", "co2"):
        assert summary[key] == pytest.approx(answer[key], rel=1e-9)
    for words in (
        f"{answer['total_cost'] / 1e9:.4g} bn EUR",
        f"{answer['saving'] / 1e6:.4g} M EUR",
        f"{100 * answer['intermodal_share']:.3g} %",
        f"{answer['co2'] / 1e6:.4g} M t CO2",
        f"{len(answer['open_sites'])} terminals",
        summary["proof"],
    ):
        assert words in window
        assert words in report
    assert f"Total cost {answer['total_cost']:,.0f}" in report

    loads = {terminal["id"]: terminal["throughput"] for terminal in answer["terminals"]}
    assert len(loads) > 2
    sheet = read_workbook(folder / "plan.xlsx")["Terminals"]
    assert {row[0]: row[3] for row in sheet[1:]} == pytest.approx(loads)
    layer = geopandas.read_file(export(planner, folder / "plan.gpkg"), layer="terminals")
    assert dict(zip(layer.id, layer.throughput, strict=True)) == pytest.approx(loads)
    tab, written = planner.workspace.terminals, {i: f"{load:,.0f}" for i, load in loads.items()}
    columns = planner.column(tab, "Id"), planner.column(tab, "Throughput")
    assert dict(zip(*columns, strict=True)) == written
    assert dict(re.findall(r"\b(T\d\d) ([\d,]+)", report)) == written


def test_without_a_plan_only_the_map_can_be_exported_and_it_is_the_view_on_screen(opened, folder):
    actions = opened.window.exporter.actions
    assert [suffix for suffix, action in actions.items() if action.isEnabled()] == ["png", "svg"]
    image, view = QImage(str(export(opened, folder / "map.png"))), opened.workspace.map
    assert image.width() / image.height() == pytest.approx(view.width() / view.height(), rel=0.01)
    assert "Westport" in export(opened, folder / "map.svg").read_text(encoding="utf-8")


def test_a_plan_that_is_out_of_date_is_not_exported(solved):
    solved.type_in("handling", "9")
    solved.window.exporter.report_action.trigger()
    assert "Run the scenario again" in solved.dialog().text()
    solved.dialog().accept()
    solved.errors.clear()


def test_earlier_files_are_replaced_only_if_the_planner_agrees(solved, folder):
    (folder / "plan_zones.csv").write_text("mine")
    start_export(solved, folder / "plan.csv")
    assert "Replace plan_zones.csv" in solved.dialog().text()
    click(solved.dialog(), "Cancel")
    solved.wait()
    assert contents_of(folder) == {"plan_zones.csv": b"mine"}

    start_export(solved, folder / "plan.csv")
    click(solved.dialog(), "Replace")
    solved.wait()
    assert [row[0] for row in read_csv(folder / "plan_zones.csv")] == ["id", "W", "M", "E"]
    assert "plan_*.csv" in solved.window.status.currentMessage()


def test_an_export_is_of_the_moment_it_began_and_does_not_block_another(solved, folder, held):
    start_export(solved, folder / "plan.csv")
    start_export(solved, folder / "plan.shp")
    solved.wait_for((folder / "plan_zones.shx").exists)
    solved.session.edit(with_values(solved.session.study, handling=9), "handling")
    held.set()
    solved.wait()
    assert ["Costs", "Handling", "2.5", "EUR/t"] in read_csv(folder / "plan_assumptions.csv")


def test_a_stopped_export_leaves_nothing_behind(solved, folder, held):
    start_export(solved, folder / "plan.csv")
    solved.wait_for(lambda: contents_of(folder))
    solved.window.exporter.stop_action.trigger()
    held.set()
    solved.wait_for(lambda: not list(folder.iterdir()))
    assert not solved.window.exporter.stop_action.isEnabled()
