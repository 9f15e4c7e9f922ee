"""What the study is made of, and what there is to note about it."""

from html import escape

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QFormLayout,
    QFrame,
    QTextEdit,
    QToolButton,
    QWidget,
)

from itlp_desktop.study.study import Study
from itlp_desktop.study.units import counted
from itlp_desktop.ui import theme
from itlp_desktop.ui.session import Session
from itlp_desktop.ui.survey import Survey
from itlp_desktop.ui.widgets.section import stack
from itlp_desktop.ui.widgets.text import Label, Picture, tooltip


class DataPanel(QWidget):
    notes_requested = Signal()

    def __init__(self, session: Session, survey: Survey) -> None:
        super().__init__()
        self._layers: list[tuple[str, str, str]] = []
        self._session = session
        self._survey = survey
        self._form = QFormLayout()
        self._form.setVerticalSpacing(2)
        self._form.setHorizontalSpacing(7)
        self.notes_button = QToolButton(autoRaise=True)
        self.notes_button.setIcon(theme.icon("alert-outline", theme.AMBER))
        self.notes_button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.notes_button.clicked.connect(self.notes_requested)
        stack(self, self.notes_button).insertLayout(0, self._form)
        session.study_changed.connect(self._refresh)
        survey.changed.connect(self._refresh)

    def _refresh(self) -> None:
        study = self._session.study
        notes = len(study.dataset.notes) + len(study.notes) + len(self._survey.notes)
        self.notes_button.setText(f"{counted(notes, 'note')} on the data")
        self.notes_button.setVisible(notes > 0)
        layers = _layers(study)
        if layers == self._layers:
            return
        self._layers = layers
        while self._form.rowCount():
            self._form.removeRow(0)
        for glyph, text, source in layers:
            label = Label(text)
            label.setToolTip(tooltip(source) if source else "")
            self._form.addRow(Picture(theme.icon(glyph), 16), label)


def _layers(study: Study) -> list[tuple[str, str, str]]:
    """For each layer an icon, a description and the file it came from."""
    data, units = study.dataset, study.units
    demand = f"{units.amount(study.demand.sum())}/{units.period} of demand"
    layers = [
        ("vector-polygon", counted(len(data.zones.ids), "zone"), "zones"),
        ("map-marker-multiple-outline", counted(len(study.sites.ids), "candidate site"), "sites"),
        ("swap-horizontal", demand + (" (modelled)" if data.demand.modelled else ""), "demand"),
    ]
    if growth := study.scenario.forecast.demand_growth:
        layers.append(("trending-up", f"including growth of {growth:+g} %", ""))
    for glyph, mode, network in (
        ("road-variant", "road", data.road_network),
        ("train", "rail", data.rail_network),
    ):
        if network is not None:
            text = f"{mode.capitalize()} network, {counted(len(network.lines), 'line')}"
            layers.append((glyph, text, f"{mode}-network"))
    for leg, matrix in data.matrices.items():
        layers.append(("table", f"{leg.capitalize()} {matrix.kind} matrix", f"{leg}-matrix"))
    if data.link_costs is not None:
        layers.append(("table", "Link costs", "link_costs"))
    return [(glyph, text, data.sources.get(role, "")) for glyph, text, role in layers]


class NotesTab(QTextEdit):
    def __init__(self, session: Session, survey: Survey) -> None:
        super().__init__(readOnly=True, tabChangesFocus=True)
        self._session = session
        self._survey = survey
        self._html = ""
        self.setAcceptDrops(False)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Notes on the data")
        self.document().setDocumentMargin(10)
        self.document().setIndentWidth(18)
        self.document().setDefaultStyleSheet("ul { margin-top: 2px; margin-bottom: 8px }")
        session.study_changed.connect(self._refresh)
        survey.changed.connect(self._refresh)

    def _refresh(self) -> None:
        study = self._session.study
        data = study.dataset
        files = [
            f"{role.replace('-', ' ').replace('_', ' ').capitalize()}: {x}"
            for role, x in data.sources.items()
        ]
        topics = {
            "Distances": self._survey.notes,
            "Import": data.notes,
            "Defaults": study.notes,
            "Files": files,
            "Credits": data.credits,
        }
        html = "".join(
            f"<b>{title}</b><ul>{''.join(f'<li>{escape(line)}</li>' for line in lines)}</ul>"
            for title, lines in topics.items()
            if lines
        )
        if html != self._html:
            self._html = html
            self.setHtml(html)
