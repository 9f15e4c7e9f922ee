"""Turns the relaxation's shares into a design that meets the rules."""

import math

import numpy as np

from solver.arrays import Floats, Mask
from solver.terminals.assets import Assets


def round_design(assets: Assets, built: Floats, regret: Floats, threshold: float) -> Mask | None:
    """Builds what has a share above the threshold, then what the counts still need.

    The lower `regret` breaks ties. None where this greedy order cannot meet the rules.
    """
    design = assets.required | (assets.allowed & (built > threshold))
    if assets.permits(design):
        return design
    order = np.lexsort((regret, -built))
    order = order[(assets.allowed & ~assets.required)[order]]
    design = assets.required.copy()

    links_wanted = assets.link_count or 0
    terminals = len(assets.open_sites(design))
    for site in order[order < assets.site_count]:
        enough = terminals >= assets.least and math.comb(terminals, 2) >= links_wanted
        if enough and built[site] <= threshold:
            break
        design[site] = True
        design[site] = assets.can_complete(design)
        terminals += int(design[site])

    links = order[order >= assets.site_count]
    links = links[assets.links_within(design)[links - assets.site_count]]
    links_wanted -= np.count_nonzero(design[assets.site_count :])
    left = assets.budget - assets.spent(design)
    for link in links:
        if built[link] <= threshold if assets.link_count is None else links_wanted <= 0:
            break
        if assets.outlay[link] <= left:
            design[link] = True
            left -= assets.outlay[link]
            links_wanted -= 1
    return design if assets.permits(design) else None
