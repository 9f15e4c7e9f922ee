"""Freight as lines whose width is in proportion to the quantity.

Two things keep thousands of flows legible. Only the largest in view are drawn, as many as there
is room for, so zooming in brings out smaller ones. And a dense layer is drawn with a finer pen.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from itlp_desktop.data.dataset import Floats, Leg
from itlp_desktop.study.distances.table import LineLoads
from itlp_desktop.study.units import Units, compact
from itlp_desktop.ui.map import symbols
from itlp_desktop.ui.map.arcs import BEND, bowed
from itlp_desktop.ui.map.canvas import Canvas
from itlp_desktop.ui.map.legend import Key, Section
from itlp_desktop.ui.map.polylines import Indices, Polylines, projected
from itlp_desktop.ui.map.projection import Viewport
from itlp_desktop.ui.map.rounding import round_down
from itlp_desktop.ui.map.scene import Details, FlowMarks
from itlp_desktop.ui.map.theme import blend, translucent
from itlp_desktop.ui.map.wording import LEG_NAMES

_FEWEST_FLOWS, _MOST_FLOWS = 30, 500
_MOST_STRETCHES = 20_000
"""The stretches of a network do not cross each other, so far more of them stay legible."""
_LINE_SPACING = 11.0
"""Laid side by side over the area they span, the lines drawn would be so many pixels apart."""
_INK_SHARE = 0.2
_FLOWS_PER_TEST = 20_000

_WIDEST: dict[Leg, float] = {"rail": 8.0, "drayage": 5.0, "road": 6.0}
_LEAST_WIDEST = 4.5
_THINNEST = 1.0
_WIDTH_STEP = 0.25
_LINKS_NAMED = 4


@dataclass(frozen=True)
class _Lines:
    """The part of a flow layer that is drawn."""

    pixels: Polylines
    quantity: Floats
    """Of the whole layer, by owner."""
    describe: Callable[[int], Details]
    widest: float
    drawn: int
    in_view: int
    is_tangled: bool

    @cached_property
    def largest(self) -> float:
        """Widths are scaled to what is in view, so that a quiet region can be read too."""
        return float(self.quantity[self.pixels.owners()].max(initial=0))


def paint_flows(
    canvas: Canvas, flows: Sequence[FlowMarks], units: Units, *, faded: bool, one_scale: bool
) -> None:
    """Faded flows are the background of a selection, and have no place in the legend."""
    layers = [(marks, _lines(canvas, marks, units)) for marks in flows if marks.quantity.any()]
    layers = [(marks, lines) for marks, lines in layers if lines.largest]
    scales = [lines.widest / lines.largest for _, lines in layers]
    for (marks, lines), own_scale in zip(layers, scales, strict=True):
        per_unit = min(scales) if one_scale else own_scale
        width = np.round(lines.quantity * per_unit / _WIDTH_STEP) * _WIDTH_STEP
        width = width.clip(_THINNEST, max(_WIDEST.values()))
        colour, name = canvas.theme.legs[marks.leg], LEG_NAMES[marks.leg]
        if marks.trend:
            colour, name = canvas.theme.trends[marks.trend], f"{marks.trend.capitalize()} by rail"
        _stroke(canvas, lines, width, colour, faded, opaque=marks.on_network is not None)
        canvas.pick_lines(lines.pixels, width, lines.describe)
        if not faded:
            canvas.labels.avoid_lines(lines.pixels.of_owners(width >= 1.5))
            title = f"{name}, {units.quantity}/{units.period}"
            canvas.legend.append(_section(title, lines, per_unit, colour))


def _section(title: str, lines: _Lines, per_unit: float, colour: str) -> Section:
    large = round_down(max(lines.largest, 2.5 / per_unit))
    samples = tuple(
        Key(partial(symbols.line, colour=colour, width=value * per_unit), compact(value))
        for value in (large, round_down(large / 2))
    )
    some = lines.drawn < lines.in_view
    note = f"Largest {lines.drawn:,} of {lines.in_view:,} shown" if some else ""
    return Section(title, samples, note=note)


def _lines(canvas: Canvas, marks: FlowMarks, units: Units) -> _Lines:
    loads = marks.on_network
    return _stretches(canvas, marks, loads, units) if loads else _arcs(canvas, marks)


def _stretches(canvas: Canvas, marks: FlowMarks, loads: LineLoads, units: Units) -> _Lines:
    leg, quantity = marks.leg, loads.quantity
    lines = canvas.visible(projected(loads, loads.lines, canvas.viewport.projection))
    in_view = lines.owners()
    drawn = _largest_first(quantity, in_view)[:_MOST_STRETCHES]
    pixels = lines.of_owners(np.isin(np.arange(len(quantity)), drawn))

    flows_on = marks.flows_on() if marks.flows_on else None

    def describe(row: int) -> Details:
        facts = [(f"On this stretch, {marks.scope}", units.amount(quantity[row]))]
        flows: list[int] = []
        if flows_on:
            flows = _largest_first(marks.quantity, flows_on(loads.lines[row])).tolist()
        for flow in flows[:_LINKS_NAMED]:
            facts.append((marks.describe(flow).title, units.amount(marks.quantity[flow])))
        busiest = marks.describe(flows[0]).selection if flows else None
        return Details(LEG_NAMES[leg], tuple(facts), busiest)

    tangled = len(drawn) > _MOST_FLOWS
    return _Lines(pixels, quantity, describe, _WIDEST[leg], len(drawn), len(in_view), tangled)


def _arcs(canvas: Canvas, marks: FlowMarks) -> _Lines:
    viewport, quantity = canvas.viewport, marks.quantity
    start, end = (viewport.projection.to_plane(lonlat) for lonlat in (marks.start, marks.end))
    bend = 0 if marks.leg == "drayage" else BEND
    in_view = _in_view(viewport, start, end, bend)
    drawn = _largest_first(quantity, in_view)[:_MOST_FLOWS]
    widest = _WIDEST[marks.leg]
    if len(drawn) > _FEWEST_FLOWS:
        ends = viewport.plane_to_pixels(np.array([start[drawn], end[drawn]]))
        low, high = np.sort(ends.clip(0, (viewport.width, viewport.height)), axis=0)
        area, length = (high.max(axis=0) - low.min(axis=0)).prod(), np.hypot(*(high - low).T)
        count = max(_FEWEST_FLOWS, int((length.cumsum() <= area / _LINE_SPACING).sum()))
        drawn = drawn[: count if count == len(drawn) else count - count % 10]
        ink = length[: len(drawn)] @ quantity[drawn] / quantity[drawn[0]]
        widest = float(np.clip(_INK_SHARE * area / max(ink, 1.0), _LEAST_WIDEST, widest))
    points = bowed(start[drawn], end[drawn], bend)
    pixels = canvas.visible(replace(Polylines.of_rows(points), owner=drawn))
    # Drayage fans out from terminals, and its lines seldom cross.
    tangled = len(drawn) >= _FEWEST_FLOWS and marks.leg != "drayage"
    return _Lines(pixels, quantity, marks.describe, widest, len(drawn), len(in_view), tangled)


def _in_view(viewport: Viewport, start: Floats, end: Floats, bend: float) -> Indices:
    """The flows that start or end in the view, or pass through it."""
    corner = (viewport.width, viewport.height)
    ends = viewport.plane_to_pixels(np.array([start, end]))
    seen = np.any(np.all((ends >= 0) & (ends <= corner), axis=2), axis=0)
    for rows in np.array_split(np.flatnonzero(~seen), 1 + len(seen) // _FLOWS_PER_TEST):
        points = viewport.plane_to_pixels(bowed(start[rows], end[rows], bend))
        first, second = points[:, :-1], points[:, 1:]
        passes = (np.maximum(first, second) >= 0) & (np.minimum(first, second) <= corner)
        seen[rows] = (passes[..., 0] & passes[..., 1]).any(axis=1)
    return np.flatnonzero(seen)


def _largest_first(quantity: Floats, rows: Indices) -> Indices:
    return rows[np.argsort(-quantity[rows], kind="stable")]


def _stroke(
    canvas: Canvas, lines: _Lines, width: Floats, colour: str, faded: bool, opaque: bool
) -> None:
    """Thin and pale first, so that the large flows stand out on top.

    Stretches of a network must be opaque, because the round ends of neighbours overlap.
    """
    theme = canvas.theme
    palest = 0.33 if lines.is_tangled else 0.75
    for value in np.unique(width[lines.pixels.owners()]):
        group = lines.pixels.of_owners(width == value)
        strength = float(np.interp(value, (_THINNEST, 0.8 * lines.widest), (palest, 0.95)))
        if opaque:
            canvas.stroke(
                group, blend(colour, theme.zone, 0.8 if faded else (1 - strength) / 2), value
            )
        elif faded:
            canvas.stroke(group, translucent(colour, 0.14 * strength), value)
        else:
            canvas.stroke(group, translucent(theme.paper, 0.6 * strength**2), value + 1.5)
            canvas.stroke(group, translucent(colour, strength), value)
