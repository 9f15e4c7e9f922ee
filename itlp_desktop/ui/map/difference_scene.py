"""What changes from one plan to another, as a scene."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from itlp_desktop.data.dataset import Floats
from itlp_desktop.study.difference import Difference, Place, Shift
from itlp_desktop.study.distribution.difference import DistributionDifference
from itlp_desktop.study.units import percent
from itlp_desktop.ui.map.scene import (
    Change,
    ChangeMarks,
    Details,
    FlowMarks,
    Highlight,
    Scene,
    Trend,
)
from itlp_desktop.ui.map.study_scene import build_scene
from itlp_desktop.ui.map.wording import SiteWords, difference_notice


def difference_scene(difference: Difference, names: Sequence[str] = ()) -> Scene:
    """Nothing in it can be selected or edited, since it belongs to neither scenario alone.

    `names` are those of the two scenarios; by default, as they were when the plans were made.
    """
    before, after = difference.before.study.scenario, difference.after.study.scenario
    scene = build_scene(difference.after.study)
    throughputs = partial(_throughputs, difference)
    changes = [site_changes(difference, scene.words, "Throughput", throughputs)]
    # Where all terminals are connected, links come and go with the terminals and need no mark.
    if before.links.chosen and after.links.chosen:
        changes.insert(0, _link_changes(difference))
    return replace(
        scene,
        zones=replace(
            scene.zones, describe=partial(_zone, difference), share_change=difference.share_change
        ),
        highlight=lambda _: Highlight(),
        flows=(_shifts(difference, "less"), _shifts(difference, "more")),
        links=None,
        changes=tuple(changes),
        notice=difference_notice(names or (before.name, after.name)),
    )


def site_changes(
    difference: Difference | DistributionDifference,
    words: SiteWords,
    figure: str,
    quantities: Callable[[str], list[float | None]],
) -> ChangeMarks:
    """`quantities` gives a site's `figure` before and after, by its id; None where not open."""
    noun, amount = words.opened.capitalize(), difference.after.study.units.amount
    groups: dict[Change, tuple[Place, ...]] = {
        "kept": difference.kept,
        "lost": difference.lost,
        "gained": difference.gained,
    }
    places = [place for group in groups.values() for place in group]
    changes = tuple(change for change, group in groups.items() for _ in group)

    def describe(row: int) -> Details:
        before, after = (
            "not open" if one is None else amount(one) for one in quantities(places[row].id)
        )
        facts = ((noun, changes[row]), (f"{figure} before", before), ("After", after))
        return Details(places[row].name, facts)

    return ChangeMarks(noun, _lonlat(places), _lonlat(places), changes, describe)


def _link_changes(difference: Difference) -> ChangeMarks:
    groups: dict[Change, tuple[Shift, ...]] = {
        "lost": difference.links_lost,
        "gained": difference.links_gained,
    }
    shifts = [shift for group in groups.values() for shift in group]
    changes = tuple(change for change, group in groups.items() for _ in group)
    return ChangeMarks("Link", *_ends(shifts), changes, lambda row: _link(difference, shifts[row]))


def _shifts(difference: Difference, trend: Trend) -> FlowMarks:
    shifts = [shift for shift in difference.shifts if (shift.change > 0) == (trend == "more")]
    return FlowMarks(
        "rail",
        *_ends(shifts),
        quantity=np.array([abs(shift.change) for shift in shifts]),
        scope="both ways",
        describe=lambda row: _link(difference, shifts[row]),
        trace=lambda: None,
        trend=trend,
    )


def _ends(shifts: list[Shift]) -> tuple[Floats, Floats]:
    return _lonlat([shift.start for shift in shifts]), _lonlat([shift.end for shift in shifts])


def _lonlat(places: list[Place]) -> Floats:
    return np.array([place.lonlat for place in places], dtype=np.float64).reshape(-1, 2)


def _throughputs(difference: Difference, site_id: str) -> list[float | None]:
    return [
        dict(zip(result.open_ids, result.terminals.throughput, strict=True)).get(site_id)
        for result in (difference.before, difference.after)
    ]


def _link(difference: Difference, shift: Shift) -> Details:
    amount = difference.after.study.units.amount
    before = "no link" if shift in difference.links_gained else amount(shift.before)
    after = "no link" if shift in difference.links_lost else amount(shift.after)
    facts = (("Rail before, both ways", before), ("After", after))
    return Details(f"{shift.start.name} \N{EN DASH} {shift.end.name}", facts)


def _zone(difference: Difference, zone: int) -> Details:
    name = difference.after.study.dataset.zones.names[zone]
    if np.isnan(difference.share_change[zone]):
        return Details(name)
    plans = difference.before, difference.after
    before, after = (percent(result.zones.intermodal_share[zone]) for result in plans)
    return Details(name, (("Intermodal share before", before), ("After", after)))
