"""What changes from one distribution plan to another, as a scene."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from itlp_desktop.study.distribution.difference import difference
from itlp_desktop.study.distribution.result import DistributionResult
from itlp_desktop.ui.map.difference_scene import site_changes
from itlp_desktop.ui.map.distribution_scene import build_distribution_scene
from itlp_desktop.ui.map.scene import Change, ChangedLegs, Details, Highlight, Scene
from itlp_desktop.ui.map.shown_plan import ShownPlan
from itlp_desktop.ui.map.wording import difference_notice

_Ends = frozenset[tuple[float, ...]]
"""A leg by where its ends lie, whichever way it is driven."""


def distribution_difference_scene(
    before: DistributionResult, after: DistributionResult, names: Sequence[str] = ()
) -> Scene:
    """As `difference_scene`, for two plans for the same customers."""
    scene = build_distribution_scene(after.study)
    assert scene.deliveries
    plans, changes = (ShownPlan.of(before), ShownPlan.of(after)), difference(before, after)
    source = scene.deliveries.source
    deliveries = replace(
        scene.deliveries,
        source=source and replace(source, details=replace(source.details, selection=None)),
        changed_legs=tuple(
            _changed_legs(*plans, change, trunk)
            for trunk in ((True, False) if source else (False,))
            for change in ("kept", "lost", "gained")
        ),
        reassigned=np.isin(np.arange(len(after.study.demand)), changes.reassigned),
    )
    return replace(
        scene,
        zones=replace(scene.zones, describe=partial(_customer, before, after)),
        highlight=lambda _: Highlight(),
        changes=(site_changes(changes, scene.words, "Load", partial(_loads, before, after)),),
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


def _loads(
    before: DistributionResult, after: DistributionResult, site_id: str
) -> list[float | None]:
    return [
        dict(zip(result.open_ids, result.depots.load, strict=True)).get(site_id)
        for result in (before, after)
    ]


def _customer(before: DistributionResult, after: DistributionResult, customer: int) -> Details:
    earlier, later = (
        result.study.sites.names[result.customers.depot[customer]] for result in (before, after)
    )
    facts = ((f"{after.study.site_noun.capitalize()} before", earlier), ("After", later))
    return Details(after.study.dataset.customers.names[customer], facts)
