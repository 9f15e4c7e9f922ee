import threading

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest
from pytest import approx

from itlp_desktop.study.tradeoff import run as search
from itlp_desktop.ui import theme
from tests.study.corridor import with_site
from tests.study.tradeoff.cases import TRANSPORT_COSTS, three_plans


@pytest.fixture
def tab(planner):
    planner.session.open(three_plans())
    planner.workspace.show_tab(planner.workspace.trade_off)
    return planner.workspace.trade_off


@pytest.fixture
def found(planner, tab):
    click(planner, tab.controls.button)
    return tab


@pytest.fixture
def held(monkeypatch):
    """Holds each real search at its first front, until it is stopped or this event is set."""
    release, find = threading.Event(), search.find_trade_off

    def holding(study, settings, on_progress, cancel, on_growth):
        def grow(so_far):
            on_growth(so_far)
            while not (cancel.is_set() or release.wait(0.005)):
                pass

        return find(study, settings, on_progress, cancel, grow)

    monkeypatch.setattr(search, "find_trade_off", holding)
    return release


def click(planner, widget, *where):
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier, *where)
    planner.wait()


def click_chart(planner, tab, investment):
    click(planner, tab.chart.viewport(), QPoint(round(tab.chart.frame().x(investment)), 40))


def enter(planner, field, text):
    field.setFocus()
    field.selectAll()
    planner.type(text)
    planner.press("Return")
    planner.wait()


def view(tab, title):
    tab.views.setCurrentIndex([tab.views.tabText(i) for i in range(tab.views.count())].index(title))


def test_the_search_ends_with_the_least_total_cost_on_an_empty_map(planner, found):
    assert found.controls.measures["Plans"].text() == "3"
    assert found.controls.standing.text() == "Proven complete"
    assert planner.session.result.open_ids == ("w", "e")
    assert "the best for an investment of 10,000 EUR" in planner.read(planner.workspace.result)
    assert planner.session.answer is None


def test_a_click_on_the_chart_shows_the_nearest_plan(planner, found):
    click_chart(planner, found, 14_000)
    assert planner.session.result.open_ids == ("w", "m", "e")
    assert planner.session.result.total_cost == approx(15_000 + TRANSPORT_COSTS[2])
    assert found.budget.field.text() == "15,000"


def test_the_slider_goes_from_plan_to_plan_by_keyboard(planner, found):
    found.budget.slider.setFocus()
    seen = []
    for key in ("Right", "Right", "Left", "Left", "End", "Home"):
        planner.press(key)
        planner.wait()
        seen.append(planner.session.result.investment)
    assert seen == [15_000, 15_000, 10_000, 0, 15_000, 0]


def test_a_dragged_or_typed_budget_never_buys_more_than_it_covers(planner, found):
    slider = found.budget.slider
    QTest.mousePress(slider, Qt.MouseButton.LeftButton, pos=slider.rect().center())
    planner.wait()
    assert planner.session.result.investment == 0
    QTest.mouseMove(slider, slider.rect().topRight())
    QTest.mouseRelease(slider, Qt.MouseButton.LeftButton, pos=slider.rect().topRight())
    planner.wait()
    assert planner.session.result.investment == 15_000
    enter(planner, found.budget.field, "14.9k")
    assert planner.session.result.investment == 10_000
    enter(planner, found.budget.field, "lots")
    assert "not a number" in found.notice.text()
    assert planner.session.result.investment == 10_000


def test_the_table_has_the_figures_of_each_plan_and_chooses_too(planner, found):
    view(found, "Table")
    assert planner.column(found, "Share") == ["0 %", "93.8 %", "100 %"]
    assert planner.column(found, "Return") == ["", "6.1", "0.189"]
    assert [cell.startswith("*") for cell in planner.column(found, "Total")] == [0, 1, 0]
    planner.click_cell(found, 0)
    planner.wait()
    assert planner.session.result.open_ids == ()


def test_the_chart_of_sites_shows_where_each_is_open_and_safe(found):
    view(found, "Sites")
    image, frame = found.chart.viewport().grab().toImage(), found.chart.frame()

    def colour(row, investment):
        spot = frame.x(investment), frame.area.top() + (row + 0.5) * frame.line
        return image.pixelColor(*(round(at * image.devicePixelRatio()) for at in spot))

    blank = found.palette().base().color()
    assert [colour(0, 5000), colour(0, 12_000)] == [blank, QColor(theme.BLUE)]
    assert [colour(2, 12_000), colour(2, 15_200)] == [blank, QColor(theme.GREY)]


def test_each_chart_marks_the_least_total_cost(planner, found):
    click_chart(planner, found, 0)
    for title in ("Front", "Total", "Return", "Share", "CO2"):
        view(found, title)
        image, frame = found.chart.viewport().grab().toImage(), found.chart.frame()
        middle, scale = frame.area.center().y(), image.devicePixelRatio()
        mark = image.pixelColor(int(frame.x(10_000) * scale), int(middle * scale))
        assert mark.hue() == approx(QColor(theme.GREEN).hue(), abs=15), title


def test_an_adopted_plan_is_not_called_proven_and_can_be_undone(planner, tab):
    planner.run()
    best = planner.session.result
    planner.workspace.show_tab(tab)
    click(planner, tab.controls.button)
    assert planner.session.result is best and not tab.adopt.isEnabled()
    click_chart(planner, tab, 15_000)
    click(planner, tab.adopt)
    assert planner.session.alternative is None and not tab.adopt.isEnabled()
    assert planner.session.answer.result.open_ids == ("w", "m", "e")
    assert planner.workspace.result.proof.text().startswith("At most 4,060 EUR")
    planner.press("Ctrl+Z")
    assert planner.session.result is best
    assert tab.budget.field.text() == "10,000"


def test_a_front_of_other_inputs_is_out_of_date_and_cannot_be_adopted(planner, found):
    planner.enter("rail_rate", "0.02")
    assert found.notice.text().startswith("Out of date")
    click_chart(planner, found, 15_000)
    assert "Out of date" in planner.read(planner.workspace.result)
    assert not found.adopt.isEnabled()
    planner.session.undo_stack.undo()
    assert not found.notice.isVisible()


def test_a_conflict_is_explained_until_the_inputs_change(planner, tab):
    planner.session.edit(with_site(three_plans(budget=100), "m", rule="open"), "rules")
    click(planner, tab.controls.button)
    assert "Midway" in tab.notice.text() and "100 EUR" in tab.notice.text()
    planner.enter("budget", "20k")
    assert not tab.notice.isVisible()


def test_grasp_labels_its_estimates_and_stops_with_exact_plans(planner, tab, held):
    tab.controls.method.setFocus()
    planner.press("Down")
    enter(planner, tab.controls.fields["iterations"], "0")
    assert "Iterations must be" in tab.notice.text()
    tab.controls.button.click()
    planner.wait_for(lambda: tab.controls.standing.text().startswith("Estimates"))
    assert tab.controls.button.text() == "Stop"
    click(planner, tab.controls.button)
    assert not any(point.estimated for point in planner.session.project.current.trade_off.points)
    assert tab.controls.standing.text() == "By GRASP, not proven"


def test_a_front_goes_to_the_scenario_that_it_was_begun_for(planner, tab, held):
    session, first = planner.session, planner.session.scenario_key
    tab.controls.button.click()
    planner.wait_for(lambda: tab.search.trade_off)
    session.duplicate_scenario()
    held.set()
    planner.wait()
    assert tab.search.trade_off is None and session.result is None
    session.show_scenario(first)
    assert tab.controls.measures["Plans"].text() == "3"


def test_other_data_ends_the_search(planner, tab, held):
    tab.controls.button.click()
    planner.wait_for(lambda: tab.search.trade_off)
    planner.session.open(three_plans())
    assert not tab.search.is_running and tab.search.trade_off is None
