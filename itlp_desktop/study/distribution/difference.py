"""What changes from one distribution plan to another on the same data. Depots match by id."""

from dataclasses import dataclass

import numpy as np

from itlp_desktop.study.difference import Place, open_places, opening_sentences
from itlp_desktop.study.distances.table import Positions
from itlp_desktop.study.distribution.result import DistributionResult
from itlp_desktop.study.units import counted, km

_SAME_KM = 0.0005


@dataclass(frozen=True, eq=False)
class DistributionDifference:
    before: DistributionResult
    after: DistributionResult
    gained: tuple[Place, ...]
    lost: tuple[Place, ...]
    kept: tuple[Place, ...]
    reassigned: Positions
    """The customers whose depot changes."""

    @property
    def sentences(self) -> list[str]:
        before, after, noun = self.before, self.after, self.after.study.site_noun
        extra_cost = after.total_cost - before.total_cost
        sentences = opening_sentences(extra_cost, after.study.units, self.gained, self.lost, noun)
        for kind, old, new in (
            ("tour", len(before.tours), len(after.tours)),
            ("trunk tour", len(before.trunk_tours), len(after.trunk_tours)),
        ):
            if old != new:
                sentences.append(f"Has {counted(new, kind)} in place of {old:,}.")
        if abs(extra_km := after.km - before.km) >= _SAME_KM:
            sentences.append(f"Drives {km(abs(extra_km))} {'more' if extra_km > 0 else 'less'}.")
        if count := len(self.reassigned):
            sentences.append(f"Serves {counted(count, 'customer')} from another {noun}.")
        return sentences


def difference(before: DistributionResult, after: DistributionResult) -> DistributionDifference:
    old, new = (open_places(result.study.sites, result.open_sites) for result in (before, after))
    return DistributionDifference(
        before,
        after,
        gained=tuple(place for site, place in new.items() if site not in old),
        lost=tuple(place for site, place in old.items() if site not in new),
        kept=tuple(place for site, place in new.items() if site in old),
        reassigned=np.flatnonzero(_depot_ids(before) != _depot_ids(after)),
    )


def _depot_ids(result: DistributionResult) -> np.ndarray:
    return np.array(result.study.sites.ids, dtype=object)[result.customers.depot]
