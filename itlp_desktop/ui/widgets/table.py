"""The view for a `ColumnModel`, and the panel that puts a search box above it."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QApplication,
    QFrame,
    QHBoxLayout,
    QHeaderView,
    QLineEdit,
    QStyleOptionHeader,
    QTableView,
    QToolButton,
    QWidget,
)

from itlp_desktop.ui import theme
from itlp_desktop.ui.jobs import JobRunner
from itlp_desktop.ui.widgets.columns import WIDEST_TEXT, Column, ColumnModel, Rows, as_text
from itlp_desktop.ui.widgets.section import stack
from itlp_desktop.ui.widgets.text import Label, Notice

_ROWS_MEASURED = 60
_Command = QItemSelectionModel.SelectionFlag


class Table(QTableView):
    row_chosen = Signal(int)
    """The user moved to this row. Selecting from code does not emit it."""

    def __init__(self, runner: JobRunner, model: ColumnModel | None = None) -> None:
        super().__init__()
        self._runner = runner
        self.rows = model or ColumnModel()
        self.rows.setParent(self)
        self.empty_text = ""
        self._titles: list[str] = []
        self._selecting = False
        self.setModel(self.rows)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setAlternatingRowColors(True)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.setHorizontalHeader(_Header(Qt.Orientation.Horizontal))
        header = self.horizontalHeader()
        header.setSectionsClickable(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorShown(True)
        header.sortIndicatorChanged.connect(self._sort)
        self.selectionModel().selectionChanged.connect(self._announce)

        self.copy_action = QAction("&Copy", self)
        self.copy_action.setShortcut(QKeySequence.StandardKey.Copy)
        self.copy_action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.copy_action.triggered.connect(self.copy)
        self.addAction(self.copy_action)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    def set_columns(self, columns: Sequence[Column]) -> None:
        """Keeps the scroll position, and the widths while the titles stay the same."""
        scrolled = self.verticalScrollBar().value()
        self.rows.set_columns(columns)
        self.updateGeometries()
        self.verticalScrollBar().setValue(scrolled)
        titles = [column.title for column in columns]
        if len(self.rows.shown):
            self._fit_columns(only_widen=titles == self._titles)
        self._titles = titles if len(self.rows.shown) else []

    def selected_rows(self) -> Rows:
        # By ranges: a list of every selected index would take seconds on a large table.
        chosen = np.zeros(len(self.rows.shown), bool)
        selection = self.selectionModel().selection()
        for span in map(selection.at, range(selection.count())):
            chosen[span.top() : span.bottom() + 1] = True
        return self.rows.shown[chosen]

    def select_rows(self, rows: Rows, *, reveal: bool = True) -> None:
        chosen = np.isin(self.rows.shown, rows)
        runs = np.flatnonzero(np.diff(chosen, prepend=False, append=False)).reshape(-1, 2).tolist()
        selection = QItemSelection()
        for first, after in runs:
            selection.select(self.rows.index(first, 0), self.rows.index(after - 1, 0))
        self._selecting = True
        self.setAutoScroll(reveal)
        self.selectionModel().select(selection, _Command.ClearAndSelect | _Command.Rows)
        if runs:
            current = self.rows.index(runs[0][0], max(self.currentIndex().column(), 0))
            self.selectionModel().setCurrentIndex(current, _Command.NoUpdate)
        self.setAutoScroll(True)
        self._selecting = False

    def copy(self) -> None:
        """The selected rows or, with none, all that are shown."""
        selected, columns = self.selected_rows(), self.rows.columns
        rows = selected if len(selected) else self.rows.shown
        self._runner.start(
            "copy",
            lambda _: as_text(columns, rows),
            on_result=QApplication.clipboard().setText,
            label="Copying",
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not len(self.rows.shown):
            with QPainter(self.viewport()) as painter:
                painter.setPen(self.palette().placeholderText().color())
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.viewport().rect(), flags, self.empty_text)

    def _sort(self, column: int, order: Qt.SortOrder) -> None:
        selected = self.selected_rows()
        self.rows.sort(column, order)
        self.select_rows(selected, reveal=False)

    def _announce(self) -> None:
        if not self._selecting and len(rows := self.selected_rows()) == 1:
            self.row_chosen.emit(int(rows[0]))

    def _fit_columns(self, *, only_widen: bool) -> None:
        metrics = self.fontMetrics()
        letter = metrics.averageCharWidth()
        sample = self.rows.shown[:: 1 + len(self.rows.shown) // _ROWS_MEASURED]
        for position, column in enumerate(self.rows.columns):
            longest = max((column.text(row) for row in sample), key=len)
            cells = metrics.horizontalAdvance(longest[:WIDEST_TEXT]) + 3 * letter
            width = max(cells, metrics.horizontalAdvance(column.title) + 5 * letter)
            if not only_widen or width > self.columnWidth(position):
                self.setColumnWidth(position, width)


class _Header(QHeaderView):
    """Paints every section alike. Qt's own walks all selected rows to decide on a highlight."""

    def setSelectionModel(self, selection_model: QItemSelectionModel) -> None:
        super().setSelectionModel(QItemSelectionModel(selection_model.model(), self))

    def initStyleOptionForIndex(self, option: QStyleOptionHeader, section: int) -> None:
        super().initStyleOptionForIndex(option, section)
        # Or the title of a number runs into that of the text to its right.
        option.text = f"\N{THIN SPACE}{option.text}\N{THIN SPACE}"


class TablePanel(QWidget):
    """A table under a bar with a search box, a row count and room for more controls."""

    def __init__(self, noun: str, table: Table) -> None:
        """`noun` names the rows, in the plural."""
        super().__init__()

        self.table = table
        self.table.setAccessibleName(noun.capitalize())
        self.search = QLineEdit(placeholderText=f"Search {noun}", clearButtonEnabled=True)
        self.search.setAccessibleName(f"Search {noun}")
        self.search.addAction(
            theme.icon("magnify", theme.GREY), QLineEdit.ActionPosition.LeadingPosition
        )
        self.search.setAcceptDrops(False)
        self.search.setMaximumWidth(self.fontMetrics().averageCharWidth() * 28)
        self.search.textChanged.connect(self.table.rows.search)
        self.count = Label(muted=True, wrap=False)
        self.table.rows.modelReset.connect(self._show_count)
        self.table.rows.dataChanged.connect(self._show_count)

        self.bar = QHBoxLayout()
        self.bar.setContentsMargins(6, 4, 6, 4)
        self.bar.setSpacing(8)
        self.bar.addWidget(self.search)
        self.bar.addWidget(self.count)
        self.bar.addStretch()
        self.column = stack(self, self.table)
        self.column.insertLayout(0, self.bar)
        self.setFocusProxy(self.table)

    def add_button(self, action: QAction) -> None:
        """The action goes in the bar, and in the table's context menu."""
        button = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
        button.setDefaultAction(action)
        self.bar.addWidget(button)
        self.table.addAction(action)

    def add_notice(self) -> Notice:
        """For a word or two in the bar."""
        notice = Notice()
        notice.setWordWrap(False)
        notice.setMinimumWidth(0)
        notice.setContentsMargins(11, 0, 6, 0)
        self.bar.addWidget(notice)
        return notice

    def _show_count(self) -> None:
        model = self.table.rows
        total, shown = len(model.columns[0]) if model.columns else 0, len(model.shown)
        self.count.setText(f"{shown:,} of {total:,}" if shown < total else f"{total:,} in all")
