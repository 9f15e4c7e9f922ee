"""Colours and icons. Widgets take their colours from the palette, so one switch restyles all."""

from typing import Literal, cast

import qtawesome
from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from itlp_desktop.locations import resource

Appearance = Literal["system", "light", "dark"]
APPEARANCES: dict[Appearance, str] = {
    "system": "As the &system",
    "light": "&Light",
    "dark": "&Dark",
}

# Mid-tones that read on both backgrounds, and that colour-blind readers can tell apart.
BLUE = "#2b86c9"
GREEN = "#1a9c72"
AMBER = "#dd9a10"
RED = "#d9542b"
PURPLE = "#b877a8"
GREY = "#8b939c"
PART_COLOURS = {
    "Road": PURPLE,
    "Drayage": AMBER,
    "Handling": GREY,
    "Rail": BLUE,
    "Intermodal": BLUE,
    "Carbon": GREEN,
    "Terminals": RED,
    "Links": "#6a5acd",
    "Opening": RED,
    "Vehicles": PURPLE,
    "Driving": AMBER,
    "Trucks": "#6a5acd",
    "Trunk driving": BLUE,
}
"""The parts of a plan's cost and freight, with the legs as on the map."""

_Role = QPalette.ColorRole
_LIGHT_AND_DARK = {
    _Role.Window: ("#f3f4f6", "#1f2226"),
    _Role.Base: ("#ffffff", "#2f333a"),
    _Role.AlternateBase: ("#f6f8fa", "#2a2e34"),
    _Role.Button: ("#f7f8fa", "#2c3036"),
    _Role.WindowText: ("#1d232a", "#e4e7eb"),
    _Role.Text: ("#1d232a", "#e4e7eb"),
    _Role.ButtonText: ("#1d232a", "#e4e7eb"),
    _Role.PlaceholderText: ("#626b76", "#a3abb5"),
    _Role.Mid: ("#d0d5db", "#484e58"),
    _Role.Highlight: ("#1270b8", "#2a73ad"),
    _Role.Accent: ("#1270b8", "#4ea3e2"),
    _Role.HighlightedText: ("#ffffff", "#ffffff"),
    _Role.Link: ("#0b5f9e", "#74b9ee"),
    _Role.ToolTipBase: ("#ffffff", "#33373e"),
    _Role.ToolTipText: ("#1d232a", "#e4e7eb"),
}
_EXCEPTIONS = {
    # Fusion shades these from the window and the buttons, which is too faint in the dark.
    "QCheckBox": {_Role.Window: ("", "#a9b1bb")},
    "QScrollBar": {_Role.Button: ("", "#4d545e"), _Role.Base: ("", "#1a1d20")},
    # Blue icons would vanish on the usual highlight.
    "QMenu": {_Role.Highlight: ("#d3e6f6", "#1b3550"), _Role.HighlightedText: ("#1d232a", "")},
}
"""Light and dark colours for single classes of widget; an empty one stays as it is."""


class Theme(QObject):
    """Keeps the application's palette light or dark, by default as the system is."""

    chosen = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.appearance: Appearance = "system"
        QApplication.styleHints().colorSchemeChanged.connect(self._apply)
        self._apply()

    def choose(self, appearance: Appearance) -> None:
        self.appearance = appearance
        self._apply()
        self.chosen.emit()

    def _apply(self) -> None:
        system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        dark = system_is_dark if self.appearance == "system" else self.appearance == "dark"
        QApplication.setPalette(palette(dark))
        for widget_class, colours in _EXCEPTIONS.items():
            own = palette(dark)
            for role, pair in colours.items():
                own.setColor(role, QColor(pair[dark] or own.color(role)))
            # The stubs ask for bytes, but the binding takes text.
            QApplication.setPalette(own, cast(bytes, widget_class))


def palette(dark: bool) -> QPalette:
    colours = {role: QColor(pair[dark]) for role, pair in _LIGHT_AND_DARK.items()}
    result = QPalette(colours[_Role.Button], colours[_Role.Window])
    for role, colour in colours.items():
        result.setColor(role, colour)
    for role in (_Role.WindowText, _Role.Text, _Role.ButtonText):
        result.setColor(QPalette.ColorGroup.Disabled, role, QColor(GREY))
    return result


def icon(name: str, colour: str = BLUE) -> QIcon:
    """A Material Design icon by its name."""
    return qtawesome.icon(f"mdi6.{name}", color=colour, color_disabled=(GREY, 130))


def application_icon() -> QIcon:
    return QIcon(str(resource("icon.svg")))
