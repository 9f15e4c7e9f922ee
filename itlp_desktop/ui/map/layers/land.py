"""Sea, land, borders and the names of countries."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor

from itlp_desktop.ui.map import symbols
from itlp_desktop.ui.map.basemap import basemap
from itlp_desktop.ui.map.canvas import Canvas
from itlp_desktop.ui.map.labels import Label, Rank
from itlp_desktop.ui.map.projection import WORLD_RADIUS
from itlp_desktop.ui.map.theme import blend

_SMALLEST_NAMED_PIXELS = 12


def paint_land(canvas: Canvas) -> None:
    viewport, theme, bleed = canvas.viewport, canvas.theme, canvas.bleed
    sheet = QRectF(0, 0, viewport.width + 1, viewport.height + 1).adjusted(
        -bleed, -bleed, bleed, bleed
    )
    farthest = np.hypot(viewport.x, viewport.y)
    farthest += np.hypot(sheet.width(), sheet.height()) / 2 * viewport.km_per_pixel
    if farthest < WORLD_RADIUS:
        canvas.painter.fillRect(sheet, QColor(theme.sea))
    else:
        canvas.painter.fillRect(sheet, QColor(theme.paper))
        centre = QPointF(*viewport.plane_to_pixels(np.zeros(2)))
        radius = WORLD_RADIUS / viewport.km_per_pixel
        symbols.disc(canvas.painter, centre, radius, theme.sea, theme.coast, 1)
    land = canvas.visible(basemap(viewport.projection).land)
    canvas.fill(land, theme.land, Qt.FillRule.OddEvenFill)
    canvas.hairline(land, theme.coast)


def paint_borders(canvas: Canvas) -> None:
    """A layer of their own, because they go over the zones."""
    viewport, theme = canvas.viewport, canvas.theme
    world = basemap(viewport.projection)
    # Close up they are coarser than the user's zones, so they step back.
    opacity = float(np.interp(viewport.km_per_pixel, (0.2, 2.0), (0.35, 0.9)))
    canvas.stroke(canvas.visible(world.borders), canvas.faint(theme.border, opacity), 0.9)

    colour, face = blend(theme.faint_ink, theme.land, 0.3), canvas.faces.country
    pixels = viewport.plane_to_pixels(world.country_xy)
    radius = world.country_radius / viewport.km_per_pixel
    for country in np.flatnonzero(canvas.holds(pixels) & (radius > _SMALLEST_NAMED_PIXELS)):
        name, (x, y) = world.country_names[country].upper(), pixels[country]
        if face.width(name) < 3 * radius[country]:
            canvas.labels.wanted.append(Label(name, x, y, 0, Rank.COUNTRY, face, colour))
