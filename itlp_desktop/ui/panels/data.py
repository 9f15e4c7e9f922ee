"""What the study is made of, and what there is to note about it."""

from collections.abc import Callable
from html import escape
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QFormLayout,
    QFrame,
    QTextEdit,
    QToolButton,
    QWidget,
)

from itlp_desktop.data.dataset import Network
from itlp_desktop.study.study import Study
from itlp_desktop.study.units import counted
from itlp_desktop.ui import theme
from itlp_desktop.ui.session import AnySession
from itlp_desktop.ui.survey import Survey
from itlp_desktop.ui.widgets.section import stack
from itlp_desktop.ui.widgets.text import Label, Picture, tooltip

Layer = tuple[str, str, str]
"""An icon, a description, and the role of the file that it came from."""


class DataPanel(QWidget):
    notes_requested = Signal()

    def __init__(
        self,
        session: AnySession,
        survey: Survey,
        layers_of: Callable[[Any], list[Layer]] | None = None,
    ) -> None:
        """By default it lists the layers of a terminal study."""
        super().__init__()
        self._layers_of = layers_of or _layers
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
        files = study.dataset.sources
        layers = [
            (glyph, text, files.get(role, "")) for glyph, text, role in self._layers_of(study)
        ]
        if layers == self._layers:
            return
        self._layers = layers
        while self._form.rowCount():
            self._form.removeRow(0)
        for glyph, text, source in layers:
            label = Label(text)
            label.setToolTip(tooltip(source) if source else "")
            self._form.addRow(Picture(theme.icon(glyph), 16), label)


def growth_layers(growth: float) -> list[Layer]:
    return [("trending-up", f"including growth of {growth:+g} %", "")] if growth else []


def network_layers(mode: str, network: Network | None) -> list[Layer]:
    if network is None:
        return []
    text = f"{mode.capitalize()} network, {counted(len(network.lines), 'line')}"
    return [("train" if mode == "rail" else "road-variant", text, f"{mode}-network")]


def _layers(study: Study) -> list[Layer]:
    data, units = study.dataset, study.units
    demand = f"{units.amount(study.demand.sum())}/{units.period} of demand"
    layers = [
        ("vector-polygon", counted(len(data.zones.ids), "zone"), "zones"),
        ("map-marker-multiple-outline", counted(len(study.sites.ids), "candidate site"), "sites"),
        ("swap-horizontal", demand + (" (modelled)" if data.demand.modelled else ""), "demand"),
        *growth_layers(study.scenario.forecast.demand_growth),
        *network_layers("road", data.road_network),
        *network_layers("rail", data.rail_network),
    ]
    for leg, matrix in data.matrices.items():
        layers.append(("table", f"{leg.capitalize()} {matrix.kind} matrix", f"{leg}-matrix"))
    if data.link_costs is not None:
        layers.append(("table", "Link costs", "link_costs"))
    return layers


class NotesTab(QTextEdit):
    def __init__(self, session: AnySession, survey: Survey) -> None:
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
