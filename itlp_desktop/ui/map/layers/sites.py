"""Candidate sites with their rules, and terminals with an area in proportion to throughput."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF

from itlp_desktop.data.dataset import Floats
from itlp_desktop.study.units import Units, compact
from itlp_desktop.ui.map import symbols
from itlp_desktop.ui.map.canvas import Canvas
from itlp_desktop.ui.map.labels import Label, Rank
from itlp_desktop.ui.map.legend import Key, Section
from itlp_desktop.ui.map.polylines import Indices
from itlp_desktop.ui.map.rounding import round_down
from itlp_desktop.ui.map.scene import SiteMarks
from itlp_desktop.ui.map.wording import TERMINAL_WORDS, SiteWords

_MOST_NAMED_CANDIDATES = 70
_FEW_CANDIDATES = 12


@dataclass(frozen=True)
class SiteLook:
    """How a kind of study draws its sites. Sizes are radii in pixels."""

    words: SiteWords = TERMINAL_WORDS
    candidate: Callable[..., None] = symbols.candidate
    opened: Callable[..., None] = symbols.terminal
    candidate_size: float = 3.4
    smallest: float = 3.0
    corner: float = 1.0
    """How far the symbol reaches from its middle, in radii."""
    is_among_lines: bool = False
    """Then names are on plates, and those of a few candidates may cover lines too."""
    key_colour: str = ""
    """For the legend, where the sites do not have the theme's colour for terminals."""


def paint_sites(
    canvas: Canvas,
    marks: SiteMarks,
    units: Units,
    *,
    candidates: bool,
    colours: Mapping[int, str],
    selected: tuple[int, ...],
    look: SiteLook | None = None,
) -> None:
    """`colours` overrides the theme's for some terminals."""
    painter, theme, sites = canvas.painter, canvas.theme, marks.sites
    look, pixels = look or SiteLook(), canvas.viewport.to_pixels(sites.lonlat)
    in_view, ruled = canvas.holds(pixels), np.array([rule != "free" for rule in sites.rules], bool)
    is_selected = np.isin(np.arange(len(pixels)), selected)
    plain = np.flatnonzero(in_view & ~marks.is_open & ~ruled & (candidates | is_selected))
    terminals = np.flatnonzero(in_view & marks.is_open)

    radius = np.full(len(pixels), look.candidate_size * np.interp(len(plain), (60, 600), (1, 0.5)))
    radius[ruled] = symbols.BADGE_RADIUS
    if marks.is_open.any():
        radius[marks.is_open] = _open_radii(canvas, marks, units, len(terminals), look)
    terminals = terminals[np.argsort(-radius[terminals], kind="stable")]

    for site in plain:
        look.candidate(painter, QPointF(*pixels[site]), theme, radius[site])
    for site in terminals:
        used = np.nan if marks.utilisation is None else marks.utilisation[site]
        colour = colours.get(int(site), theme.terminal)
        look.opened(painter, QPointF(*pixels[site]), theme, radius[site], colour, used)
    for site in np.flatnonzero(in_view & is_selected):
        ring = look.corner * radius[site] + 3.5
        symbols.selection_ring(painter, QPointF(*pixels[site]), theme, ring)
    badged = np.flatnonzero(in_view & ruled)
    shift = (0.7 * radius + 3) * marks.is_open
    badges = pixels + shift[:, None] * (-1, -1)
    for site in badged:
        symbols.badge(painter, QPointF(*badges[site]), theme, sites.rules[site])

    shown = np.unique(np.r_[plain, terminals, badged])
    reach = np.where(is_selected, look.corner * radius + 4.5, radius)
    canvas.pick_points(shown, pixels, reach, marks.describe)
    canvas.labels.avoid_points(pixels[plain], radius[plain], minor=True)
    canvas.labels.avoid_points(pixels[terminals], radius[terminals])
    canvas.labels.avoid_points(badges[badged], np.full(len(badged), symbols.BADGE_RADIUS - 1))
    name = partial(_name, canvas, marks, look, pixels, reach)
    name(np.flatnonzero(is_selected), Rank.SELECTED)
    name(terminals[~is_selected[terminals]], Rank.TERMINAL)
    name(badged[~(is_selected | marks.is_open)[badged]], Rank.RULED_SITE)
    if len(plain) <= _MOST_NAMED_CANDIDATES:
        name(plain[~is_selected[plain]], Rank.SITE)
    _explain_rules(canvas, marks, candidates, look)


def _open_radii(
    canvas: Canvas, marks: SiteMarks, units: Units, in_view: int, look: SiteLook
) -> Floats:
    """The radius of each open site, which also goes into the legend. A crowd is drawn smaller."""
    theme, viewport = canvas.theme, canvas.viewport
    room = np.sqrt(viewport.width * viewport.height / max(in_view, 1))
    largest = float(np.clip(room / 13, 6, 13))
    symbol = partial(look.opened, theme=theme, colour=look.key_colour or theme.terminal)
    noun = look.words.opened.capitalize()
    if marks.throughput is None or marks.utilisation is None or not marks.throughput.any():
        canvas.legend.append(Section(keys=(Key(partial(symbol, radius=5), noun),)))
        return np.full(marks.is_open.sum(), max(4.5, 0.55 * largest))

    per_root = largest / np.sqrt(marks.throughput.max())
    large = round_down(marks.throughput.max())
    samples = []
    for value in (large, round_down(large / 2)):
        radius = max(look.smallest, per_root * np.sqrt(value))
        samples.append(Key(partial(symbol, radius=radius, used=1), compact(value), 2 * radius + 2))
    unlimited = np.isnan(marks.utilisation[marks.is_open])
    keys = []
    if not unlimited.all():
        keys.append(Key(partial(symbol, radius=5, used=0.7), "Share of capacity used"))
    if unlimited.any():
        keys.append(Key(partial(symbol, radius=5), "Unlimited capacity"))
    title = f"{noun}s, {units.quantity}/{units.period}"
    canvas.legend.append(Section(title, tuple(samples), keys=tuple(keys)))
    return np.maximum(look.smallest, per_root * np.sqrt(marks.throughput[marks.is_open]))


def _name(
    canvas: Canvas,
    marks: SiteMarks,
    look: SiteLook,
    pixels: Floats,
    radius: Floats,
    sites: Indices,
    rank: Rank,
) -> None:
    theme, faces = canvas.theme, canvas.faces
    face = {Rank.SITE: faces.small, Rank.RULED_SITE: faces.plain}.get(rank, faces.bold)
    if rank == Rank.TERMINAL and len(sites) > 30:
        face = faces.small
    colour = theme.faint_ink if rank == Rank.SITE else theme.ink
    plated = look.is_among_lines
    halo = theme.ground if plated else theme.paper
    if plated and rank == Rank.SITE and len(sites) <= _FEW_CANDIDATES:
        rank = Rank.RULED_SITE
    for site in sites:
        name, (x, y) = marks.sites.names[site], pixels[site]
        canvas.labels.wanted.append(
            Label(name, x, y, radius[site] + 2 * plated, rank, face, colour, halo, plated)
        )


def _explain_rules(canvas: Canvas, marks: SiteMarks, candidates: bool, look: SiteLook) -> None:
    keys = []
    for rule, name in look.words.rules.items():
        if rule == "free" and candidates:
            keys.append(Key(partial(look.candidate, theme=canvas.theme), name))
        elif rule != "free" and rule in marks.sites.rules:
            keys.append(Key(partial(symbols.badge, theme=canvas.theme, rule=rule), name))
    if keys:
        # Before the terminals' section: the legend lists the layers from the top down.
        canvas.legend.insert(
            len(canvas.legend) - int(marks.is_open.any()), Section(keys=tuple(keys))
        )
