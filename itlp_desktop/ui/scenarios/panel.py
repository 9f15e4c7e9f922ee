"""The project's scenarios: which one is on screen, how each stands, and what to do with them."""

from collections.abc import Callable

from PySide6.QtCore import QModelIndex, QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QHBoxLayout,
    QHeaderView,
    QInputDialog,
    QPlainTextEdit,
    QToolButton,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from itlp_desktop.errors import InputError
from itlp_desktop.study.compare import state
from itlp_desktop.study.project import Entry
from itlp_desktop.ui import theme
from itlp_desktop.ui.runs import AnyRuns
from itlp_desktop.ui.session import AnySession
from itlp_desktop.ui.widgets.actions import new_action
from itlp_desktop.ui.widgets.section import stack
from itlp_desktop.ui.widgets.text import Label, Notice, tooltip

_MOST_ROWS = 6
_LONGEST_NOTE_SHOWN = 160


class ScenarioPanel(QWidget):
    def __init__(self, session: AnySession, runs: AnyRuns) -> None:
        super().__init__()
        self._session = session
        self._runs = runs
        self.rows = QTreeWidget(columnCount=2)
        self.rows.setRootIsDecorated(False)
        self.rows.setAllColumnsShowFocus(True)
        self.rows.setAccessibleName("Scenarios")
        self.rows.setHeaderHidden(True)
        self.rows.setEditTriggers(QTreeWidget.EditTrigger.NoEditTriggers)
        self.rows.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        header = self.rows.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        header.setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.rows.selectionModel().currentRowChanged.connect(self._chosen)
        self.rows.itemDoubleClicked.connect(self._edit_name)
        self.rows.itemChanged.connect(self._name_entered)
        self.rows.itemDelegate().closeEditor.connect(self._refresh)
        self.note = Label(muted=True)
        self.notice = Notice()
        self._filling = False

        bar = QHBoxLayout()
        bar.setSpacing(0)
        self._bar = bar
        self.duplicate = self._add(
            "&Duplicate", "content-copy", self._duplicate, "Ctrl+T", "Try an idea on a copy."
        )
        self.rename = self._add(
            "&Rename", "pencil-outline", self._edit_name, "", "Give the scenario another name."
        )
        self.annotate = self._add(
            "Edit &note…", "note-text-outline", self._edit_note, "", "Say what the idea is."
        )
        self.delete = self._add(
            "De&lete", "delete-outline", self._delete, "", "Remove the scenario. Undo restores it."
        )
        bar.addStretch()
        self.run_all = self._add(
            "Run &all",
            "playlist-play",
            runs.run_all,
            "Ctrl+F5",
            "Run, one after another, the scenarios that have no result or one out of date.",
        )
        self.rename.setShortcut(QKeySequence("F2"))
        self.rename.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        stack(self, self.rows, self.notice, self.note, spacing=2).addLayout(bar)
        self.setFocusProxy(self.rows)
        session.project_changed.connect(self._refresh)
        runs.changed.connect(self._refresh)
        runs.nothing_to_run.connect(lambda: self.notice.say("Every result is up to date."))
        session.study_changed.connect(lambda: self.notice.say(""))
        self._refresh()

    def step(self, by: int) -> None:
        """Show the next scenario, or the one before."""
        keys = self._session.project.keys
        self._session.show_scenario(keys[(keys.index(self._session.scenario_key) + by) % len(keys)])

    def _add(
        self, text: str, glyph: str, handler: Callable[[], None], keys: str, tip: str
    ) -> QAction:
        action = new_action(self, text, handler, keys, tip=tip, image=theme.icon(glyph))
        action.setToolTip(f"{action.iconText()}: {tip[0].lower()}{tip[1:]}")
        self.rows.addAction(action)
        button = QToolButton(autoRaise=True)
        button.setDefaultAction(action)
        if keys:
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._bar.addWidget(button)
        return action

    def _refresh(self) -> None:
        for action in self.rows.actions():
            action.setEnabled(self._session.is_open)
        if not self._session.is_open:
            return
        project = self._session.project
        self._filling = True
        while self.rows.topLevelItemCount() > len(project.entries):
            self.rows.takeTopLevelItem(len(project.entries))
        for position, entry in enumerate(project.entries):
            row = self.rows.topLevelItem(position) or QTreeWidgetItem(self.rows)
            # Touching a row would reset a name that is being typed in it.
            if self.rows.state() != QTreeWidget.State.EditingState:
                self._fill(row, entry)
            if entry.key == project.current_key and row is not self.rows.currentItem():
                self.rows.setCurrentItem(row)
        self._filling = False
        shown = min(len(project.entries), _MOST_ROWS)
        self.rows.setFixedHeight(shown * self.rows.sizeHintForRow(0) + 2 * self.rows.frameWidth())
        note = " ".join(project.current.note.split())
        self.note.setText(note[:_LONGEST_NOTE_SHOWN] + "…" * (len(note) > _LONGEST_NOTE_SHOWN))
        self.note.setVisible(bool(note))
        self.delete.setEnabled(len(project.entries) > 1)

    def _fill(self, row: QTreeWidgetItem, entry: Entry) -> None:
        row.setFlags(row.flags() | Qt.ItemFlag.ItemIsEditable)
        row.setSizeHint(0, QSize(0, self.fontMetrics().height() + 6))
        row.setText(0, entry.name)
        row.setText(1, self._standing(entry))
        row.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        for column in (0, 1):
            row.setToolTip(column, tooltip(_details(entry)))

    def _standing(self, entry: Entry) -> str:
        project, running = self._session.project, self._runs.running
        if running and running.key == entry.key:
            return "Running…"
        if entry.key in self._runs.queue:
            return "Queued"
        if entry.result and not project.is_out_of_date(entry.key):
            return project.units.money(entry.result.total_cost)
        return state(project, entry.key)

    def _chosen(self, index: QModelIndex) -> None:
        if index.isValid() and not self._filling:
            self._session.show_scenario(self._session.project.keys[index.row()])

    def _duplicate(self) -> None:
        self._session.duplicate_scenario()
        self._edit_name()

    def _edit_name(self) -> None:
        self.rows.setFocus()
        self.rows.edit(self.rows.currentIndex().siblingAtColumn(0))

    def _name_entered(self, row: QTreeWidgetItem) -> None:
        if self._filling:
            return
        project = self._session.project
        key = project.keys[self.rows.indexOfTopLevelItem(row)]
        try:
            self._session.edit_project(project.renamed(key, row.text(0)), "name of the scenario")
        except InputError as refusal:
            self.notice.say(str(refusal), "error")

    def _edit_note(self) -> None:
        session, entry = self._session, self._session.project.current
        dialog = QInputDialog(self)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setOption(QInputDialog.InputDialogOption.UsePlainTextEditForTextInput)
        dialog.setWindowTitle(f"Note on {entry.name}")
        dialog.setLabelText("What is the idea behind this scenario?")
        dialog.setTextValue(entry.note)
        for editor in dialog.findChildren(QPlainTextEdit):
            editor.setLineWrapMode(QPlainTextEdit.LineWrapMode.WidgetWidth)
            editor.setTabChangesFocus(True)
        dialog.textValueSelected.connect(
            lambda text: session.edit_project(
                session.project.with_entry(entry.key, note=text.strip()), "note on the scenario"
            )
        )
        dialog.open()

    def _delete(self) -> None:
        session = self._session
        session.edit_project(session.project.without(session.scenario_key), "deletion of scenario")


def _details(entry: Entry) -> str:
    lines = [entry.name, entry.note]
    if answer := entry.answer:
        search = answer.study.scenario.search
        lines.append(answer.result.proof if answer.result else answer.refusal)
        lines.append(f"Run by version {answer.version}, with seed {search.seed}.")
    return "\n".join(filter(None, lines))
