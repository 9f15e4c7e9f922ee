"""The recent projects, as a menu and as a list for the start page."""

from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QMenu, QTreeWidget, QTreeWidgetItem, QWidget

from itlp_desktop.ui import theme
from itlp_desktop.ui.project.document import Document
from itlp_desktop.ui.project.preferences import Preferences
from itlp_desktop.ui.widgets.section import stack
from itlp_desktop.ui.widgets.text import Label, tooltip

_ON_START_PAGE = 5


class RecentMenu(QMenu):
    def __init__(self, parent: QWidget, preferences: Preferences, document: Document) -> None:
        super().__init__("Open &recent", parent)
        self._preferences = preferences
        self._document = document
        # Queued, since an action must not be deleted while it is being triggered.
        preferences.recent_changed.connect(self._fill, Qt.ConnectionType.QueuedConnection)
        self._fill()

    def _fill(self) -> None:
        self.clear()
        paths = self._preferences.recent
        for number, path in enumerate(paths, start=1):
            action = self.addAction(f"&{number}  {path.name.replace('&', '&&')}")
            action.setStatusTip(str(path))
            action.triggered.connect(partial(lambda path, *_: self._document.open(path), path))
        self.addSeparator()
        self.addAction("&Clear this list").triggered.connect(self._preferences.clear_recent)
        self.setEnabled(bool(paths))


class RecentList(QWidget):
    def __init__(self, preferences: Preferences, document: Document) -> None:
        super().__init__()
        self._preferences = preferences
        self._document = document
        self.rows = QTreeWidget(columnCount=2)
        self.rows.setRootIsDecorated(False)
        self.rows.setAllColumnsShowFocus(True)
        self.rows.setHeaderHidden(True)
        self.rows.setAccessibleName("Recent projects")
        self.rows.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.rows.setColumnWidth(0, self.fontMetrics().averageCharWidth() * 40)
        self.rows.setCursor(Qt.CursorShape.PointingHandCursor)
        self.rows.itemClicked.connect(self._open)
        self.rows.itemActivated.connect(self._open)
        stack(self, Label("Recent projects", bold=True), self.rows, spacing=4)
        preferences.recent_changed.connect(self._fill)
        self._fill()

    def _fill(self) -> None:
        self._paths = self._preferences.recent[:_ON_START_PAGE]
        self.rows.clear()
        for path in self._paths:
            row = QTreeWidgetItem(self.rows, [path.stem, str(path.parent)])
            row.setSizeHint(0, QSize(0, self.fontMetrics().height() + 10))
            row.setIcon(0, theme.icon("file-outline"))
            row.setToolTip(1, tooltip(str(path)))
        self.rows.setFixedHeight(len(self._paths) * self.rows.sizeHintForRow(0) + 6)
        if not self._paths:
            self.hide()

    def _open(self, row: QTreeWidgetItem) -> None:
        self._document.open(self._paths[self.rows.indexOfTopLevelItem(row)])
