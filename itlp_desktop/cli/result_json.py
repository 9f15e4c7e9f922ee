"""A result as strict JSON, with the user's ids. What is unlimited or impossible is null."""

import math
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from itlp_desktop.study.result import Result

if TYPE_CHECKING:
    from itlp_desktop.study.explain import Explanation
    from solver.terminals.plan import Layout

Json = dict[str, Any]


def result_as_json(
    result: Result,
    about_sites: "dict[int, Explanation]",
    about_pairs: "dict[tuple[int, int], Explanation]",
) -> Json:
    study, links = result.study, result.links
    site_ids, zone_ids = study.sites.ids, study.dataset.zones.ids
    return {
        "status": result.status,
        "total_cost": result.total_cost,
        "lower_bound": finite(result.lower_bound),
        "gap": finite(result.gap),
        "proof": result.proof,
        "road_only_cost": result.road_only_cost,
        "saving": result.saving,
        "intermodal_share": result.split.intermodal_share,
        "open_sites": result.open_ids,
        "why_empty": result.why_empty,
        "costs": asdict(result.costs),
        "investment": result.investment,
        "split": asdict(result.split),
        "co2": result.co2,
        "road_only_co2": result.road_only_co2,
        "terminals": [_terminal(result, row) for row in range(len(result.open_sites))],
        "links_chosen": result.chosen_links is not None,
        "links": [
            {"sites": sites, "quantity": quantity, "km": km, "fixed_cost": cost}
            for sites, quantity, km, cost in zip(
                result.link_ids, links.quantity, links.km, links.cost, strict=True
            )
        ],
        "alternatives": [_alternative(other, site_ids) for other in result.alternatives],
        "explanations": [
            *(
                {"site": site_ids[site], "cost_change": finite(about.cost_change), **_words(about)}
                for site, about in about_sites.items()
            ),
            *(
                {"origin": zone_ids[origin], "destination": zone_ids[destination], **_words(about)}
                for (origin, destination), about in about_pairs.items()
            ),
        ],
        "units": asdict(study.units),
        "modelled_demand": study.dataset.demand.modelled,
        "demand_growth": study.scenario.forecast.demand_growth,
        "notes": [*study.dataset.notes, *study.notes, *result.distances.notes],
        "seconds": result.seconds,
    }


def no_plan_as_json(reason: str, proven: bool) -> Json:
    figures = dict.fromkeys(["total_cost", "lower_bound", "road_only_cost", "intermodal_share"])
    return {"status": "infeasible", **figures, "open_sites": [], "reason": reason, "proven": proven}


def _terminal(result: Result, row: int) -> Json:
    terminals, sites = result.terminals, result.study.sites
    return {
        "id": sites.ids[terminals.site[row]],
        "name": sites.names[terminals.site[row]],
        "throughput": terminals.throughput[row],
        "capacity": finite(terminals.capacity[row]),
        "utilisation": terminals.utilisation[row],
        "fixed_cost": terminals.fixed_cost[row],
        "capacity_worth": terminals.capacity_worth[row],
        "zones_served": int(terminals.zones_served[row]),
    }


def _alternative(layout: "Layout", site_ids: tuple[str, ...]) -> Json:
    links = layout.links
    return {
        "open_sites": [site_ids[site] for site in layout.open_sites],
        "links": None if links is None else [[site_ids[end] for end in link] for link in links],
        "total_cost": layout.total_cost,
    }


def _words(about: "Explanation") -> Json:
    return {"title": about.title, "summary": about.summary, "facts": dict(about.facts)}


def finite(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None
