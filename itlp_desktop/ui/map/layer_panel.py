"""Switches for a map's layers, for the window to place beside it."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QCheckBox, QComboBox, QGridLayout, QLabel, QWidget

from itlp_desktop.ui.map.scene import Shading
from itlp_desktop.ui.map.surface import MapSurface

_SWITCHES = {
    "zones": ("Zones", "The places that send and receive freight"),
    "candidates": ("Candidate sites", "Sites that are neither open nor locked"),
    "rail": ("Rail flows", "Freight between terminals"),
    "drayage": ("Drayage", "Road trips between zones and terminals"),
    "road": ("Road-only flows", "Freight that goes all the way by road"),
    "labels": ("Names", "The names of sites, zones and countries, as far as there is room"),
    "road_network": ("Road network", "Your road lines, with disconnected parts and far snaps"),
    "rail_network": ("Rail network", "Your rail lines, with disconnected parts and far snaps"),
}
_ROWS = (
    ("rail", "candidates"),
    ("drayage", "zones"),
    ("road", "labels"),
    ("road_network", "rail_network"),
)
_SHADINGS: dict[Shading, str] = {
    "share": "Intermodal share",
    "terminal": "Serving terminal",
    "none": "Nothing",
}


class LayerPanel(QWidget):
    def __init__(self, view: MapSurface, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._view = view
        self.switches: dict[str, QCheckBox] = {}
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setVerticalSpacing(3)
        for row, names in enumerate(_ROWS):
            for column, name in enumerate(names):
                text, tip = _SWITCHES[name]
                switch = self.switches[name] = QCheckBox(text)
                switch.setToolTip(tip)
                switch.toggled.connect(partial(self._switch, name))
                layout.addWidget(switch, row, column)

        self.shading = QComboBox()
        self.shading.setToolTip("What the colour of a zone shows, once there is a plan")
        for shading, text in _SHADINGS.items():
            self.shading.addItem(text, shading)
        self.shading.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.shading.currentIndexChanged.connect(self._shade)
        label = QLabel("Shade zones by")
        label.setBuddy(self.shading)
        layout.addWidget(label, len(_ROWS), 0)
        layout.addWidget(self.shading, len(_ROWS), 1)

        view.layers_changed.connect(self._show_state)
        view.scene_changed.connect(self._show_state)
        self._show_state()

    def _switch(self, name: str, shown: bool) -> None:
        change: dict = {name: shown}
        self._view.set_layers(replace(self._view.layers, **change))

    def _shade(self) -> None:
        self._view.set_layers(replace(self._view.layers, shading=self.shading.currentData()))

    def _show_state(self) -> None:
        layers, scene = self._view.layers, self._view.scene
        for name, switch in self.switches.items():
            switch.setChecked(getattr(layers, name))
        self.shading.setCurrentIndex(self.shading.findData(layers.shading))
        self.shading.setEnabled(layers.zones)
        modes = {marks.mode for marks in scene.networks} if scene else set()
        for mode in ("road", "rail"):
            self.switches[f"{mode}_network"].setVisible(mode in modes)
