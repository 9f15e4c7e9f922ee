import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest

from itlp_desktop.ui.map import MapView, build_scene
from tests.ui.map.studies import planned, small_study

_SIGNALS = (
    "selection_changed",
    "rule_requested",
    "link_rule_requested",
    "add_site_requested",
    "move_site_requested",
    "remove_site_requested",
)


class User:
    """Works a map with mouse and keys, and notes what it asks for."""

    def __init__(self, qtbot, view):
        self.qtbot, self.view, self.heard = qtbot, view, []
        for name in _SIGNALS:
            getattr(view, name).connect(lambda *values, n=name: self.heard.append((n, *values)))

    def wait(self):
        self.qtbot.waitUntil(self.view.is_settled, timeout=30_000)

    def show(self, study, result=None):
        self.view.set_scene(build_scene(study, result))
        self.wait()

    def pixel(self, lonlat):
        return QPointF(*self.view.viewport.to_pixels(lonlat)[0]).toPoint()

    def click(self, lonlat):
        QTest.mouseClick(self.view, Qt.MouseButton.LeftButton, pos=self.pixel(lonlat))
        self.wait()

    def drag(self, start, end, meanwhile=""):
        QTest.mousePress(self.view, Qt.MouseButton.LeftButton, pos=start)
        QTest.mouseMove(self.view, (start + end) / 2)
        QTest.mouseMove(self.view, end)
        if meanwhile:
            self.press(meanwhile)
        QTest.mouseRelease(self.view, Qt.MouseButton.LeftButton, pos=end)

    def press(self, keys):
        QTest.keySequence(self.view, QKeySequence(keys))

    def requests(self):
        return [entry for entry in self.heard if entry[0] != "selection_changed"]


@pytest.fixture
def user(qtbot):
    """At a map of the small study and its plan."""
    view = MapView()
    qtbot.addWidget(view)
    view.resize(900, 500)
    view.show()
    view.activateWindow()
    view.setFocus()
    qtbot.waitUntil(view.hasFocus)
    user, study = User(qtbot, view), small_study()
    user.study, user.result = study, planned(study)
    user.show(study, user.result)
    yield user
    view.stop_drawing()
