"""Terminals and links that one plan gains, loses and keeps against another."""

from functools import partial

import numpy as np
from PySide6.QtCore import QPointF

from itlp_desktop.ui.map import symbols
from itlp_desktop.ui.map.arcs import bowed, middles
from itlp_desktop.ui.map.canvas import Canvas
from itlp_desktop.ui.map.labels import Label, Rank
from itlp_desktop.ui.map.legend import Key, Section
from itlp_desktop.ui.map.scene import ChangeMarks

_RADII = {"gained": 8.0, "lost": 8.0, "kept": 4.5}
_LINK_RADIUS = 5.0


def paint_changes(canvas: Canvas, marks: ChangeMarks) -> None:
    """Later marks lie on top."""
    theme, faces, viewport = canvas.theme, canvas.faces, canvas.viewport
    is_link = marks.noun == "Link"
    start, end = (viewport.projection.to_plane(lonlat) for lonlat in (marks.start, marks.end))
    pixels = viewport.plane_to_pixels(middles(bowed(start, end)))
    radius = np.array([_LINK_RADIUS if is_link else _RADII[change] for change in marks.changes])
    shown = np.flatnonzero(canvas.holds(pixels))
    for row in shown:
        at = QPointF(*pixels[row])
        symbols.change(canvas.painter, at, theme, radius[row], marks.changes[row])
    for row in () if is_link else shown[::-1]:
        kept = marks.changes[row] == "kept"
        rank, face = (Rank.RULED_SITE, faces.small) if kept else (Rank.TERMINAL, faces.bold)
        x, y = pixels[row]
        name = marks.describe(row).title
        canvas.labels.wanted.append(
            Label(name, x, y, radius[row], rank, face, theme.ink, theme.paper)
        )
    canvas.pick_points(shown, pixels, radius, marks.describe)
    canvas.labels.avoid_points(pixels[shown], radius[shown])
    keys = []
    for change in dict.fromkeys(marks.changes[::-1]):
        size = _LINK_RADIUS if is_link else min(_RADII[change], 6.5)
        symbol = partial(symbols.change, theme=theme, radius=size, change=change)
        keys.append(Key(symbol, f"{marks.noun} {change} ({marks.changes.count(change):,})"))
    if keys:
        canvas.legend.append(Section(keys=tuple(keys)))
