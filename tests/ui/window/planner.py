"""Works the window as a planner does, with keys and clicks, and reads what it shows."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QLineEdit

from itlp_desktop.study.project import project_of

PATIENCE_MS = 180_000
"""The first test to solve may have to compile."""


class Planner:
    def __init__(self, qtbot, window):
        self.qtbot = qtbot
        self.window = window
        self.errors = []
        window.problems.reported.connect(self.errors.append)

    @property
    def session(self):
        return self.window.session

    @property
    def workspace(self):
        return self.window.workspace

    def wait_for(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)

    def open(self, study):
        """Of any kind."""
        self.window.document.begin(project_of(study))

    def menu(self, title):
        """The entries of a menu of the menu bar."""
        menus = {x.iconText(): x for x in self.window.menuBar().actions()}
        return {x.iconText(): x for x in menus[title].menu().actions() if not x.isSeparator()}

    def wait(self):
        self.wait_for(lambda: not self.window.runner.is_busy())

    def press(self, keys):
        QTest.keySequence(QApplication.focusWidget() or self.window, QKeySequence(keys))
        QApplication.processEvents()

    def type(self, text):
        for letter in text:
            QTest.keyClicks(QApplication.focusWidget(), letter)

    def run(self):
        self.press("F5")
        self.wait()

    def type_in(self, parameter, text):
        field = self.workspace.parameters.fields[parameter]
        field.setFocus()
        field.selectAll()
        self.press("Del")
        self.type(text)

    def enter(self, parameter, text):
        self.type_in(parameter, text)
        self.press("Return")

    def click_cell(self, tab, row, column=0, modifier=Qt.KeyboardModifier.NoModifier):
        self.workspace.show_tab(tab)
        QApplication.processEvents()
        cell = tab.table.visualRect(tab.table.rows.index(row, column)).center()
        QTest.mouseClick(tab.table.viewport(), Qt.MouseButton.LeftButton, modifier, cell)

    def column(self, tab, title):
        """The cells under the heading that starts with `title`, as shown."""
        self.workspace.show_tab(tab)
        model = tab.table.rows
        column = next(i for i, c in enumerate(model.columns) if c.title.startswith(title))
        return [model.index(row, column).data() for row in range(model.rowCount())]

    def duplicate(self, name):
        self.press("Ctrl+T")
        self.type(name)
        self.press("Return")

    def scenarios(self):
        """Each scenario's name, and what the list says of it."""
        rows = self.workspace.scenarios.rows
        return {
            x.text(0): x.text(1) for x in map(rows.topLevelItem, range(rows.topLevelItemCount()))
        }

    def save_as(self, path):
        self.press("Ctrl+Shift+S")
        self.choose_file(path)

    def read(self, panel):
        """All the text that is visible in a panel, a label a line."""
        return "\n".join(label.text() for label in panel.findChildren(QLabel) if label.isVisible())

    def answer(self, choice):
        """Press a button of the question that is being asked, and return the question."""
        box = self.dialog()
        question = box.text()
        next(x for x in box.buttons() if x.text().replace("&", "").startswith(choice)).click()
        self._come_back()
        return question

    def choose_file(self, path):
        dialog = self.dialog()
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()
        self._come_back()
        self.wait()

    def _come_back(self):
        """Without a window manager, nothing gives the focus back after a dialog."""
        if self.window.isVisible() and not QApplication.activeModalWidget():
            self.window.activateWindow()
            self.wait_for(self.window.isActiveWindow)

    def dialog(self):
        self.wait_for(QApplication.activeModalWidget)
        return QApplication.activeModalWidget()
