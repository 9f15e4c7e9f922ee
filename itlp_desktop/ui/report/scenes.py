"""The maps of a report, for each kind of study."""

from typing import Any, NamedTuple

from itlp_desktop.study import difference as terminals
from itlp_desktop.study.distribution import difference as distribution
from itlp_desktop.study.project import AnyResult
from itlp_desktop.study.result import Result
from itlp_desktop.ui.map import (
    Scene,
    build_distribution_scene,
    build_scene,
    difference_scene,
    distribution_difference_scene,
)


class Changes(NamedTuple):
    sentences: list[str]
    scene: Scene | None
    """None if both plans open the same sites."""


def scene_of(result: AnyResult) -> Scene:
    if isinstance(result, Result):
        return build_scene(result.study, result)
    return build_distribution_scene(result.study, result)


def changes_between(before: AnyResult, after: Any) -> Changes:
    """`after` is a result of the same kind."""
    found: terminals.Difference | distribution.DistributionDifference
    if isinstance(before, Result):
        found = terminals.difference(before, after)
        scene = difference_scene(found)
    else:
        found = distribution.difference(before, after)
        scene = distribution_difference_scene(before, after)
    return Changes(found.sentences, scene if found.gained or found.lost else None)
