"""Names placed in order of importance, each where it covers no other name or symbol."""

from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from itlp_desktop.data.dataset import Floats
from itlp_desktop.ui.map.text import Face

# Right of the symbol reads best, then left, above, below and the corners.
_SIDES = np.array([(1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1)])
_LONGEST_IN_HEIGHTS = 11
_MOST_TRIED = 600


class Rank(IntEnum):
    SELECTED = 0
    TERMINAL = 1
    RULED_SITE = 2
    SITE = 3
    ZONE = 4
    COUNTRY = 5


_ELBOW_ROOM = {Rank.TERMINAL: 2.0, Rank.SITE: 7.0, Rank.ZONE: 9.0, Rank.COUNTRY: 4.0}
"""Lesser names keep their distance, so that they fill quiet areas and leave busy ones alone."""


@dataclass(frozen=True)
class Label:
    text: str
    x: float
    y: float
    radius: float
    """Of the symbol that it stands beside; 0 centres it on an area."""
    rank: Rank
    face: Face
    colour: str
    halo: str = ""


@dataclass(frozen=True)
class PlacedLabel:
    text: str
    box: QRectF
    label: Label


@dataclass
class Labels:
    wanted: list[Label] = field(default_factory=list)
    """Within a rank, the first come first."""
    _symbols: list[Floats] = field(default_factory=list)
    _minor_symbols: list[Floats] = field(default_factory=list)

    def avoid_points(self, pixels: Floats, radius: Floats, minor: bool = False) -> None:
        """A terminal's name may cover a minor symbol where it has nowhere else to go."""
        boxes = np.hstack([pixels - radius[:, None], pixels + radius[:, None]])
        (self._minor_symbols if minor else self._symbols).append(boxes)

    def avoid(self, box: QRectF) -> None:
        self._symbols.append(np.array([[box.left(), box.top(), box.right(), box.bottom()]]))

    def place(self, width: float, height: float) -> list[PlacedLabel]:
        symbols = np.vstack([np.empty((0, 4)), *self._symbols])
        minor_symbols = np.vstack([np.empty((0, 4)), *self._minor_symbols])
        names = np.empty((0, 4))
        placed: list[PlacedLabel] = []
        in_view = (label for label in self.wanted if 0 < label.x < width and 0 < label.y < height)
        for label in sorted(in_view, key=lambda label: label.rank)[:_MOST_TRIED]:
            text = label.face.shortened(label.text, _LONGEST_IN_HEIGHTS * label.face.height)
            if _repeats(label, text, placed):
                continue
            boxes = _positions(label, label.face.width(text))
            free = (boxes[:, :2] >= 2).all(axis=1) & (boxes[:, 2:] <= (width - 2, height - 2)).all(
                1
            )
            free &= _overlaps(boxes, names, _ELBOW_ROOM.get(label.rank, 1.0)) == 0
            covered = 100 * _overlaps(boxes, symbols, 0) + _overlaps(boxes, minor_symbols, 0)
            if label.rank != Rank.SELECTED:
                free &= covered < (100 if label.rank <= Rank.RULED_SITE else 1)
            if free.any():
                box = boxes[free][covered[free].argmin()]
                names = np.vstack([names, box])
                placed.append(PlacedLabel(text, QRectF(*box[:2], *(box[2:] - box[:2])), label))
        return placed


def paint_labels(painter: QPainter, placed: list[PlacedLabel]) -> None:
    for item in placed:
        label = item.label
        label.face.draw(
            painter, item.box.left(), item.box.top(), item.text, label.colour, label.halo
        )


def _repeats(label: Label, text: str, placed: list[PlacedLabel]) -> bool:
    """A zone is often named after the site in it, and once is enough."""
    return label.rank == Rank.ZONE and any(other.text == text for other in placed)


def _positions(label: Label, width: float) -> Floats:
    """(positions, 4) boxes as left, top, right and bottom, the preferred first."""
    half = np.array([width, label.face.height]) / 2
    if label.radius:
        offsets = _SIDES * (half + label.radius + (2.5, 0.5))
        offsets[4:, 1] -= _SIDES[4:, 1] * (half[1] + 0.3 * label.radius)
    else:
        offsets = np.array([(0, 0), (0, 2.2), (0, -2.2)]) * half
    centres = offsets + np.array([label.x, label.y])
    return np.hstack([centres - half, centres + half])


def _overlaps(boxes: Floats, others: Floats, gap: float) -> Floats:
    """For each box, how many of the others come within the gap."""
    left, top, right, bottom = boxes.T[:, :, None]
    across = (left - gap < others[:, 2]) & (right + gap > others[:, 0])
    return (across & (top - gap < others[:, 3]) & (bottom + gap > others[:, 1])).sum(axis=1)
