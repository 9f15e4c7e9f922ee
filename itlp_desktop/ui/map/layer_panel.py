"""Switches for a map's layers, for the window to place beside it."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QGridLayout, QLabel, QWidget

from itlp_desktop.ui.map.scene import Colouring, Scene, Shading
from itlp_desktop.ui.map.surface import MapSurface

_SWITCHES = {
    "zones": ("Zones", "The places that send and receive freight"),
    "candidates": ("Candidate sites", "Sites that are neither open nor locked"),
    "rail": ("Rail flows", "Freight between terminals"),
    "drayage": ("Drayage", "Road trips between zones and terminals"),
    "road": ("Road-only flows", "Freight that goes all the way by road"),
    "labels": ("Names", "The names of places, as far as there is room"),
    "customers": ("Customers", "The places that receive deliveries, sized by demand"),
    "tours": ("Tours", "The vehicles' rounds, with arrows in the direction of driving"),
    "trunk_tours": ("Trunk tours", "The trucks' rounds from the central depot to the satellites"),
    "road_network": ("Road network", "Your road lines, with disconnected parts and far snaps"),
    "rail_network": ("Rail network", "Your rail lines, with disconnected parts and far snaps"),
}
_SHADINGS: dict[Shading, str] = {
    "share": "Intermodal share",
    "terminal": "Serving terminal",
    "none": "Nothing",
}
_COLOURINGS: dict[Colouring, str] = {"depot": "Depot", "tour": "Tour"}


class LayerPanel(QWidget):
    """It offers the layers of the kind of study that the map shows."""

    def __init__(self, view: MapSurface, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._view = view
        self._offered: list[str] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(3)
        self.switches: dict[str, QCheckBox] = {}
        for name, (text, tip) in _SWITCHES.items():
            switch = self.switches[name] = QCheckBox(text, self)
            switch.setToolTip(tip)
            switch.toggled.connect(partial(self._switch, name))

        self._choices: dict[str, tuple[QLabel, QComboBox]] = {}
        self.shading = self._add_choice("shading", "Shade zones by", _SHADINGS.items())
        self.shading.setToolTip("What the colour of a zone shows, once there is a plan")
        self.colouring = self._add_choice("colouring", "Colour tours by", _COLOURINGS.items())
        self.colouring.setToolTip("One hue for all tours from a place, or one for each tour")

        view.layers_changed.connect(self._show_state)
        view.scene_changed.connect(self._show_state)
        self._show_state()

    def _add_choice(self, name: str, text: str, items: Iterable[tuple[str, str]]) -> QComboBox:
        label, box = self._choices[name] = QLabel(text, self), QComboBox(self)
        label.setBuddy(box)
        for value, item in items:
            box.addItem(item, value)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.currentIndexChanged.connect(lambda: self._switch(name, box.currentData()))
        return box

    def _switch(self, name: str, value: bool | str) -> None:
        change: dict = {name: value}
        self._view.set_layers(replace(self._view.layers, **change))

    def _show_state(self) -> None:
        layers, scene = self._view.layers, self._view.scene
        for name, switch in self.switches.items():
            switch.setChecked(getattr(layers, name))
        for name, (_, box) in self._choices.items():
            box.setCurrentIndex(box.findData(getattr(layers, name)))
        self.shading.setEnabled(layers.zones)
        if scene:
            self.colouring.setItemText(0, scene.words.opened.capitalize())
            self.switches["candidates"].setText(
                "Candidates" if scene.deliveries else "Candidate sites"
            )
        if (offered := _layers_of(scene)) != self._offered:
            self._offered = offered
            self._arrange(offered[:-1], offered[-1])

    def _arrange(self, switches: list[str], choice: str) -> None:
        """Two switches to a row, and the choice below them."""
        while self._grid.takeAt(0):
            pass
        for child in self.findChildren(QWidget, options=Qt.FindChildOption.FindDirectChildrenOnly):
            child.hide()
        cells: list[QWidget | None] = [self.switches[name] for name in switches]
        cells += [None] * (len(cells) % 2)
        cells += self._choices[choice]
        for place, cell in enumerate(cells):
            if cell:
                self._grid.addWidget(cell, *divmod(place, 2))
                cell.show()
        for first, second in pairwise(filter(None, cells)):
            self.setTabOrder(first, second)


def _layers_of(scene: Scene | None) -> list[str]:
    """The fields of `Layers` that bear on a scene: its switches, and last its one choice."""
    networks = [f"{marks.mode}_network" for marks in scene.networks] if scene else []
    if scene and scene.deliveries:
        trunk = ["trunk_tours"] if scene.deliveries.source else []
        return ["tours", "candidates", "customers", "labels", *trunk, *networks, "colouring"]
    return ["rail", "candidates", "drayage", "zones", "road", "labels", *networks, "shading"]
