"""The designs that are one move from a routed design: drop, shift, add or rewire."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.control import Clock
from solver.terminals.link_gains import ranked_links
from solver.terminals.model import Model, Routing
from solver.terminals.pricing import ascend
from solver.terminals.routing import start_ascent

_SHIFTS_PER_TERMINAL = 5
_QUICK_STEPS = 3
_ADDITIONS = 40
_REWIRINGS_PER_LINK = 4


class Move(NamedTuple):
    """The asset that is dropped and the one that is added, either of which may be None."""

    dropped: int | None
    added: int | None


class Neighbour(NamedTuple):
    design: Mask
    prices: Floats
    """(sites,) a guess at its capacity prices."""


def moves(model: Model, routing: Routing, candidates: Ints) -> Iterator[Move]:
    """`candidates` are the sites worth adding, the likeliest first."""
    assets, design = model.assets, routing.design
    sites = additions = candidates[~design[candidates]]
    if assets.chooses_links:
        additions = ranked_links(model, design, routing.prices)
        inside = additions[assets.links_within(design)[additions - assets.site_count]]
        rewirings = np.union1d(additions[:_REWIRINGS_PER_LINK], inside[:_REWIRINGS_PER_LINK])
    for asset in np.flatnonzero(design & ~assets.required).tolist():
        yield Move(asset, None)
        if asset < assets.site_count:
            nearness = np.argsort(model.problem.rail[asset, sites], kind="stable")
            replacements = sites[nearness[:_SHIFTS_PER_TERMINAL]]
        else:
            replacements = rewirings
        yield from (Move(asset, added) for added in replacements.tolist())
    yield from (Move(None, added) for added in additions[:_ADDITIONS].tolist())


def apply(model: Model, routing: Routing, move: Move) -> Neighbour | None:
    """None where the move does not fit this design, or breaks a rule."""
    assets, sites = model.assets, model.assets.site_count
    dropped, added = move
    design, prices = routing.design.copy(), routing.prices.copy()
    if (dropped is not None and not design[dropped]) or (added is not None and design[added]):
        return None
    if dropped is not None:
        design[dropped] = False
    if added is not None:
        design[added] = True
        if added >= sites:
            design[assets.ends[added - sites]] = True
    if dropped is not None and dropped < sites:
        if added is not None:
            prices[added] = prices[dropped]
        if assets.chooses_links:
            _pass_on_links(model, design, dropped, added)
    elif dropped is not None:
        _close_if_unlinked(model, design, assets.ends[dropped - sites])
    return Neighbour(design, prices) if assets.permits(design) else None


def bounded(
    model: Model, routing: Routing, candidates: Ints, clock: Clock
) -> Iterator[tuple[Neighbour, float]]:
    """Each neighbour with a quick lower bound on its transport cost, until the clock expires."""
    for move in moves(model, routing, candidates):
        if not clock.expired() and (neighbour := apply(model, routing, move)):
            network, sites = model.restrict(neighbour.design)
            ascent = start_ascent(neighbour.prices[sites], 0.05 * model.typical_saving)
            bound, _ = ascend(network, model.capacity[sites], ascent, -np.inf, _QUICK_STEPS, np.inf)
            yield neighbour, model.base_cost + bound


def _pass_on_links(model: Model, design: Mask, closed: int, heir: int | None) -> None:
    link_at = model.assets.link_at
    partners = np.flatnonzero((link_at[closed] >= 0) & design[link_at[closed]])
    design[link_at[closed, partners]] = False
    if heir is not None:
        inherited = link_at[heir, partners]
        design[inherited[inherited >= 0]] = True


def _close_if_unlinked(model: Model, design: Mask, ends: Ints) -> None:
    assets = model.assets
    for site in ends:
        own = assets.link_at[site]
        spare = len(assets.open_sites(design)) > assets.least and not assets.required[site]
        if spare and not design[own[own >= 0]].any():
            design[site] = False
