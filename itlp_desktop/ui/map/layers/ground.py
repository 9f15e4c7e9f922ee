"""The ground under a distribution study.

The base map's coasts are true to a kilometre or two, which in a city would put whole districts
in the sea. So it fades out as the view closes in, and a grid takes its place.
"""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QPen

from itlp_desktop.data.dataset import Floats
from itlp_desktop.ui.map import symbols
from itlp_desktop.ui.map.basemap import CREDIT
from itlp_desktop.ui.map.canvas import Canvas
from itlp_desktop.ui.map.layers.land import paint_borders, paint_land
from itlp_desktop.ui.map.projection import Viewport
from itlp_desktop.ui.map.rounding import round_down
from itlp_desktop.ui.map.theme import blend, translucent

_GONE_KM_PER_PIXEL, _WHOLE_KM_PER_PIXEL = 0.1, 0.2
_GRIDDED_KM_PER_PIXEL = 0.5
"""Closer than this, an inland view would be blank."""
_FAINTEST = 0.4
_WIDEST_SQUARE_PIXELS = 130.0
_DRY_PIXELS = 7.0
_DRY_KM = 1.0


def ground_note(viewport: Viewport) -> str:
    return CREDIT if _strength(viewport) else "No coasts or borders at this scale"


def paint_ground(canvas: Canvas, dry: Floats, grid: bool) -> None:
    """The points that are `dry` get land under them, even where the base map has none."""
    theme, viewport, bleed = canvas.theme, canvas.viewport, canvas.bleed
    sheet = QRectF(0, 0, viewport.width + 1, viewport.height + 1)
    sheet.adjust(-bleed, -bleed, bleed, bleed)
    if strength := _strength(viewport):
        _paint_base_map(canvas, dry, strength)
    else:
        canvas.painter.fillRect(sheet, QColor(theme.ground))
    if grid and viewport.km_per_pixel < _GRIDDED_KM_PER_PIXEL:
        _paint_grid(canvas, sheet, translucent(theme.ink, 0.06))


def _paint_base_map(canvas: Canvas, dry: Floats, strength: float) -> None:
    theme, land = canvas.theme, canvas.theme.ground
    sea, coast, border = (
        blend(land, colour, strength) for colour in (theme.sea, theme.coast, theme.border)
    )
    faded = replace(canvas, theme=replace(theme, land=land, sea=sea, coast=coast, border=border))
    paint_land(faded)
    _paint_islands(faded, dry)
    paint_borders(faded)


def _strength(viewport: Viewport) -> float:
    limits = _GONE_KM_PER_PIXEL, _WHOLE_KM_PER_PIXEL
    return float(np.interp(viewport.km_per_pixel, limits, (_FAINTEST, 1), left=0))


def _paint_islands(canvas: Canvas, lonlat: Floats) -> None:
    radius = max(_DRY_PIXELS, _DRY_KM / canvas.viewport.km_per_pixel)
    pixels = canvas.viewport.to_pixels(lonlat)
    pixels = pixels[canvas.holds(pixels)]
    _, apart = np.unique((2 * pixels / radius).round(), axis=0, return_index=True)
    for x, y in pixels[apart]:
        symbols.disc(canvas.painter, QPointF(x, y), radius, canvas.theme.land, canvas.theme.land, 0)


def _paint_grid(canvas: Canvas, sheet: QRectF, colour: QColor) -> None:
    viewport = canvas.viewport
    km = round_down(_WIDEST_SQUARE_PIXELS * viewport.km_per_pixel)
    step = km / viewport.km_per_pixel
    x, y = (viewport.plane_to_pixels(np.zeros(2)) - (sheet.left(), sheet.top())) % step
    columns = np.arange(sheet.left() + x, sheet.right(), step).round() + 0.5
    rows = np.arange(sheet.top() + y, sheet.bottom(), step).round() + 0.5
    canvas.painter.setPen(QPen(colour, 1))
    canvas.painter.drawLines(
        [QLineF(column, sheet.top(), column, sheet.bottom()) for column in columns]
        + [QLineF(sheet.left(), row, sheet.right(), row) for row in rows]
    )
