"""Terminals and links that one plan gains, loses and keeps against another."""

from functools import partial

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from itlp_desktop.ui.map import symbols
from itlp_desktop.ui.map.arcs import bowed, middles
from itlp_desktop.ui.map.canvas import Canvas
from itlp_desktop.ui.map.labels import Label, Rank
from itlp_desktop.ui.map.legend import Key, Section
from itlp_desktop.ui.map.scene import Change, ChangeMarks

_RADII = {"gained": 8.0, "lost": 8.0, "kept": 4.5}
_LINK_RADIUS = 5.0


def paint_changes(canvas: Canvas, marks: ChangeMarks, among_customers: bool = False) -> None:
    """Later marks lie on top. Among customers, a plain dot would pass for one of them."""
    theme, faces, viewport = canvas.theme, canvas.faces, canvas.viewport
    is_link = marks.noun == "Link"
    start, end = (viewport.projection.to_plane(lonlat) for lonlat in (marks.start, marks.end))
    pixels = viewport.plane_to_pixels(middles(bowed(start, end)))
    radius = np.array([_LINK_RADIUS if is_link else _RADII[change] for change in marks.changes])
    if among_customers:
        radius[:] = _RADII["gained"]

    def draw(painter: QPainter, at: QPointF, radius: float, change: Change) -> None:
        if among_customers and change == "kept":
            symbols.depot(painter, at, theme, 0.85 * radius, theme.faint_ink)
        else:
            symbols.change(painter, at, theme, radius, change)

    shown = np.flatnonzero(canvas.holds(pixels))
    for row in shown:
        draw(canvas.painter, QPointF(*pixels[row]), radius[row], marks.changes[row])
    for row in () if is_link else shown[::-1]:
        kept = marks.changes[row] == "kept"
        rank, face = (Rank.RULED_SITE, faces.small) if kept else (Rank.TERMINAL, faces.bold)
        x, y = pixels[row]
        name = marks.describe(row).title
        canvas.labels.wanted.append(
            Label(name, x, y, radius[row], rank, face, theme.ink, theme.paper, among_customers)
        )
    canvas.pick_points(shown, pixels, radius, marks.describe)
    canvas.labels.avoid_points(pixels[shown], radius[shown])
    keys = []
    for change in dict.fromkeys(marks.changes[::-1]):
        symbol = partial(draw, radius=min(radius[marks.changes.index(change)], 6.5), change=change)
        keys.append(Key(symbol, f"{marks.noun} {change} ({marks.changes.count(change):,})"))
    if keys:
        canvas.legend.append(Section(keys=tuple(keys)))
