"""The curve that joins two places where no network does."""

import numpy as np

from itlp_desktop.data.dataset import Floats

BEND = 0.06
_STEPS = np.linspace(0, 1, 17)[:, None]


def bowed(start: Floats, end: Floats, bend: float | Floats = BEND) -> Floats:
    """(arcs, vertices, 2). A slight bow to the north parts arcs that would share a line."""
    chord = end - start
    sideways = chord[:, ::-1] * (-1, 1) * np.where(chord[:, :1] < 0, -bend, bend)
    bulge = 4 * _STEPS * (1 - _STEPS)
    return start[:, None] + _STEPS * chord[:, None] + bulge * sideways[:, None]


def middles(arcs: Floats) -> Floats:
    return arcs[:, len(_STEPS) // 2]
