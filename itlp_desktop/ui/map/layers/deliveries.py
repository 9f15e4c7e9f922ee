"""A distribution study, layer upon layer: ground, roads, tours, customers and depots."""

from functools import partial

import numpy as np
from PySide6.QtCore import QPointF

from itlp_desktop.ui.map import symbols
from itlp_desktop.ui.map.canvas import Canvas
from itlp_desktop.ui.map.labels import Label, Rank
from itlp_desktop.ui.map.layers.changes import paint_changes
from itlp_desktop.ui.map.layers.customers import paint_customers, paint_stop_numbers
from itlp_desktop.ui.map.layers.ground import paint_ground
from itlp_desktop.ui.map.layers.networks import paint_networks
from itlp_desktop.ui.map.layers.sites import SiteLook, paint_sites
from itlp_desktop.ui.map.layers.tours import (
    FADED,
    paint_changed_legs,
    paint_tours,
    paint_trunk_tours,
    tour_section,
    trunk_section,
)
from itlp_desktop.ui.map.legend import Key, Section
from itlp_desktop.ui.map.polylines import Mask
from itlp_desktop.ui.map.scene import (
    DeliveryMarks,
    Highlight,
    Layers,
    Scene,
    Selection,
    SourceMark,
    TourMarks,
)
from itlp_desktop.ui.map.theme import blend
from itlp_desktop.ui.map.tour_colours import TourColours, tour_colours

_SOURCE_RADIUS = 10.0


def paint_deliveries(
    canvas: Canvas, scene: Scene, marks: DeliveryMarks, layers: Layers, selection: Selection | None
) -> None:
    networks = list(scene.networks) if layers.road_network else []
    dry = np.vstack([scene.zones.zones.lonlat, scene.sites.sites.lonlat])
    paint_ground(canvas, dry, grid=not networks)
    paint_networks(canvas, networks, places="place")
    highlight = scene.highlight(selection) if selection else Highlight()
    if marks.reassigned is None:
        _paint_plan(canvas, scene, marks, layers, highlight)
    else:
        _paint_difference(canvas, scene, marks, marks.reassigned, layers)
    if marks.source:
        _paint_source(canvas, marks.source, bool(selection and selection.kind == "source"))
    if marks.tours and highlight.numbered == "tour":
        _number(canvas, scene, marks.tours, highlight.tours[0])
    elif marks.trunk_tours and highlight.numbered == "trunk":
        _number(canvas, scene, marks.trunk_tours, highlight.trunk_tours[0])


def _paint_plan(
    canvas: Canvas, scene: Scene, marks: DeliveryMarks, layers: Layers, highlight: Highlight
) -> None:
    theme, tours, trunk = canvas.theme, marks.tours, marks.trunk_tours
    is_narrowed = bool(highlight.tours or highlight.trunk_tours)

    def chosen(marks: TourMarks, selected: tuple[int, ...]) -> Mask:
        return np.isin(np.arange(len(marks.visits)), selected) | (not is_narrowed)

    if trunk and (layers.trunk_tours or highlight.trunk_tours):
        paint_trunk_tours(canvas, trunk, chosen(trunk, highlight.trunk_tours), layers.trunk_tours)
        canvas.legend.append(trunk_section(canvas))
    colours = TourColours([], [], {})
    fills = np.full(len(marks.demand), theme.faint_ink)
    shown = np.full(len(marks.demand), layers.customers)
    if tours:
        colours = tour_colours(tours, scene.zones.zones, layers.colouring, theme)
        bright = chosen(tours, highlight.tours)
        if layers.tours or highlight.tours:
            # One tour alone needs no shade, and a pale one would not stand out.
            lines = colours.hues if highlight.numbered else colours.tours
            paint_tours(canvas, tours, lines, bright, layers.tours)
            sample = colours.hues[bright.argmax()]
            canvas.legend.append(
                tour_section(canvas, sample, scene.words.site, bool(colours.depots))
            )
        pale = [blend(colour, theme.ground, 0.85 * FADED) for colour in colours.tours]
        fills = np.where(bright, colours.tours, pale)[tours.tour_of_place]
        shown |= np.isin(tours.tour_of_place, highlight.tours)
    paint_customers(
        canvas,
        scene.zones,
        marks.demand,
        scene.units,
        colours=fills,
        shown=shown,
        selected=highlight.zones,
    )
    _paint_depots(canvas, scene, layers, colours, highlight)


def _paint_depots(
    canvas: Canvas, scene: Scene, layers: Layers, colours: TourColours, highlight: Highlight
) -> None:
    neutral = canvas.theme.faint_ink
    look = SiteLook(
        scene.words,
        symbols.candidate_depot,
        symbols.depot,
        candidate_size=4.2,
        smallest=5.5,
        corner=1.25,
        is_among_lines=True,
        key_colour=neutral,
    )
    paint_sites(
        canvas,
        scene.sites,
        scene.units,
        candidates=layers.candidates,
        colours=dict.fromkeys(range(len(scene.sites.is_open)), neutral) | colours.depots,
        selected=highlight.sites,
        look=look,
    )


def _number(canvas: Canvas, scene: Scene, marks: TourMarks, tour: int) -> None:
    stops, sites = marks.places[list(marks.visits[tour])], scene.sites
    left_out = paint_stop_numbers(canvas, stops, sites.sites.lonlat[sites.is_open])
    note = "Zoom in for all numbers" if left_out else "Stops numbered in order"
    canvas.legend.append(Section(marks.describe(tour).title, note=note))


def _paint_difference(
    canvas: Canvas, scene: Scene, marks: DeliveryMarks, reassigned: Mask, layers: Layers
) -> None:
    theme = canvas.theme
    wanted = {True: layers.trunk_tours, False: layers.tours}
    paint_changed_legs(canvas, [legs for legs in marks.changed_legs if wanted[legs.is_trunk]])
    moved, same = theme.ink, blend(theme.faint_ink, theme.ground, 0.5)
    dot, site = partial(symbols.disc, radius=3.2, edge=theme.paper, width=0.5), scene.words.site
    keys = (
        Key(partial(dot, fill=moved), f"Another {site} ({reassigned.sum():,})"),
        Key(partial(dot, fill=same), f"Same {site} ({(~reassigned).sum():,})"),
    )
    paint_customers(
        canvas,
        scene.zones,
        marks.demand,
        scene.units,
        colours=np.where(reassigned, moved, same),
        shown=np.full(len(reassigned), layers.customers),
        selected=(),
        keys=keys,
    )
    for changes in scene.changes:
        paint_changes(canvas, changes, among_customers=True)


def _paint_source(canvas: Canvas, source: SourceMark, is_selected: bool) -> None:
    theme, viewport = canvas.theme, canvas.viewport
    pixels = viewport.to_pixels(source.lonlat)
    (x, y), reach = pixels[0], np.array([_SOURCE_RADIUS + 4.5 * is_selected])
    if canvas.holds(pixels)[0]:
        symbols.central_depot(canvas.painter, QPointF(x, y), theme, _SOURCE_RADIUS)
        if is_selected:
            symbols.selection_ring(canvas.painter, QPointF(x, y), theme, _SOURCE_RADIUS + 3.5)
    canvas.pick_points(np.arange(1), pixels, reach, lambda _: source.details)
    canvas.labels.avoid_points(pixels, reach)
    rank = Rank.SELECTED if is_selected else Rank.TERMINAL
    name = Label(
        source.details.title,
        x,
        y,
        reach[0] + 2,
        rank,
        canvas.faces.bold,
        theme.ink,
        theme.ground,
        True,
    )
    canvas.labels.wanted.insert(0, name)
    in_sight = 0 <= x <= viewport.width and 0 <= y <= viewport.height
    text = "Central depot" if in_sight else "Central depot, off the map"
    key = Key(partial(symbols.central_depot, theme=theme, radius=6), text)
    canvas.legend.append(Section(keys=(key,)))
