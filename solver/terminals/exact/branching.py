"""How a node is split, and how a dive narrows one."""

from typing import NamedTuple

import numpy as np

from solver.terminals.assets import Assets
from solver.terminals.exact.relaxation import Node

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

    def __init__(self, assets: Assets) -> None:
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
        return [
            (
                node.deciding(free[[choice]], built=built),
                Split(int(free[choice]), built, abs(built - share[choice]), node.bound),
            )
            for built in (False, True)
        ]


def dive(node: Node) -> Node:
    """Builds what is all but built and the likeliest of the rest, or else closes the rest."""
    built = node.point.built
    wanted = np.flatnonzero(node.undecided & (built > 0.02))
    if not len(wanted):
        return node.deciding(np.flatnonzero(node.undecided), built=False)
    likeliest = wanted[np.argsort(-built[wanted], kind="stable")]
    sure = np.count_nonzero(built[likeliest] > 0.98)
    return node.deciding(likeliest[: sure + 1 + (len(likeliest) - sure) // 12], built=True)
