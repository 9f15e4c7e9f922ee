import pytest

from itlp_desktop.data.distribution.dataset import Source
from itlp_desktop.data.request import ImportRequest
from tests.data.distribution.city import CUSTOMERS, DEMANDS, DEPOTS, SOURCE, City, demands
from tests.data.sample import DEMAND, FLOWS, Sample, flows
from tests.ui.importing.planner import Planner


@pytest.fixture
def city(tmp_path):
    return City(tmp_path)


def choose_kind(planner, kind):
    planner.dialog.kinds.buttons[kind].click()
    planner.wait()


def parts(planner):
    files = planner.dialog.files
    return [files.item(row).text() for row in range(files.count())]


def test_dropped_files_suggest_the_kind(start, city):
    planner = start()
    planner.drop(city.write("depots.csv", DEPOTS))
    planner.drop(city.write("central_depot.csv", SOURCE))
    planner.drop(city.write("shops.csv", CUSTOMERS))
    assert planner.dialog.kinds.buttons["two-echelon"].isChecked()
    assert parts(planner)[:3] == [
        "Customers\nshops.csv",
        "Satellites\ndepots.csv",
        "Central depot\ncentral_depot.csv",
    ]
    assert "2 satellites" in planner.reads()
    assert planner.field("customers.demand").currentText() == "demand"
    assert planner.dialog.page.table.model().index(2, 4).data() == "1500"
    data = planner.confirm()
    assert (demands(data), data.source.name) == (DEMANDS, "Port")


def test_a_picked_kind_stays_and_another_takes_up_unused_files(start, city):
    planner = start()
    choose_kind(planner, "location-routing")
    assert "Still needed: customers, candidate depots." in planner.reads()
    texts = {"customers.csv": CUSTOMERS, "depots.csv": DEPOTS, "central.csv": SOURCE}
    planner.drop(*(city.write(name, text) for name, text in texts.items()))
    assert planner.dialog.dataset.source is None
    choose_kind(planner, "two-echelon")
    assert planner.confirm().source.id == "H"


def test_going_back_to_a_kind_brings_back_its_answers(start, tmp_path):
    planner = start(Sample(tmp_path).request(demand=DEMAND + "1001,X,5"))
    planner.answer("Leave these rows out")
    choose_kind(planner, "two-echelon")
    assert not planner.dialog.confirm.isEnabled()
    choose_kind(planner, "terminals")
    assert flows(planner.confirm()) == FLOWS


def test_one_number_can_be_typed_and_is_kept_for_a_change_of_data(start, city):
    first = start(city.request(customers="id,lon,lat,2024\n1,4.3,50.8,7"))
    assert "which column holds the demand?" in first.reads()
    first.enter(first.field("customers.demand").lineEdit(), "20")
    first.enter(first.field("depots.capacity").lineEdit(), "1,500")
    first.confirm()
    second = start(first.dialog.request)
    second.drop(city.write("new_depots.csv", DEPOTS + "C,East,4.5,50.9\n"))
    data = second.confirm()
    assert first.dialog.dataset.depots.capacity.tolist() == [1500, 1500]
    assert (demands(data), data.depots.ids) == ({"1": 20}, ("A", "B", "C"))


def test_a_preset_source_needs_no_file(qtbot, runner, city):
    terminal = Source("T7", "Dock", (4.5, 51.0))
    request = ImportRequest(kind="two-echelon", source=terminal)
    planner = Planner(qtbot, runner, request, kind_is_fixed=True)
    assert list(planner.dialog.kinds.buttons) == ["two-echelon"]
    assert "Central depot\nDock" in parts(planner)
    planner.drop(city.write("a.csv", CUSTOMERS), city.write("b.csv", DEPOTS))
    assert planner.confirm().source == terminal
