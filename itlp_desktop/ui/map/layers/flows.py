"""Freight as lines whose width is in proportion to the quantity."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from itlp_desktop.data.dataset import Floats, Leg
from itlp_desktop.study.units import Units, compact
from itlp_desktop.ui.map import symbols
from itlp_desktop.ui.map.canvas import Canvas
from itlp_desktop.ui.map.legend import Key, Section
from itlp_desktop.ui.map.polylines import Indices, Polylines, projected
from itlp_desktop.ui.map.rounding import round_down
from itlp_desktop.ui.map.scene import Details, FlowMarks
from itlp_desktop.ui.map.theme import blend, translucent
from itlp_desktop.ui.map.wording import LEG_NAMES

MOST_FLOWS: dict[Leg, int] = {"rail": 120, "drayage": 400, "road": 150}
"""Of the flows in view, only so many are drawn: zooming in brings out smaller ones."""
MOST_NETWORK_LINKS = 20_000
"""Links of a network do not cross each other, so far more stay legible."""

_WIDEST: dict[Leg, float] = {"rail": 8.0, "drayage": 5.0, "road": 6.0}
_THINNEST = 0.7
_WIDTH_STEP = 0.25
_BEND = 0.09
_ARC_STEPS = np.linspace(0, 1, 17)[:, None]


@dataclass(frozen=True)
class _Lines:
    """A flow layer's lines in view, in pixels."""

    pixels: Polylines
    quantity: Floats
    describe: Callable[[int], Details]
    on_network: bool
    note: str


def paint_flows(canvas: Canvas, marks: FlowMarks, units: Units, faded: bool = False) -> None:
    """A faded layer is the background of a selection, and has no place in the legend."""
    if not (marks.quantity > 0).any():
        return
    lines = _lines_in_view(canvas, marks, units)
    if not len(lines.quantity):
        return
    largest = lines.quantity.max()
    per_unit = _WIDEST[marks.leg] / largest
    width = np.maximum(_THINNEST, np.round(lines.quantity * per_unit / _WIDTH_STEP) * _WIDTH_STEP)
    colour = canvas.theme.legs[marks.leg]
    _stroke(canvas, lines, width, colour, faded)
    canvas.pick_lines(lines.pixels, width, lines.describe)
    if not faded:
        large = round_down(largest)
        samples = tuple(
            Key(partial(symbols.line, colour=colour, width=value * per_unit), compact(value))
            for value in (large, round_down(large / 3))
        )
        title = f"{LEG_NAMES[marks.leg]}, {units.quantity}/{units.period}"
        canvas.legend.append(Section(title, samples, note=lines.note))


def _lines_in_view(canvas: Canvas, marks: FlowMarks, units: Units) -> _Lines:
    projection = canvas.viewport.projection
    if loads := marks.on_network:
        lines, quantity = canvas.visible(projected(loads, loads.lines, projection)), loads.quantity
        candidates, most = lines.owners(), MOST_NETWORK_LINKS

        def describe(link: int) -> Details:
            facts = (("On this stretch, both ways", units.amount(quantity[link])),)
            return Details(LEG_NAMES[marks.leg], facts)

        drawn = _largest(quantity, candidates, most)
        pixels = lines.of_owners(np.isin(np.arange(len(quantity)), drawn))
        return _Lines(pixels, quantity, describe, True, _note(len(drawn), len(candidates)))

    start, end = projection.to_plane(marks.start), projection.to_plane(marks.end)
    to_pixels, viewport = canvas.viewport.plane_to_pixels, canvas.viewport
    low, high = np.sort([to_pixels(start), to_pixels(end)], axis=0)
    # By the view itself, without the bleed, so that the count in the legend is what one sees.
    in_view = ((high >= 0) & (low <= (viewport.width, viewport.height))).all(axis=1)
    drawn = _largest(marks.quantity, np.flatnonzero(in_view), MOST_FLOWS[marks.leg])
    arcs = Polylines.of_rows(
        _arcs(start[drawn], end[drawn], 0 if marks.leg == "drayage" else _BEND)
    )
    pixels = canvas.visible(Polylines(arcs.xy, arcs.part, drawn))
    return _Lines(pixels, marks.quantity, marks.describe, False, _note(len(drawn), in_view.sum()))


def _largest(quantity: Floats, candidates: Indices, most: int) -> Indices:
    return candidates[np.argsort(-quantity[candidates], kind="stable")[:most]]


def _note(drawn: int, in_view: int) -> str:
    return f"Largest {drawn:,} of {in_view:,} shown" if drawn < in_view else ""


def _arcs(start: Floats, end: Floats, bend: float) -> Floats:
    """(flows, vertices, 2). A slight bow to the north parts flows that would share a line."""
    chord = end - start
    sideways = chord[:, ::-1] * (-1, 1) * np.where(chord[:, :1] < 0, -bend, bend)
    bulge = 4 * _ARC_STEPS * (1 - _ARC_STEPS)
    return start[:, None] + _ARC_STEPS * chord[:, None] + bulge * sideways[:, None]


def _stroke(canvas: Canvas, lines: _Lines, width: Floats, colour: str, faded: bool) -> None:
    """Thin and pale first, so that the large flows stand out on top."""
    theme = canvas.theme
    for value in np.unique(width[lines.pixels.owners()]):
        group = lines.pixels.of_owners(width == value)
        strength = float(np.interp(value, (_THINNEST, 4), (0.5, 0.92)))
        if lines.on_network:
            # Opaque, because the round ends of neighbouring links overlap.
            paleness = 0.8 if faded else (1 - strength) / 2
            canvas.stroke(group, blend(colour, theme.zone, paleness), value)
        else:
            if value >= 2 and not faded:
                canvas.stroke(group, translucent(theme.paper, 0.55), value + 1.5)
            canvas.stroke(group, translucent(colour, 0.13 if faded else strength), value)
