"""Hues for depots and shades for their tours, such that neighbours differ.

Each has a favourite that depends on nothing else in the plan, and gives it up only for a neighbour.
So most of the map keeps its colours from one plan of a search to the next.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from itlp_desktop.data.dataset import Floats, Zones
from itlp_desktop.ui.map.polylines import Indices
from itlp_desktop.ui.map.projection import Projection
from itlp_desktop.ui.map.scene import Colouring, TourMarks
from itlp_desktop.ui.map.theme import Theme

_NEIGHBOURS = 6
_SAFEST_HUES = 4
"""The first of a theme's hues are the easiest to tell apart. The others are a reserve."""


@dataclass(frozen=True)
class TourColours:
    tours: list[str]
    hues: list[str]
    """Of the tours, unshaded."""
    depots: dict[int, str]
    """By the position of the site; empty where hues tell tours apart instead."""


def tour_colours(
    marks: TourMarks, customers: Zones, colouring: Colouring, theme: Theme
) -> TourColours:
    """With a single depot, hues always go to the tours."""
    hues, pairs = theme.depots, marks.tour_of_place[_neighbours(customers)]
    lowest = np.array([min(stops) for stops in marks.visits], dtype=np.intp)
    sites, depot_of = np.unique(marks.depot, return_inverse=True)
    if colouring == "tour" or len(sites) < 2:
        chosen = _apart(_contacts(pairs, len(lowest)), lowest, len(hues), len(hues))
        own = [hues[hue] for hue in chosen]
        return TourColours(own, own, {})

    chosen = _apart(_contacts(depot_of[pairs], len(sites)), sites, len(hues), _SAFEST_HUES)
    contacts, colours = _contacts(pairs, len(lowest)), [""] * len(lowest)
    for depot, hue in enumerate(chosen):
        tours, shades = np.flatnonzero(depot_of == depot), theme.shades(hues[hue])
        among = contacts[np.ix_(tours, tours)]
        shaded = _apart(among, lowest[tours], len(shades), min(len(tours), len(shades)))
        for tour, shade in zip(tours, shaded, strict=True):
            colours[tour] = shades[shade]
    depots = {int(site): hues[hue] for site, hue in zip(sites, chosen, strict=True)}
    return TourColours(colours, [depots[site] for site in marks.depot], depots)


@lru_cache(maxsize=1)
def _neighbours(customers: Zones) -> Indices:
    """(pairs, 2): each customer with its nearest few."""
    # The window must not wait for scipy, and this runs on the drawing thread.
    from scipy.spatial import KDTree

    xy = Projection.around(customers.lonlat).to_plane(customers.lonlat)
    ranks = range(1, min(_NEIGHBOURS + 1, len(xy)) + 1)
    _, nearest = KDTree(xy).query(xy, k=list(ranks))
    return np.column_stack([np.arange(len(xy)).repeat(len(ranks)), np.ravel(nearest)])


def _contacts(pairs: Indices, count: int) -> Floats:
    """(count, count) how many pairs of neighbouring customers two groups share."""
    contacts = np.zeros((count, count))
    np.add.at(contacts, tuple(pairs.T), 1)
    return contacts + contacts.T


def _apart(contacts: Floats, keys: Indices, colours: int, favoured: int) -> Indices:
    """A colour for each group, in the order of their keys. None repeats if there are enough."""
    contacts = contacts + (len(keys) <= colours)
    chosen = np.full(len(keys), -1)
    for group in np.argsort(keys):
        done = chosen >= 0
        clash = np.bincount(chosen[done], contacts[group, done], colours)
        order = np.r_[np.roll(np.arange(favoured), -keys[group]), favoured:colours]
        chosen[group] = order[clash[order].argmin()]
    return chosen
