"""The budget, the counts and the ties between links and sites, as linear rows over the assets."""

from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints, Mask, kernel
from solver.terminals.assets import Assets


class Rows(NamedTuple):
    """Each row keeps the sum of its factors times its assets between `least` and `most`."""

    totals: int
    """The first rows are totals over many assets. The others are ties, with no least."""
    first: Ints
    asset: Ints
    factor: Floats
    least: Floats
    most: Floats


def rule_rows(assets: Assets, fewest_terminals: int) -> Rows:
    sites, links = np.arange(assets.site_count), np.arange(assets.site_count, len(assets))
    rows: list[tuple[Ints, Floats, float, float]] = [
        (sites, np.ones(len(sites)), fewest_terminals, assets.most)
    ]
    if assets.link_count is not None:
        rows.append((links, np.ones(len(links)), assets.link_count, assets.link_count))
    if assets.budget < assets.outlay.sum():
        paid = np.flatnonzero(assets.outlay)
        rows.append((paid, assets.outlay[paid], 0, assets.budget))
    totals = len(rows)

    # With few terminals or links, a site that is half open can have only half as many links.
    most_links = min(assets.most - 1, assets.link_count or len(links))
    for site in sites if len(links) and 0 < most_links < len(sites) - 1 else ():
        own = assets.link_at[site][assets.link_at[site] >= 0]
        rows.append((np.append(own, site), np.append(np.ones(len(own)), -most_links), -np.inf, 0))

    # A link needs both its ends.
    ends = np.column_stack([np.repeat(links, 2), assets.ends.ravel()])
    members, factors, least, most = zip(*rows, strict=True)
    return Rows(
        totals=totals,
        first=np.cumsum(np.concatenate([[0], list(map(len, members)), np.full(len(ends), 2)])),
        asset=np.concatenate([*members, ends.ravel()]).astype(np.uint32),
        factor=np.concatenate([*factors, np.tile([1.0, -1.0], len(ends))]),
        least=np.concatenate([least, np.full(len(ends), -np.inf)]),
        most=np.concatenate([np.array(most, float), np.zeros(len(ends))]),
    )


@kernel
def propagate(rows: Rows, required: Mask, allowed: Mask) -> bool:
    """Decide, in place, the assets that the rows leave no choice about. False if none can hold."""
    changed = True
    while changed:
        changed = False
        for row in range(len(rows.most)):
            lowest = highest = 0.0
            for entry in range(rows.first[row], rows.first[row + 1]):
                asset, factor = rows.asset[entry], rows.factor[entry]
                lowest += factor * (required[asset] if factor > 0 else allowed[asset])
                highest += factor * (allowed[asset] if factor > 0 else required[asset])
            room_above, room_below = rows.most[row] - lowest, highest - rows.least[row]
            if room_above < 0 or room_below < 0:
                return False
            for entry in range(rows.first[row], rows.first[row + 1]):
                asset, factor = rows.asset[entry], rows.factor[entry]
                if allowed[asset] and not required[asset]:
                    if abs(factor) > room_above:
                        allowed[asset] = required[asset] = factor < 0
                        changed = True
                    elif abs(factor) > room_below:
                        allowed[asset] = required[asset] = factor > 0
                        changed = True
    return True


@kernel
def binding(rows: Rows, required: Mask, allowed: Mask) -> Ints:
    """The totals, and the ties that some design between `required` and `allowed` would break."""
    kept, count = np.empty(len(rows.most), np.int64), 0
    for row in range(len(rows.most)):
        highest = 0.0
        for entry in range(rows.first[row], rows.first[row + 1]):
            asset, factor = rows.asset[entry], rows.factor[entry]
            highest += factor * (allowed[asset] if factor > 0 else required[asset])
        kept[count] = row
        count += row < rows.totals or highest > rows.most[row]
    return kept[:count]
