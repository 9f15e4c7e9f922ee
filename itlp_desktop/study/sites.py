"""The sites as a scenario sees them: the data with its edits, then the sites it adds."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from itlp_desktop.data.dataset import Floats, Sites
from itlp_desktop.errors import InputError
from itlp_desktop.study.scenario import BaseScenario, Scenario, SiteRule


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
    sites = edited_sites(data, scenario)
    if scenario.costs.terminal_costs == "ignored":
        sites.fixed_cost[:] = 0.0
    return sites


def edited_sites(data: Sites, scenario: BaseScenario, noun: str = "site") -> ScenarioSites:
    known = set(data.ids)
    new_ids = tuple(site_id for site_id in scenario.site_edits if site_id not in known)
    ids, names = data.ids + new_ids, [*data.names, *new_ids]
    lonlat = np.vstack([data.lonlat, np.full((len(new_ids), 2), np.nan)])
    fixed_cost = edited_figure("fixed_cost", data, scenario, ids)
    capacity = edited_figure("capacity", data, scenario, ids)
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
                f"There is no {noun} with the id '{site_id}'. "
                f"Use an id from the {noun}s layer, or give the new {noun} a position."
            )
        if edit.rule == "existing":
            fixed_cost[site] = 0.0
    return ScenarioSites(
        ids, tuple(names), lonlat, fixed_cost, capacity, tuple(rules), added, moved
    )


def edited_figure(
    name: str,
    data: Sites,
    scenario: BaseScenario,
    ids: tuple[str, ...],
    default: float | None = None,
) -> Floats:
    """Each site's edit, or else its figure in the data, or else the default (the scenario's)."""
    figures = np.append(getattr(data, name), np.full(len(ids) - len(data.ids), np.nan))
    figures[np.isnan(figures)] = scenario.value(name) if default is None else default
    for site_id, edit in scenario.site_edits.items():
        if getattr(edit, name) is not None:
            figures[ids.index(site_id)] = getattr(edit, name)
    return figures
