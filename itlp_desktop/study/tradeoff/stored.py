"""A trade-off as JSON values, for the project file, which stores its study."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from itlp_desktop.study.study import Study
from itlp_desktop.study.tradeoff.outcome import Point, Settings, TradeOff


def to_stored(trade_off: TradeOff) -> dict[str, Any]:
    return {
        "settings": asdict(trade_off.settings),
        "points": [dict(vars(point)) for point in trade_off.points],
        "bound_curve": trade_off.bound_curve,
        "hypervolume": trade_off.hypervolume,
        "spacing": trade_off.spacing,
        "complete": trade_off.complete,
        "seconds": trade_off.seconds,
    }


def from_stored(study: Study, stored: Mapping[str, Any]) -> TradeOff:
    """Damaged content raises KeyError, TypeError, ValueError or InputError."""
    points = tuple(_point(point, len(study.sites.ids)) for point in stored["points"])
    investments = [point.investment for point in points]
    if not points or investments != sorted(investments):
        raise ValueError("a trade-off needs plans in order of investment")
    return TradeOff(
        study,
        Settings(**stored["settings"]),
        points,
        tuple((float(x), float(y)) for x, y in stored["bound_curve"]),
        float(stored["hypervolume"]),
        float(stored["spacing"]),
        bool(stored["complete"]),
        float(stored["seconds"]),
    )


def _point(stored: Mapping[str, Any], site_count: int) -> Point:
    site = range(site_count).index
    links = stored["links"]
    return Point(
        float(stored["investment"]),
        float(stored["transport_cost"]),
        tuple(map(site, stored["open_sites"])),
        None if links is None else tuple((site(one), site(other)) for one, other in links),
        float(stored["intermodal_share"]),
        float(stored["co2"]),
    )
