"""Tours and trunk tours as lines with arrows.

The legs to and from a depot are the longest and say the least, so they are drawn finer, and the
rounds among the customers stand out.
"""

from collections import Counter
from collections.abc import Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from itlp_desktop.ui.map import symbols
from itlp_desktop.ui.map.arcs import BEND, bowed
from itlp_desktop.ui.map.arrows import Arrows, arrows_along
from itlp_desktop.ui.map.canvas import Canvas
from itlp_desktop.ui.map.layers.zones import Colours
from itlp_desktop.ui.map.legend import Key, Section
from itlp_desktop.ui.map.polylines import Mask, Polylines, projected
from itlp_desktop.ui.map.scene import ChangedLegs, TourMarks
from itlp_desktop.ui.map.theme import blend

FADED = 0.78
"""How far what is not selected is blended into the ground."""
_TRUNK_WIDTH = 4.5
_TRUNK_TINT = 0.42
_MOST_FANNED = 4
_CHANGE_NAMES = {"kept": "In both plans", "lost": "Only before", "gained": "Only after"}


def paint_tours(
    canvas: Canvas, marks: TourMarks, colours: Sequence[str], chosen: Mask, others: bool
) -> None:
    """Tours that are not `chosen` fade into the background or, without `others`, are left out."""
    ground, tour = canvas.theme.ground, marks.tour_of_leg
    legs = canvas.visible(projected(marks, marks.legs, canvas.viewport.projection))
    is_stem = (np.diff(tour, prepend=-1) != 0) | (np.diff(tour, append=-1) != 0)
    colour = np.array(colours)[tour]
    faded = legs.of_owners(~chosen[tour] & ~is_stem & others)
    _stroke(canvas, faded, colour, 1.1, FADED)

    shown = legs.of_owners(chosen[tour])
    crowd = 60_000 * len(shown.owners()) / (canvas.viewport.width * canvas.viewport.height)
    width = float(np.interp(crowd, (4, 25, 120, 300), (2.6, 2.0, 1.4, 0.9)))
    rounds, stems = shown.of_owners(~is_stem), shown.of_owners(is_stem)
    paleness = float(np.interp(len(stems.owners()), (2, 40, 400), (0.0, 0.3, 0.65)))
    _stroke(canvas, stems, colour, 0.58 * width, paleness)
    if crowd < 150:
        canvas.stroke(rounds, ground, width + 1.6)
    _stroke(canvas, rounds, colour, width, 0)

    # In a crowd the stems' arrows would lie among other tours, and seem to be theirs.
    size = 1.8 + 1.2 * width
    pointing = shown if paleness < 0.4 else rounds
    _point(canvas, arrows_along(pointing, tour, 3.6 * size, 14 * size), colour, size)
    canvas.labels.avoid_lines(rounds)
    for lines in (faded, shown):
        by_tour = Polylines(lines.xy, lines.part, tour[lines.owner])
        canvas.pick_lines(by_tour, np.full(len(chosen), width), marks.describe)


def paint_trunk_tours(canvas: Canvas, marks: TourMarks, chosen: Mask, others: bool) -> None:
    """Broad and grey, below the tours, so that both show where they share a road."""
    theme, tour = canvas.theme, marks.tour_of_leg
    legs = projected(marks, marks.legs, canvas.viewport.projection)
    legs = canvas.visible(legs if marks.on_network else _fanned(legs))
    legs = legs.of_owners(chosen[tour] | others)
    shown = legs.of_owners(chosen[tour])
    width = _TRUNK_WIDTH * float(np.interp(len(marks.visits), (4, 30), (1, 0.6)))
    canvas.stroke(legs.of_owners(~chosen[tour]), blend(theme.trunk, theme.ground, 0.88), width)
    canvas.stroke(shown, blend(theme.trunk, theme.ground, _TRUNK_TINT), width)
    arrows = arrows_along(shown, np.arange(len(tour)), 16, 90)
    _point(canvas, arrows, np.full(len(tour), theme.trunk), 2.5 + width)
    canvas.labels.avoid_lines(shown)
    by_tour = Polylines(legs.xy, legs.part, tour[legs.owner])
    canvas.pick_lines(by_tour, np.full(len(chosen), width), marks.describe)


def tour_section(canvas: Canvas, colour: str, site_word: str, by_depot: bool) -> Section:
    stem = partial(symbols.line, colour=blend(colour, canvas.theme.ground, 0.3), width=1.1)
    keys = (
        Key(partial(_sample, colour=colour, head=colour, width=2.0), "Direction of driving"),
        Key(stem, f"To and from the {site_word}"),
    )
    return Section(f"Tours, coloured by {site_word if by_depot else 'tour'}", keys=keys)


def trunk_section(canvas: Canvas) -> Section:
    theme = canvas.theme
    colour = blend(theme.trunk, theme.ground, _TRUNK_TINT)
    sample = partial(_sample, colour=colour, head=theme.trunk, width=3.5)
    return Section(keys=(Key(sample, "Trunk tour"),))


def paint_changed_legs(canvas: Canvas, layers: Sequence[ChangedLegs]) -> None:
    """A lost leg is dashed and a gained one whole, so that they differ without their colours."""
    theme, keys = canvas.theme, {}
    colours = {
        "kept": blend(theme.faint_ink, theme.ground, 0.55),
        "lost": theme.trends["less"],
        "gained": theme.trends["more"],
    }
    crowd = sum(len(marks.legs) for marks in layers)
    for marks in layers:
        if not len(marks.legs):
            continue
        colour, dashed = colours[marks.change], marks.change == "lost"
        width = 3.5 if marks.is_trunk else float(np.interp(crowd, (200, 3000), (1.5, 0.9)))
        legs = canvas.visible(projected(marks, marks.legs, canvas.viewport.projection))
        canvas.stroke(legs, blend(colour, theme.ground, 0.4 * marks.is_trunk), width, dashed=dashed)
        canvas.pick_lines(legs, np.full(len(marks.legs), width), marks.describe)
        sample = partial(symbols.line, colour=colour, width=1.6, dotted=dashed)
        keys[marks.change] = Key(sample, _CHANGE_NAMES[marks.change])
    if keys:
        note = "Broad lines are trunk tours" if any(marks.is_trunk for marks in layers) else ""
        canvas.legend.append(Section("Legs of tours", keys=tuple(keys.values())[::-1], note=note))


def _stroke(
    canvas: Canvas, legs: Polylines, colour: Colours, width: float, paleness: float
) -> None:
    """Opaque, since tours that share a road would otherwise mix their colours."""
    for one in np.unique(colour[legs.owners()]):
        pale = blend(str(one), canvas.theme.ground, paleness)
        canvas.stroke(legs.of_owners(colour == one), pale, width)


def _point(canvas: Canvas, arrows: Arrows, colour: Colours, size: float) -> None:
    for row in np.flatnonzero(canvas.holds(arrows.pixels)):
        at, heading = QPointF(*arrows.pixels[row]), QPointF(*arrows.heading[row])
        symbols.arrowhead(canvas.painter, at, heading, str(colour[arrows.leg[row]]), size)


def _fanned(legs: Polylines) -> Polylines:
    """Straight legs, bowed to the right, and further for each truck that drives the same one."""
    start, end = legs.xy[::2], legs.xy[1::2]
    driven, turns = Counter[bytes](), []
    for ends in np.hstack([start, end]):
        driven[ends.tobytes()] += 1
        turns.append(min(driven[ends.tobytes()], _MOST_FANNED))
    rightward = np.where(end[:, :1] < start[:, :1], 1, -1)
    return Polylines.of_rows(bowed(start, end, 0.7 * BEND * rightward * np.c_[turns]))


def _sample(painter: QPainter, at: QPointF, colour: str, head: str, width: float) -> None:
    symbols.line(painter, at, colour, width)
    symbols.arrowhead(painter, at + QPointF(1, 0), QPointF(1, 0), head, 2.3 + width)
