"""Zones as polygons or, lacking one, as squares, shaded by the plan."""

from collections.abc import Mapping
from functools import partial

import numpy as np
import shapely
from numpy.typing import NDArray
from PySide6.QtCore import QPointF

from itlp_desktop.data.dataset import Floats
from itlp_desktop.study.units import number
from itlp_desktop.ui.map import symbols
from itlp_desktop.ui.map.canvas import Canvas, Hit
from itlp_desktop.ui.map.labels import Label, Rank
from itlp_desktop.ui.map.legend import Key, Section
from itlp_desktop.ui.map.polylines import Mask, Polylines, projected
from itlp_desktop.ui.map.rounding import round_up
from itlp_desktop.ui.map.scene import Shading, ZoneMarks
from itlp_desktop.ui.map.theme import blend, translucent

Colours = NDArray[np.str_]

_SERVED_TINT = 0.7
_SHARE_CLASSES = 5
_CHANGE_CLASSES = (
    ("more", 10, np.inf, 0.36, "Up 10 points or more"),
    ("more", 1, 10, 0.15, "Up 1 to 10 points"),
    ("less", 1, 10, 0.15, "Down 1 to 10 points"),
    ("less", 10, np.inf, 0.36, "Down 10 points or more"),
)
_MOST_NAMED = 60
"""With more zones in view, their names would bury the plan."""


def paint_zones(
    canvas: Canvas,
    marks: ZoneMarks,
    shading: Shading,
    terminal_colours: Mapping[int, str],
    served: tuple[int, ...],
) -> None:
    """The zones `served` by a selected terminal or link take the place of any other shading."""
    theme = canvas.theme
    colours = np.where(marks.has_freight, theme.zone, theme.land)
    if served:
        tint = blend(theme.terminal, theme.zone, _SERVED_TINT)
        colours[list(served)] = tint
        canvas.legend.append(Section(keys=(_swatch(canvas, tint, "Zones served"),)))
    elif shading != "none" and marks.share_change is not None:
        _shade_by_change(canvas, marks.share_change, colours)
    elif shading == "share" and marks.share is not None:
        _shade_by_share(canvas, marks.share, colours)
    elif shading == "terminal" and marks.terminal is not None and terminal_colours:
        for site, colour in terminal_colours.items():
            colours[marks.terminal == site] = theme.catchments[colour]
        tint = next(iter(theme.catchments.values()))
        keys = (_swatch(canvas, tint, "Colour of main terminal"), _road_only(canvas))
        canvas.legend.append(Section("Zones", keys=keys))

    pixels = canvas.viewport.to_pixels(marks.zones.lonlat)
    is_point = _is_point(marks)
    if not is_point.all():
        _paint_polygons(canvas, marks, colours)
    half = _paint_squares(canvas, marks, colours, pixels, is_point)
    named = np.flatnonzero(canvas.holds(pixels) & marks.has_freight)
    for zone in named if len(named) <= _MOST_NAMED else ():
        name, (x, y) = marks.zones.names[zone], pixels[zone]
        radius = half * is_point[zone]
        label = Label(
            name, x, y, radius, Rank.ZONE, canvas.faces.zone, theme.faint_ink, colours[zone]
        )
        canvas.labels.wanted.append(label)


def outline_zones(canvas: Canvas, marks: ZoneMarks, zones: tuple[int, ...]) -> None:
    """Mark and name the selected zones."""
    theme, is_point = canvas.theme, _is_point(marks)
    if not is_point.all():
        chosen = np.isin(np.arange(len(is_point)), zones)
        canvas.stroke(_rings(canvas, marks).of_owners(chosen), theme.ink, 1.4)
    pixels = canvas.viewport.to_pixels(marks.zones.lonlat[list(zones)])
    for zone, (x, y) in zip(zones, pixels, strict=True):
        half = 4.5 if is_point[zone] else 2.0
        symbols.square(canvas.painter, QPointF(x, y), half, theme.ink, theme.paper)
        name, face = marks.zones.names[zone], canvas.faces.bold
        label = Label(name, x, y, half + 2, Rank.SELECTED, face, theme.ink, theme.paper)
        canvas.labels.wanted.append(label)


def _is_point(marks: ZoneMarks) -> Mask:
    shapes = marks.zones.shapes
    return np.ones(len(marks.zones.ids), bool) if shapes is None else shapely.is_missing(shapes)


def _rings(canvas: Canvas, marks: ZoneMarks) -> Polylines:
    assert marks.zones.shapes is not None
    return canvas.visible(projected(marks.zones, marks.zones.shapes, canvas.viewport.projection))


def _shade_by_share(canvas: Canvas, share: Floats, colours: Colours) -> None:
    """Classes with round limits; the last takes the few zones that stand far above the rest.

    A zone with no intermodal freight stays unshaded.
    """
    shaded = share > 0
    if not shaded.any():
        return
    step = round_up(share[shaded].max() / _SHARE_CLASSES)
    if (usual := np.percentile(share[shaded], 75)) <= step:
        step = round_up(usual / (_SHARE_CLASSES - 1))
    classes = (np.ceil(share[shaded] / step - 1e-9).astype(int) - 1).clip(0, _SHARE_CLASSES - 1)
    count = classes.max() + 1
    ramp = canvas.theme.share_ramp(count)
    colours[shaded] = np.array(ramp)[classes]
    top = min(1.0, step * np.ceil(share[shaded].max() / step - 1e-9))
    limits = (number(100 * limit) for limit in (*step * np.arange(1, count), top))
    keys = (_road_only(canvas),) if (share == 0).any() else ()
    canvas.legend.append(
        Section("Intermodal share, %", ramp=tuple(zip(ramp, limits, strict=True)), keys=keys)
    )


def _shade_by_change(canvas: Canvas, change: Floats, colours: Colours) -> None:
    keys = []
    for trend, low, high, tint, text in _CHANGE_CLASSES:
        size = 100 * change * (1 if trend == "more" else -1)
        if (within := (size >= low) & (size < high)).any():
            colour = blend(canvas.theme.zone, canvas.theme.trends[trend], tint)
            colours[within] = colour
            keys.append(_swatch(canvas, colour, text))
    if keys:
        canvas.legend.append(Section("Intermodal share", keys=tuple(keys)))


def _road_only(canvas: Canvas) -> Key:
    return _swatch(canvas, canvas.theme.zone, "All by road")


def _swatch(canvas: Canvas, colour: str, text: str) -> Key:
    return Key(partial(symbols.square, half=4.5, fill=colour, edge=canvas.theme.border), text)


def _paint_polygons(canvas: Canvas, marks: ZoneMarks, colours: Colours) -> None:
    rings, viewport = _rings(canvas, marks), canvas.viewport
    for colour in np.unique(colours):
        canvas.fill(rings.of_owners(colours == colour), str(colour))
    canvas.hairline(rings, translucent(canvas.theme.ink, 0.16))

    def pick(x: float, y: float) -> Hit | None:
        lonlat = viewport.to_lonlat(x, y)
        if lonlat is None:
            return None
        found = np.flatnonzero(shapely.intersects_xy(marks.zones.shapes, *lonlat))
        if not len(found):
            return None
        outline = rings.of_owners(np.arange(len(colours)) == found[0]).path()
        return Hit(marks.describe(int(found[0])), outline)

    canvas.pickers.append(pick)


def _paint_squares(
    canvas: Canvas, marks: ZoneMarks, colours: Colours, pixels: Floats, is_point: Mask
) -> float:
    """Returns half the side of a square, which shrinks in a crowd."""
    theme = canvas.theme
    shown = np.flatnonzero(is_point & canvas.holds(pixels))
    busy = marks.has_freight[shown]
    half = float(np.interp(busy.sum(), (30, 300), (6.0, 3.5)))
    radius = np.where(marks.has_freight, half, 1.2)
    for zone in shown[np.argsort(busy, kind="stable")]:
        at = QPointF(*pixels[zone])
        symbols.square(canvas.painter, at, radius[zone], str(colours[zone]), theme.border)
    if busy.any():
        canvas.labels.avoid_points(pixels[shown[busy]], radius[shown[busy]], minor=True)
        if marks.share is None and marks.share_change is None:
            canvas.legend.append(Section(keys=(_swatch(canvas, theme.zone, "Zone"),)))
    canvas.pick_points(shown, pixels, radius, marks.describe)
    return half
