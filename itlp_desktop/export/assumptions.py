"""The inputs behind a result, as the workbook and the report both state them."""

from collections.abc import Iterator
from dataclasses import fields
from typing import Any, NamedTuple

import numpy as np

from itlp_desktop.study.parameters import PARAMETERS
from itlp_desktop.study.result import Result
from itlp_desktop.study.scenario import SiteEdit
from itlp_desktop.study.study import Study
from itlp_desktop.study.units import compact, number

_RULES = {"open": "must be open", "closed": "must stay closed", "existing": "existing terminal"}


class Assumption(NamedTuple):
    topic: str
    label: str
    value: float | str
    unit: str = ""

    @property
    def text(self) -> str:
        value = self.value if isinstance(self.value, str) else number(self.value, 10)
        return f"{value} {self.unit}".strip()


def assumptions(study: Study) -> list[Assumption]:
    """Topic by topic. Settings that had no effect on the result are left out."""
    scenario, dataset = study.scenario, study.dataset
    has_network = dataset.road_network is not None or dataset.rail_network is not None
    search = _names(scenario.search)
    if scenario.search.method == "auto":
        search = ["method", "time_limit", "gap", "seed"]
    of_sites = ["fixed_cost", "capacity"]
    unstated = [*of_sites, *(["terminal_costs"] * (scenario.costs.terminal_costs == "counted"))]
    return [
        *_data(study),
        *_settings(study, "Data", _names(scenario.forecast)),
        *_settings(study, "Costs", [n for n in _names(scenario.costs) if n not in unstated]),
        *(_site_figure(study, name) for name in of_sites),
        *_settings(study, "Rules", _names(scenario.rules)),
        *_settings(
            study, "Rules", _names(scenario.links) if scenario.links.chosen else ["link_choice"]
        ),
        *_settings(study, "Networks", _names(scenario.networks) if has_network else []),
        *_settings(study, "Search", search),
        *_edits(study),
    ]


def notes(result: Result) -> list[str]:
    return [*result.study.dataset.notes, *result.study.notes, *result.distances.notes]


def _names(group: Any) -> list[str]:
    return [field.name for field in fields(group)]


def _data(study: Study) -> Iterator[Assumption]:
    dataset, units = study.dataset, study.units
    yield Assumption("Data", "Zones", len(dataset.zones.ids))
    yield Assumption("Data", "Candidate sites", len(study.sites.ids))
    demand = "Demand (modelled)" if dataset.demand.modelled else "Demand"
    total = round(float(study.demand.sum()), 2)
    yield Assumption("Data", demand, total, f"{units.quantity}/{units.period}")
    for part, name in dataset.sources.items():
        yield Assumption("Data", f"File of {part.replace('_', ' ').replace('-', ' ')}", name)


def _settings(study: Study, topic: str, names: list[str]) -> Iterator[Assumption]:
    for name in names:
        parameter, value = PARAMETERS[name], study.scenario.value(name)
        if value is None:
            yield Assumption(topic, parameter.label, parameter.blank or "")
        elif parameter.choices:
            yield Assumption(topic, parameter.label, dict(parameter.choices)[value])
        else:
            yield Assumption(topic, parameter.label, value, parameter.unit(study.units))


def _site_figure(study: Study, name: str) -> Assumption:
    """What the sites really have, which need not be the scenario's default."""
    parameter, values = PARAMETERS[name], getattr(study.sites, name)
    label, unit = f"{parameter.label} of a site", parameter.unit(study.units)
    least, most = float(values.min()), float(values.max())
    if least == np.inf:
        return Assumption("Costs", label, "unlimited")
    if most == np.inf:
        return Assumption("Costs", label, f"from {compact(least)} {unit} to unlimited")
    value = least if least == most else f"{compact(least)} to {compact(most)}"
    return Assumption("Costs", label, value, unit)


def _edits(study: Study) -> Iterator[Assumption]:
    sites, scenario = study.sites, study.scenario
    names = dict(zip(sites.ids, sites.names, strict=True))
    for site, site_id in enumerate(sites.ids):
        if site_id in scenario.site_edits and (changes := _changes(study, site)):
            label = site_id if names[site_id] == site_id else f"{names[site_id]} ({site_id})"
            yield Assumption("Sites", label, "; ".join(changes))
    for rule, links in (
        ("required", scenario.required_links),
        ("forbidden", scenario.forbidden_links),
    ):
        for link in links:
            yield Assumption("Links", " - ".join(names.get(end, end) for end in link), rule)


def _changes(study: Study, site: int) -> list[str]:
    sites, units = study.sites, study.units
    edit: SiteEdit = study.scenario.site_edits[sites.ids[site]]
    changes = [_RULES[edit.rule]] if edit.rule in _RULES else []
    if sites.added[site] or sites.moved[site]:
        lon, lat = sites.lonlat[site]
        verb = "added at" if sites.added[site] else "moved to"
        changes.append(f"{verb} longitude {lon:.4f}, latitude {lat:.4f}")
    # A figure that all sites share is stated once, under the costs.
    if edit.fixed_cost is not None and len(set(sites.fixed_cost)) > 1:
        changes.append(f"fixed cost {units.money(sites.fixed_cost[site])}")
    if edit.capacity is not None and len(set(sites.capacity)) > 1:
        changes.append(f"capacity {units.amount(edit.capacity)}")
    return changes
