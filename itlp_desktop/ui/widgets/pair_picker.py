"""Two boxes in which to pick a pair of zones or sites by name."""

from collections import Counter

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QCompleter, QHBoxLayout, QToolButton, QWidget

from itlp_desktop.data.dataset import Zones
from itlp_desktop.study.sites import ScenarioSites
from itlp_desktop.ui import theme
from itlp_desktop.ui.widgets.fields import ChoiceField

Places = Zones | ScenarioSites


class PairPicker(QWidget):
    picked = Signal(str, str)

    def __init__(self, first: str, second: str, *, directed: bool) -> None:
        super().__init__()
        self._listed: tuple[tuple[str, ...], ...] = ()
        self._ids: tuple[str, ...] = ()
        self.origin, self.destination = self._box(first), self._box(second)
        swap = QToolButton(autoRaise=True)
        swap.setToolTip("The other direction")
        swap.setAccessibleName("The other direction")
        swap.setIcon(theme.icon("swap-horizontal"))
        swap.clicked.connect(self._swap)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(2)
        row.addWidget(self.origin, 1)
        row.addWidget(swap)
        swap.setVisible(directed)
        row.addWidget(self.destination, 1)
        self.setFocusProxy(self.origin)

    def show_places(self, places: Places, ids: tuple[str, ...]) -> None:
        """`ids` holds the origin and the destination, as far as they are chosen."""
        listed = places.ids, places.names
        if (listed, ids) == (self._listed, self._ids):
            return
        for box, place_id in zip((self.origin, self.destination), (*ids, None, None), strict=False):
            if listed != self._listed:
                box.clear()
                for name, value in _labelled(places):
                    box.addItem(name, value)
            box.setCurrentIndex(box.findData(place_id) if place_id else -1)
            _show_start(box)
        self._listed, self._ids = listed, ids

    def _box(self, name: str) -> QComboBox:
        box = ChoiceField(())
        box.setAccessibleName(name)
        box.setEditable(True)
        box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        field, completer = box.lineEdit(), box.completer()
        assert field and completer
        field.setPlaceholderText(name)
        completer.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        box.activated.connect(self._pick)
        return box

    def _swap(self) -> None:
        origin, destination = self.origin.currentIndex(), self.destination.currentIndex()
        self.origin.setCurrentIndex(destination)
        self.destination.setCurrentIndex(origin)
        self._pick()

    def _pick(self) -> None:
        origin, destination = self.origin.currentData(), self.destination.currentData()
        if origin and destination and origin != destination:
            self.picked.emit(origin, destination)


def _show_start(box: QComboBox) -> None:
    if field := box.lineEdit():
        field.setCursorPosition(0)


def _labelled(places: Places) -> list[tuple[str, str]]:
    """Names with their ids, in alphabetical order. A name that repeats shows its id too."""
    uses = Counter(places.names)
    return sorted(
        (name if uses[name] == 1 else f"{name} ({place_id})", place_id)
        for name, place_id in zip(places.names, places.ids, strict=True)
    )
