"""Names placed in order of importance, each where it covers no other name or symbol."""

import math
from collections import Counter
from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from itlp_desktop.data.dataset import Floats
from itlp_desktop.ui.map.polylines import Polylines
from itlp_desktop.ui.map.text import Face
from itlp_desktop.ui.map.theme import translucent

# Right of the symbol reads best, then left, above, below and the corners.
_SIDES = np.array([(1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1)])
_SHIFTS = np.array([(0, 0), (0, 1), (0, -1), (0, 2), (0, -2), (-1, 0), (1, 0)])
_LONGEST_LINE_IN_HEIGHTS = 9
_LEADING = 0.9
_SAME_PLACE_PIXELS = 30.0
_AMBIGUOUS_PIXELS = 8.0
_PIXELS_PER_NAME = 11_000
"""Only the largest terminals are named where there are many, or names would hide the plan."""
_LINE_SAMPLES = np.linspace(0, 1, 4, endpoint=False)[:, None, None]
_MOST_LINE_POINTS = 4_000


class Rank(IntEnum):
    SELECTED = 0
    TERMINAL = 1
    RULED_SITE = 2
    SITE = 3
    ZONE = 4
    COUNTRY = 5


_ELBOW_ROOM = {Rank.SITE: 5.0, Rank.ZONE: 8.0, Rank.COUNTRY: 4.0}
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
    plated: bool = False
    """On a plate of the halo's colour, for a name that lies among many lines."""


@dataclass(frozen=True)
class PlacedLabel:
    label: Label
    lines: list[str]
    box: QRectF

    def paint(self, painter: QPainter) -> None:
        """Lines are flush with the side that faces the symbol."""
        label, box, face = self.label, self.box, self.label.face
        flush = 0 if box.left() > label.x else 1 if box.right() < label.x else 0.5
        if label.plated:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(translucent(label.halo, 0.85))
            painter.drawRoundedRect(box.adjusted(-2, 0, 2, 0), 3, 3)
        for row, line in enumerate(self.lines):
            left = box.left() + flush * (box.width() - face.width(line))
            top = box.top() + row * _LEADING * face.height
            face.draw(painter, left, top, line, label.colour, "" if label.plated else label.halo)


@dataclass
class Labels:
    wanted: list[Label] = field(default_factory=list)
    """Within a rank, the first come first."""
    _obstacles: list[Floats] = field(default_factory=list)
    _minor_obstacles: list[Floats] = field(default_factory=list)

    def avoid(self, box: QRectF) -> None:
        self._obstacles.append(np.array([[box.left(), box.top(), box.right(), box.bottom()]]))

    def avoid_points(self, pixels: Floats, radius: Floats, minor: bool = False) -> None:
        """An important name may cover what is minor, where it has nowhere else to go."""
        boxes = np.hstack([pixels - radius[:, None], pixels + radius[:, None]])
        (self._minor_obstacles if minor else self._obstacles).append(boxes)

    def avoid_lines(self, lines: Polylines) -> None:
        """Lines are minor, and points along them stand in for them."""
        first = np.flatnonzero(lines.part[:-1] == lines.part[1:])
        start, end = lines.xy[first], lines.xy[first + 1]
        points = (start + _LINE_SAMPLES * (end - start)).reshape(-1, 2)[:_MOST_LINE_POINTS]
        self.avoid_points(points, np.zeros(len(points)), minor=True)

    def place(self, width: float, height: float) -> list[PlacedLabel]:
        obstacles = np.vstack([np.empty((0, 4)), *self._obstacles])
        minor_obstacles = np.vstack([np.empty((0, 4)), *self._minor_obstacles])
        names = np.empty((0, 4))
        placed: list[PlacedLabel] = []
        for label in self._to_try(width, height):
            if any(_repeats(label, one.label) for one in placed):
                continue
            lines = _wrapped(label.text, label.face)
            boxes = _positions(label, lines)
            free = np.all((boxes[:, :2] >= 2) & (boxes[:, 2:] <= (width - 2, height - 2)), axis=1)
            free &= _overlaps(boxes, names, _ELBOW_ROOM.get(label.rank, 2.0)) == 0
            blocked, untidy = _overlaps(boxes, obstacles), _overlaps(boxes, minor_obstacles)
            if label.rank > Rank.SELECTED:
                free &= blocked == 0
            if label.rank >= Rank.SITE:
                free &= untidy == 0
            if free.any():
                # A name that nearly touches a second symbol could be read as that one's.
                neighbours = _overlaps(boxes, obstacles, _AMBIGUOUS_PIXELS)
                box = boxes[free][np.lexsort((untidy[free], neighbours[free], blocked[free]))[0]]
                names = np.vstack([names, box])
                placed.append(PlacedLabel(label, lines, QRectF(*box[:2], *(box[2:] - box[:2]))))
        return placed

    def _to_try(self, width: float, height: float) -> list[Label]:
        most, count, chosen = max(24, width * height / _PIXELS_PER_NAME), Counter[Rank](), []
        for label in sorted(self.wanted, key=lambda label: label.rank):
            if 0 < label.x < width and 0 < label.y < height and label.text.strip():
                count[label.rank] += 1
                if count[label.rank] <= (most if label.rank == Rank.TERMINAL else 3 * most):
                    chosen.append(label)
        return chosen


def _repeats(label: Label, earlier: Label) -> bool:
    """A zone is often named after the site in it, and once is enough."""
    return label.text == earlier.text and (
        label.rank == Rank.ZONE
        or math.dist((label.x, label.y), (earlier.x, earlier.y)) < _SAME_PLACE_PIXELS
    )


def _wrapped(text: str, face: Face) -> list[str]:
    """One line or, for a long name, two of about equal length."""
    words, longest = text.split(), _LONGEST_LINE_IN_HEIGHTS * face.height
    lines = [" ".join(words)]
    if len(words) > 1 and face.width(lines[0]) > longest:
        breaks = range(1, min(len(words), 12))
        splits = ([" ".join(words[:cut]), " ".join(words[cut:])] for cut in breaks)
        lines = min(splits, key=lambda split: max(map(len, split)))
    return [face.shortened(line, 1.3 * longest) for line in lines]


def _positions(label: Label, lines: list[str]) -> Floats:
    """(positions, 4) boxes as left, top, right and bottom, the preferred first."""
    face = label.face
    height = face.height * (1 + _LEADING * (len(lines) - 1))
    half = np.array([max(map(face.width, lines)), height]) / 2
    if label.radius:
        offsets = _SIDES * (half + label.radius + (3.0, 0.5))
        offsets[4:, 1] = _SIDES[4:, 1] * (half[1] + 0.2 * label.radius)
    else:
        offsets = _SHIFTS * (half[0] / 2, 0.7 * face.height)
    centres = offsets + np.array([label.x, label.y])
    return np.hstack([centres - half, centres + half])


def _overlaps(boxes: Floats, others: Floats, gap: float = 0.0) -> Floats:
    """For each box, how many of the others come within the gap."""
    left, top, right, bottom = boxes.T[:, :, None]
    across = (left - gap < others[:, 2]) & (right + gap > others[:, 0])
    return (across & (top - gap < others[:, 3]) & (bottom + gap > others[:, 1])).sum(axis=1)
