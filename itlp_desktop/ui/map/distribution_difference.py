"""What changes from one distribution plan to another, as a scene."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from itlp_desktop.study.distribution.result import DistributionResult
from itlp_desktop.ui.map.distribution_scene import build_distribution_scene
from itlp_desktop.ui.map.scene import Change, ChangedLegs, ChangeMarks, Details, Highlight, Scene
from itlp_desktop.ui.map.shown_plan import ShownPlan, shown_plan
from itlp_desktop.ui.map.wording import difference_notice

_Ends = frozenset[tuple[float, ...]]
"""A leg by where its ends lie, whichever way it is driven."""


def distribution_difference_scene(
    before: DistributionResult, after: DistributionResult, names: Sequence[str] = ()
) -> Scene:
    """As `difference_scene`, for two plans for the same customers."""
    scene = build_distribution_scene(after.study)
    assert scene.deliveries
    plans = shown_plan(before), shown_plan(after)
    position = plans[0].positions_in(after.study)
    source = scene.deliveries.source
    deliveries = replace(
        scene.deliveries,
        source=source and replace(source, details=replace(source.details, selection=None)),
        changed_legs=tuple(
            _changed_legs(*plans, change, trunk)
            for trunk in ((True, False) if source else (False,))
            for change in ("kept", "lost", "gained")
        ),
        reassigned=position[before.customers.depot] != after.customers.depot,
    )
    return replace(
        scene,
        zones=replace(scene.zones, describe=partial(_customer, before, after)),
        highlight=lambda _: Highlight(),
        changes=(_depot_changes(before, after),),
        deliveries=deliveries,
        notice=difference_notice(names or [plan.study.scenario.name for plan in plans]),
    )


def _changed_legs(before: ShownPlan, after: ShownPlan, change: Change, trunk: bool) -> ChangedLegs:
    own, other = (before, after) if change == "lost" else (after, before)
    legs = _legs(own, trunk)
    others = {_ends(other, leg) for leg in _legs(other, trunk)}
    rows = [
        row for row, leg in enumerate(legs) if (_ends(own, leg) in others) == (change == "kept")
    ]

    def describe(row: int) -> Details:
        title = " \N{EN DASH} ".join(own.study.place_names[place] for place in legs[rows[row]])
        return Details(title, (("Leg of a trunk tour" if trunk else "Leg of a tour", change),))

    return ChangedLegs(change, trunk, describe, lambda: own.legs(trunk)[rows])


def _legs(shown: ShownPlan, trunk: bool) -> list[tuple[int, int]]:
    trips = shown.trunk_places if trunk else shown.tour_places
    return [leg for places in trips for leg in pairwise(places)]


def _ends(shown: ShownPlan, leg: tuple[int, int]) -> _Ends:
    return frozenset(tuple(shown.study.place_lonlat[place].tolist()) for place in leg)


def _depot_changes(before: DistributionResult, after: DistributionResult) -> ChangeMarks:
    """A depot that has moved is lost in one place and gained in another."""
    old, new = _open_depots(before), _open_depots(after)
    groups: dict[Change, list[tuple[str, float, float]]] = {
        "kept": [key for key in new if key in old],
        "lost": [key for key in old if key not in new],
        "gained": [key for key in new if key not in old],
    }
    keys = [key for group in groups.values() for key in group]
    changes = tuple(change for change, group in groups.items() for _ in group)
    noun, amount = after.study.site_noun.capitalize(), after.study.units.amount

    def describe(row: int) -> Details:
        key = keys[row]
        earlier, later = (amount(one[key][1]) if key in one else "not open" for one in (old, new))
        facts = ((noun, changes[row]), ("Load before", earlier), ("After", later))
        return Details((old | new)[key][0], facts)

    lonlat = np.array([key[1:] for key in keys], dtype=float).reshape(-1, 2)
    return ChangeMarks(noun, lonlat, lonlat, changes, describe)


def _open_depots(result: DistributionResult) -> dict[tuple[str, float, float], tuple[str, float]]:
    """Their names and loads, by id, longitude and latitude."""
    sites = result.study.sites
    return {
        (sites.ids[site], *sites.lonlat[site].tolist()): (sites.names[site], load)
        for site, load in zip(result.depots.site, result.depots.load, strict=True)
    }


def _customer(before: DistributionResult, after: DistributionResult, customer: int) -> Details:
    earlier, later = (
        result.study.sites.names[result.customers.depot[customer]] for result in (before, after)
    )
    facts = ((f"{after.study.site_noun.capitalize()} before", earlier), ("After", later))
    return Details(after.study.dataset.customers.names[customer], facts)
