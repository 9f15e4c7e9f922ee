"""How a node is split, and how a dive narrows one."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints
from solver.terminals.assets import Assets
from solver.terminals.exact.relaxation import P, Node


class Split(NamedTuple):
    """The decision that made a node."""

    asset: int
    """The number of assets stands for the terminal count."""
    up: bool
    distance: float
    """How far it moved the parent's share."""
    parent_bound: float


class Brancher:
    """Splits where both halves promise to raise the bound, judged by what such splits did before."""

    def __init__(self, assets: Assets) -> None:
        self._assets = assets
        self._gain = np.zeros((2, len(assets) + 1))
        self._tries = np.zeros((2, len(assets) + 1))

    def learn(self, split: Split, bound: float) -> None:
        place = int(split.up), split.asset
        self._gain[place] += max(0.0, bound - split.parent_bound) / max(split.distance, 0.05)
        self._tries[place] += 1

    def split(self, node: Node) -> list[tuple[Node, Split]]:
        sites, built = self._assets.site_count, node.point.built
        count = float(built[:sites].sum())
        share = np.append(built, count % 1)
        free = np.append(
            node.undecided, P["count"] and node.least < count < node.most and 0.1 < count % 1 < 0.9
        )
        choice = int(np.argmax(np.where(free, self._promise(share), -1)))
        if choice == len(built):
            down = replace(node, most=math.floor(count), doubt=np.inf, passes=0, steps=0)
            up = replace(node, least=math.floor(count) + 1, doubt=np.inf, passes=0, steps=0)
        else:
            chosen = np.array([choice])
            down, up = _decided(node, chosen, False), _decided(node, chosen, True)
        return [
            (down, Split(choice, False, share[choice], node.bound)),
            (up, Split(choice, True, 1 - share[choice], node.bound)),
        ]

    def _promise(self, share: Floats) -> Floats:
        usual = (self._gain.sum(axis=1) + 1e-300) / (self._tries.sum(axis=1) + 1e-300)
        usual = np.maximum(usual, 1e-3 * usual.max())[:, None]
        rate = (self._gain / usual + 0.5) / (self._tries + 0.5) if P["pseudo"] else np.ones((2, 1))
        promise = rate[0] * (share + 1e-6) * rate[1] * (1 - share + 1e-6)
        # Deciding a site decides many links with it.
        promise[self._assets.site_count : -1] *= P.get("linkw", 0.1)
        promise[-1] *= P["count"]
        return promise


def dive(node: Node) -> Node:
    """Builds what is all but built and the likeliest of the rest, or else closes the rest."""
    built = node.point.built
    open_questions = np.flatnonzero(node.undecided & (built > 0.02))
    if not len(open_questions):
        return _decided(node, np.flatnonzero(node.undecided), False)
    likeliest = open_questions[np.argsort(-built[open_questions], kind="stable")]
    sure = np.count_nonzero(built[likeliest] > 0.98)
    return _decided(node, likeliest[: sure + 1 + (len(likeliest) - sure) // 12], True)


def _decided(node: Node, chosen: Ints, built: bool) -> Node:
    required, allowed = node.required.copy(), node.allowed.copy()
    required[chosen] = allowed[chosen] = built
    return replace(node, required=required, allowed=allowed, doubt=np.inf, passes=0, steps=0)
