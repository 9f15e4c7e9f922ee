"""The sites as a scenario sees them: the data with its edits, then the sites it adds."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from itlp_desktop.data.dataset import Floats, Sites
from itlp_desktop.errors import InputError
from itlp_desktop.study.scenario import Scenario, SiteRule


@dataclass(frozen=True, eq=False)
class ScenarioSites:
    """A site's position here is its position in every layout, plan and result."""

    ids: tuple[str, ...]
    names: tuple[str, ...]
    lonlat: Floats
    fixed_cost: Floats
    """What opening costs: defaults filled in, and zero for an existing terminal or if ignored."""
    capacity: Floats
    rules: tuple[SiteRule, ...]
    added: NDArray[np.bool_]
    moved: NDArray[np.bool_]
    """Sites of the data that the scenario puts elsewhere."""

    def with_rule(self, *rules: SiteRule) -> tuple[int, ...]:
        return tuple(site for site, rule in enumerate(self.rules) if rule in rules)


def scenario_sites(data: Sites, scenario: Scenario) -> ScenarioSites:
    known = set(data.ids)
    new_ids = tuple(site_id for site_id in scenario.site_edits if site_id not in known)
    ids, names = data.ids + new_ids, [*data.names, *new_ids]
    blank = np.full(len(new_ids), np.nan)
    lonlat = np.vstack([data.lonlat, np.column_stack([blank, blank])])
    fixed_cost = np.append(data.fixed_cost, blank)
    capacity = np.append(data.capacity, blank)
    fixed_cost[np.isnan(fixed_cost)] = scenario.costs.fixed_cost
    capacity[np.isnan(capacity)] = scenario.costs.capacity
    rules: list[SiteRule] = ["free"] * len(ids)
    added = np.arange(len(ids)) >= len(data.ids)
    moved = np.zeros(len(ids), dtype=bool)

    for site, site_id in enumerate(ids):
        edit = scenario.site_edits.get(site_id)
        if edit is None:
            continue
        rules[site] = edit.rule
        names[site] = edit.name or names[site]
        if edit.lonlat is not None:
            moved[site] = not added[site] and tuple(lonlat[site]) != tuple(edit.lonlat)
            lonlat[site] = edit.lonlat
        elif added[site]:
            raise InputError(
                f"There is no site with the id '{site_id}'. "
                "Use an id from the sites layer, or give the new site a position."
            )
        if edit.fixed_cost is not None:
            fixed_cost[site] = edit.fixed_cost
        if edit.rule == "existing":
            fixed_cost[site] = 0.0
        if edit.capacity is not None:
            capacity[site] = edit.capacity
    if scenario.costs.terminal_costs == "ignored":
        fixed_cost[:] = 0.0
    return ScenarioSites(
        ids, tuple(names), lonlat, fixed_cost, capacity, tuple(rules), added, moved
    )
