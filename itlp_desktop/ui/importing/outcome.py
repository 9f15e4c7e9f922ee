"""Where the import stands: a question to answer, a fault to cure, or the summary to confirm."""

from collections.abc import Sequence
from functools import partial
from itertools import groupby

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QPushButton, QScrollArea, QVBoxLayout, QWidget

from itlp_desktop.data.inspection import Inspection
from itlp_desktop.data.questions import QuestionError
from itlp_desktop.data.request import ImportRequest
from itlp_desktop.ui.importing.decisions import DecisionField
from itlp_desktop.ui.widgets.text import Label, Notice, Tone

_MOST_BUTTONS = 4


class OutcomePanel(QScrollArea):
    answered = Signal(str, str)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Summary")
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def show_outcome(self, request: ImportRequest, inspection: Inspection) -> None:
        if isinstance(inspection.problem, QuestionError):
            widgets = self._question(inspection.problem)
        elif inspection.problem:
            widgets = _headed("This cannot be imported yet", str(inspection.problem), "error")
        elif inspection.imported:
            widgets = _summary(inspection.imported.summary, inspection.imported.dataset.notes)
        else:
            widgets = _still_needed(request)
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.setContentsMargins(0, 0, 4, 0)
        for widget in widgets:
            layout.addWidget(widget)
        layout.addStretch()
        if earlier := self.takeWidget():
            earlier.deleteLater()
        self.setWidget(page)

    def _question(self, question: QuestionError) -> list[QWidget]:
        widgets = _headed("A question", question.text, "warning")
        decision = question.decision
        answer = partial(self.answered.emit, decision.key)
        if decision.open_ended or len(decision.choices) > _MOST_BUTTONS:
            field = DecisionField(decision)
            field.entered.connect(answer)
            return [*widgets, field]
        for value, wording in decision.choices.items():
            button = QPushButton(wording[:50].replace("&", "&&"), autoDefault=False)
            button.clicked.connect(lambda _checked=False, value=value: answer(value))
            widgets.append(button)
        return widgets


def _headed(heading: str, text: str, tone: Tone) -> list[QWidget]:
    # The notice needs a parent before it speaks, or it would flash up as a window.
    block = QWidget()
    layout = QVBoxLayout(block)
    layout.setContentsMargins(0, 0, 0, 4)
    layout.addWidget(Label(heading, bold=True, scale=1.25))
    layout.addWidget(notice := Notice())
    notice.say(text, tone)
    return [block]


def _summary(lines: Sequence[str], notes: Sequence[str]) -> list[QWidget]:
    widgets = _headed("Ready to import", "\n".join(lines), "good")
    for files, about in groupby((note.partition(": ") for note in notes), lambda note: note[0]):
        widgets.append(Label(files, bold=True))
        widgets += [Label(text[0].upper() + text[1:]) for _, _, text in about]
    return widgets


def _still_needed(request: ImportRequest) -> list[QWidget]:
    needed = ", ".join(request.roles[role].lower() for role in request.missing)
    return [
        *_headed("Add your files", f"Still needed: {needed}.", "note"),
        Label(
            "Drop files or a whole folder here, and each is given the part it seems to have. "
            "Drop a file on a part in the list to put it there."
        ),
        Label(
            "Layers: shapefile (also zipped), GeoPackage, GeoJSON, TopoJSON, KML, or a table with "
            "coordinates.\n\nTables: CSV, TSV, Excel, ODS, DBF or OMX.\n\n"
            "Your files are only read, never changed.",
            muted=True,
        ),
    ]
