"""Where the arrowheads go that show the direction of driving."""

from dataclasses import dataclass

import numpy as np

from itlp_desktop.data.dataset import Floats
from itlp_desktop.ui.map.polylines import Indices, Polylines

_ALONG = 0.42
"""Short of the middle, so that the arrows of a way there and back do not cover each other."""
_LONGEST_WITH_ONE = 160.0
_MOST_ON_A_LEG = 100
_CHORD_PIXELS = 3.0


@dataclass(frozen=True)
class Arrows:
    pixels: Floats
    heading: Floats
    """(arrows, 2), each of length 1."""
    leg: Indices


def arrows_along(legs: Polylines, tour_of_leg: Indices, shortest: float, spacing: float) -> Arrows:
    """On legs of at least `shortest` pixels, the longest first, about `spacing` apart on a tour."""
    if not len(legs.xy):
        return Arrows(legs.xy, legs.xy, legs.part)
    starts = np.diff(legs.part, prepend=-1) != 0
    steps = np.hypot(*np.diff(legs.xy, axis=0, prepend=0).T)
    along = np.cumsum(np.where(starts, 1.0, steps))
    first = np.flatnonzero(starts)
    length = along[np.r_[first[1:], len(along)] - 1] - along[first]
    long = np.flatnonzero(length >= shortest)
    long = long[np.argsort(-length[long], kind="stable")]

    count = np.ceil(length[long] / _LONGEST_WITH_ONE).clip(1, _MOST_ON_A_LEG).astype(np.intp)
    row, turn = long.repeat(count), np.arange(count.sum()) - (count.cumsum() - count).repeat(count)
    at = along[first[row]] + length[row] * (turn + _ALONG) / count.repeat(count)
    behind, ahead = (
        np.column_stack([np.interp(at + shift, along, axis) for axis in legs.xy.T])
        for shift in (-_CHORD_PIXELS, _CHORD_PIXELS)
    )
    pixels, chord = (behind + ahead) / 2, np.hypot(*(ahead - behind).T)
    leg = legs.owner[legs.part[first[row]]]

    # Where a course turns on itself, no direction can be read.
    kept = np.flatnonzero(chord > _CHORD_PIXELS)
    kept = kept[_first_of_each(np.column_stack([pixels // spacing, tour_of_leg[leg]])[kept])]
    kept = kept[_first_of_each(pixels[kept] // shortest)]
    return Arrows(pixels[kept], (ahead - behind)[kept] / chord[kept, None], leg[kept])


def _first_of_each(cells: Floats) -> Indices:
    return np.sort(np.unique(cells, axis=0, return_index=True)[1])
