import pytest
from PySide6.QtCore import QMimeData, Qt, QUrl
from PySide6.QtWidgets import QLabel

from itlp_desktop.ui.importing.drops import dropped_paths
from tests.data.sample import DEMAND, DEMAND_ROWS, FLOWS, SITES, ZONES, Sample, flows, write_xlsx


@pytest.fixture
def sample(tmp_path):
    return Sample(tmp_path)


def test_dropped_files_are_sorted_previewed_and_summed_up(start, sample):
    planner = start()
    planner.drop(sample.write("od.csv", DEMAND), sample.write("zones.csv", ZONES))
    assert "Still needed: candidate sites." in planner.reads()
    assert not planner.dialog.confirm.isEnabled()

    planner.drop(sample.write("options.csv", SITES))
    assert "Total quantity 37,976 over 3 pairs" in planner.reads()
    assert planner.field("demand.quantity").currentText() == "quantity"
    assert planner.dialog.page.table.model().index(1, 2).data() == "35926"
    assert flows(planner.confirm()) == FLOWS


def test_a_file_dropped_on_a_part_takes_that_part(start, sample):
    planner = start()
    files = planner.dialog.files
    point = files.viewport().mapTo(planner.dialog, files.visualItemRect(files.item(1)).center())
    planner.drop(path := sample.write("zones.csv", ZONES), at=point)
    assert planner.dialog.request.files == {"sites": path}


def test_a_web_address_is_no_file():
    data = QMimeData()
    data.setUrls([QUrl("https://example.invalid/zones.shp")])
    assert dropped_paths(data) == []


def test_a_guessed_column_can_be_corrected_and_guessed_again(start, sample):
    planner = start(sample.request(demand="from,to,tonnes,boxes\n1001,1002,50,4"))
    planner.pick(planner.field("demand.quantity"), "boxes")
    assert flows(planner.dialog.dataset) == {("1001", "1002"): 4}
    planner.dialog.page.reset.click()
    planner.wait()
    assert flows(planner.confirm()) == {("1001", "1002"): 50}


def test_a_question_blocks_the_import_until_it_is_answered(start, sample):
    planner = start(sample.request(demand=DEMAND + "1001,<b>X</b>,5"))
    assert '"<b>X</b>" in row 5' in planner.reads()
    assert "--answer" not in planner.reads()
    assert {
        label.textFormat() for label in planner.dialog.findChildren(QLabel) if "<b>" in label.text()
    } == {Qt.TextFormat.PlainText}
    assert not planner.dialog.confirm.isEnabled()
    planner.answer("Leave these rows out")
    assert flows(planner.confirm()) == FLOWS


def test_a_coordinate_system_can_be_typed(start, sample):
    # The origin of UTM zone 31N is 500 km west of 3 degrees east.
    planner = start(sample.request(sites="id,x,y\nA,500000,5650000"))
    assert "Which coordinate system" in planner.reads()
    planner.enter(planner.field("sites.crs").lineEdit(), "EPSG:32631")
    assert planner.dialog.isVisible()
    assert planner.confirm().sites.lonlat[0, 0] == pytest.approx(3)


def test_another_sheet_starts_from_fresh_guesses(start, sample):
    path = write_xlsx(
        sample.folder / "od.xlsx", Old=[["o", "d", "q"], [1001, 1002, 1]], New=DEMAND_ROWS
    )
    planner = start(sample.request({"demand.layer": "Old", "demand.quantity": "q"}, demand=path))
    planner.pick(planner.field("demand.layer"), "New")
    assert flows(planner.confirm()) == FLOWS


def test_filters_and_the_suitable_share(start, sample):
    planner = start(sample.request())
    page = planner.dialog.page
    planner.dialog.files.choose("sites")
    page.conditions.aboutToShow.emit()
    names = next(action.menu() for action in page.conditions.actions() if action.text() == "name")
    names.actions()[0].trigger()
    planner.wait()
    assert page.filter.text() == "name=Dock"

    planner.dialog.files.choose("demand")
    planner.enter(page.filter, "origin=1003")
    planner.enter(page.demand.share, "150")
    assert page.demand.share.text() == "100"
    planner.enter(page.demand.share, "40")
    dataset = planner.confirm()
    assert (dataset.sites.ids, flows(dataset)) == (("B",), {("1003", "1001"): 340})


def test_demand_can_be_modelled(start, sample):
    planner = start(sample.request(demand=None))
    planner.dialog.files.choose("demand")
    planner.dialog.page.demand.modelled.click()
    planner.enter(planner.dialog.page.demand.total, "2 M")
    assert "(modelled)" in planner.reads()
    assert planner.confirm().demand.quantity.sum() == pytest.approx(2e6)


def test_reopening_keeps_the_answers_and_takes_another_file(start, sample):
    first = start(sample.request(demand=DEMAND + "1001,X,5"))
    first.answer("Leave these rows out")
    first.confirm()
    second = start(first.dialog.request)
    second.drop(sample.write("rail_km.csv", ",A,B\nA,0,7\nB,8,0"))
    dataset = second.confirm()
    assert flows(dataset) == FLOWS
    assert dataset.matrices["rail"].values.tolist() == [[0, 7], [8, 0]]


def test_a_bad_file_is_explained_and_can_be_taken_out(start, sample):
    planner = start(sample.request(rail_network=sample.write("rail.gpkg", "nonsense")))
    assert "rail.gpkg: this is not a GeoPackage" in planner.reads()
    assert planner.dialog.files.role == "rail-network"
    planner.pick(planner.dialog.page.file, "")
    assert planner.confirm().rail_network is None


def test_nothing_is_confirmed_while_reading_and_cancel_stops_it(start, runner, sample):
    dialog = start(sample.request()).dialog
    dialog.add_files([sample.write("other_demand.csv", DEMAND)])
    dialog.accept()
    assert dialog.isVisible()
    dialog.reject()
    assert not runner.is_busy()
