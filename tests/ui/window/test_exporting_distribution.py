import pytest
from pypdf import PdfReader

from itlp_desktop.study.project import project_of
from tests.export.reading import pdf_text, read_geopackage, summary_of
from tests.study.distribution.street import LAST_LEG, TRUNK, solved, street
from tests.ui.window.exports import export


@pytest.fixture
def dispatcher(planner):
    study = street(two_echelons=True)
    planner.window.desks.open_project(project_of(study, solved(study)))
    planner.wait()
    return planner


def test_the_menu_exports_the_distribution_plan_on_screen(dispatcher, tmp_path):
    summary = summary_of(export(dispatcher, tmp_path / "plan.xlsx"))
    assert summary["total_cost"] == pytest.approx(LAST_LEG + TRUNK)
    assert len(read_geopackage(export(dispatcher, tmp_path / "plan.gpkg"))["trunk_tours"]) == 2
    assert f"Total cost {LAST_LEG + TRUNK:.2f}" in pdf_text(export(dispatcher, tmp_path / "a.pdf"))
    assert "Harbour" in export(dispatcher, tmp_path / "map.svg").read_text(encoding="utf-8")


def test_the_choice_of_paper_is_used_and_remembered(dispatcher, new_planner, tmp_path):
    action = dispatcher.window.exporter.letter_action
    action.setChecked(False)
    action.trigger()
    assert PdfReader(export(dispatcher, tmp_path / "plan.pdf")).pages[0].mediabox.height == 792
    assert new_planner().window.exporter.letter_action.isChecked()
