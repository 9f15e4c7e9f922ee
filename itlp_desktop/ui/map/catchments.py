"""Colours for terminals and their zones. There are few, so those that repeat lie far apart."""

import numpy as np

from itlp_desktop.ui.map.projection import Projection
from itlp_desktop.ui.map.scene import Scene

_PASSES = 3


def catchment_colours(scene: Scene, projection: Projection, palette: list[str]) -> dict[int, str]:
    """By the position of each terminal's site; empty until zones have terminals."""
    if scene.zones.terminal is None:
        return {}
    terminals = np.flatnonzero(scene.sites.is_open)
    served = np.isin(scene.zones.terminal, terminals)
    owner = np.searchsorted(terminals, np.append(terminals, scene.zones.terminal[served]))
    lonlat = np.vstack([scene.sites.sites.lonlat[terminals], scene.zones.zones.lonlat[served]])
    places = projection.to_plane(lonlat) @ (1, 1j)

    km_apart = np.full((len(terminals), len(terminals)), np.inf)
    for row, others in enumerate(km_apart):
        np.minimum.at(others, owner, np.abs(places - places[owner == row, None]).min(axis=0))
    np.fill_diagonal(km_apart, np.inf)
    clash = (1 + km_apart) ** -3

    bears = np.zeros((len(terminals), len(palette)))
    for row in np.tile(np.argsort(-clash.sum(axis=1)), _PASSES):
        bears[row] = np.arange(len(palette)) == (clash[row] @ bears).argmin()
    return {int(site): palette[row.argmax()] for site, row in zip(terminals, bears, strict=True)}
