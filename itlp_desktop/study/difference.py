"""What changes from one plan to another on the same data. Sites are matched by their ids."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from itlp_desktop.data.dataset import Floats
from itlp_desktop.study.result import Result
from itlp_desktop.study.sites import ScenarioSites
from itlp_desktop.study.units import Units, counted, listed

_ROUNDING = 1e-6
"""A smaller share of a quantity is left over by the solver's arithmetic."""


class Place(NamedTuple):
    id: str
    name: str
    lonlat: tuple[float, float]


class Shift(NamedTuple):
    """The freight on a rail link in each plan, both directions together."""

    start: Place
    end: Place
    before: float
    after: float

    @property
    def change(self) -> float:
        return self.after - self.before


@dataclass(frozen=True, eq=False)
class Difference:
    before: Result
    after: Result
    gained: tuple[Place, ...]
    lost: tuple[Place, ...]
    kept: tuple[Place, ...]
    links_gained: tuple[Shift, ...]
    """Links are those built or, where all terminals are connected, those that carry freight."""
    links_lost: tuple[Shift, ...]
    shifts: tuple[Shift, ...]
    """Every link whose freight changes, the largest change first."""
    to_rail: float
    """The later plan's freight that changes its mode, pair by pair. Growth is no such change."""
    to_road: float
    share_change: Floats
    """(zones,) in the intermodal share, -1 to 1; NaN for a zone without freight."""

    @property
    def sentences(self) -> list[str]:
        units = self.after.study.units
        extra = self.after.total_cost - self.before.total_cost
        sentences = opening_sentences(extra, units, self.gained, self.lost, "terminal")
        for verb, links in (("Gains", self.links_gained), ("Loses", self.links_lost)):
            if links:
                sentences.append(f"{verb} {counted(len(links), 'rail link')}.")
        ways = ((self.to_rail, "road to rail"), (self.to_road, "rail to road"))
        if shifts := [f"{units.amount(quantity)} from {way}" for quantity, way in ways if quantity]:
            has_grown = self.before.study.scenario.forecast != self.after.study.scenario.forecast
            opening = "Growth aside, shifts" if has_grown else "Shifts"
            sentences.append(f"{opening} {' and '.join(shifts)}.")
        return sentences


def difference(before: Result, after: Result) -> Difference:
    # A site that was moved or renamed appears as the later plan has it, if that plan opens it.
    old, new = (open_places(result.study.sites, result.open_sites) for result in (before, after))
    places = old | new
    old_links, new_links = _links(before), _links(after)
    shifts = {
        ends: Shift(
            places[ends[0]], places[ends[1]], old_links.get(ends, 0), new_links.get(ends, 0)
        )
        for ends in old_links | new_links
    }
    changed = (s for s in shifts.values() if abs(s.change) > _ROUNDING * max(s.before, s.after))
    share_change = _pair_shares(after) - _pair_shares(before)
    moved = np.where(abs(share_change) > _ROUNDING, share_change, 0) * after.study.demand
    return Difference(
        before,
        after,
        gained=tuple(place for site, place in new.items() if site not in old),
        lost=tuple(place for site, place in old.items() if site not in new),
        kept=tuple(place for site, place in new.items() if site in old),
        links_gained=tuple(shifts[ends] for ends in new_links if ends not in old_links),
        links_lost=tuple(shifts[ends] for ends in old_links if ends not in new_links),
        shifts=tuple(sorted(changed, key=lambda shift: -abs(shift.change))),
        to_rail=float(moved[moved > 0].sum()),
        to_road=float(abs(moved[moved < 0].sum())),
        share_change=after.zones.intermodal_share - before.zones.intermodal_share,
    )


def opening_sentences(
    extra: float, units: Units, gained: tuple[Place, ...], lost: tuple[Place, ...], noun: str
) -> list[str]:
    """On the change in cost and in the open sites, which `noun` names."""
    sentences = [f"Costs {units.money(abs(extra))} {'more' if extra > 0 else 'less'}."]
    if abs(extra) < 0.005:
        sentences = ["Costs the same."]
    for verb, places in (("Gains", gained), ("Loses", lost)):
        if places:
            sentences.append(f"{verb} {listed([place.name for place in places])}.")
    if not (gained or lost):
        sentences.append(f"Has the same {noun}s.")
    return sentences


def open_places(sites: ScenarioSites, open_sites: tuple[int, ...]) -> dict[str, Place]:
    """By id."""
    places = (
        Place(sites.ids[site], sites.names[site], tuple(sites.lonlat[site].tolist()))
        for site in open_sites
    )
    return {place.id: place for place in places}


def _links(result: Result) -> dict[tuple[str, ...], float]:
    ids, links = result.study.sites.ids, result.links
    return {
        tuple(sorted((ids[start], ids[end]))): float(quantity)
        for start, end, quantity in zip(links.start, links.end, links.quantity, strict=True)
    }


def _pair_shares(result: Result) -> Floats:
    """(zones, zones) the share of each pair's freight that goes by rail."""
    flows, demand = result.flows, result.study.demand
    by_rail = np.zeros_like(demand)
    np.add.at(by_rail, (flows.origin, flows.destination), flows.quantity * flows.intermodal)
    return np.divide(by_rail, demand, out=by_rail, where=demand > 0)
