"""The manual's window: contents or search results beside the page."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QFontMetrics, QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QFrame,
    QLineEdit,
    QMainWindow,
    QSplitter,
    QToolBar,
    QTreeWidget,
    QTreeWidgetItem,
)

from itlp_desktop import locations
from itlp_desktop.ui import theme
from itlp_desktop.ui.manual import book
from itlp_desktop.ui.manual.page_view import PageView

_SIZE = QSize(1060, 820)
_CONTENTS_WIDTH = 250
_ROW_SPACING = 1.6
_LISTED_LEVEL = 2
_SHORTEST_WORD = 2
_Key = QKeySequence.StandardKey


class _Entry(QTreeWidgetItem):
    def __init__(self, text: str, path: Path, anchor: str = "") -> None:
        super().__init__([text])
        self.path, self.anchor = path, anchor
        self.setSizeHint(0, QSize(0, round(QFontMetrics(self.font(0)).height() * _ROW_SPACING)))
        self.setToolTip(0, text)


class ManualWindow(QMainWindow):
    def __init__(self, root: Path | None = None) -> None:
        """`root` holds README.md and docs/, by default those that are shipped."""
        super().__init__()
        self._root = root or locations.shipped()
        self._pages = book.read_pages(self._root)
        self._entries: list[_Entry] = []
        self.setWindowIcon(theme.application_icon())
        self.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        self.view = PageView()
        self.contents = QTreeWidget()
        self.contents.setAccessibleName("Contents")
        self.contents.setHeaderHidden(True)
        self.contents.setFrameShape(QFrame.Shape.NoFrame)
        self.search = QLineEdit(placeholderText="Search the manual", clearButtonEnabled=True)
        self.search.setAccessibleName("Search the manual")
        self._lay_out()

        self.view.sourceChanged.connect(self._show_place)
        self.view.backwardAvailable.connect(self.back.setEnabled)
        self.view.forwardAvailable.connect(self.forward.setEnabled)
        self.contents.currentItemChanged.connect(self._open)
        self.contents.itemClicked.connect(self._open)
        self.search.textChanged.connect(self._list)
        self.search.returnPressed.connect(self._next_result)
        for keys, handler in (
            (_Key.Find, self._begin_search),
            (_Key.FindNext, self.view.show_next_match),
            (_Key.Cancel, self._back_out),
            (_Key.Close, self.close),
        ):
            QShortcut(keys, self).activated.connect(handler)
        self._list()
        self.view.go_to(self._pages[0].path)
        self.view.setFocus()

    def show_page(self, page: str) -> None:
        name, _, anchor = page.partition("#")
        self.search.clear()
        self.view.go_to((self._root / "docs" / name).with_suffix(".md"), anchor)

    @property
    def _words(self) -> list[str]:
        return [word for word in self.search.text().split() if len(word) >= _SHORTEST_WORD]

    def _lay_out(self) -> None:
        toolbar = QToolBar("Toolbar", movable=False, iconSize=QSize(20, 20))
        toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        toolbar.toggleViewAction().setVisible(False)
        self.back = self._step("Back", "arrow-left", _Key.Back, self.view.backward)
        self.forward = self._step("Forward", "arrow-right", _Key.Forward, self.view.forward)
        toolbar.addActions([self.back, self.forward])
        toolbar.addSeparator()
        toolbar.addWidget(self.search)
        self.addToolBar(toolbar)
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(self.contents)
        splitter.addWidget(self.view)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([_CONTENTS_WIDTH, _SIZE.width() - _CONTENTS_WIDTH])
        self.setCentralWidget(splitter)
        self.resize(_SIZE.boundedTo(self.screen().availableSize() * 0.92))

    def _step(self, text: str, icon: str, keys: _Key, handler: Callable[[], None]) -> QAction:
        action = QAction(theme.icon(icon), text, self)
        action.setShortcuts(keys)
        action.setEnabled(False)
        action.triggered.connect(handler)
        return action

    def _list(self) -> None:
        self._entries = []
        self.contents.clear()
        self.contents.setRootIsDecorated(not self._words)
        self.view.mark(self._words)
        if self._words:
            self._list_results()
        else:
            self._list_pages()
            self._show_place()

    def _list_pages(self) -> None:
        for page in self._pages:
            entry = _Entry(page.title, page.path)
            listed = [section for section in page.sections if section.level == _LISTED_LEVEL]
            children = [_Entry(section.title, page.path, section.anchor) for section in listed]
            entry.addChildren(children)
            self.contents.addTopLevelItem(entry)
            self._entries += [entry, *children]

    def _list_results(self) -> None:
        for section in book.search(self._pages, self._words):
            text = section.page_title + (f": {section.title}" if section.anchor else "")
            self._entries.append(_Entry(text, section.path, section.anchor))
        self.contents.addTopLevelItems(self._entries)
        if not self._entries:
            QTreeWidgetItem(self.contents, ["Nothing found. Try fewer words."]).setDisabled(True)

    def _open(self, entry: QTreeWidgetItem | None) -> None:
        if isinstance(entry, _Entry) and self._entries:
            self.view.go_to(entry.path, entry.anchor)
            self.view.show_first_match()

    def _show_place(self) -> None:
        """In the title and the contents."""
        path, anchor = self.view.path, self.view.anchor
        title = next((page.title for page in self._pages if page.path == path), path.name)
        self.setWindowTitle(f"{title} - ITLP Desktop manual")
        here = [entry for entry in self._entries if entry.path == path]
        if here and not self._words:
            self.contents.blockSignals(True)
            self.contents.setCurrentItem(next((x for x in here if x.anchor == anchor), here[0]))
            self.contents.blockSignals(False)
            for entry in self._entries:
                entry.setExpanded(entry is here[0])

    def _next_result(self) -> None:
        if self._words and self._entries:
            row = self.contents.currentIndex().row() + 1
            self.contents.setCurrentItem(self._entries[row % len(self._entries)])

    def _begin_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def _back_out(self) -> None:
        if self.search.text():
            self.search.clear()
        else:
            self.close()
