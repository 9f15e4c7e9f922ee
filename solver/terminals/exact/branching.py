"""How a node is split, and how a dive narrows one."""

from functools import cache, partial
from typing import NamedTuple

import numpy as np

from solver.arrays import Ints
from solver.terminals.exact.relaxation import Node
from solver.terminals.model import Model

_LINK_PROMISE = 0.3
"""Against a site's, since deciding a site decides many links with it."""


class Split(NamedTuple):
    """The decision that made a node."""

    asset: int
    built: bool
    distance: float
    """How far it moved the parent's share."""
    parent_bound: float


class Brancher:
    """Splits where both halves promise to raise the bound, judged by earlier splits."""

    def __init__(self, model: Model) -> None:
        assets = model.assets
        self._twins = cache(partial(_twins, model))
        self._sites = assets.site_count
        self._gain, self._tries = np.zeros((2, len(assets))), np.zeros((2, len(assets)))

    def learn(self, split: Split, bound: float) -> None:
        place = int(split.built), split.asset
        self._gain[place] += max(0.0, bound - split.parent_bound) / max(split.distance, 0.05)
        self._tries[place] += 1

    def split(self, node: Node) -> list[tuple[Node, Split]]:
        free = np.flatnonzero(node.undecided)
        share = node.point.built[free]
        # Gains are relative to the usual one, which also stands in for an asset not yet tried.
        usual = self._gain.sum(axis=1) / np.maximum(1, self._tries.sum(axis=1))
        usual = np.maximum(usual, 1e-3 * usual.max() or 1.0)[:, None]
        down, up = (self._gain[:, free] / usual + 0.5) / (self._tries[:, free] + 0.5)
        promise = down * (share + 1e-6) * up * (1 - share + 1e-6)
        choice = np.argmax(np.where(free < self._sites, promise, _LINK_PROMISE * promise))
        asset = int(free[choice])
        # A design with an undecided twin in the asset's place has its equal in the other half.
        twins = self._twins(asset)
        return [
            (
                node.deciding(decided, built=built),
                Split(asset, built, abs(built - share[choice]), node.bound),
            )
            for built, decided in ((False, twins[node.undecided[twins]]), (True, free[[choice]]))
        ]


def _twins(model: Model, asset: int) -> Ints:
    """The asset, and the sites that can trade places with it in any design at no change in cost."""
    if model.assets.chooses_links:
        return np.array([asset])
    network, outlay, rail = model.network, model.assets.outlay, model.network.rail
    alike = np.flatnonzero((outlay == outlay[asset]) & (model.capacity == model.capacity[asset]))
    for leg in (network.access, network.egress):
        alike = alike[(leg[:, alike] == leg[:, [asset]]).all(axis=0)]

    def same_rail(site: int) -> bool:
        swapped = np.arange(len(rail))
        swapped[[asset, site]] = site, asset
        return all(np.array_equal(way[asset], way[site, swapped]) for way in (rail, rail.T))

    return alike[[same_rail(site) for site in alike.tolist()]]


def dive(node: Node) -> Node:
    """Builds what is all but built and the likeliest of the rest, or else closes the rest."""
    built = node.point.built
    wanted = np.flatnonzero(node.undecided & (built > 0.02))
    if not len(wanted):
        return node.deciding(np.flatnonzero(node.undecided), built=False)
    likeliest = wanted[np.argsort(-built[wanted], kind="stable")]
    sure = np.count_nonzero(built[likeliest] > 0.98)
    return node.deciding(likeliest[: sure + 1 + (len(likeliest) - sure) // 12], built=True)
