"""Customers as discs with an area in proportion to demand, and the numbers of a tour's stops."""

from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPen

from itlp_desktop.data.dataset import Floats
from itlp_desktop.study.units import Units, compact
from itlp_desktop.ui.map import symbols
from itlp_desktop.ui.map.canvas import Canvas
from itlp_desktop.ui.map.labels import Label, Rank
from itlp_desktop.ui.map.layers.zones import Colours
from itlp_desktop.ui.map.legend import Key, Section
from itlp_desktop.ui.map.polylines import Mask
from itlp_desktop.ui.map.rounding import round_down
from itlp_desktop.ui.map.scene import ZoneMarks
from itlp_desktop.ui.map.text import round_pen

_MOST_NAMED = 40
_DEPOT_RADIUS = 13.0
_AROUND = np.exp(2j * np.pi * (np.array([1, 3, 5, 7, 0, 2, 4, 6]) / 8 - 0.25))
_PLACES_FOR_A_NUMBER = np.r_[0, 2.1 * _AROUND, 3.1 * _AROUND, 4.2 * _AROUND]
"""From the stop, in radii of the number's disc."""


def paint_customers(
    canvas: Canvas,
    marks: ZoneMarks,
    demand: Floats,
    units: Units,
    *,
    colours: Colours,
    shown: Mask,
    selected: tuple[int, ...],
    keys: tuple[Key, ...] = (),
) -> None:
    """`keys` explain the colours."""
    theme, viewport = canvas.theme, canvas.viewport
    pixels = viewport.to_pixels(marks.zones.lonlat)
    in_view = canvas.holds(pixels)
    room = np.sqrt(viewport.width * viewport.height / max(in_view.sum(), 1))
    largest = float(np.clip(room / 8, 2.6, 7.0))
    smallest = float(np.interp(largest, (2.6, 7.0), (1.2, 2.2)))
    per_root = largest / np.sqrt(demand.max() or 1.0)
    radius = np.maximum(smallest, per_root * np.sqrt(demand))

    drawn = np.flatnonzero(in_view & shown)
    drawn = drawn[np.argsort(-radius[drawn], kind="stable")]
    edge = 0.9 if largest > 3.5 else 0.0
    _paint_discs(canvas, pixels[drawn], radius[drawn] + edge / 2, colours[drawn], edge)
    canvas.pick_points(drawn, pixels, radius, marks.describe)
    canvas.labels.avoid_points(pixels[drawn], radius[drawn], minor=True)

    def name(customer: int, reach: float, rank: Rank) -> None:
        face, colour = canvas.faces.zone, theme.faint_ink
        if rank == Rank.SELECTED:
            face, colour = canvas.faces.bold, theme.ink
        text, (x, y) = marks.zones.names[customer], pixels[customer]
        canvas.labels.wanted.append(Label(text, x, y, reach, rank, face, colour, theme.ground))

    for customer in selected:
        ring = number_radius(canvas) + 3
        symbols.selection_ring(canvas.painter, QPointF(*pixels[customer]), theme, ring)
        name(customer, ring + 1, Rank.SELECTED)
    for customer in drawn.tolist() if len(drawn) <= _MOST_NAMED else ():
        name(customer, radius[customer], Rank.ZONE)

    if shown.any():
        disc = partial(symbols.disc, fill=theme.faint_ink, edge=theme.faint_ink, width=0.1)
        large = round_down(demand.max() or 1.0)
        sizes = {value: per_root * np.sqrt(value) for value in (large, round_down(large / 4))}
        samples = tuple(
            Key(partial(disc, radius=max(smallest, size)), compact(value))
            for value, size in sizes.items()
        )
        title = f"Customers, {units.quantity}/{units.period}"
        canvas.legend.append(Section(title, samples, keys=keys))


def number_radius(canvas: Canvas, last: int = 1) -> float:
    face = canvas.faces.heading
    return max(0.6 * face.height, face.width(str(last)) / 2 + 1.5)


def paint_stop_numbers(canvas: Canvas, lonlat: Floats, depots: Floats) -> int:
    """Each on its stop or, where another number or a depot is in the way, beside it.

    Returns how many numbers in view had no room.
    """
    painter, theme, face = canvas.painter, canvas.theme, canvas.faces.heading
    pixels, radius = canvas.viewport.to_pixels(lonlat), number_radius(canvas, len(lonlat))
    offsets, homes = radius * _PLACES_FOR_A_NUMBER, canvas.viewport.to_pixels(depots) @ (1, 1j)
    stops, in_view = pixels @ (1, 1j), np.flatnonzero(canvas.holds(pixels)).tolist()
    placed: dict[int, complex] = {}
    # Numbers that fit on their stops go first, so that the others do not take their places.
    for choices in (offsets[:1], offsets):
        for stop in [stop for stop in in_view if stop not in placed]:
            places = stops[stop] + choices
            places = places[(np.abs(places[:, None] - homes) >= radius + _DEPOT_RADIUS).all(axis=1)]
            gaps = np.abs(places[:, None] - np.array([*placed.values()], dtype=complex))
            free = places[(gaps >= 2 * radius).all(axis=1)]
            if len(free):
                placed[stop] = free[0]

    painter.setPen(round_pen(theme.ink, 0.8))
    for stop, place in placed.items():
        painter.drawLine(QPointF(*pixels[stop]), QPointF(place.real, place.imag))
    for stop, place in placed.items():
        x, y, text = place.real, place.imag, str(stop + 1)
        symbols.disc(painter, QPointF(x, y), radius, theme.paper, theme.ink, 1.1)
        face.draw(painter, x - face.width(text) / 2, y - face.height / 2, text, theme.ink)
        canvas.labels.avoid(QRectF(x - radius, y - radius, 2 * radius, 2 * radius))
    return len(in_view) - len(placed)


def _paint_discs(
    canvas: Canvas, pixels: Floats, radius: Floats, colours: Colours, edge: float
) -> None:
    """There may be thousands, so the pen is set once and each brush is made once."""
    painter, brushes = canvas.painter, {one: QBrush(QColor(one)) for one in set(colours.tolist())}
    painter.setPen(round_pen(canvas.theme.ground, edge) if edge else QPen(Qt.PenStyle.NoPen))
    for (x, y), size, colour in zip(
        pixels.tolist(), radius.tolist(), colours.tolist(), strict=True
    ):
        painter.setBrush(brushes[colour])
        painter.drawEllipse(QPointF(x, y), size, size)
