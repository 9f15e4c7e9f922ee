"""The map's colours.

Meaning never rests on red against green: the legs are blue, orange and purple, shares run from
light to dark in one hue, and rules differ by shape.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from PySide6.QtGui import QColor, QPaintEngine, QPainter, QPalette

from itlp_desktop.data.dataset import Leg


@dataclass(frozen=True)
class Theme:
    sea: str
    land: str
    coast: str
    border: str
    zone: str
    road_network: str
    rail_network: str
    legs: Mapping[Leg, str]
    terminal: str
    shares: tuple[str, ...]
    """The colours of the lowest, a middling and the highest intermodal share."""
    catchments: Mapping[str, str]
    """The colours of terminals, mostly Okabe and Ito's, and the tint of each one's zones.

    The tints vary in lightness too, which keeps them apart for colour-blind readers.
    """
    ink: str
    faint_ink: str
    paper: str
    """Behind the legend, inside symbols and around text."""
    rule: str
    """The edge of the legend and the other panels."""
    warning: str
    trends: Mapping[str, str]
    """For more and less, or gained and lost, in a comparison. Blue would pass for sea."""
    depots: tuple[str, ...] = ("#0072b2", "#e69500", "#1aa67f", "#8f2459", "#4b2e9e", "#c8440a")
    """The hues of depots and their tours, strong enough for thin lines."""
    trunk: str = "#3a434e"
    """Without a hue, since trunk tours belong to no one depot."""
    ground: str = "#f7f6f2"
    """The land under tours, which need more contrast than zones do."""

    def shades(self, hue: str) -> tuple[str, str, str]:
        """For the neighbouring tours of one depot."""
        # A hue that is light already needs more white to look any lighter.
        white = 0.62 if QColor(_grey(hue)).red() > 165 else 0.4
        return hue, blend(hue, "#000000", 0.32), blend(hue, "#ffffff", white)

    def share_ramp(self, classes: int) -> list[str]:
        low, middle, high = self.shares
        places = [2 * step / (classes - 1) for step in range(classes)] if classes > 1 else [1.0]
        return [
            blend(low, middle, place) if place <= 1 else blend(middle, high, place - 1)
            for place in places
        ]

    def greyed(self) -> "Theme":
        """For a plan that is out of date."""
        return replace(
            self,
            legs={leg: _grey(blend(colour, self.land, 0.4)) for leg, colour in self.legs.items()},
            terminal=_grey(blend(self.terminal, self.land, 0.25)),
            shares=tuple(_grey(blend(colour, self.zone, 0.5)) for colour in self.shares),
            catchments={_grey(colour): _grey(tint) for colour, tint in self.catchments.items()},
            depots=(_grey(blend(self.faint_ink, self.land, 0.35)),) * len(self.depots),
            trunk=_grey(blend(self.trunk, self.land, 0.55)),
        )


def blend(colour: str, other: str, share_of_other: float) -> str:
    first, second = QColor(colour), QColor(other)
    channels = (QColor.red, QColor.green, QColor.blue)
    mixed = (get(first) + share_of_other * (get(second) - get(first)) for get in channels)
    return "#" + "".join(f"{round(value):02x}" for value in mixed)


def is_pdf(painter: QPainter) -> bool:
    """In a PDF, Qt stores each translucent line as its outline, which is many times the size."""
    return painter.paintEngine().type() == QPaintEngine.Type.Pdf


def translucent(colour: str, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def _grey(colour: str) -> str:
    rgb = QColor(colour)
    level = round(0.3 * rgb.red() + 0.59 * rgb.green() + 0.11 * rgb.blue())
    return QColor(level, level, level).name()


LIGHT = Theme(
    sea="#d9e6ef",
    land="#efede7",
    coast="#b0c3d1",
    border="#a39d96",
    zone="#fdfcf9",
    road_network="#d3bd9c",
    rail_network="#8f949e",
    legs={"rail": "#1b4f9c", "drayage": "#946200", "road": "#c565a0"},
    terminal="#d55e00",
    shares=("#edf5e1", "#b5dcb2", "#62b09a"),
    catchments={
        "#e69f00": "#f0c970",
        "#56b4e9": "#badff3",
        "#009e73": "#72c8af",
        "#6a5acd": "#b4abe3",
        "#d9cb2a": "#ede69c",
        "#d55e00": "#e7a570",
    },
    ink="#1f262e",
    faint_ink="#646c75",
    paper="#ffffff",
    rule="#c2c8ce",
    warning="#c4162a",
    trends={"more": "#5b45b0", "less": "#d55e00"},
)
DARK = Theme(
    sea="#131b24",
    land="#25292e",
    coast="#3b4957",
    border="#6b727b",
    zone="#30353b",
    road_network="#6b5f4c",
    rail_network="#7b828e",
    legs={"rail": "#8cc4ff", "drayage": "#f2c14e", "road": "#d9709f"},
    terminal="#ff8a3d",
    shares=("#2f3e3d", "#2e5c50", "#3b8266"),
    catchments={
        "#e69f00": "#826520",
        "#56b4e9": "#395566",
        "#1fbf92": "#287362",
        "#9d8fff": "#615e93",
        "#f0e442": "#6a693d",
        "#f0742a": "#564238",
    },
    ink="#eef1f4",
    faint_ink="#a3acb6",
    paper="#1b1f24",
    rule="#474e57",
    warning="#ff6b7a",
    trends={"more": "#b3a6ff", "less": "#ff8a3d"},
    depots=("#3d8eff", "#f5b52e", "#4fe0c0", "#e8506e", "#b3a6ff", "#d9622b"),
    trunk="#d5dae0",
    ground="#22262b",
)


def theme_for(palette: QPalette) -> Theme:
    return DARK if palette.window().color().lightness() < 128 else LIGHT
