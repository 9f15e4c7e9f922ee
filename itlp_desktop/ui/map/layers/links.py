"""Rail links as thin arcs under the flows, and their rules as badges halfway along."""

from functools import partial

import numpy as np
from PySide6.QtCore import QPointF

from itlp_desktop.data.dataset import Floats
from itlp_desktop.study.scenario import LinkRule, SiteRule
from itlp_desktop.ui.map import symbols
from itlp_desktop.ui.map.arcs import bowed, middles
from itlp_desktop.ui.map.canvas import Canvas
from itlp_desktop.ui.map.legend import Key, Section
from itlp_desktop.ui.map.polylines import Polylines
from itlp_desktop.ui.map.scene import LinkMarks
from itlp_desktop.ui.map.theme import blend, translucent

_WIDTH = 1.2
_BADGES: dict[LinkRule, SiteRule] = {"required": "open", "forbidden": "closed"}
"""A rule looks the same on a link as on a site."""


def paint_links(canvas: Canvas, marks: LinkMarks, lonlat: Floats, *, built: bool) -> None:
    """`lonlat` places the sites. Links with a rule are drawn even where `built` ones are not."""
    theme, rules = canvas.theme, np.array(marks.rules, dtype=str)
    lines = canvas.visible(Polylines.of_rows(_arcs(canvas, lonlat[marks.ends])))
    forbidden = rules == "forbidden"
    shown = (rules != "free") | built
    # A crowd of links must not bury the flows that follow a network.
    paleness = float(np.interp(len(lines.owners()), (20, 150), (0.35, 0.75)))
    rail = blend(theme.legs["rail"], theme.zone, paleness)
    keys = []
    for chosen, colour, dashed, name in (
        (marks.is_built & ~marks.is_idle & ~forbidden, rail, False, "Link built"),
        (marks.is_idle & ~forbidden, rail, True, "Link without freight"),
        (~marks.is_built & ~forbidden, theme.faint_ink, True, ""),
        (forbidden, theme.warning, True, ""),
    ):
        if (chosen & shown).any():
            canvas.stroke(lines.of_owners(chosen & shown), colour, _WIDTH, dashed=dashed)
            if name:
                sample = partial(symbols.line, colour=colour, width=_WIDTH, dotted=dashed)
                keys.append(Key(sample, name))
    for rule, badge in _BADGES.items():
        if rule in marks.rules:
            keys.append(Key(partial(symbols.badge, theme=theme, rule=badge), f"Link {rule}"))
    if keys:
        canvas.legend.append(Section(keys=tuple(keys)))
    canvas.pick_lines(lines.of_owners(shown), np.full(len(rules), _WIDTH), marks.describe)


def paint_link_rules(canvas: Canvas, marks: LinkMarks, lonlat: Floats) -> None:
    pixels = canvas.viewport.plane_to_pixels(middles(_arcs(canvas, lonlat[marks.ends])))
    ruled = np.flatnonzero((np.array(marks.rules, dtype=str) != "free") & canvas.holds(pixels))
    radius = np.full(len(pixels), symbols.BADGE_RADIUS)
    for link in ruled:
        badge = _BADGES[marks.rules[link]]
        symbols.badge(canvas.painter, QPointF(*pixels[link]), canvas.theme, badge)
    canvas.pick_points(ruled, pixels, radius, marks.describe)
    canvas.labels.avoid_points(pixels[ruled], radius[ruled])


def paint_selected_link(canvas: Canvas, ends: Floats) -> None:
    """For a link with no freight to highlight. `ends` is (2, 2) longitudes and latitudes."""
    line = canvas.visible(Polylines.of_rows(_arcs(canvas, ends[None])))
    canvas.stroke(line, translucent(canvas.theme.paper, 0.8), 5)
    canvas.stroke(line, canvas.theme.ink, 2, dashed=True)


def _arcs(canvas: Canvas, ends: Floats) -> Floats:
    to_plane = canvas.viewport.projection.to_plane
    return bowed(to_plane(ends[:, 0]), to_plane(ends[:, 1]))
