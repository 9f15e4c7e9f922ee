"""A whole map on any painter: the window's image, a picture file or a page."""

from dataclasses import dataclass, field, replace

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont, QGuiApplication, QPainter

from itlp_desktop.ui.map import furniture
from itlp_desktop.ui.map.basemap import CREDIT
from itlp_desktop.ui.map.canvas import Canvas, Hit, Picker
from itlp_desktop.ui.map.labels import PlacedLabel, Rank
from itlp_desktop.ui.map.layers.deliveries import paint_deliveries
from itlp_desktop.ui.map.layers.freight import paint_freight
from itlp_desktop.ui.map.layers.ground import ground_note
from itlp_desktop.ui.map.layers.land import paint_borders, paint_land
from itlp_desktop.ui.map.legend import MARGIN, Legend, Section, column_width
from itlp_desktop.ui.map.projection import SMALLEST_FIT_KM, Projection, Viewport
from itlp_desktop.ui.map.scene import Layers, Scene, Selection
from itlp_desktop.ui.map.text import Faces
from itlp_desktop.ui.map.theme import LIGHT, Theme

_WITHOUT_A_STUDY = np.array([(-10.0, 37.0), (30.0, 37.0), (10.0, 62.0)])
_SMOOTH = QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing
_SMALLEST_DISTRICT_KM = 1.5


@dataclass(frozen=True)
class Sheet:
    """Everything that decides what one map looks like."""

    scene: Scene | None
    viewport: Viewport
    layers: Layers = field(default_factory=Layers)
    theme: Theme = LIGHT
    font: QFont = field(default_factory=QGuiApplication.font)
    selection: Selection | None = None
    covered: tuple[QRectF, ...] = ()
    """Where the window's controls lie over the map, for labels to keep clear."""


@dataclass(frozen=True)
class Drawn:
    """What came of painting a sheet."""

    sections: list[Section]
    legend: Legend | None
    labels: list[PlacedLabel]
    pickers: list[Picker]

    def pick(self, x: float, y: float) -> Hit | None:
        """The topmost feature at a pixel."""
        return next(filter(None, (pick(x, y) for pick in reversed(self.pickers))), None)


def fitted(
    scene: Scene | None, width: float, height: float, layers: Layers, font: QFont
) -> Viewport:
    """The whole study, clear of the legend where the map is wide enough for both."""
    extent = scene.extent if scene else _WITHOUT_A_STUDY
    projection = Projection.around(extent)
    if scene:
        sites = scene.sites.sites
        extent = np.vstack([extent, sites.lonlat[sites.added | sites.moved]])
    legend = MARGIN + column_width(Faces(font))
    left = legend if scene and layers.legend and width > 2.5 * legend else 0
    return Viewport.fitting(projection, extent, width, height, left, closest_fit_km(scene))


def closest_fit_km(scene: Scene | None) -> float:
    """A view that the map chooses by itself spans at least this much."""
    return _SMALLEST_DISTRICT_KM if scene and scene.deliveries else SMALLEST_FIT_KM


def footnote(scene: Scene | None, viewport: Viewport) -> str:
    return ground_note(viewport) if scene and scene.deliveries else CREDIT


def paint_map(
    painter: QPainter,
    box: QRectF,
    scene: Scene,
    layers: Layers | None = None,
    theme: Theme = LIGHT,
    viewport: Viewport | None = None,
    selection: Selection | None = None,
) -> Drawn:
    """Draw a map with its legend and scale. It needs a `QGuiApplication`, but no window.

    Text and symbols are sized for a painter whose unit is about 1/96 inch: scale the painter for
    a finer device. Without a `viewport` the study is fitted; with one, that view is, as a whole.
    """
    layers, font = layers or Layers(), QGuiApplication.font()
    width, height = box.width(), box.height()
    if viewport is None:
        viewport = fitted(scene, width, height, layers, font)
    else:
        scale = viewport.km_per_pixel * max(viewport.width / width, viewport.height / height)
        viewport = replace(viewport, km_per_pixel=scale, width=width, height=height)
    sheet, faces = Sheet(scene, viewport, layers, theme, font, selection), Faces(font)
    painter.save()
    painter.translate(box.topLeft())
    painter.setClipRect(QRectF(0, 0, width, height))
    drawn = paint_sheet(painter, sheet)
    if drawn.legend:
        drawn.legend.paint(painter)
    furniture.paint_footer(painter, viewport, theme, faces, footnote(scene, viewport))
    if scene.notice:
        notice = _notice_box(scene, viewport, faces, drawn.legend)
        furniture.paint_notice(painter, scene.notice, notice, theme, faces, scene.notice_warns)
    painter.restore()
    return drawn


def paint_sheet(painter: QPainter, sheet: Sheet, bleed: float = 0.0) -> Drawn:
    """The part of a map that moves with a pan: all but the legend and the furniture."""
    scene, viewport, faces = sheet.scene, sheet.viewport, Faces(sheet.font)
    theme = sheet.theme.greyed() if scene and scene.out_of_date else sheet.theme
    painter.setRenderHints(_SMOOTH)
    canvas = Canvas(painter, viewport, theme, faces, bleed)
    if scene is None:
        paint_land(canvas)
        paint_borders(canvas)
    elif scene.deliveries:
        paint_deliveries(canvas, scene, scene.deliveries, sheet.layers, sheet.selection)
    else:
        paint_freight(canvas, scene, sheet.layers, sheet.selection)

    sections, legend = canvas.legend[::-1], None
    if sheet.layers.legend and sections:
        legend = Legend(sections, faces, theme, viewport.height - MARGIN - furniture.FOOTER_HEIGHT)
        canvas.labels.avoid(legend.box)
    if scene and scene.notice:
        canvas.labels.avoid(_notice_box(scene, viewport, faces, legend))
    footer = furniture.footer_boxes(viewport, faces, footnote(scene, viewport))
    for box in (*sheet.covered, *footer):
        canvas.labels.avoid(box)
    if not sheet.layers.labels:
        canvas.labels.wanted = [one for one in canvas.labels.wanted if one.rank == Rank.SELECTED]
    labels = canvas.labels.place(viewport.width, viewport.height)
    for label in labels:
        label.paint(painter)
    return Drawn(sections, legend, labels, canvas.pickers + canvas.point_pickers)


def _notice_box(scene: Scene, viewport: Viewport, faces: Faces, legend: Legend | None) -> QRectF:
    return furniture.notice_box(scene.notice, viewport, faces, legend.box.right() if legend else 0)
