"""The rail links as a scenario sees them: their rules, lengths and costs, by site position."""

from collections.abc import Iterable, Sized

import numpy as np

from itlp_desktop.data.dataset import Floats
from itlp_desktop.study.distances.table import Distances
from itlp_desktop.study.scenario import LinkIds, LinkRule
from itlp_desktop.study.study import Study
from itlp_desktop.study.units import counted

Link = tuple[int, int]
"""The positions of two sites in `study.sites`, the lower first."""


def ruled_links(study: Study, rule: LinkRule) -> tuple[Link, ...]:
    """The required or the forbidden links. A rule on a site that is gone has no effect."""
    scenario = study.scenario
    ruled = scenario.required_links if rule == "required" else scenario.forbidden_links
    return links_by_id(study, ruled)


def links_by_id(study: Study, links: Iterable[LinkIds]) -> tuple[Link, ...]:
    """Those of the links whose sites are both in the study."""
    position = {site_id: site for site, site_id in enumerate(study.sites.ids)}
    return tuple(
        link_between(position[one], position[other])
        for one, other in links
        if one in position and other in position
    )


def link_between(one: int, other: int) -> Link:
    return int(min(one, other)), int(max(one, other))


def link_name(study: Study, link: Link) -> str:
    return " \N{EN DASH} ".join(study.sites.names[site] for site in link)


def what_is_built(open_sites: Sized, links: Sized | None) -> str:
    terminals = counted(len(open_sites), "terminal")
    return terminals if links is None else f"{terminals} and {counted(len(links), 'link')}"


def link_lengths(distances: Distances) -> Floats:
    """(sites, sites) km: the mean of the directions that can be run, or inf for neither."""
    there, back = distances.km["rail"], distances.km["rail"].T
    return np.where(np.isfinite(there + back), (there + back) / 2, np.minimum(there, back))


def link_costs(study: Study, distances: Distances) -> Floats:
    """(sites, sites) the cost per period of having each link; inf where none can be built."""
    settings, length = study.scenario.links, link_lengths(distances)
    possible = np.isfinite(length)
    costs = np.zeros_like(length)
    if settings.chosen:
        costs[possible] = settings.link_fixed_cost + settings.link_cost * length[possible]
    if settings.chosen and study.dataset.link_costs is not None:
        added = int(study.sites.added.sum())
        imported = np.pad(study.dataset.link_costs, (0, added), constant_values=np.nan)
        # Without rates, a link that the table leaves out would be free, and so always be chosen.
        has_rates = settings.link_cost > 0 or settings.link_fixed_cost > 0
        costs = np.where(np.isnan(imported), costs if has_rates else np.inf, imported)
    return np.where(possible, costs, np.inf)
