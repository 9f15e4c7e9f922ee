"""Turns the relaxation's shares into a design that meets the rules."""

import math

import numpy as np

from solver.arrays import Floats, Mask
from solver.terminals.assets import Assets
from solver.terminals.model import Model


def roundings(model: Model, built: Floats, regret: Floats) -> list[Mask]:
    """The designs worth routing for these shares. The lower `regret` breaks ties."""
    thresholds = [0.5]
    sites = np.sort(built[: model.assets.site_count])[::-1]
    count = round(float(sites.sum()))
    if model.roadless.any():
        # A design that falls short of capacity is no plan at all.
        thresholds.append(0.05)
    elif np.count_nonzero(sites > 0.5) < 0.7 * count < len(sites):
        # The shares are still spread thin, but their sum tells how many terminals pay.
        thresholds.append(float(sites[min(count, len(sites) - 1)]))
    designs = (_rounded(model.assets, built, regret, threshold) for threshold in thresholds)
    return [design for design in designs if design is not None]


def _rounded(assets: Assets, built: Floats, regret: Floats, threshold: float) -> Mask | None:
    """Builds what has a share above the threshold, then what the counts still need.

    None where this greedy order cannot meet the rules.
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
    links_wanted -= int(design[assets.site_count :].sum())
    left = assets.budget - assets.spent(design)
    for link in links:
        if built[link] <= threshold if assets.link_count is None else links_wanted <= 0:
            break
        if assets.outlay[link] <= left:
            design[link] = True
            left -= assets.outlay[link]
            links_wanted -= 1
    return design if assets.permits(design) else None
